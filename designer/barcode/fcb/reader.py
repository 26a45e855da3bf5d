"""Reading FCB, wherever it comes from."""

from designer.barcode.asn1.decoder import Decoded, decode
from designer.barcode.asn1.paths import flatten
from designer.barcode.contract import Reading
from designer.barcode.fcb.links import CLAUSE
from designer.barcode.fcb.mapping import facts_in
from designer.barcode.fcb.versions import EITHER, LIBRARY, Version, labelled
from designer.barcode.readings import FoundFacts
from designer.support.findings import Finding, error, note, warning
from designer.support.text import bytes_ignored


def read_flex(reading: Reading, label: str, data: bytes, where: str) -> FoundFacts | None:
    """The facts of a record or block that claims a version. The first one becomes the reading's `flex`."""
    version = labelled(label)
    if version is None:
        message = f"The version {label!a} is none of 13, 02 and 03, so the content can't be read."
        reading.findings.append(error("fcb-version", message, clause=CLAUSE, where=where))
        return None
    decoded = _in_its_dialect(reading, version, data, where)
    reading.findings += findings_of(decoded, where)
    reading.specimen |= decoded.value.get("issuingDetail", {}).get("specimen", False)
    if reading.flex is not None:
        reading.details.setdefault("further_flex", []).append(decoded.value)
        return None
    reading.flex, reading.flex_version = decoded.value, version.name
    reading.is_flex_partial = bool(decoded.damage)
    return facts_in(decoded.value)


def _in_its_dialect(reading: Reading, version: Version, data: bytes, where: str) -> Decoded:
    """Nothing in the bits names the dialect. Unless the reading was told it, the schema wins a tie."""
    standard = decode(version.schema, data)
    is_told = reading.flex_dialect == LIBRARY
    if not (any(_flaws(standard)) or version.may_depart(standard.value)):
        return standard
    schema = version.in_dialect(LIBRARY).schema
    library = decode(schema, data)
    if library.damage or library.value == standard.value:
        return standard
    if is_told or _flaws(library) < _flaws(standard):
        reading.flex_dialect = LIBRARY
        message = (
            f"It was read in the dialect of UIC's library, which departs from the schema of FCB {version.name}. "
            "A reader that follows the schema misreads it."
        )
        reading.findings.append(warning("fcb-dialect", message, where=where))
        return library
    if _flaws(library) == _flaws(standard):
        ours, theirs = flatten(version.schema, standard.value), flatten(schema, library.value)
        differing = [
            f"{path.rpartition('.')[2]} is {theirs.get(path, 'unset')}, not {ours.get(path, 'unset')}"
            for path in ours | theirs
            if ours.get(path) != theirs.get(path)
        ]
        message = (
            f"It was read by the schema. In the dialect of UIC's library, {'; '.join(differing[:4])[:200]}."
        )
        reading.findings.append(note("fcb-dialect", message, where=where))
        reading.flex_dialect = EITHER
    return standard


def _flaws(decoded: Decoded) -> tuple[bool, bool, int]:
    padding = decoded.data[-1] & (1 << -decoded.end % 8) - 1 if decoded.data else 0
    return bool(decoded.damage), bool(decoded.trailing or padding), len(decoded.tolerated)


def findings_of(decoded: Decoded, where: str) -> list[Finding]:
    findings = [warning("asn1-value", str(problem), where=where) for problem in decoded.tolerated[:20]]
    if decoded.damage:
        cause = decoded.damage if decoded.damage.path else f"it {decoded.damage.message}"
        findings.append(error("damaged", f"Damaged at byte {decoded.end // 8}: {cause}", where=where))
    elif decoded.trailing:
        message = bytes_ignored(len(decoded.trailing), "the content")
        findings.append(warning("trailing-bytes", message, where=where))
    return findings
