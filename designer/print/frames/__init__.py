"""Fills the frames of a page design, breaks their lines, and runs them over pages."""
