"""Aztec, PDF417 and QR symbols."""
