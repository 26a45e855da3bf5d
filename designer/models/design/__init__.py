"""What the user edits and saves: layouts on the grid, settings, conditions, placeholders and wording."""
