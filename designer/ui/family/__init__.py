"""The dialogs for a family of designs that share an issuer profile."""
