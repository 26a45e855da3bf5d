"""The ticket on its grid, and all that mouse and keys do to it."""
