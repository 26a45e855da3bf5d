"""Finds the payloads in PDFs, pictures, printer streams and scanners' output."""
