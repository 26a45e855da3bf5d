"""U_FLEX as read without any of our code: zlib, and asn1tools on the module's text."""

import zlib
from functools import cache
from pathlib import Path

import asn1tools


@cache
def _module():
    return asn1tools.compile_files(
        str(Path(__file__).parents[1] / "resources" / "asn1" / "fcb-3.asn"), "uper"
    )


def flex_in(payload):
    """Of a #UT with header 2, whose records start after 82 bytes (B.12 10.2)."""
    records = zlib.decompress(payload[82:])
    while not records.startswith(b"U_FLEX"):
        records = records[int(records[8:12]) :]
    return _module().decode("UicRailTicketData", records[12 : int(records[8:12])])
