"""A reader's verdicts held against a deck's answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from designer.support.text import counted

Verdict = Literal["accept", "reject", "no-read", "crash", "time-out", "skip", ""]  # empty: none was given
OUTCOMES = ("wrong", "crash", "time-out", "no-read", "missing", "skipped", "either", "right")  # gravest first
DID = {
    "accept": "accepted",
    "reject": "rejected",
    "no-read": "no read",
    "crash": "crashed",
    "time-out": "timed out",
    "skip": "skipped",
    "": "no verdict",
}


class Result(NamedTuple):
    """What a reader did with one case."""

    verdict: Verdict = ""
    note: str = ""
    seconds: float | None = None


@dataclass(frozen=True, slots=True)
class Question:
    """A case as far as scoring needs it."""

    id: str
    expect: str
    reason: str = ""
    gate: Mapping[str, str] = field(default_factory=dict)
    checks: tuple[str, ...] = ()
    damaged: bool = False


@dataclass(frozen=True, slots=True)
class Mark:
    question: Question
    result: Result

    @property
    def id(self) -> str:
        return self.question.id

    @property
    def outcome(self) -> str:
        """One of OUTCOMES."""
        verdict, expect = self.result.verdict, self.question.expect
        if verdict in ("no-read", "crash", "time-out"):
            return verdict
        if verdict == "skip":
            return "skipped"
        if expect == "either":
            return "either"
        return "right" if verdict == expect else "wrong" if verdict else "missing"

    @property
    def fails(self) -> bool:
        """A reader needn't read what is damaged or odd. On any other case, no read leaves its check untested."""
        if self.outcome == "no-read":
            return not (self.question.damaged or self.question.expect == "either")
        return self.outcome in ("wrong", "missing", "crash", "time-out")

    @property
    def happened(self) -> str:
        """As in "wrongly accepted"."""
        return ("wrongly " if self.outcome == "wrong" else "") + DID[self.result.verdict]

    def as_json(self) -> dict[str, Any]:
        question, result = self.question, self.result
        about = {"id": self.id, "expect": question.expect, "verdict": result.verdict or None}
        about |= {"reason": question.reason, "outcome": self.outcome}
        return about | {"failed": self.fails, "note": result.note, "seconds": result.seconds}


class Change(NamedTuple):
    before: Mark
    now: Mark

    @property
    def kind(self) -> Literal["broken", "mended", "other"]:
        untested = ("missing", "skipped")
        if self.before.fails == self.now.fails or {self.before.outcome, self.now.outcome} & {*untested}:
            return "other"
        return "broken" if self.now.fails else "mended"

    def __str__(self) -> str:
        return f"{self.now.id}: {self.now.happened}; before: {self.before.happened}"


@dataclass(frozen=True, slots=True)
class Score:
    marks: tuple[Mark, ...]
    title: str = ""  # of the deck
    about: tuple[tuple[str, str], ...] = ()  # named facts of the test, for its report
    earlier: Mapping[str, Result] | None = None  # another run's, by id

    def having(self, outcome: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.outcome == outcome]

    @property
    def failures(self) -> list[Mark]:
        return [mark for outcome in OUTCOMES for mark in self.having(outcome) if mark.fails]

    @property
    def passed(self) -> bool:
        """A reader that was asked nothing hasn't passed."""
        return not self.failures and any(mark.result.verdict in ("accept", "reject") for mark in self.marks)

    @property
    def changes(self) -> list[Change]:
        """Each case of both runs whose verdict differs, the broken ones first."""
        earlier = self.earlier or {}
        changes = [
            Change(Mark(mark.question, earlier[mark.id]), mark)
            for mark in self.marks
            if mark.id in earlier and earlier[mark.id].verdict != mark.result.verdict
        ]
        return sorted(changes, key=lambda change: change.kind)

    @property
    def summary(self) -> str:
        right, wrong, missing = (len(self.having(outcome)) for outcome in ("right", "wrong", "missing"))
        decided = sum(mark.question.expect != "either" for mark in self.marks)
        others = [
            f"{count} {DID.get(outcome, outcome)}"
            for outcome in ("no-read", "crash", "time-out", "skipped")
            if (count := len(self.having(outcome)))
        ]
        return (
            ", ".join([f"{right} of {decided} right", f"{wrong} wrong", f"{missing} missing", *others]) + "."
        )

    @property
    def summary_of_changes(self) -> str:
        earlier, kinds = self.earlier or {}, [change.kind for change in self.changes]
        parts = [f"{kinds.count(kind)} {kind}" for kind in ("broken", "mended") if kind in kinds]
        parts += [counted(kinds.count("other"), "other change")] if "other" in kinds else []
        new = sum(mark.id not in earlier for mark in self.marks)
        return (", ".join(parts) or "No verdict has changed") + (
            f". It lacked {counted(new, 'case')}." if new else "."
        )

    def as_json(self) -> dict[str, Any]:
        content: dict[str, Any] = {"passed": self.passed}
        content |= {outcome.replace("-", "_"): len(self.having(outcome)) for outcome in reversed(OUTCOMES)}
        changes = {change.now.id: change for change in self.changes}
        content["cases"] = [
            mark.as_json()
            | ({"change": each.kind, "earlier": each.before.result.verdict or None} if each else {})
            for mark in self.marks
            for each in [changes.get(mark.id)]
        ]
        return content


def marks_of(questions: Iterable[Question], results: Mapping[str, Result]) -> tuple[Mark, ...]:
    return tuple(Mark(question, results.get(question.id, Result())) for question in questions)


def gate_words(gate: Mapping[str, str]) -> str:
    return ", ".join(
        f"{name} {text.replace('T', ' ') if name == 'at' else text}" for name, text in gate.items()
    )
