"""Pure functions from a design to a design."""
