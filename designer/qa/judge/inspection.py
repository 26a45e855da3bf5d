"""What a barcode says, and whether an inspector's device should accept it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from designer.barcode import formats
from designer.barcode.contract import Reading
from designer.barcode.keys import KeyRing
from designer.barcode.transport_encodings import CONVERTED
from designer.barcode.ut.tlay import rows_of
from designer.models.facts.catalogue import standard_catalogue
from designer.qa.judge.agreement import face_against_flex
from designer.qa.judge.gate import NOT_JUDGED, Gate, Period, judge_place, judge_validity
from designer.qa.judge.gate_days import TICKETS, Document, documents_of, judge_activation, judge_stamp
from designer.qa.scan.payloads import FoundPayload
from designer.support.findings import Finding, error, errors_in, gravest_first, note, warning
from designer.support.remedies import Remedy

TITLES = {
    "ut": "#UT header {}",
    "dosipas": "DOSIPAS {}",
    "ssb": "SSB {}",
    "ssb2": "SSB, old version",
    "elb": "ELB",
    "vdv": "VDV static entitlement",
    "tlay": "Bare #UT record",
    "fcb": "Bare FCB {}",
    "fdc1": "Bare dynamic content",
    "stripe": "Magnetic stripe",
}
SEAL_CLAUSES = {"ut": "B.12 10.1.1", "dosipas": "B.12 11.5.9", "ssb": "B.12 7.2.3", "ssb2": "B.12 16.2"}
TEST_KEY_CLAUSE = "B.12 11.5.11"
_TRAVEL = ("reservation", *TICKETS)
_OWN_DAYS = ("validFromDay", "validUntilDay", "validUntilTime")
_ANYWHERE = Gate()


@dataclass(frozen=True, slots=True)
class Inspection:
    reading: Reading
    findings: tuple[Finding, ...]  # errors are the reasons to reject; warnings are what was tolerated
    gate: Gate = _ANYWHERE
    page: int = 0
    symbol: str = ""

    @property
    def verdict(self) -> Literal["accept", "reject"]:
        return "reject" if errors_in(self.findings) else "accept"

    @property
    def title(self) -> str:
        version = self.reading.version.lstrip("0")
        return TITLES.get(self.reading.kind, self.reading.kind).format(version or "?")

    @property
    def period(self) -> Period:
        return Period(self.reading.valid_from, self.reading.valid_until)

    @property
    def rows(self) -> list[str]:
        return rows_of(self.reading.layout) if self.reading.layout else []

    @property
    def facts(self) -> dict[str, str]:
        """In the catalogue's order, with a list's items one after the other."""
        catalogue = standard_catalogue()
        places = {path: place for place, path in enumerate(catalogue.facts)}
        groups = list(dict.fromkeys(fact.group for fact in catalogue.facts.values()))

        def place(name: str) -> tuple[int, int, int]:
            if not (fact := catalogue.find(name)):
                return len(groups), 0, 0
            return groups.index(fact.group), max(fact.item, 1), places[fact.path_in("*")]

        return {name: self.reading.facts[name] for name in sorted(self.reading.facts, key=place)}

    def as_json(self) -> dict[str, Any]:
        reading = self.reading
        fields = [
            {
                "line": at.row,
                "column": at.column,
                "height": at.height,
                "width": at.width,
                "format": style,
                "text": text,
            }
            for at, style, text in ((each.at, each.style, each.text) for each in reading.layout)
        ]
        layout = {"standard": reading.layout_standard, "rows": self.rows, "fields": fields}
        always = {
            "kind": reading.kind,
            "provider": reading.provider,
            "key_id": reading.key_id,
            "signature": reading.signature,
            "specimen": reading.specimen,
            "verdict": self.verdict,
            "facts": self.facts,
            "findings": [finding.as_json() for finding in self.findings],
        }
        where_present = {
            "version": reading.version,
            "page": self.page,
            "symbol": self.symbol,
            "validity": {
                name: str(end) for name, end in zip(("from", "until"), self.period, strict=True) if end
            },
            "records": [{"id": record.id, "version": record.version} for record in reading.records],
            "layout": layout if reading.layout or reading.layout_standard else None,
            "flex_version": reading.flex_version,
            "flex": reading.flex,
            "details": reading.details,
            "payload": reading.payload.hex(),
        }
        return always | {name: value for name, value in where_present.items() if value}


def inspect_payload(found: FoundPayload | bytes, ring: KeyRing, gate: Gate = _ANYWHERE) -> Inspection | None:
    """None for bytes that are no ticket."""
    found = FoundPayload(found) if isinstance(found, bytes) else found
    reading = found.reading or formats.read(found.payload, ring, gate.day)
    return replace(judge(reading, gate), page=found.page, symbol=found.symbol) if reading else None


def judge(reading: Reading, gate: Gate = _ANYWHERE) -> Inspection:
    documents = documents_of(reading)
    findings = [*_seal(reading, gate), *_sale(reading, documents), *reading.findings]
    if not reading.is_flex_partial:
        findings += _content(reading, documents, gate)
    elif gate.at or gate.has_place:  # a lost element would be taken for its default
        findings.append(note(NOT_JUDGED, "Time and place were not judged, as part of the FCB is lost."))
    return Inspection(reading, tuple(gravest_first(findings)), gate)


def _content(reading: Reading, documents: list[Document], gate: Gate) -> list[Finding]:
    validity = list(judge_validity(_periods(reading, documents), gate.at)) if gate.at else []
    findings = [*face_against_flex(reading), *validity]
    if gate.at:
        findings += judge_stamp(reading, gate.at)
    findings += judge_activation(reading, documents)
    if gate.at or gate.has_place:
        from designer.qa.judge.gate_areas import judge_limits  # late: it loads SSB and VDV

        # U_TLAY fills what U_FLEX lacks, such as the names of its stations.
        shown = reading.details.get("layout_facts", {})
        listed = enumerate(reading.details.get("layout_trains", ()))
        trains = {f"layout.{number}.train": train for number, train in listed}
        findings += judge_place(shown | reading.facts | trains, reading.flex or {}, gate)
        findings += judge_limits(reading, documents, gate, is_current=not errors_in(validity))
    return findings


def _seal(reading: Reading, gate: Gate) -> Iterator[Finding]:
    key, clause = reading.key, SEAL_CLAUSES.get(reading.kind, "")
    named = "/".join(filter(None, (reading.provider, reading.key_id)))
    if any(each.rule == CONVERTED for each in reading.findings):
        return  # that says why the seal fails
    is_test = reading.key_id.upper().startswith("TT") or bool(key and key.is_test)
    if reading.signature == "invalid" and key and key.is_local:
        message = (
            f"The seal doesn't verify with your test key {key.id}. Most likely the ticket was made on another "
            f"computer, which has its own {key.id}. If it was made here, its content was changed."
        )
        yield error("seal-invalid", message, clause=clause, remedy=Remedy.TEAM_KEYS)
    elif reading.signature == "unknown-key" and is_test:
        message = f"Test key {named} is unknown. Most likely the ticket is a specimen from another computer."
        yield error("unknown-key", message, clause=clause, remedy=Remedy.TEAM_KEYS)
    elif reading.signature == "invalid":
        message = (
            f"The seal doesn't verify with key {named}: the content was changed, or another key sealed it."
        )
        yield error("seal-invalid", message, clause=clause)
    elif reading.signature == "unknown-key":
        message = f"Key {named} is unknown, so the seal can't be checked."
        yield error("unknown-key", message, clause=clause, remedy=Remedy.IMPORT_KEY)
    elif reading.signature == "unsigned" and clause:
        yield error("seal-missing", "The barcode should have a seal, and has none.", clause=clause)
    elif reading.signature == "unsigned":
        yield warning("unsigned", "There is no seal, so anyone could have made or changed this.")
    if key and (objection := key.objection(gate.day)):
        yield objection
    if gate.production and is_test:
        yield error(
            "test-key",
            "It is sealed with a test key, which is never valid in service.",
            clause=TEST_KEY_CLAUSE,
        )


def _sale(reading: Reading, documents: list[Document]) -> Iterator[Finding]:
    """What the key list says of the sale. A product that names no owner is the issuer's."""
    key = reading.key
    if key and reading.signature == "valid" and (key.last_day_of_sale or key.product_owners):
        issuer, issued = reading.facts.get("issuer", ""), reading.facts.get("issued_at")
        nodes = [each.node for each in documents] or [{}]
        owners = [str(node.get("productOwnerNum") or node.get("productOwnerIA5") or issuer) for node in nodes]
        sold = date.fromisoformat(issued[:10]) if issued else None
        yield from key.objections_to_sale(sold, list(filter(None, owners)))


def _periods(reading: Reading, documents: list[Document]) -> list[Period]:
    """The ticket's own validity, and that of each further document for travel."""
    periods = [Period(reading.valid_from, reading.valid_until)]
    if documents and documents[0].periods and not any(documents[0].node.get(name) for name in _OWN_DAYS):
        periods = documents[0].periods  # its own days are at their default, which is the day of issue
    if reading.flex and len(documents) > 1 and "end_of_validity" not in reading.details:
        from designer.barcode.fcb.mapping import facts_in

        for document in reading.flex["transportDocument"][1:]:
            if any(kind in _TRAVEL for kind in document.get("ticket", ())):
                periods.append(Period(*facts_in(reading.flex | {"transportDocument": [document]}).window))
    return [period for period in periods if any(period)]
