"""Tables of a reader's verdicts: those that testers type, and those that `score` and `present` write."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, cast

from designer.models.tables.reading.opening import open_table
from designer.models.tables.reading.raw_table import TableOptions
from designer.models.tables.writing import write_csv
from designer.qa.decks.scoring import Mark, Result, Verdict
from designer.support.errors import InputError, suggest
from designer.support.storage import atomic_write

_HEADERS = {"id": "id", "case": "id", "verdict": "verdict", "result": "verdict"}
_FURTHER = {"note": "note", "notes": "note", "comment": "note", "seconds": "seconds", "deck": "deck"}
_WORDS = {
    "accept": "accept accepted valid ok pass yes green",
    "reject": "reject rejected refused invalid fail no red",
    "no-read": "noread notread unread unreadable",
    "crash": "crash crashed",
    "time-out": "timeout timedout",
    "skip": "skip skipped",
}
_VERDICTS = {word: cast(Verdict, verdict) for verdict, words in _WORDS.items() for word in words.split()}
_MOST_PROBLEMS = 20


class ResultRow(NamedTuple):
    place: str  # for a message
    id: str
    verdict: str  # as it was written
    note: str = ""
    seconds: str = ""
    deck: str = ""  # which deck `present` showed


def read_rows(path: Path | str) -> list[ResultRow]:
    table = open_table(path, lambda cell: cell.strip().lower() in _HEADERS, TableOptions())
    rows = list(table.rows)
    columns = [(_HEADERS | _FURTHER).get(cell.lower()) for cell in table.header]
    if not {"id", "verdict"} <= {*columns}:
        raise InputError(f'{table.name} needs a header with the columns "id" and "verdict". Add it.')
    places = [columns.index(name) if name in columns else None for name in ResultRow._fields[1:]]
    return [
        ResultRow(
            f"Row {number}", *("" if at is None else "".join(cells[at : at + 1]).strip() for at in places)
        )
        for number, cells in rows
    ]


def results_in(
    rows: Iterable[ResultRow], ids: Iterable[str], name: str, *, others: bool = False
) -> dict[str, Result]:
    """By the ids of a deck. With `others`, rows for cases that it lacks are passed over."""
    known = {each.lower(): each for each in ids}
    results: dict[str, Result] = {}
    problems: list[str] = []
    for row in rows:
        named = re.sub(r"^.*[/\\]|\.(?:bin|png)$", "", row.id)  # a harness logs the file that it showed
        case, verdict = known.get(named.lower()), verdict_named(row.verdict)
        if case is None:
            if not others:
                problems.append(f'{row.place}: the deck has no case "{named}".{suggest(named, known)}')
        elif row.verdict and not verdict:
            problems.append(f'{row.place}: "{row.verdict}" is no verdict. Write one of {", ".join(_WORDS)}.')
        elif (before := results.get(case, Result()).verdict) and verdict and before != verdict:
            problems.append(f'{row.place}: "{named}" has the verdicts {before} and {verdict}. Keep one.')
        elif not before:
            seconds = float(row.seconds) if re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", row.seconds) else None
            results[case] = Result(verdict, re.sub(r"^'(?=[=+@0-9-])", "", row.note), seconds)
        if len(problems) == _MOST_PROBLEMS:
            break
    if problems:
        raise InputError("\n".join([f"{name} can't be scored.", *problems]))
    return results


def verdict_named(text: str) -> Verdict:
    return _VERDICTS.get(re.sub(r"[\s_-]", "", text.lower()), "")


def earlier_results(path: Path, ids: Iterable[str]) -> Mapping[str, Result]:
    """A run to compare with. Its deck may have had other cases."""
    if not (results := results_in(read_rows(path), ids, str(path), others=True)):
        raise InputError(f"{path} has no case of this deck, so nothing can be compared. Name another run.")
    return results


def write_results(path: Path, marks: Iterable[Mark], deck: str = "") -> None:
    """`deck` marks a table of `present`, so that only the same tickets take it up again."""
    rows = [
        (mark.id, *mark.result[:2], "" if mark.result.seconds is None else mark.result.seconds, deck)
        for mark in marks
    ]
    header = ResultRow._fields[1:]
    with atomic_write(path) as stream:
        write_csv(stream, (row[: None if deck else -1] for row in (header, *rows)))
