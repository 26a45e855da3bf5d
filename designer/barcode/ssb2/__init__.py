"""The old Small Structured Barcode, version 2 (ERA B.12 16).

B.12 leaves four things open, which are settled here: the seal starts at the next whole byte, a blank
follows Z in the alphabet, a via station's letter counts from A = 1, and a station number takes all 30 bits.
"""

from designer.barcode.ssb2.reader import read
from designer.barcode.ssb2.writer import write

__all__ = ["read", "write"]
