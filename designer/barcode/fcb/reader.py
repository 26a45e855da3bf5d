"""Reading FCB, wherever it comes from."""

from designer.barcode.asn1.decoder import Decoded, decode
from designer.barcode.contract import Reading
from designer.barcode.fcb.links import CLAUSE
from designer.barcode.fcb.mapping import facts_in
from designer.barcode.fcb.versions import labelled
from designer.barcode.readings import FoundFacts
from designer.support.findings import Finding, error, warning


def read_flex(reading: Reading, label: str, data: bytes, where: str) -> FoundFacts | None:
    """The facts of a record or block that claims a version. The first one becomes the reading's `flex`."""
    version = labelled(label)
    if version is None:
        message = f"The version {label!a} is none of 13, 02 and 03, so the content can't be read."
        reading.findings.append(error("fcb-version", message, clause=CLAUSE, where=where))
        return None
    decoded = decode(version.schema, data)
    reading.findings += findings_of(decoded, where)
    reading.specimen |= decoded.value.get("issuingDetail", {}).get("specimen", False)
    if reading.flex is not None:
        reading.details.setdefault("further_flex", []).append(decoded.value)
        return None
    reading.flex, reading.flex_version = decoded.value, version.name
    return facts_in(decoded.value)


def findings_of(decoded: Decoded, where: str) -> list[Finding]:
    findings = [warning("asn1-value", str(problem), where=where) for problem in decoded.tolerated[:20]]
    if decoded.damage:
        cause = decoded.damage if decoded.damage.path else f"it {decoded.damage.message}"
        findings.append(error("damaged", f"Damaged at byte {decoded.end // 8}: {cause}", where=where))
    elif decoded.trailing:
        message = f"{len(decoded.trailing)} bytes follow the content, and were ignored."
        findings.append(warning("trailing-bytes", message, where=where))
    return findings
