"""VDV-KA's static entitlement: written as RMV's electronic ticket, and read from any issuer."""

from designer.barcode.vdv.reader import read
from designer.barcode.vdv.writer import write

__all__ = ["read", "write"]
