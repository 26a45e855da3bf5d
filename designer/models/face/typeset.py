"""Sets one field's text in its cells."""

from dataclasses import dataclass, replace
from functools import lru_cache

from designer.models.design.conditions import SETTINGS, parse_when
from designer.models.design.grid import TLAY_ROWS, Range, parse_range
from designer.models.design.layout import Element, Field
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.face.face import TypesetText, spans_of
from designer.models.face.fitting import Values, shortened
from designer.models.face.phrasing import Locale, Phrase
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.routes import Route
from designer.models.facts.shortening import split_train
from designer.models.facts.values import Value, value_text
from designer.support.findings import Finding, Fix, error, note
from designer.support.remedies import Remedy
from designer.support.text import first_line

SHORTENED = "shortened"
_Flowed = list[tuple[Range, list[str]]]


@dataclass(frozen=True, slots=True)
class NeededFacts:
    """The facts that a text shows, or takes a count from."""

    names: tuple[str, ...]  # as the placeholders spell them
    paths: tuple[str, ...]  # as `Facts` knows them
    codes: frozenset[str]
    unknown: tuple[str, ...]  # the paths that are no facts
    wordy: frozenset[str]  # the names of those that can be shortened


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """A field in one place: the field itself, or one item of its repeat."""

    field: Field
    item: int
    at: Range
    needs: NeededFacts


@lru_cache(maxsize=256)
def needed_facts(texts: tuple[str, ...], catalogue: Catalogue, item: int = 1, over: str = "") -> NeededFacts:
    names: list[str] = []
    for part in (part for text in texts for part in placeholders_in(text)):
        names += filter(None, (part.name if part.is_fact else "", part.count))
        names += ["currency"] if {"price", "amount", "tied"} & {*part.formats} else []
        names += ["adults", "children"] if "party" in part.formats else []
    paths, codes, unknown, wordy = {}, set(), [], set()
    for name in dict.fromkeys(names):
        path = catalogue.for_each(name, over).replace("*", str(item))
        is_list = f"{path}.*" in catalogue.facts
        fact = None if is_list else catalogue.find(path)
        if not (fact or is_list):
            unknown.append(path)
            continue
        paths[name] = fact.name if fact else path
        codes |= {name} if fact and fact.type == "code" else set()
        wordy |= {name} if fact and fact.type in ("text", "route") else set()
    return NeededFacts(
        tuple(paths), tuple(paths.values()), frozenset(codes), tuple(unknown), frozenset(wordy)
    )


def deciding_facts(element: Element, catalogue: Catalogue) -> list[str]:
    """The facts that decide whether an element prints, and how often."""
    names = [condition.name for condition in parse_when(element.when) if condition.name not in SETTINGS]
    names += [element.repeat.over] if element.repeat and element.repeat.over not in catalogue.lists else []
    return names


def unknown_conditions(element: Element, catalogue: Catalogue) -> list[str]:
    names = deciding_facts(element, catalogue)
    return list(needed_facts(tuple(f"{{{name}}}" for name in names if "{" not in name), catalogue).unknown)


def cite(clause: str) -> str:
    """The full citation for a clause, which layouts give by its number alone."""
    return f"918-2 {clause}" if clause[:1].isdigit() and not clause.startswith("918") else clause


@lru_cache(maxsize=4096)
def typeset(
    slot: Slot, locale: Locale, values: tuple[Value | None, ...], has_picture: bool
) -> tuple[tuple[TypesetText, ...], tuple[Finding, ...]]:
    field, needs = slot.field, slot.needs
    given = dict(zip(needs.names, values, strict=True))
    found, text, flowed = _filled(slot, locale, given)
    fits = not _excess(flowed)
    if not fits and (short := _fitted(slot, locale, given)):
        (found, text, flowed), fits = short, True
    elif not fits:
        found.append(_overflow(slot, locale, given, text, flowed))
    pictogram = field.pictogram if locale.settings.labels == "pictograms" else ""
    texts = []
    for at, lines in flowed or ([(slot.at, [""])] if has_picture else []):
        aligned = tuple([_align(line, at.width, field.align) for line in lines])
        in_tlay = field.into != "face" and (field.verbatim or (at.row < TLAY_ROWS and any(lines)))
        tlay = text if field.verbatim else "\n".join(aligned[: TLAY_ROWS - at.row])
        texts.append(
            TypesetText(
                field, at, aligned, spans_of(at, aligned), tlay, field.into != "tlay", in_tlay,
                needs.paths, fits, pictogram, field.picture if has_picture else "",
            )
        )  # fmt: skip
    findings = [replace(finding, where=field.name, cells=str(slot.at)) for finding in found]
    return tuple(texts), tuple(findings)


def _filled(slot: Slot, locale: Locale, values: Values) -> tuple[list[Finding], str, _Flowed]:
    field, needs = slot.field, slot.needs
    phrase = Phrase(locale, values, needs.codes, slot.at.width, slot.item)
    unset = phrase.unset(field.text)
    text = phrase.fill(field.otherwise if unset else field.text, field.name)
    if unset and not field.otherwise and field.need == "obligatory" and not field.repeat and needs.paths:
        message = f"This element is obligatory, and {needs.paths[0]} is not set. Set it."
        missing = error("missing-fact", message, clause=cite(field.clause))
        phrase.findings.append(replace(missing, facts=needs.paths[:1]))
    if not (text.strip() or field.verbatim):
        return phrase.findings, text, []
    ranges = [slot.at, *(_beside(slot, more) for more in field.more)]
    return phrase.findings, text, _flow(text if field.verbatim else text.rstrip("\n "), ranges)


def _excess(flowed: _Flowed) -> int:
    """By how many characters the longest line sticks out, and 1 where there are only too many lines."""
    excess = 0
    for at, lines in flowed:
        excess = max(excess, int(len(lines) > at.height), max(map(len, lines)) - at.width)
    return excess


def _fitted(slot: Slot, locale: Locale, values: Values) -> tuple[list[Finding], str, _Flowed] | None:
    """The text in a form that fits, with a note on each change. None if the field allows none, or there is none."""
    overflow, clause = slot.field.overflow, cite(slot.field.clause)
    if overflow == "cut":
        found, text, flowed = _filled(slot, locale, values)
        flowed = [(at, [line[: at.width].rstrip() for line in lines[: at.height]]) for at, lines in flowed]
        kept = "\n".join(line for _, lines in flowed for line in lines)
        message = f'"{" ".join(text.split())[:90]}" is cut at the edge of its field.'
        return [*found, note(SHORTENED, message, clause=clause)], kept, flowed
    is_allowed = overflow == "shorten" or (overflow == "setting" and locale.settings.fit)
    if not is_allowed or (short := _shortened(slot, locale, values)) is None:
        return None
    found, text, flowed = _filled(slot, locale, short)
    for name, value in values.items():
        if short[name] != value:
            old, new = (
                each.text if isinstance(each, Route) else value_text(each) for each in (value, short[name])
            )
            found.append(note(SHORTENED, f'"{old}" is shortened to "{new}" on the grid.', clause=clause))
    return found, text, flowed


def _shortened(slot: Slot, locale: Locale, values: Values) -> Values | None:
    return shortened(values, slot.needs.wordy, lambda tried: _excess(_filled(slot, locale, tried)[2]))


def _beside(slot: Slot, more: str) -> Range:
    first = slot.field.range
    return parse_range(more).moved(slot.at.row - first.row, slot.at.column - first.column)


def _flow(text: str, ranges: list[Range]) -> _Flowed:
    """The lines of each range that is needed. The last range takes all that is left."""
    if len(ranges) == 1 and ranges[0].height == 1 and "\n" not in text:
        return [(ranges[0], [text.rstrip(" ")])]  # only a field of several rows wraps (B.12 10.4.1)
    flowed = []
    rest: str | None = text
    for number, at in enumerate(ranges, 1):
        lines: list[str] = []
        while rest is not None and (len(lines) < at.height or number == len(ranges)):
            line, rest = first_line(rest, at.width)
            lines.append(line)
        if lines:
            flowed.append((at, lines))
    return flowed


def _align(line: str, width: int, align: str) -> str:
    if align == "left" or not line:
        return line
    spare = width - len(line)
    return " " * (spare // 2 if align == "centre" else spare) + line


def _overflow(slot: Slot, locale: Locale, values: Values, text: str, flowed: _Flowed) -> Finding:
    field, paths = slot.field, slot.needs.paths
    at, lines = flowed[-1]
    longest = max(
        (line for place, each in flowed for line in each if len(line) > place.width), key=len, default=""
    )
    if longest:
        fit = "1 fits" if slot.at.width == 1 else f"{slot.at.width} fit"
        problem = f'"{longest[:90]}" is {len(longest)} characters; {fit}.'
    else:
        shown = " ".join(text.split())
        rows = sum(place.height for place, _ in flowed)
        problem = (
            f'"{shown[:40]}{"..." if len(shown) > 40 else ""}" takes {rows + len(lines) - at.height} rows, '
            f"and the field has {rows}."
        )
    fix = remedy = None
    is_train = any(
        split_train({path: value_text(value)}, path)
        for path, value in values.items()
        if path.endswith("train")
    )
    if (
        field.overflow == "setting"
        and not locale.settings.fit
        and (is_train or _shortened(slot, locale, values))
    ):
        fix, remedy = Fix("Shorten to fit", "setting", "fit", "yes"), Remedy.FIT
    elif longest and not field.repeat and not field.more and field.need != "obligatory":
        wider = str(at._replace(width=len(longest)))
        fix = Fix(f"Widen to {wider}", "field", f"{field.name}.at", wider)
    way_out = f"Shorten {' or '.join(paths) or 'the text'}, or enlarge the field."
    clause = cite(field.clause) or "B.12 10.4.1"
    return error("overflow", f"{problem} {way_out}", clause=clause, fix=fix, remedy=remedy)
