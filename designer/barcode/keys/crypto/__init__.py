"""Signature algorithms, and the encodings of their keys and signatures."""
