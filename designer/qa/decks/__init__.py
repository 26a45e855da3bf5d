"""Sets of right and wrong tickets for testing a reader."""
