"""FCB without any container. It has no magic and names no version, so each version is tried."""

from datetime import date

from designer.barcode.asn1.decoder import Decoded, decode
from designer.barcode.asn1.paths import leaves
from designer.barcode.contract import Reading
from designer.barcode.fcb.mapping import PROVIDER
from designer.barcode.fcb.reader import read_flex
from designer.barcode.fcb.versions import VERSIONS, Version
from designer.barcode.keys import KeyRing
from designer.support.findings import note

_LAST_LIKELY_YEAR = 2100
_ENOUGH_TEXT = 16  # readable characters that chance doesn't produce


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    marks = {version: _marks(version, decode(version.schema, payload)) for version in VERSIONS}
    best = max(VERSIONS, key=lambda version: marks[version])
    is_whole, _, characters = marks[best]
    if not is_whole and characters < _ENOUGH_TEXT:
        return None
    reading = Reading("fcb", payload, best.name)
    if found := read_flex(reading, best.labels[0], payload, "FCB"):
        found.into(reading)
    reading.provider = PROVIDER.text((reading.flex or {}).get("issuingDetail", {}))
    if len(alike := [version.name for version in VERSIONS if marks[version] == marks[best]]) > 1:
        message = (
            f"Bare FCB names no version, and this could be {' or '.join(alike)}. It was read as {best.name}."
        )
        reading.findings.append(note("fcb-version", message))
    return reading


def _marks(version: Version, decoded: Decoded) -> tuple[bool, int, int]:
    """A score for one version's reading: whether it is flawless, how few odd values it has, and its readable text."""
    issuing = decoded.value.get("issuingDetail", {})
    if "issuingDetail" not in decoded.spans or issuing["issuingYear"] > _LAST_LIKELY_YEAR:
        return False, -1_000_000, 0
    texts = [item for _, kind, item in leaves(version.schema, decoded.value) if kind.kind.endswith("String")]
    odd = len(decoded.tolerated) + sum(not text.replace("\n", "").isprintable() for text in texts)
    padding = decoded.data[-1] & (1 << -decoded.end % 8) - 1
    is_whole = not (odd or padding or decoded.damage or decoded.trailing) and len(decoded.value) > 1
    return is_whole, -odd, 0 if odd else sum(map(len, texts))
