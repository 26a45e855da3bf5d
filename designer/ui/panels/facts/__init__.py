"""The form of a ticket's facts."""
