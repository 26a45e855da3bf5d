"""The Flexible Content Barcode: what U_FLEX and DOSIPAS carry (ERA B.12 11)."""
