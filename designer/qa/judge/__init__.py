"""Judges a ticket as an inspector's device or a gate would, and proves our own output."""
