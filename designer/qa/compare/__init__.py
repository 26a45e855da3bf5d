"""Finds and draws the differences between designs or tickets."""
