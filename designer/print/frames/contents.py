"""Which frames a ticket has, and what each of them holds."""

from dataclasses import dataclass, replace
from functools import lru_cache

from designer.models.design.condition_meaning import condition_findings
from designer.models.design.conditions import SETTINGS, condition_is_met, parse_when
from designer.models.design.page import PageDesign
from designer.models.face.page_facts import frame_conditions
from designer.models.facts.catalogue import Catalogue
from designer.print.frames.columns import share_of
from designer.print.frames.filling import Filled, fill, own_text, unknown_findings
from designer.print.frames.lines import START, Content, Position, text_content
from designer.print.frames.looks import MM_PER_POINT, Look, Style, look_of, theme_of
from designer.print.frames.remainder import remainder
from designer.print.frames.tables import FilledTable, fill_table, table_content
from designer.print.frames.values import PAGE_LISTS, PageValues
from designer.support.errors import suggest
from designer.support.findings import Finding, error

_SHRINKING = tuple(1 - step / 25 for step in range(16))  # down to 40 %
_SMALLEST = 5 * MM_PER_POINT


@dataclass(frozen=True, slots=True, eq=False)
class Shown:
    """A frame that this ticket has. One of text or a table has its values put in."""

    look: Look
    filled: Filled | FilledTable | None = None

    def content(self, width: float, start: Position = START, style: Style | None = None) -> Content:
        style = style or self.look.style
        if isinstance(self.filled, FilledTable):
            return table_content(self.filled, self.look, style, width, start)
        return text_content(self.filled, style, width, start) if self.filled else Content()

    def shrunk(self, width: float, height: float) -> Content:
        """In the largest type that fits with no word split, or else in the smallest."""
        content, style = self.content(width), self.look.style
        for share in _SHRINKING[1:]:
            fits = share_of(content, height, self.look.frame.text_columns).end == len(content.bands)
            if (fits and not content.splits_word) or style.size * share < _SMALLEST:
                break
            content = self.content(width, START, style.scaled(share))
        return content


def shown_frames(page: PageDesign, values: PageValues, findings: list[Finding]) -> dict[str, Shown]:
    """By name. The remainder is filled last, since it is what the others leave."""
    theme = theme_of(page, values.face.brand)
    shown: dict[str, Shown] = {}
    for frame in sorted(page.frames, key=lambda frame: frame.over == "remainder"):
        look = look_of(frame, theme)
        findings += _checked(look, values.face.catalogue)
        if frame.over == "remainder" and "remainder" not in values.values:
            has_grid = page.size == "coupon" or any(each.look.frame.kind == "grid" for each in shown.values())
            values.add_list("remainder", remainder(values, has_grid=has_grid))
        if made := fill_frame(look, values, findings):
            shown[frame.name] = made
    return shown


def fill_frame(look: Look, values: PageValues, findings: list[Finding]) -> Shown | None:
    """None if its condition isn't met, or if it is a text or table without content."""
    frame = look.frame
    if frame.when and not condition_is_met(frame.when, values.facts, values.face.settings):
        return None
    own: list[Finding] = []
    shown: Shown | None = Shown(look)
    if frame.kind == "text":
        text = fill(own_text(frame, values), values, plain=frame.plain)
        own += text.findings
        shown = Shown(look, text) if text.blocks else None
    elif frame.kind == "table":
        table = fill_table(frame, values, own)
        shown = Shown(look, table) if table else None
    elif frame.kind == "symbol" and not values.values["symbol"]:
        shown = None
    findings += [replace(finding, where=frame.name) for finding in dict.fromkeys(own)]
    return shown


@lru_cache(maxsize=1024)
def _checked(look: Look, catalogue: Catalogue) -> tuple[Finding, ...]:
    """What is wrong with a frame, whatever the ticket."""
    frame = look.frame
    whens = frame_conditions(frame)
    findings = list(look.findings)
    for number, when in enumerate(whens):
        names = [each.name.replace("*", "1") for each in parse_when(when) if each.name not in SETTINGS]
        found = (*unknown_findings(names, catalogue), *condition_findings(when, catalogue, frame.name))
        findings += [replace(each, attribute="" if number else "when") for each in found]
    lists = (*catalogue.lists, *PAGE_LISTS)
    if frame.kind == "table" and frame.over and frame.over not in lists:
        hint = suggest(frame.over, lists) or f" Use one of {', '.join(lists)}."
        findings.append(error("unknown-fact", f'There is no list "{frame.over}".{hint}'))
    return tuple(replace(finding, where=frame.name) for finding in findings)
