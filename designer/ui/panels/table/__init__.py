"""The data table, whose rows are tickets."""
