"""Holds a reader's verdicts against a deck's answers."""

import json
import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from designer.jobs.exporting.manifest import MANIFEST_FORMAT
from designer.models.tables.reading.opening import open_table
from designer.models.tables.reading.raw_table import TableOptions
from designer.support import limits
from designer.support.errors import InputError, suggest
from designer.support.storage import read_bytes

MANIFEST = "manifest.json"
_HEADERS = {"id": "id", "case": "id", "verdict": "verdict", "result": "verdict"}
_VERDICTS = dict.fromkeys(("accept", "accepted", "valid", "ok", "pass", "yes", "green"), "accept")
_VERDICTS |= dict.fromkeys(("reject", "rejected", "refused", "invalid", "fail", "no", "red"), "reject")


@dataclass(frozen=True, slots=True)
class Mark:
    id: str
    expect: str
    verdict: str  # empty if the reader gave none
    reason: str

    @property
    def outcome(self) -> str:
        """One of right, wrong, missing and either."""
        if self.expect == "either":
            return "either"
        return "right" if self.verdict == self.expect else "wrong" if self.verdict else "missing"


@dataclass(frozen=True, slots=True)
class Score:
    marks: tuple[Mark, ...]

    def having(self, outcome: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.outcome == outcome]

    @property
    def passed(self) -> bool:
        return not (self.having("wrong") or self.having("missing"))

    def as_json(self) -> dict[str, Any]:
        counts = {outcome: len(self.having(outcome)) for outcome in ("right", "wrong", "missing", "either")}
        cases = [
            asdict(mark) | {"verdict": mark.verdict or None, "outcome": mark.outcome} for mark in self.marks
        ]
        return {"passed": self.passed, **counts, "cases": cases}


def score(folder: Path, results: Path | str) -> Score:
    """`results` is a table with the columns id and verdict."""
    cases = read_manifest(folder)["cases"]
    verdicts = _verdicts(results, {case["id"].lower() for case in cases})
    marks = (
        Mark(case["id"], case["expect"], verdicts.get(case["id"].lower(), ""), str(case.get("reason", "")))
        for case in cases
    )
    return Score(tuple(marks))


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder if folder.name == MANIFEST else folder / MANIFEST
    try:
        manifest: dict[str, Any] = json.loads(read_bytes(path, limits.STORED_FILE_BYTES))
        is_newer, cases = manifest.get("format", MANIFEST_FORMAT) > MANIFEST_FORMAT, manifest["cases"]
        is_deck = cases and all(
            type(case["id"]) is str and case["expect"] in ("accept", "reject", "either") for case in cases
        )
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        is_newer = is_deck = False
    if is_newer:
        raise InputError(
            f"{path} has a newer format than {MANIFEST_FORMAT}. Update rct2-designer to read it."
        )
    if not is_deck:
        raise InputError(f'{path} is no deck\'s manifest. Name the folder that "deck" wrote.')
    return manifest


def _verdicts(results: Path | str, ids: set[str]) -> dict[str, str]:
    table = open_table(results, lambda cell: cell.strip().lower() in _HEADERS, TableOptions())
    rows = list(table.rows)
    columns = [_HEADERS.get(cell.lower()) for cell in table.header]
    if not {"id", "verdict"} <= {*columns}:
        raise InputError(f'{table.name} needs a header with the columns "id" and "verdict". Add it.')
    verdicts: dict[str, str] = {}
    problems: list[str] = []
    for number, cells in rows:
        name, said = (
            (cells + [""] * len(columns))[columns.index(column)].strip() for column in ("id", "verdict")
        )
        name = re.sub(r"^.*[/\\]|\.(?:bin|png)$", "", name)  # a harness logs the file that it showed
        verdict = _VERDICTS.get(said.lower(), "")
        if name.lower() not in ids:
            problems.append(
                f'Row {number}: the deck has no case "{name}".{suggest(name, ids) if len(problems) < 20 else ""}'
            )
        elif said and not verdict:
            problems.append(f'Row {number}: "{said}" is no verdict. Write accept or reject.')
        elif verdict and verdicts.setdefault(name.lower(), verdict) != verdict:
            problems.append(f'Row {number}: "{name}" has both verdicts. Keep one.')
    if problems:
        raise InputError("\n".join([f"{table.name} can't be scored.", *problems[:20]]))
    return verdicts
