"""Face and bytes to a symbol, a page, and a file or printer."""
