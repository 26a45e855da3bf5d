"""The Small Structured Barcode, version 3 (ERA B.12 7)."""

from designer.barcode.ssb.reader import read
from designer.barcode.ssb.writer import write

__all__ = ["read", "write"]
