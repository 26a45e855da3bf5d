"""From a table's file, in any format, to its header and rows of text."""
