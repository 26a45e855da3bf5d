"""What the user edits and saves: layouts on the grid, pages, the brand, settings and conditions."""
