"""The Python API. Each function does what the command of its name does."""

import logging
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext
from designer.jobs.exporting import export as exporting
from designer.jobs.runs import check as checking
from designer.jobs.runs.run import build_run, open_source
from designer.jobs.testing import inspect as inspecting
from designer.models.design.design import Design, flatten
from designer.models.design.samples import SAMPLES
from designer.models.facts.values import value_text
from designer.models.library import issuer_profiles
from designer.models.library import templates as library
from designer.models.library.design_files import write_design
from designer.models.library.run_changes import Changes
from designer.qa.judge.gate import Gate, parse_instant
from designer.support.errors import DesignerError as DesignerError
from designer.support.errors import InputError as InputError
from designer.support.errors import TicketError as TicketError
from designer.support.errors import choose
from designer.support.findings import Finding

if TYPE_CHECKING:
    from designer.models.tables import Table

_Path = str | PathLike[str]
_Source = Design | _Path  # a design, or what `load` takes
_Data = _Path | Iterable[Mapping[str, object]] | None  # a table's file, or its rows
_Reader = Callable[[bytes, dict[str, str]], object]
_GATE = ("at", "station", "train", "class", "country", "zone")


def templates() -> list[dict[str, str]]:
    """The id, title, clause and kind of every template."""
    return [template.as_json() for template in library.templates() if not template.problem]


def load(source: _Path) -> Design:
    """A `.rct2` file, or a template by its id."""
    return open_source(source if isinstance(source, str) else Path(source))


def edit(
    design: _Source,
    facts: Mapping[str, object] | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    issuer_profile: _Path | None = None,
    samples: bool = True,
) -> Design:
    """A changed copy, as `--set`, `--setting` and, without `samples`, `--no-samples` make it.

    A fact of yours that had to follow is a Python warning.
    """
    profile = issuer_profiles.load_profile(str(issuer_profile)) if issuer_profile else None
    changes = Changes(profile, {}, dict(flatten(settings or {})), dict(flatten(facts or {})), not samples)
    return _warned(*changes.apply(_design(design)))


def save(design: _Source, path: _Path) -> None:
    """Write a `.rct2` file. If that fails, the file stays as it was."""
    write_design(_design(design), Path(path))


def check(design: _Source, *, data: _Data = None) -> list[Finding]:
    """Every finding, from the leaflet's rules to the symbol on its paper."""
    design = _design(design)
    return _samples_logged(checking.check(build_run(design, data=_table(data, design))))


def payloads(design: _Source, *, force: bool = False, fault: str = "", data: _Data = None) -> list[bytes]:
    """The signed barcode of each coupon, as a specimen."""
    design = _design(design)
    run = build_run(design, force=force, fault=fault, data=_table(data, design))
    collector, made = checking.FindingCollector(run), list[bytes]()
    for issued in map(run.issue, range(run.rows)):
        if not issued.row and run.stops(issued.findings):
            raise TicketError(issued.findings)
        collector.add(issued.row, issued.findings)
        made += (ticket.payload for ticket in issued.tickets)
    collector.require_good()
    return made


def export(
    design: _Source,
    path: _Path,
    *,
    data: _Data = None,
    count: int | None = None,
    force: bool = False,
    fault: str = "",
    live: bool = False,
) -> list[Finding]:
    """Write the kind of file that the suffix names, and return the findings that didn't stop it."""
    design, context = _design(design), IssuingContext(marking="live" if live else "specimen")
    run = build_run(design, context=context, force=force, fault=fault, data=_table(data, design), count=count)
    return _samples_logged(exporting.export(run, Path(path)).findings)


def inspect(
    source: _Path | bytes,
    *,
    keys: Iterable[_Path] = (),
    at: str | date | None = None,
    gate: Mapping[str, object] | None = None,
    production: bool = False,
) -> list[dict[str, Any]]:
    """The barcodes in a file or in bytes, each as `inspect --json` reports it.

    `gate` may have at, station, train, class, country and zone, as that of a deck's case does.
    """
    given = {
        choose("A gate's part", str(name), _GATE): value_text(part) for name, part in (gate or {}).items()
    }
    instant, station, train, travel_class, country, zone = (given.get(name, "") for name in _GATE)
    moment = parse_instant(text) if (text := value_text(at or instant)) else None
    where = Gate(moment, station, train, travel_class, production, country, zone)
    files = _paths(keys)
    barcodes: list[dict[str, Any]] = inspecting.inspect(_given(source), files, where).as_json()["barcodes"]
    return barcodes


def verify(
    sources: _Path | Iterable[_Path],
    *,
    design: _Source | None = None,
    keys: Iterable[_Path] = (),
    tolerances: Mapping[str, float] | None = None,
    report: _Path | None = None,
    junit: _Path | None = None,
) -> list[dict[str, Any]]:
    """The tickets in files or folders, each as `verify --json` reports it."""
    from designer.jobs.testing import verify as verifying
    from designer.qa.verifying.tolerances import Tolerances

    agreed = None if design is None else _design(design)
    done = verifying.verify(_paths(sources), agreed, _paths(keys), Tolerances.of(tolerances or {}))
    if report:
        done.write_report(Path(report))
    if junit:
        done.write_junit(Path(junit))
    return [ticket.as_json() for ticket in done.tickets]


def import_ticket(source: _Path | bytes) -> Design:
    """The first ticket in a file or in bytes as a design. What couldn't be kept is a Python warning."""
    design, findings = inspecting.import_ticket(_given(source))
    return _warned(design, [finding for finding in findings if finding.severity != "note"])


def deck(
    design: _Source,
    folder: _Path,
    *,
    data: _Data = None,
    at: str | date | None = None,
    days: int | None = None,
    seed: int = 1,
    checks: Iterable[str] | None = None,
    production: bool = False,
    force: bool = False,
) -> list[dict[str, Any]]:
    """Write a deck, and return its cases as its manifest has them.

    Here `payload` is the bytes, `picture` is a full path, and every `gate` has its `at`.
    """
    from designer.jobs.testing.deck import DeckOptions, write_deck
    from designer.jobs.testing.deck_folder import open_deck

    design = _design(design)
    options = DeckOptions(parse_instant(value_text(at)) if at else None, seed, days, production)
    if checks is not None:
        options = replace(options, checks=(checks,) if isinstance(checks, str) else tuple(checks))
    made = write_deck(build_run(design, force=force, data=_table(data, design)), Path(folder), options)
    for finding in made.findings:
        logging.getLogger("designer").warning("%s", finding)
    written = open_deck(Path(folder))
    return [
        case
        | {
            "payload": card.ticket.payload,
            "picture": written.file(case, "picture"),
            "gate": written.gate(case),
        }
        for case, card in zip(written.cases, made.cases, strict=True)
    ]


def score(
    deck: _Path,
    results: _Path | Mapping[str, object] | _Reader,
    *,
    earlier: _Path | None = None,
    report: _Path | None = None,
    junit: _Path | None = None,
    save: _Path | None = None,
) -> dict[str, Any]:
    """A reader's score, as `score --json` reports it.

    `results` is a table, verdicts by id, or a function from a payload and its gate to a verdict.
    """
    from designer.jobs.testing import score as scoring

    before, *reports = (Path(path) if path else None for path in (earlier, report, junit, save))
    given = Path(results) if isinstance(results, str | PathLike) else results
    return scoring.score(Path(deck), given, before, scoring.Reports(*reports)).as_json()


def public_keys(*names: str, format: str = "") -> bytes:
    """Public halves for a reader, as `keys export` gives them: one key as PEM, several or all as a key list."""
    from designer.jobs.keys import export_keys

    return export_keys(KeyStore(), names, format or ("pem" if len(names) == 1 else "xml"))


def _table(data: _Data, design: Design) -> "Table | str | None":
    if data is None or isinstance(data, str | PathLike):
        return str(Path(data)) if data else None
    from designer.models.tables import table_of_rows

    return table_of_rows(data, design.catalogue)


def _design(source: _Source) -> Design:
    return source if isinstance(source, Design) else load(source)


def _paths(given: _Path | Iterable[_Path]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else [Path(each) for each in given]


def _given(source: _Path | bytes) -> Path | bytes:
    return bytes(source) if isinstance(source, bytes | bytearray | memoryview) else Path(source)


def _samples_logged(findings: Iterable[Finding]) -> list[Finding]:
    """Programs take an empty list for a sound ticket, so the note on samples goes to the log "designer"."""
    kept = []
    for finding in findings:
        if finding.rule == SAMPLES:
            logging.getLogger("designer").warning(
                "Still the template's samples: %s.", ", ".join(finding.facts)
            )
        else:
            kept.append(finding)
    return kept


def _warned(design: Design, findings: Iterable[Finding]) -> Design:
    for finding in findings:
        warnings.warn(str(finding), stacklevel=3)
    return design
