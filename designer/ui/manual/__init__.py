"""The manual, as F1 shows it from the shipped Markdown files."""
