"""What the panels' forms are made of."""
