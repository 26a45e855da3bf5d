"""Templates, issuer profiles and design files."""
