"""An inspection in words, as named values. They come from the ticket, so show them as plain text."""

from collections.abc import Iterator

from designer.barcode.asn1.paths import flatten
from designer.barcode.contract import Reading
from designer.barcode.fcb.versions import version
from designer.models.design import design
from designer.qa.judge.inspection import Inspection

_SEALS = {"valid": "verified", "invalid": "does not verify", "unknown-key": "not checked"}
_SYMBOLS = {"aztec": "Aztec", "pdf417": "PDF417", "qr": "QR"}


def about(inspection: Inspection) -> list[str]:
    parts = inspection.title, _SYMBOLS.get(inspection.symbol), f"{len(inspection.reading.payload)} bytes"
    return [part for part in parts if part]


def summary(inspection: Inspection, instant: str) -> Iterator[tuple[str, str]]:
    """`instant` is what the front end calls the time of the check."""
    reading, gate, facts = inspection.reading, inspection.gate, inspection.reading.facts
    if any(
        ends := [
            facts.get(f"{end}_name") or facts.get(f"{end}_code") or facts.get(f"{end}_alpha")
            for end in ("from", "to")
        ]
    ):
        yield "Journey", " -> ".join(end or "?" for end in ends)
    if name := facts.get("name") or " ".join(filter(None, (facts.get("first_name"), facts.get("last_name")))):
        yield "Passenger", name
    period = str(inspection.period) if any(inspection.period) else "not stated"
    yield "Valid", period + ("" if gate.at else f" (not judged without {instant})")
    checks = {"at": str(gate.at or "").replace("T", " "), "station": gate.station, "train": gate.train}
    checks |= {"class": gate.travel_class, "country": gate.country, "zone": gate.zone}
    if any(checks.values()):
        yield "Checked", ", ".join(f"{name} {value}" for name, value in checks.items() if value)
    yield "Seal", _seal(reading)
    yield "Specimen", "yes" if reading.specimen else "no"
    if reading.records:
        yield "Records", ", ".join(f"{each.id} {each.version}".strip() for each in reading.records)


def _seal(reading: Reading) -> str:
    if reading.signature == "unsigned":
        return "none"
    status = _SEALS[reading.signature]
    key = f"key {reading.key_id}" + (f" of provider {reading.provider}" if reading.provider else "")
    used = reading.details.get("seal", {}).get("hash")
    algorithm = reading.key.algorithm_with(used or reading.key.hash) if reading.key else ""
    return ", ".join(filter(None, (status, key, algorithm)))


def elements(reading: Reading) -> Iterator[tuple[str, list[tuple[str, object]]]]:
    """All that the barcode holds beside its layout, under headings."""
    if reading.flex:
        flex = flatten(version(reading.flex_version, reading.flex_dialect).schema, reading.flex)
        yield f"FCB {reading.flex_version}", list(flex.items())
    if details := {name: value for name, value in reading.details.items() if name != "layout_facts"}:
        yield "Details", list(design.flatten(details))
    if own := [each for each in reading.records if not each.id.startswith(("U_", "FCB"))]:
        yield "Carriers' records", [(each.id, each.data.hex()) for each in own]
