"""The Python API. Each function does what the command of its name does."""

import logging
import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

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
from designer.support.findings import Finding

_Path = str | PathLike[str]
_Source = Design | _Path  # a design, or what `load` takes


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


def check(design: _Source) -> list[Finding]:
    """Every finding, from the leaflet's rules to the symbol on its paper."""
    return _samples_logged(checking.check(build_run(_design(design))))


def payloads(design: _Source, *, force: bool = False, fault: str = "") -> list[bytes]:
    """The signed barcode of each coupon, as a specimen."""
    run = build_run(_design(design), force=force, fault=fault)
    issued = run.issue(0)
    if run.stops(issued.findings):
        raise TicketError(issued.findings)
    return [ticket.payload for ticket in issued.tickets]


def export(
    design: _Source,
    path: _Path,
    *,
    data: _Path | None = None,
    count: int | None = None,
    force: bool = False,
    fault: str = "",
    live: bool = False,
) -> list[Finding]:
    """Write the kind of file that the suffix names, and return the findings that didn't stop it."""
    context, table = IssuingContext(marking="live" if live else "specimen"), str(data) if data else None
    run = build_run(_design(design), context=context, force=force, fault=fault, data=table, count=count)
    return _samples_logged(exporting.export(run, Path(path)).findings)


def inspect(
    source: _Path | bytes, *, keys: Iterable[_Path] = (), at: str | date | None = None
) -> list[dict[str, Any]]:
    """The barcodes in a file or in bytes, each as `inspect --json` reports it."""
    gate = Gate(parse_instant(value_text(at)) if at else None)
    files = [Path(keys)] if isinstance(keys, str | PathLike) else [Path(key) for key in keys]
    barcodes: list[dict[str, Any]] = inspecting.inspect(_given(source), files, gate).as_json()["barcodes"]
    return barcodes


def import_ticket(source: _Path | bytes) -> Design:
    """The first ticket in a file or in bytes as a design. What couldn't be kept is a Python warning."""
    design, findings = inspecting.import_ticket(_given(source))
    return _warned(design, [finding for finding in findings if finding.severity != "note"])


def _design(source: _Source) -> Design:
    return source if isinstance(source, Design) else load(source)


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
