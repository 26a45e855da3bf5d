"""What the barcode holds, record by record."""
