"""Holds printed tickets against their barcodes, the leaflet and a design."""
