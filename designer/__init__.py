"""Design, sign, print and inspect RCT2 railway tickets."""
