"""The Element List Barcode (ERA B.12 8): 85 characters, or 121 with a second segment, and no seal."""

from designer.barcode.elb.reader import read
from designer.barcode.elb.writer import write

__all__ = ["read", "write"]
