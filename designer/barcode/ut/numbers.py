"""The decimal fields of #UT: "2N" and "4N" in the tables of ERA B.12 10."""

from designer.support.errors import InputError
from designer.support.findings import Finding, warning


def digits(length: int, width: int, what: str) -> bytes:
    """A length in bytes, padded with zeros."""
    if length >= 10**width:
        raise InputError(f"{what} has {length} bytes, and #UT holds at most {10**width - 1}. Shorten it.")
    return b"%0*d" % (width, length)


def read_number(field: bytes, what: str, findings: list[Finding]) -> int | None:
    bare = field.strip(b" ")
    if not bare.isdigit():
        return None
    if bare != field:
        finding = warning("padded-length", f"{what} is padded with blanks, not zeros.", clause="B.12 10.2")
        if finding not in findings:
            findings.append(finding)
    return int(bare)


def skip_characters(data: bytes, start: int, count: int) -> int | None:
    """Where `count` UTF-8 characters end, for issuers whose lengths don't count bytes."""
    text = data[start : start + 4 * count].decode(errors="surrogateescape")[:count]
    return start + len(text.encode(errors="surrogateescape")) if len(text) == count else None
