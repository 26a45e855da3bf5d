"""One tester's way through the slides: what the screen shows, the verdicts so far, and the report at the end."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

from designer.barcode.dosipas.stamps import restamped
from designer.jobs.presenting.slides import Slide, Slides
from designer.jobs.testing.results import earlier_results, read_rows, results_in, write_results
from designer.jobs.testing.score import Reports, scored_now
from designer.models.facts.moments import Moment
from designer.print.page.display_list import Box, Page, Picture, SymbolItem
from designer.print.sheets.phone import phone_page
from designer.print.symbols.symbol import Symbol, make_symbol
from designer.qa.decks.scoring import Result, Score, Verdict, gate_words, marks_of
from designer.qa.judge.gate import parse_instant
from designer.support.errors import InputError
from designer.support.storage import reason_of

STAMP_SECONDS = 3
_KEPT_PAPERS = 6
_NO_REPORTS = Reports()


def local_time() -> datetime:
    return datetime.now().astimezone()


def on_local_clock(at: Moment) -> datetime:
    """A time without an offset is what a reader beside this computer would display."""
    return at.start.astimezone() if at.offset is None else at.instant


class Presentation:
    """Each verdict is saved at once. A run that was left is taken up again; after a finished one, a new one starts."""

    def __init__(
        self,
        slides: Slides,
        reports: Reports = _NO_REPORTS,
        earlier: Path | None = None,
        at: Moment | None = None,
        clock: Callable[[], datetime] = local_time,
    ) -> None:
        """`at` is what the reader's clock shows now, if that is not the real time."""
        self.slides, self.table = slides, reports.table or slides.results
        self.reports = Reports(reports.pdf or self.table.with_suffix(".pdf"), reports.junit)
        replace(self.reports, table=self.table).check([*slides.inputs, *([earlier] if earlier else [])])
        self._ids = [slide.question.id for slide in slides.slides]
        self._clock, self._papers = clock, dict[int, bytes]()
        self._mark = f"deck-{slides.fingerprint[:12]}"
        self._given_earlier = (earlier.name, earlier_results(earlier, self._ids)) if earlier else None
        self.results: dict[str, Result] = {}
        self._is_superseded = False  # the table holds an earlier run, which is set aside at the first verdict
        self._take_up()
        if at is None and slides.first and slides.last_day:
            at = None if slides.first.day <= clock().date() <= slides.last_day else slides.first
        self._ahead = on_local_clock(at) - clock() if at else timedelta()
        self.position, self._shown_since = self._next_open(0), clock()

    def _take_up(self) -> None:
        if not self.table.exists():
            return
        rows = read_rows(self.table)
        if not all(row.deck for row in rows):
            raise InputError(
                f'{self.table} was not written by "present". Move it, or save under another name.'
            )
        if all(row.deck == self._mark for row in rows):
            self.results = results_in(rows, self._ids, str(self.table))
        if not self.results or self.is_finished:
            self.results, self._is_superseded = {}, True

    @property
    def total(self) -> int:
        return len(self._ids)

    @property
    def done(self) -> int:
        return sum(bool(result.verdict) for result in self.results.values())

    @property
    def is_finished(self) -> bool:
        return self.done == self.total

    @property
    def slide(self) -> Slide:
        return self._slide_at(self.position)

    @property
    def result(self) -> Result:
        return self.results.get(self.slide.question.id, Result())

    @property
    def now(self) -> datetime:
        """On the reader's clock. Where a case has the tester set that, it runs on from there."""
        if at := self.slide.question.gate.get("at"):
            return on_local_clock(parse_instant(at)) + (self._clock() - self._shown_since)
        return self._clock() + self._ahead

    @property
    def instruction(self) -> str:
        """What the tester must set on the reader for this ticket."""
        gate = self.slide.question.gate
        before = self._slide_at(self.position - 1).question.gate if self.position else {}
        parts = [f"Set the gate: {gate_words(gate)}."] if gate else []
        if cleared := [name for name in before if name not in gate and name != "at"]:
            parts.append(f"Clear its {' and '.join(cleared)}.")
        if "at" not in gate and (self._ahead or "at" in before):
            parts.append(f"The reader's clock should show {self.now:%Y-%m-%d %H:%M}.")
        return " ".join(parts)

    def page(self, *, phone: bool) -> Page:
        """What the screen shows at this instant."""
        slide, symbol = self.slide, self._symbol()
        if phone or slide.paper is None:
            return phone_page(symbol, slide.text, specimen=slide.specimen)
        paper, old = slide.paper, next(slide.paper.barcodes)
        width = min(old.box.width, old.box.height * symbol.width / symbol.height)
        new = SymbolItem(old.box.centred(width, width * symbol.height / symbol.width), symbol, old.room)
        png = self._papers.get(self.position)
        under = (Picture(Box(0, 0, paper.width, paper.height), png),) if png else ()
        return replace(paper, own=(*under, *(new if item is old else item for item in paper.own)))

    def _symbol(self) -> Symbol:
        slide, old = self.slide, self.slide.symbol
        if not slide.phone_key:
            return old
        payload = restamped(old.payload, slide.phone_key, self.now - slide.stamp_age)
        return make_symbol(payload, old.kind, "dosipas")

    def paper_to_draw(self) -> tuple[int, Callable[[], bytes]] | None:
        """The first of this position and the next two whose paper is still to be drawn, and what draws it."""
        for position in range(self.position, min(self.position + 3, self.total)):
            if position not in self._papers and (draw := self._slide_at(position).draw_paper):
                return position, draw
        return None

    def keep_paper(self, position: int, png: bytes) -> None:
        near = {at: kept for at, kept in self._papers.items() if abs(at - self.position) < _KEPT_PAPERS}
        self._papers = near | {position: png}

    def go_to(self, position: int) -> None:
        self.position, self._shown_since = max(0, min(position, self.total - 1)), self._clock()

    def record(self, verdict: Verdict) -> None:
        """Save the verdict, and go on to the next ticket that has none."""
        self._save(self.result._replace(verdict=verdict))
        if not self.is_finished:
            self.go_to(self._next_open(self.position))

    def set_note(self, note: str) -> None:
        if (note := " ".join(note.split())) != self.result.note:
            self._save(self.result._replace(note=note))

    def start_again(self) -> None:
        self.results, self._is_superseded = {}, self.table.exists()
        self.go_to(0)

    def score(self) -> Score:
        marks = marks_of((slide.question for slide in self.slides.slides), self.results)
        about = [("Reader", "A device, shown each ticket on a screen"), scored_now(), *self.slides.about]
        earlier = self._given_earlier
        if not earlier and (last := self._set_aside()[0]):
            found = results_in(read_rows(last), self._ids, str(last), others=True)
            earlier = (last.name, found) if found else None
        about += [("Earlier run", earlier[0])] if earlier else []
        return Score(marks, self.slides.title, tuple(about), earlier[1] if earlier else None)

    def finish(self) -> Score:
        self.reports.write(result := self.score())
        return result

    def _slide_at(self, position: int) -> Slide:
        return self.slides.slides[self.slides.order[position]]

    def _next_open(self, start: int) -> int:
        positions = (*range(start, self.total), *range(start))
        return next(
            (
                at
                for at in positions
                if not self.results.get(self._slide_at(at).question.id, Result()).verdict
            ),
            start,
        )

    def _set_aside(self) -> tuple[Path | None, Path]:
        """The table of the last run that was set aside, and the name for the next."""
        last = None
        for number in count(1):
            if not (path := self.table.with_stem(f"{self.table.stem}-{number}")).exists():
                break
            last = path
        return last, path

    def _save(self, result: Result) -> None:
        """If the file can't be written, nothing has changed."""
        if self._is_superseded and self.table.exists():
            try:
                self.table.rename(self._set_aside()[1])
            except OSError as cause:
                raise InputError(f"Can't rename {self.table}: {reason_of(cause)}. Close it.") from cause
        self._is_superseded = False
        results = self.results | {self.slide.question.id: result}
        shown = (self._slide_at(position).question for position in range(self.total))
        write_results(self.table, marks_of(shown, results), self._mark)
        self.results = results
