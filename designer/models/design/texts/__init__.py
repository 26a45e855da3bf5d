"""The texts of a design: placeholders, the markup of frames, and the wording in each language."""
