"""Pages that are not tickets: stock, calibration and reports."""
