"""The form for a brand, which the open design and an issuer profile share."""
