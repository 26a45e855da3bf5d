"""Design, sign, print and inspect RCT2 railway tickets."""

__version__ = "1.0.0"
