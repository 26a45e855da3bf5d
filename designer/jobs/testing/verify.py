"""Holds files of printed tickets against their barcodes, the leaflet and a design, and writes the reports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from designer.barcode.keys import KeyRing, KeyStore
from designer.models.design.design import Design
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import render_file
from designer.print.page.printed import Printed
from designer.qa.scan.ink import InkPage
from designer.qa.scan.ink_files import InkReader
from designer.qa.scan.payloads import PICTURE_SUFFIXES, Progress, load
from designer.qa.verifying.layouts import Layouts
from designer.qa.verifying.marks import Mark
from designer.qa.verifying.report import PagePicture, by_kind, marked_page, report_pages
from designer.qa.verifying.tickets import PrintedTicket, tickets_on
from designer.qa.verifying.tolerances import Tolerances
from designer.qa.verifying.verdicts import VerifiedTicket, verdict_on
from designer.qa.verifying.whole_run import mark_missing_barcodes, mark_repeated_numbers, mark_shifted_grids
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note
from designer.support.junit import JUnitCase, junit_xml
from designer.support.storage import write_bytes
from designer.support.text import counted

SUFFIXES = (".pdf", ".atb", *PICTURE_SUFFIXES)  # of the files that are taken from a folder
_USUAL = Tolerances()
_FILE_STEPS = 100  # of progress


@dataclass(frozen=True, slots=True)
class Verified:
    tickets: list[VerifiedTicket]
    findings: tuple[Finding, ...]  # about the folders and the keys
    basis: tuple[str, ...]  # what they were held against, in words
    widths: dict[tuple[str, int], float]  # of each page

    @property
    def conforms(self) -> bool:
        return all(each.verdict == "conforms" for each in self.tickets)

    def as_json(self) -> dict[str, Any]:
        return {
            "tickets": [each.as_json() for each in self.tickets],
            "findings": [each.as_json() for each in self.findings],
        }

    def report(self) -> Printed:
        """The pages that it shows are drawn from their files now, so that a run keeps no pictures."""
        wanted = defaultdict[str, set[int]](set)
        for kind in by_kind(self.tickets):
            for ticket, marks in kind.pictured:
                wanted[ticket.file].add(marked_page(ticket, marks))
        pictures = {}
        with closing(InkReader()) as reader:
            for file, pages in wanted.items():
                with suppress(InputError):  # its finding says that it can't be used
                    numbers = sorted(pages)
                    for number, picture in zip(
                        numbers, reader.pictures(load(Path(file))[0], file, numbers), strict=False
                    ):
                        pictures[file, number] = PagePicture(picture, self.widths.get((file, number), 0))
        return report_pages(self.tickets, self.basis, pictures)

    def write_report(self, path: Path) -> None:
        check_outputs([each.file for each in self.tickets], path, None)
        write_bytes(path, render_file(".pdf", [self.report()], OutputOptions()))

    def write_junit(self, path: Path) -> None:
        check_outputs([each.file for each in self.tickets], None, path)
        write_bytes(path, junit_xml("verify", [_case(each) for each in self.tickets]))


def check_outputs(files: Iterable[str | Path], report: Path | None, junit: Path | None) -> None:
    inputs = set(map(Path, files))
    for path, what, suffix in ((report, "report", ".pdf"), (junit, "JUnit file", ".xml")):
        if path and path.suffix.lower() != suffix:
            raise InputError(f'The {what} can\'t be "{path.name}": end its name with {suffix}.')
        if path and path.is_file() and any(each.is_file() and path.samefile(each) for each in inputs):
            raise InputError(
                f"{path} is one of the files that are verified, and would be lost. Put the {what} elsewhere."
            )


def verify(
    sources: Sequence[str | Path],
    design: Design | None = None,
    keys: Iterable[Path] | KeyRing = (),
    tolerances: Tolerances = _USUAL,
    progress: Progress | None = None,
) -> Verified:
    """Among several files, one that can't be used is `unread`, and the rest are still verified."""
    files, passed_over = files_in(sources)
    ring = keys if isinstance(keys, KeyRing) else KeyStore().ring(keys)
    layouts, tickets = Layouts(design, tolerances.cell), list[VerifiedTicket]()
    widths: dict[tuple[str, int], float] = {}

    def pages(index: int, file: str) -> Iterator[InkPage]:
        with closing(reader.pages(load(Path(file))[0], file)) as own:
            for count, page in own:
                widths[file, page.number] = page.width
                if progress:
                    progress(
                        index * _FILE_STEPS + (_FILE_STEPS * page.number // count if count else 0),
                        len(files) * _FILE_STEPS,
                    )
                yield page

    with closing(InkReader()) as reader:
        for index, file in enumerate(files):
            done = len(tickets)
            try:
                for ticket in tickets_on(pages(index, file), layouts, ring):
                    tickets.append(verdict_on(ticket, file, design, tolerances))
            except InputError as cause:
                if len(files) == 1 and not tickets:
                    raise
                page = max(tickets[-1].pages) + 1 if len(tickets) > done else 1
                tickets.append(
                    VerifiedTicket(file, page, [Mark(error("no-ticket", str(cause)))], is_read=False)
                )
    mark_repeated_numbers(tickets)
    mark_missing_barcodes(tickets)
    mark_shifted_grids(tickets, tolerances)
    against = f' It should follow "{design.title or design.coupons[0].layout.title}".' if design else ""
    basis = (
        f"{counted(len(files), 'file')}. Each ticket is held against its barcode, UIC 918-2 and ERA B.12.{against}",
        f"Tolerances: {tolerances}.",
    )
    return Verified(tickets, (*ring.findings, *passed_over), basis, widths)


def read_ink(data: bytes, name: str, ring: KeyRing, design: Design | None = None) -> Iterator[PrintedTicket]:
    """A file's tickets that have a barcode, read as `verify` reads them."""
    with closing(InkReader()) as reader, closing(reader.pages(data, name)) as pages:
        tickets = tickets_on((page for _, page in pages), Layouts(design, _USUAL.cell), ring)
        yield from (each for each in tickets if each.reading)


def files_in(sources: Sequence[str | Path]) -> tuple[list[str], list[Finding]]:
    """Each file once, with those in folders and their subfolders, and a note on what a folder has besides."""
    files: dict[Path, str] = {}
    notes = []
    for source in map(Path, sources):
        if not source.exists():
            raise InputError(f"There is no file or folder {source}. Check its name.")
        inner = [source]
        if source.is_dir():
            every = sorted(
                each for each in source.rglob("*") if each.is_file() and not each.name.startswith(".")
            )
            if not (inner := [each for each in every if each.suffix.lower() in SUFFIXES]):
                raise InputError(f"The folder {source} has no PDF, ATB stream or picture. Name one that has.")
            if others := len(every) - len(inner):
                notes.append(
                    note(
                        "passed-over",
                        f"Passed over in {source}, as no PDF, ATB stream or picture: {counted(others, 'file')}.",
                    )
                )
        for each in inner:
            files.setdefault(each.resolve(), str(each))
    if not files or len(files) > limits.VERIFIED_FILES:
        raise InputError(f"There are {len(files):,} files. Name from 1 to {limits.VERIFIED_FILES:,}.")
    return list(files.values()), notes


def _case(ticket: VerifiedTicket) -> JUnitCase:
    findings = [each for each in ticket.findings if each.severity != "note"]
    name = " ".join(filter(None, (f"page {ticket.page}", ticket.number)))
    details = "\n".join(f"{each.severity} {each.rule}: {each}" for each in findings)
    if ticket.verdict == "conforms":
        return JUnitCase(ticket.file, name, details=details)
    return JUnitCase(
        ticket.file, name, "failure" if ticket.verdict == "differs" else "error", str(findings[0]), details
    )
