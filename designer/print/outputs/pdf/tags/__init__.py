"""The tags by which a screen reader reads a home print."""
