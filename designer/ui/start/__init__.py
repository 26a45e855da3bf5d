"""The start page: templates, recent files and ways to open a ticket."""
