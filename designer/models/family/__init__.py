"""A family of designs that share an issuer profile: updating them, and sharing what one has changed."""
