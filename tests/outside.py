"""U_FLEX as read without any of our code: zlib, and asn1tools on the module's text."""

import zlib
from functools import cache
from pathlib import Path

import asn1tools


@cache
def _module(version):
    path = Path(__file__).parents[1] / "resources" / "asn1" / f"fcb-{version}.asn"
    return asn1tools.compile_files(str(path), "uper")


def flex_in(payload):
    """Of a #UT, whose records start after 68 bytes under header 1, and 82 under header 2 (B.12 10.2)."""
    records = zlib.decompress(payload[68 if payload[3:5] == b"01" else 82 :])
    while not records.startswith(b"U_FLEX"):
        records = records[int(records[8:12]) :]
    version = {b"13": "1.3", b"02": "2", b"03": "3"}[records[6:8]]
    return _module(version).decode("UicRailTicketData", records[12 : int(records[8:12])])
