"""Sets one field's text in its cells."""

from dataclasses import dataclass, replace
from functools import lru_cache

from designer.models.catalogue import Catalogue
from designer.models.conditions import SETTINGS, parse_when
from designer.models.face import Text, runs_of
from designer.models.findings import Finding, Fix, error
from designer.models.grid import TLAY_ROWS, Range, parse_range
from designer.models.layout import Element, Field
from designer.models.phrasing import Phrase, Voice
from designer.models.placeholders import placeholders_in
from designer.models.text import first_line
from designer.models.values import Value


@dataclass(frozen=True, slots=True)
class Needs:
    """The facts that a text shows or counts by."""

    names: tuple[str, ...]  # as the placeholders spell them
    paths: tuple[str, ...]  # as `Facts` knows them
    codes: frozenset[str]
    unknown: tuple[str, ...]  # the paths that are no facts


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """A field in one place: the field itself, or one item of its repeat."""

    field: Field
    item: int
    at: Range
    needs: Needs


def needs_of(texts: tuple[str, ...], catalogue: Catalogue, item: int = 1) -> Needs:
    names: list[str] = []
    for part in (part for text in texts for part in placeholders_in(text)):
        names += [part.name] * part.is_fact + [part.count] * bool(part.count)
        names += ["currency"] * bool({"price", "amount", "tied"} & {*part.formats})
        names += ["adults", "children"] * ("party" in part.formats)
    paths, codes, unknown = {}, set(), []
    for name in dict.fromkeys(names):
        path = name.replace("*", str(item))
        is_list = f"{path}.*" in catalogue.facts
        fact = None if is_list else catalogue.find(path)
        if not (fact or is_list):
            unknown.append(path)
            continue
        paths[name] = fact.name if fact else path
        codes |= {name} if fact and fact.type == "code" else set()
    return Needs(tuple(paths), tuple(paths.values()), frozenset(codes), tuple(unknown))


def deciding_facts(element: Element, catalogue: Catalogue) -> list[str]:
    """Those that decide whether an element prints, and how often."""
    names = [condition.name for condition in parse_when(element.when) if condition.name not in SETTINGS]
    names += [element.repeat.over] if element.repeat and element.repeat.over not in catalogue.lists else []
    return names


def unknown_conditions(element: Element, catalogue: Catalogue) -> list[str]:
    names = deciding_facts(element, catalogue)
    return list(needs_of(tuple(f"{{{name}}}" for name in names if "{" not in name), catalogue).unknown)


def cite(clause: str) -> str:
    """Layouts give the leaflet's clauses by their number alone."""
    return f"918-2 {clause}" if clause[:1].isdigit() and not clause.startswith("918") else clause


@lru_cache(maxsize=4096)
def typeset(
    slot: Slot, voice: Voice, values: tuple[Value | None, ...], has_picture: bool
) -> tuple[tuple[Text, ...], tuple[Finding, ...]]:
    field, needs = slot.field, slot.needs
    phrase = Phrase(voice, dict(zip(needs.names, values, strict=True)), needs.codes, slot.at.width, slot.item)
    unset = phrase.unset(field.text)
    text = phrase.fill(field.otherwise if unset else field.text, field.name)
    if unset and not field.otherwise and field.need == "obligatory" and not field.repeat and needs.paths:
        message = f"This element is obligatory, and {needs.paths[0]} is not set. Set it."
        phrase.findings.append(error("missing-fact", message, clause=cite(field.clause)))
    ranges = [slot.at, *(_beside(slot, more) for more in field.more)]
    flowed = (
        _flow(text if field.verbatim else text.rstrip("\n "), ranges)
        if text.strip() or field.verbatim
        else []
    )
    fits = all(len(lines) <= at.height and max(map(len, lines)) <= at.width for at, lines in flowed)
    if not fits:
        phrase.findings.append(_overflow(slot, text, flowed))
    pictogram = field.pictogram if voice.settings.labels == "pictograms" else ""
    texts = []
    for at, lines in flowed or ([(slot.at, [""])] if has_picture else []):
        aligned = tuple(_align(line, at.width, field.align) for line in lines)
        in_tlay = field.into != "face" and (field.verbatim or (at.row < TLAY_ROWS and any(lines)))
        tlay = text if field.verbatim else "\n".join(aligned[: TLAY_ROWS - at.row])
        texts.append(
            Text(
                field, at, aligned, runs_of(at, aligned), tlay, field.into != "tlay", in_tlay,
                needs.paths, fits, pictogram, field.picture if has_picture else "",
            )
        )  # fmt: skip
    findings = (replace(finding, where=field.name, cells=str(slot.at)) for finding in phrase.findings)
    return tuple(texts), tuple(findings)


def _beside(slot: Slot, more: str) -> Range:
    first = slot.field.range
    return parse_range(more).moved(slot.at.row - first.row, slot.at.column - first.column)


def _flow(text: str, ranges: list[Range]) -> list[tuple[Range, list[str]]]:
    """The lines of each range that is needed. The last range takes all that is left."""
    flowed = []
    rest: str | None = text
    for number, at in enumerate(ranges, 1):
        lines: list[str] = []
        while rest is not None and (len(lines) < at.height or number == len(ranges)):
            line, rest = first_line(rest, at.width)
            lines.append(line)
        if lines:
            flowed.append((at, lines))
    if len(ranges) == 1 and ranges[0].height == 1 and "\n" not in text:
        return [(ranges[0], [text.rstrip(" ")])]  # only a field of several rows wraps (B.12 10.4.1)
    return flowed


def _align(line: str, width: int, align: str) -> str:
    spare = max(width - len(line), 0) if line else 0
    return " " * {"left": 0, "centre": spare // 2, "right": spare}[align] + line


def _overflow(slot: Slot, text: str, flowed: list[tuple[Range, list[str]]]) -> Finding:
    field, paths = slot.field, slot.needs.paths
    at, lines = flowed[-1]
    longest = max(
        (line for place, each in flowed for line in each if len(line) > place.width), key=len, default=""
    )
    if longest:
        problem = f'"{longest[:90]}" is {len(longest)} characters; {slot.at.width} fit.'
    else:
        shown = " ".join(text.split())
        rows = sum(place.height for place, _ in flowed)
        problem = (
            f'"{shown[:40]}{"..." * (len(shown) > 40)}" takes {rows + len(lines) - at.height} rows; '
            f"{rows} of {at.width} characters fit."
        )
    fix = None
    if len(paths) == 1 and longest == text and paths[0].endswith(("from_name", "to_name")):
        from designer.models.stations import station_named

        short = longest[: at.width].rstrip(" -(/")
        if (station := station_named(longest)) and len(station.short) <= at.width:
            short = station.short
            problem += f' The station list has "{short}".'
        fix = Fix(f'Shorten to "{short}"', "fact", paths[0], short)
    elif longest and not field.repeat and not field.more and field.need != "obligatory":
        wider = str(replace(at, width=len(longest)))
        fix = Fix(f"Widen to {wider}", "field", f"{field.name}.at", wider)
    way_out = f"Shorten {' or '.join(paths) or 'the text'}, or enlarge the field."
    return error("overflow", f"{problem} {way_out}", clause=cite(field.clause) or "B.12 10.4.1", fix=fix)
