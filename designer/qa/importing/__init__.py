"""Makes an editable design from anyone's barcode."""
