"""A score on A4: a first page for whoever decides, and then each case for whoever mends the reader."""

from collections.abc import Sequence
from statistics import median

from designer.print.page import fonts
from designer.print.page.display_list import Box, Lettering, Rect
from designer.print.page.printed import SHEETS, Printed
from designer.print.sheets.report import MUTED, Cell, Report, shortened
from designer.qa.decks.faults.cases import CHECKS
from designer.qa.decks.scoring import DID, Mark, Score, gate_words
from designer.support.text import counted

_INK, _GOOD, _BAD, _DOUBT, _EMPTY = "#1f2937", "#157f45", "#b3261e", "#a86400", "#d1d5db"
_TINTS = {_GOOD: "#e6f4ec", _BAD: "#fbeae8", _DOUBT: "#fdf3df", MUTED: "#f3f4f6"}
_LISTED = 6  # lines under a heading of the first page
_LINE = 5.2


def score_report(score: Score) -> Printed:
    width, height = SHEETS["a4"]
    report = Report(width, height, f"Reader test · {score.title}")
    report.y = 16
    _words(report, report.left, 7, "Reader test", 8, bold=True)
    _words(report, report.left, 14, score.title, 4, MUTED)
    report.y += 20
    _verdict(report, score)
    _tiles(report, score)
    _areas(report, score)
    if failures := score.failures:
        lines = [(_BAD, mark.happened.capitalize(), _plain_reason(mark)) for mark in failures]
        _listing(report, "What went wrong", lines)
    if score.earlier is not None:
        colours = {"broken": _BAD, "mended": _GOOD, "other": MUTED}
        lines = [
            (colours[each.kind], f"{each.kind.capitalize()}: {each.now.happened}", _plain_reason(each.now))
            for each in score.changes
        ]
        _listing(report, "Since the earlier run", lines[:_LISTED], score.summary_of_changes, len(lines))
    _about(report, score)
    report.need(height)
    _tables(report, score)
    return report.printed()


def _words(
    report: Report,
    x: float,
    down: float,
    text: str,
    size: float = 3.3,
    colour: str = _INK,
    *,
    bold: bool = False,
    room: float = 0,
) -> None:
    """One line, `down` from the report's position."""
    font = fonts.font_of(bold=bold)
    text = shortened(text, font, size, room or report.left + report.inner - x)
    report.add([Lettering(x, report.y + down, text, font, size, colour)])


def _heading(report: Report, text: str) -> None:
    _words(report, report.left, 10, text, 4.2, bold=True)
    report.y += 12


def _verdict(report: Report, score: Score) -> None:
    failures, skipped = score.failures, len(score.having("skipped"))
    if score.passed:
        colour, title = _GOOD, "Passed"
        why = "The reader gave the right answer wherever there is one."
        if skipped:
            why = f"The reader made no mistake, but {skipped} of {len(score.marks)} cases were skipped."
    elif any(mark.outcome != "missing" for mark in failures):
        colour, title = _BAD, "Failed"
        why = f"The reader failed {sum(mark.outcome != 'missing' for mark in failures)} of {len(score.marks)} cases."
    else:
        colour, title, why = _DOUBT, "Incomplete", "The reader has made no mistake."
    if missing := len(score.having("missing")):
        why += f" There is no verdict for {counted(missing, 'case')}."
    report.add([Rect(Box(report.left, report.y, report.inner, 21), "", _TINTS[colour], radius=2)])
    _words(report, report.left + 6, 9.6, title, 7, colour, bold=True)
    _words(report, report.left + 6, 16.2, why, 3.7)
    report.y += 25


def _tiles(report: Report, score: Score) -> None:
    wrong = [mark.result.verdict for mark in score.having("wrong")]
    unread = score.having("no-read")
    tiles = (
        (len(score.having("right")), "right answers", _GOOD),
        (wrong.count("accept"), "bad tickets accepted", _BAD),
        (wrong.count("reject"), "good tickets rejected", _BAD),
        (len(unread), "not read", _BAD if any(mark.fails for mark in unread) else MUTED),
        (len(score.having("crash")) + len(score.having("time-out")), "crashes and time-outs", _BAD),
    )
    step = (report.inner + 3) / len(tiles)
    for place, (count, name, colour) in enumerate(tiles):
        x = report.left + place * step
        report.add([Rect(Box(x, report.y, step - 3, 19), "", _TINTS[MUTED], radius=2)])
        _words(report, x + 3, 10, str(count), 8, colour if count else MUTED, bold=True)
        _words(report, x + 3, 15.4, name, 2.8, MUTED, room=step - 6)
    report.y += 19


def _areas(report: Report, score: Score) -> None:
    decided = [mark for mark in score.marks if mark.question.expect != "either"]
    names = {"": "Good tickets", **CHECKS, "other": "Bad tickets"}
    areas: dict[str, list[Mark]] = {name: [] for name in names}
    for mark in decided:
        checks = [name for name in mark.question.checks if name in CHECKS]
        areas[checks[0] if checks else "" if mark.question.expect == "accept" else "other"].append(mark)
    _heading(report, "By what is checked")
    start, length = report.left + 42, report.inner - 42 - 30
    for name, marks in areas.items():
        if not marks:
            continue
        failed = sum(mark.fails and mark.outcome != "missing" for mark in marks)
        right = sum(mark.outcome == "right" for mark in marks)
        _words(report, report.left, 4, names[name])
        for count, colour in ((len(marks), _EMPTY), (right + failed, _BAD), (right, _GOOD)):
            if count:
                report.add([Rect(Box(start, report.y + 1.2, length * count / len(marks), 3.2), "", colour)])
        _words(
            report, start + length + 3, 4, f"{right} of {len(marks)} right", colour=_BAD if failed else _INK
        )
        report.y += _LINE + 0.6
    if free := len(score.marks) - len(decided):
        _words(
            report, report.left, 4, f"On {counted(free, 'further case')}, readers may differ.", colour=MUTED
        )
        report.y += _LINE


def _plain_reason(mark: Mark) -> str:
    """Without its clause, which the tables give."""
    question = mark.question
    reason = question.reason.rpartition(" (")[0] if question.reason.endswith(").") else question.reason
    return f"{reason.rstrip('.')} · {mark.id}" if reason else mark.id


def _listing(
    report: Report, title: str, lines: Sequence[tuple[str, str, str]], intro: str = "", count: int = 0
) -> None:
    _heading(report, title)
    if intro:
        _words(report, report.left, 4, intro)
        report.y += _LINE
    for colour, name, text in lines[:_LISTED]:
        _words(report, report.left, 4, name, colour=colour, bold=True, room=41)
        _words(report, report.left + 42, 4, text)
        report.y += _LINE
    if (more := (count or len(lines)) - _LISTED) > 0:
        _words(report, report.left + 42, 4, f"and {more} more on the next pages", colour=MUTED)
        report.y += _LINE


def _about(report: Report, score: Score) -> None:
    facts = list(score.about)
    if seconds := [mark.result.seconds for mark in score.marks if mark.result.seconds is not None]:
        facts.append(("Time a case", f"{median(seconds):.2f} s as a rule, {max(seconds):.2f} s at most"))
    _heading(report, "The test")
    for name, text in facts:
        _words(report, report.left, 3.4, name, 3, MUTED)
        _words(report, report.left + 42, 3.4, text, 3)
        report.y += 4.4


def _tables(report: Report, score: Score) -> None:
    if changes := score.changes:
        _heading(report, "Changes since the earlier run")
        report.y += 1
        rows = (
            [Cell(each.now.id), Cell(each.kind, bold=True), _did(each.before), _did(each.now), _why(each.now)]
            for each in changes
        )
        report.table((("Case", 24), ("Change", 9), ("Before", 12), ("Now", 12), ("Why", 63)), rows)
    others = [mark for mark in score.marks if not mark.fails]
    for title, marks in (
        ("Failed cases", score.failures),
        ("Other cases" if score.failures else "Cases", others),
    ):
        if marks:
            report.need(36)
            _heading(report, title)
            report.y += 1
            rows = ([Cell(mark.id), Cell(mark.question.expect), _did(mark), _why(mark)] for mark in marks)
            report.table((("Case", 24), ("Answer", 9), ("The reader", 12), ("Why", 75)), rows)


def _did(mark: Mark) -> Cell:
    colour = _BAD if mark.fails else _GOOD if mark.outcome == "right" else MUTED
    return Cell(DID[mark.result.verdict], colour, mark.fails)


def _why(mark: Mark) -> Cell:
    """A tester's note always stands here, and a program's output only where it failed."""
    gate = gate_words(mark.question.gate)
    note = mark.result.note if mark.fails or mark.result.seconds is None else ""
    return Cell(
        " ".join(filter(None, (mark.question.reason, gate and f"Gate: {gate}.", note and f"Note: {note}")))
    )
