"""Opening, saving, watching and recovering the editor's files."""
