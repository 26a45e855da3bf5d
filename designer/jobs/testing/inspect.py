"""Reads anyone's ticket from a file: to judge it, or to make a design of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from designer.barcode.contract import Reading
from designer.barcode.keys import KeyRing, KeyStore
from designer.barcode.transport_encodings import conversion_loss
from designer.qa.importing.barcode_import import Imported, PrintedFacts, design_from
from designer.qa.judge.gate import Gate
from designer.qa.judge.inspection import Inspection, inspect_payload
from designer.qa.scan.payloads import FoundPayload, Progress, is_atb, is_pdf, load, scan
from designer.support.errors import InputError
from designer.support.findings import Finding, error, errors_in, note, warning
from designer.support.remedies import Remedy
from designer.support.text import printable

_ANYWHERE = Gate()
_RETAKE = "Take the picture again: sharp, flat and with the whole symbol in it."
_INK_UNREAD = note(
    "ink-unread",
    "The ink was not read: what is printed may differ from the barcode.",
    remedy=Remedy.VERIFY_INK,
)


@dataclass(frozen=True, slots=True)
class Inspected:
    """The result of inspecting a file: at least one barcode, and findings about the file and the keys."""

    barcodes: tuple[Inspection, ...]
    findings: tuple[Finding, ...] = ()
    files: tuple[str, ...] = ()  # of each barcode, if several files were read

    @property
    def accepted(self) -> bool:
        return all(each.verdict == "accept" for each in self.barcodes) and not errors_in(self.findings)

    def as_json(self) -> dict[str, Any]:
        """A coupon is one entry: where it has both, its stripe stands within its barcode."""
        barcodes: list[dict[str, Any]] = []
        last = None
        for each, file in zip_longest(self.barcodes, self.files):
            if each.reading.kind == "stripe" and last == (file, each.page):
                barcodes[-1]["stripe"] = each.as_json()
            else:
                barcodes.append(each.as_json() | ({"file": file} if file else {}))
            last = (file, each.page)
        return {"barcodes": barcodes, "findings": [each.as_json() for each in self.findings]}


@dataclass(frozen=True, slots=True)
class Scanned:
    """A file's symbols. Finding them takes the time, so they can be kept and judged at several gates."""

    name: str
    found: tuple[FoundPayload, ...]
    ink: bytes = field(default=b"", repr=False)  # the file, if it is a PDF or an ATB stream


def scan_file(source: Path | str | bytes, progress: Progress | None = None) -> Scanned:
    data, name = (source, "The input") if isinstance(source, bytes) else load(source)
    return Scanned(
        name, tuple(scan(data, name, progress)), data if is_pdf(data) or is_atb(data, name) else b""
    )


def inspect(
    source: Path | str | bytes | Scanned,
    keys: Iterable[Path] | KeyRing = (),
    gate: Gate = _ANYWHERE,
    progress: Progress | None = None,
) -> Inspected:
    """`source` is a file, "-" for standard input, or a file's content. Key files add to the stored keys."""
    ring = keys if isinstance(keys, KeyRing) else KeyStore().ring(map(Path, keys))
    scanned = source if isinstance(source, Scanned) else scan_file(source, progress)
    barcodes, others = [], []
    for found in scanned.found:
        if inspection := inspect_payload(found, ring, gate):
            barcodes.append(inspection)
        else:
            others.append(found)
    if not barcodes:
        raise InputError(_nothing_in(scanned.name, others))
    return Inspected(
        tuple(barcodes), (*ring.findings, *map(_passed_over, others), *[_INK_UNREAD] * bool(scanned.ink))
    )


def inspect_files(sources: Sequence[str], keys: Iterable[Path] = (), gate: Gate = _ANYWHERE) -> Inspected:
    """Among several files, one without a ticket is an error of its own, and the rest are still judged."""
    if len(sources) == 1:
        return inspect(sources[0], keys, gate)
    ring = KeyStore().ring(keys)
    barcodes: list[Inspection] = []
    findings: list[Finding] = []
    files: list[str] = []
    for source in sources:
        try:
            done = inspect(source, ring, gate)
        except InputError as cause:
            findings.append(error("no-ticket", str(cause)))
            continue
        barcodes += done.barcodes
        files += [source] * len(done.barcodes)
        findings += (
            each if each is _INK_UNREAD else replace(each, where=source)
            for each in done.findings
            if each not in ring.findings
        )
    if not barcodes:
        raise InputError(findings[0].message)
    return Inspected(tuple(barcodes), (*ring.findings, *dict.fromkeys(findings)), tuple(files))


def import_ticket(
    source: Path | str | bytes | Scanned,
    number: int = 1,
    progress: Progress | None = None,
    keys: Iterable[Path] | KeyRing = (),
) -> Imported:
    """A design from the file's barcode number `number`. Only a VDV needs keys, as its seal hides its content."""
    ring = keys if isinstance(keys, KeyRing) else KeyStore().ring(map(Path, keys))
    scanned = source if isinstance(source, Scanned) else scan_file(source, progress)
    barcodes = inspect(scanned, ring).barcodes
    if not 1 <= number <= len(barcodes):
        raise InputError(f"There is no barcode {number}: the file has {len(barcodes)}.")
    reading = barcodes[number - 1].reading
    design, findings = design_from(reading, printed=_printed(scanned, reading, ring) if scanned.ink else None)
    if len(barcodes) > 1:
        message = f"This is barcode {number} of {len(barcodes)}."
        findings = (note("import", message, remedy=Remedy.OTHER_BARCODE), *findings)
    return Imported(design, findings)


def _printed(scanned: Scanned, reading: Reading, ring: KeyRing) -> PrintedFacts | None:
    from designer.jobs.testing.verify import read_ink  # late: `inspect` needs none of it

    for ticket in read_ink(scanned.ink, scanned.name, ring):
        if ticket.reading and ticket.reading.payload == reading.payload:
            read = ticket.fields
            return PrintedFacts(read.learnt, read.blank, read.contradictions > 0) if read else None
    return None


def _nothing_in(name: str, others: list[FoundPayload]) -> str:
    if not others:
        return f"No Aztec, PDF417 or QR symbol was found in {name}. If it is a photo: {_RETAKE.lower()}"
    if not (read := next((found for found in others if found.payload), None)):
        return f"{name} has a symbol that is too blurred or damaged to read. {_RETAKE}"
    if cause := conversion_loss(read.payload):
        return f"{name} holds no ticket barcode that can be read. {cause}"
    return (
        f"{name} holds no ticket barcode that we know (#UT, DOSIPAS, SSB, ELB, VDV or a bare record). "
        f"Its {len(read.payload)} bytes start with {_start_of(read)}."
    )


def _passed_over(found: FoundPayload) -> Finding:
    place = f" on page {found.page}" if found.page else ""
    if found.payload:
        return note("no-ticket", f"A symbol{place} is no ticket barcode. It starts with {_start_of(found)}.")
    return warning("unreadable-symbol", f"A symbol{place} could not be read. {_RETAKE}")


def _start_of(found: FoundPayload) -> str:
    start = found.payload[:32]
    words = printable(" ".join(start.decode("latin-1").split()))
    return f'"{words}"' if start.isascii() else start[:12].hex(" ")
