"""Scores a reader against a deck, and writes the reports."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from time import perf_counter

from designer.jobs.testing.deck_folder import DeckFolder, open_deck
from designer.jobs.testing.reader_program import ReaderProgram
from designer.jobs.testing.results import (
    ResultRow,
    earlier_results,
    read_rows,
    results_in,
    write_results,
)
from designer.models.facts.values import value_text
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import render_file
from designer.qa.decks.score_report import score_report
from designer.qa.decks.scoring import Result, Score, gate_words, marks_of
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, warning
from designer.support.junit import JUnitCase, junit_xml
from designer.support.storage import read_bytes, write_bytes
from designer.support.text import counted

Progress = Callable[[int, int], None]
ReaderFunction = Callable[[bytes, dict[str, str]], object]  # from a payload and its gate to a verdict
Results = Path | str | Mapping[str, object] | ReaderProgram | ReaderFunction


@dataclass(frozen=True, slots=True)
class Reports:
    """The files that a score goes into."""

    pdf: Path | None = None
    junit: Path | None = None
    table: Path | None = None

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.pdf, self.junit, self.table) if path]

    def check(self, inputs: Iterable[Path] = ()) -> None:
        """Refuse a wrong place before the test, which may take an hour."""
        taken = {os.path.realpath(path) for path in inputs}
        for path, suffix in ((self.pdf, ".pdf"), (self.junit, ".xml"), (self.table, ".csv")):
            if path and path.suffix.lower() != suffix:
                raise InputError(f"{path} would be a {suffix[1:].upper()} file. End its name in {suffix}.")
            if path and (path.is_dir() or not path.parent.is_dir()):
                problem = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
                raise InputError(f"Can't write {path}: {problem}. Choose another place.")
            if path and os.path.realpath(path) in taken:
                raise InputError(f"{path} belongs to the test, and would be replaced. Choose another name.")

    def write(self, result: Score) -> None:
        if self.table:
            write_results(self.table, result.marks)
        if self.junit:
            write_bytes(self.junit, junit_xml(f"Reader test: {result.title}", list(_junit_cases(result))))
        if self.pdf:
            options = OutputOptions(title=f"Reader test: {result.title}")
            write_bytes(self.pdf, render_file(".pdf", [score_report(result)], options))


_NO_REPORTS = Reports()


def score(
    folder: Path,
    results: Results,
    earlier: Path | None = None,
    reports: Reports = _NO_REPORTS,
    progress: Progress | None = None,
) -> Score:
    """`results` is a table with the columns id and verdict, verdicts by id, or a reader to ask for them."""
    deck = open_deck(folder)
    ids = [case["id"] for case in deck.cases]
    reports.check([*deck.own_papers, *([Path(results)] if isinstance(results, Path | str) else [])])
    before = earlier_results(earlier, ids) if earlier else None
    if isinstance(results, Path | str):
        name = "Standard input" if str(results) == "-" else str(results)
        source, given = ("Verdicts from", Path(name).name), results_in(read_rows(results), ids, name)
    elif isinstance(results, ReaderProgram):
        source, given = ("Reader", results.command), _run_program(deck, results, progress)
    elif isinstance(results, Mapping):
        rows = (ResultRow(str(case), str(case), value_text(said)) for case, said in results.items())
        source, given = ("Verdicts from", "a program"), results_in(rows, ids, "The verdicts")
    else:
        source, given = ("Reader", getattr(results, "__name__", "a function")), _run_function(deck, results)
    about = (source, scored_now(), *deck.about, *([("Earlier run", earlier.name)] if earlier else []))
    result = Score(marks_of(deck.questions, given), deck.title, about, before)
    reports.write(result)
    return result


def scored_now() -> tuple[str, str]:
    return "Scored", f"{datetime.now():%Y-%m-%d %H:%M}"


def untold_gates(result: Score, program: ReaderProgram) -> list[Finding]:
    """A warning if the reader failed cases whose gate its command doesn't pass on."""
    untold = {
        mark.id: parts
        for mark in result.having("wrong")
        if (parts := [part for part in mark.question.gate if not program.is_told(part)])
    }
    if not untold:
        return []
    names = ", ".join(dict.fromkeys(f"{{{part}}}" for parts in untold.values() for part in parts))
    message = (
        f"The reader wasn't told the gate of {counted(len(untold), 'case')} that it got wrong. "
        f"Put {{gate}} or {names} into its command, or limit the deck to what it checks."
    )
    return [warning("gate-untold", message)]


def _run_program(deck: DeckFolder, program: ReaderProgram, progress: Progress | None) -> dict[str, Result]:
    """One case after another, since the program may drive one device."""
    part, keys = "picture" if program.pictures else "payload", (deck.path / "keys").absolute()
    calls = {
        case["id"]: program.arguments(deck.file(case, part), keys, deck.gate(case)) for case in deck.cases
    }
    advance, results = progress or (lambda done, total: None), dict[str, Result]()
    for name, arguments in calls.items():
        results[name] = program.run(arguments, partial(advance, len(results), len(calls)))
        advance(len(results), len(calls))
    return results


def _run_function(deck: DeckFolder, reader: ReaderFunction) -> dict[str, Result]:
    results: dict[str, Result] = {}
    for case in deck.cases:
        payload, started = read_bytes(deck.file(case, "payload"), limits.PAYLOAD_BYTES), perf_counter()
        try:
            said, note = value_text(reader(payload, deck.gate(case))), ""
        except Exception as cause:
            said, note = "crash", f"{type(cause).__name__}: {cause}"
        row = ResultRow(case["id"], case["id"], said, note, f"{perf_counter() - started:.3f}")
        results |= results_in([row], [case["id"]], "What the reader returned")
    return results


def _junit_cases(result: Score) -> Iterator[JUnitCase]:
    for mark in result.marks:
        question = mark.question
        gate = gate_words(question.gate)
        details = "\n".join(filter(None, (question.reason, gate and f"Gate: {gate}", mark.result.note)))
        case = JUnitCase(f"deck.{question.expect}", mark.id, "passed", mark.happened.capitalize(), details)
        if mark.outcome in ("crash", "time-out"):
            yield case._replace(result="error")
        elif mark.fails:
            yield case._replace(result="failure")
        else:
            yield case._replace(result="skipped") if mark.result.verdict in ("skip", "") else case
