"""Inspecting a ticket, and testing a reader."""
