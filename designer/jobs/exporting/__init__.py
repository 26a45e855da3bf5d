"""Writes a run's tickets to files, and previews them."""
