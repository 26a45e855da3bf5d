"""The display list in millimetres, with its fonts, paths and pictures."""
