"""Carries the edits of an imported ticket into its records, and finds the places that can't follow."""
