"""A run's findings for people: a summary by kind, then each kind's tickets with the fault marked on the page."""

from collections import Counter
from collections.abc import Mapping, Sequence
from io import BytesIO
from typing import NamedTuple

from PIL import Image

from designer.print.page.display_list import Box, Item, Line, Picture, Rect
from designer.print.page.printed import SHEETS, Printed
from designer.print.sheets.report import MUTED, Cell, Report
from designer.qa.scan.ink import turned
from designer.qa.verifying.marks import KINDS, Mark
from designer.qa.verifying.verdicts import VerifiedTicket
from designer.support.text import counted

PICTURES_A_KIND = 10
_RED, _AMBER, _GREEN, _EDGE = "#b42318", "#b54708", "#067647", "#9ca3af"
_COLOURS = {"error": _RED, "warning": _AMBER, "conforms": _GREEN, "differs": _RED, "unread": _AMBER}
_TALLEST = 86.0  # mm of a page that are shown, where its marks lie within them
_SCALE = 0.74
_MOST_LISTED = 500  # tickets of one kind


class Kind(NamedTuple):
    rule: str
    severity: str
    tickets: list[tuple[VerifiedTicket, list[Mark]]]

    @property
    def title(self) -> str:
        return KINDS.get(self.rule) or f"The rule {self.rule}"

    @property
    def pictured(self) -> list[tuple[VerifiedTicket, list[Mark]]]:
        """A warning is mostly the same on every ticket, so one picture does."""
        return self.tickets[: PICTURES_A_KIND if self.severity == "error" else 1]


class PagePicture(NamedTuple):
    picture: Image.Image
    width: float  # mm; 0 for a photo

    @property
    def bounds(self) -> Box:
        width = self.width or 200
        return Box(0, 0, width, width * self.picture.height / self.picture.width)


def by_kind(tickets: Sequence[VerifiedTicket]) -> list[Kind]:
    """Errors first, and among them the commonest."""
    kinds: dict[tuple[str, str], Kind] = {}
    for ticket in tickets:
        for mark in ticket.marks:
            if (key := (mark.finding.rule, mark.finding.severity))[1] != "note":
                own = kinds.setdefault(key, Kind(*key, [])).tickets
                own += [] if own and own[-1][0] is ticket else [(ticket, [])]
                own[-1][1].append(mark)
    return sorted(kinds.values(), key=lambda kind: (kind.severity, -len(kind.tickets)))


def tally(tickets: Sequence[VerifiedTicket]) -> str:
    counts = Counter(each.verdict for each in tickets)
    conform, differ = (
        f"{counts[name]:,} {name[: -1 if counts[name] != 1 else None]}" for name in ("conforms", "differs")
    )
    return f"{counted(len(tickets), 'ticket')}: {conform}, {differ}, {counts['unread']:,} unread."


def marked_page(ticket: VerifiedTicket, marks: Sequence[Mark]) -> int:
    """The number of the page that shows these marks."""
    return marks[0].page or ticket.grid_page or ticket.page


def report_pages(
    tickets: Sequence[VerifiedTicket], basis: Sequence[str], pictures: Mapping[tuple[str, int], PagePicture]
) -> Printed:
    """`basis` says what the tickets were held against."""
    report, kinds = Report(*SHEETS["a4"], "Verification of printed tickets"), by_kind(tickets)
    report.text("Verification of printed tickets", 5.5, bold=True)
    is_sound = all(each.verdict == "conforms" for each in tickets)
    report.text(tally(tickets), 4, _GREEN if is_sound else _RED, bold=True, above=1.5)
    report.y += 1
    for line in basis:
        report.text(line, 2.6, MUTED)
    if kinds:
        report.y += 4
        rows = (
            [
                Cell(each.title),
                Cell(each.severity, _COLOURS[each.severity]),
                Cell(each.rule, MUTED),
                Cell(f"{len(each.tickets):,}"),
            ]
            for each in kinds
        )
        report.table((("Kind of fault", 12), ("Severity", 3), ("Rule", 6), ("Tickets", 2)), rows)
        report.text(
            "A solid frame marks what is printed, and a dashed green one where it is due.",
            2.6,
            MUTED,
            above=2,
        )
    for kind in kinds:
        _section(report, kind, pictures)
    return report.printed()


def _section(report: Report, kind: Kind, pictures: Mapping[tuple[str, int], PagePicture]) -> None:
    for index, (ticket, marks) in enumerate(kind.pictured):
        page = marked_page(ticket, marks)
        own = [each for each in marks if marked_page(ticket, [each]) == page]
        shown, grid = pictures.get((ticket.file, page)), ticket.grid if page == ticket.grid_page else None
        context = [Mark(own[0].finding, page, grid.bounds)] if grid else []
        if shown and grid and grid.turn and not grid.turn % 90:
            own, context = _turned(own, shown, grid.turn), _turned(context, shown, grid.turn)
            width = turned(shown.bounds, -grid.turn).width
            shown = PagePicture(shown.picture.rotate(grid.turn, expand=True), width)
        part = _part_of(shown, own + context) if shown else None
        findings = list(dict.fromkeys(each.finding for each in marks))
        scale = min(_SCALE, report.inner / part.width, 200 / part.height) if part else 0
        report.need((part.height * scale if part else 0) + 12 + 7 * min(len(findings), 6) + 12 * (not index))
        if not index:
            report.text(
                f"{kind.title} ({len(kind.tickets):,})", 4, _COLOURS[kind.severity], bold=True, above=6
            )
        report.text(" · ".join(filter(None, (ticket.place, ticket.number))), 3, bold=True, above=2.5)
        for finding in findings:
            report.text(str(finding), 2.6)
        if shown and part:
            report.need(part.height * scale + 2)
            box = Box(report.left, report.y + 1.5, part.width * scale, part.height * scale)
            report.add(_picture(shown, part, box, own, _COLOURS[kind.severity]))
            report.y = box.bottom + 1
    if further := kind.tickets[len(kind.pictured) :]:
        report.y += 3
        rows = (
            [Cell(ticket.place), Cell(" ".join(dict.fromkeys(str(each.finding) for each in marks)))]
            for ticket, marks in further[:_MOST_LISTED]
        )
        report.table((("Further tickets", 1), ("Finding", 2)), rows)
        if len(further) > _MOST_LISTED:
            report.text(
                f"And {len(further) - _MOST_LISTED:,} more. JSON and JUnit list them all.",
                2.6,
                MUTED,
                above=1,
            )


def _turned(marks: Sequence[Mark], shown: PagePicture, turn: float) -> list[Mark]:
    """On the page as one holds it to read it."""
    x, y, *_ = turned(shown.bounds, -turn)
    return [
        Mark(
            each.finding,
            each.page,
            *(box and turned(box, -turn).moved(-x, -y) for box in (each.box, each.due)),
        )
        for each in marks
    ]


def _part_of(shown: PagePicture, marks: Sequence[Mark]) -> Box:
    """A band across the page, around its marks."""
    _, _, width, height = shown.bounds
    boxes = [box for mark in marks for box in (mark.box, mark.due) if box]
    top, bottom = min((box.y for box in boxes), default=0), max((box.bottom for box in boxes), default=0)
    band = min(max(bottom - top + 8, _TALLEST), height)
    return Box(0, min(max((top + bottom - band) / 2, 0), height - band), width, band)


def _picture(shown: PagePicture, part: Box, box: Box, marks: Sequence[Mark], colour: str) -> list[Item]:
    dots, scale, stream = shown.picture.width / part.width, box.width / part.width, BytesIO()
    top = min(round(part.y * dots), shown.picture.height - 1)
    band = shown.picture.crop((0, top, shown.picture.width, max(round(part.bottom * dots), top + 1)))
    band.convert("RGB").save(stream, "PNG", compress_level=3)
    items: list[Item] = [
        Picture(box, stream.getvalue(), description="The printed ticket"),
        Rect(box, _EDGE, weight=0.15),
    ]

    def placed(own: Box | None) -> Box | None:
        if not own or not own.overlaps(part):
            return None
        x, y, width, height = own.shared(part)
        return Box(box.x + x * scale, box.y + (y - part.y) * scale, width * scale, height * scale)

    for mark in marks:
        if due := placed(mark.due):
            corners = [(due.x, due.y), (due.right, due.y), (due.right, due.bottom), (due.x, due.bottom)]
            items += (Line(*corners[side - 1], *corners[side], _GREEN, 0.3, 0.7) for side in range(4))
        if printed := placed(mark.box):
            items.append(Rect(printed.grown(0.4), colour, weight=0.45, radius=0.5))
    return items
