"""PDF: reportlab draws some hundred pages at a time, and these chunks are joined into one file."""
