"""Comparisons and specifications, for reviewers and suppliers."""
