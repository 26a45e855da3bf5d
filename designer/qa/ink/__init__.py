"""Reads printed tickets: finds the grid among the letters, and the fields and facts on the grid."""
