"""The forms for the selected frames and for their page."""
