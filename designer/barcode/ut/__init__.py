"""The #UT container and its records: U_HEAD, U_TLAY, U_FLEX and the carriers' own (ERA B.12 10, 11.5)."""
