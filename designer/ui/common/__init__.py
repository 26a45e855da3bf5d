"""What every part of the editor uses: theme, icons, small widgets, painting and background work."""
