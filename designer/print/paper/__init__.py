"""Places the grid and the symbol on a paper's pages."""
