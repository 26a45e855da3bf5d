"""Printing, test stock, and setting a printer up."""
