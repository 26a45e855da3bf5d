"""A layout as a supplier needs it: every field's range, source, format, obligation and clause."""

from typing import NamedTuple

from designer.models.design.conditions import SETTINGS, condition_is_met, parse_when
from designer.models.design.design import Design
from designer.models.design.layout import Field, Shape
from designer.models.design.texts.placeholders import FORMATS, Placeholder, placeholders_in
from designer.models.face.typeset import cite
from designer.models.facts.facts import Facts

_INTO = {"both": "face, U_TLAY", "face": "face", "tlay": "U_TLAY"}
_TYPES = {
    "count": "number",
    "money": "amount",
    "date": "date",
    "moment": "date and time",
    "days": "dates",
    "route": "route",
}


class ElementSpecification(NamedTuple):
    """One field or shape. The names are the headers of the CSV."""

    coupon: int
    number: int
    name: str
    kind: str
    range: str
    size: str
    source: str
    text: str
    format: str
    style: str
    obligation: str
    condition: str
    into: str
    clause: str
    in_use: bool  # with the design's settings


def specify(design: Design, coupon: int) -> list[ElementSpecification]:
    """The fields in reading order and then the shapes. Those of other settings come last."""
    elements = sorted(
        design.coupons[coupon].layout.elements,
        key=lambda each: (
            not _in_use(each, design),
            isinstance(each, Shape),
            each.range.row,
            each.range.column,
        ),
    )
    return [_specified(design, coupon + 1, number, element) for number, element in enumerate(elements, 1)]


def _in_use(element: Field | Shape, design: Design) -> bool:
    parts = (
        part for part in element.when.split(",") if any(each.name in SETTINGS for each in parse_when(part))
    )
    return all(condition_is_met(part, Facts({}), design.settings) for part in parts)


def _specified(design: Design, coupon: int, number: int, element: Field | Shape) -> ElementSpecification:
    at, repeat = element.range, element.repeat
    size = f"{at.height} × {at.width}" if at.height > 1 else str(at.width)
    cells = element.at
    if repeat:
        cells += f" to {repeat.place(at, repeat.last)}, for {repeat.over} {repeat.first} to {repeat.last}"
    style = ["pre-printed"] if element.preprinted else []
    if isinstance(element, Shape):
        style += [name for name in ("dashed", "heavy", "light", "shaded") if getattr(element, name)]
        own = (element.kind, cells, size, element.picture or element.pictogram, "", "", ", ".join(style), "")
        return ElementSpecification(
            coupon,
            number,
            element.name,
            *own,
            element.when,
            "face",
            cite(element.clause),
            _in_use(element, design),
        )
    parts = [part for text in (element.text, element.otherwise) for part in placeholders_in(text)]
    style += [name for name in ("bold", "italic", "small") if getattr(element, name)]
    return ElementSpecification(
        coupon,
        number,
        element.name,
        "field",
        ", then ".join((cells, *element.more)),
        size,
        ", ".join(dict.fromkeys(map(_source, parts))) or "fixed text",
        f"{element.text} or else {element.otherwise}" if element.otherwise else element.text,
        "; ".join(dict.fromkeys(text for part in parts for text in _formats(part, design))),
        ", ".join(style if element.align == "left" else [*style, element.align]),
        element.need,
        element.when,
        _into(element),
        cite(element.clause),
        _in_use(element, design),
    )


def _into(field: Field) -> str:
    if not field.is_below_tlay:
        return _INTO[field.into]
    return "" if field.into == "tlay" else "face"


def _source(part: Placeholder) -> str:
    if part.word or part.is_fact:
        return f"@{part.name}" if part.word else part.name
    return "invalidation mark" if part.name == "void" else "item's number"


def _formats(part: Placeholder, design: Design) -> list[str]:
    """Dates and times as the design's settings write them; any other format by its example."""
    settings = design.settings
    day, mark = settings.date_style, settings.date_style[2]
    plain = settings.issue_style == "plain"
    pictures = {
        "day": day,
        "date": f"{day}{mark}{settings.year_style}",
        "short_date": f"{day}{mark}YY",
        "issue_date": "DDMMYY" if plain else f"{day}{mark}YY",
        "time": settings.time_style,
        "issue_time": "hhmm" if plain else settings.time_style,
        "count": f"2 digits, as {settings.count_style}",
    } | {name: name.upper() for name in ("ddmmyy", "dd", "mm", "yy", "yyyy")}
    if part.formats or not part.is_fact:
        return [pictures.get(name) or FORMATS[name] for name in part.formats]
    fact = design.catalogue.find(part.name.replace("*", "1"))
    if fact is None:
        return []
    text = "text in capitals" if settings.capitals and fact.type != "code" else "text"
    return [fact.hint or _TYPES.get(fact.type, text)]
