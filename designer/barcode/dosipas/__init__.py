"""DOSIPAS: FCB in a frame with a second seal, for tickets on a screen (ERA B.12 12)."""
