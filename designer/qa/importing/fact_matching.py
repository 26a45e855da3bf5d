"""Decides which fact each stretch of a stranger's U_TLAY shows, and puts its placeholder there."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from designer.barcode.contract import LayoutField
from designer.barcode.ut.positions import RCT2, layout_facts
from designer.barcode.ut.tlay import rows_of
from designer.models.design.design import ANY_DAY
from designer.models.design.grid import Range, parse_range
from designer.models.design.texts.placeholders import literal
from designer.models.face.face import Face
from designer.models.face.mentions import PERSON, Mention, is_labelled, mentions, shortest
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.moments import Moment
from designer.models.facts.values import Value

# Where the leaflet has each fact (918-2 2.2.1). Of two facts with equal values, the earlier takes the first mention.
_PLACES = {
    "name": "A52:A80",
    "valid_from": "D1:D51",
    "valid_until": "D1:D51",
    "departure": "G1:G13",
    "from_name": "G1:G32",
    "to_name": "G32:G53",
    "arrival": "G52:G64",
    "travel_class": "G65:G72",
    "legs.2.departure": "H1:H13",
    "legs.2.from_name": "H1:H32",
    "legs.2.to_name": "H32:H53",
    "legs.2.arrival": "H52:H64",
    "legs.2.travel_class": "H65:H72",
    "train": "I2:I14",
    "train_category": "I2:I20",
    "coach": "I15:I32",
    "seats": "I33:K72",
    "adults": "B52:B56",
    "children": "C52:C56",
    "price": "N52:N72",
    "currency": "N52:N72",
    **{f"carriers.{item}": "N38:O51" for item in range(1, 7)},
}
# The text of U_TLAY keeps the original issuer, and these would be met in it by chance.
_NEVER_SHOWN = ("issuer", "issuer_name", "product_owner", "language", "second_language")
_UNTIL = re.compile(r"(?i)\b(?:until|till|to|bis(?: zum)?|au|al|tot|do|til|t/m)\W*$")


class _Claim(NamedTuple):
    """A fact that a stretch of one field's text may show."""

    fact: str
    field: int
    mention: Mention
    row: int
    column: int
    in_place: bool
    before: str  # the row's text on either side
    after: str


def with_placeholders(fields: list[LayoutField], face: Face, catalogue: Catalogue) -> list[str]:
    """The text of each field. What could be either of two facts stays as it is, and is reported after an edit."""
    stretches: dict[tuple[int, int, int], list[_Claim]] = {}
    for claim in _claims(fields, face, catalogue):
        stretches.setdefault((claim.field, claim.mention.start, claim.mention.end), []).append(claim)

    def precedence(claims: list[_Claim]) -> tuple[bool, bool, int, int, int]:
        first = claims[0]
        length = first.mention.end - first.mention.start
        is_part = first.mention.kind in ("time", "year")  # they go with a date, so that is settled first
        return is_part, not any(each.in_place for each in claims), -length, first.row, first.column

    chosen: list[_Claim] = []
    for claims in sorted(stretches.values(), key=precedence):
        if not any(_overlap(claims[0], each) for each in chosen) and (best := _choose(claims, chosen)):
            chosen.append(best)
    return [
        _text(field, [each for each in chosen if each.field == index], face, catalogue)
        for index, field in enumerate(fields)
    ]


def _values(fields: list[LayoutField], face: Face, catalogue: Catalogue) -> Iterator[tuple[str, Value]]:
    """The facts, and the days that the face gives for them: a ticket sold within its period starts with the sale."""
    shown = layout_facts(fields, RCT2[0], face.facts.issued_at.date()).facts
    found = (catalogue.find(path) for path in (*_PLACES, *face.facts))
    for name in dict.fromkeys(fact.name for fact in found if fact):
        value = face.facts.values.get(name)
        is_worked_out = catalogue[name].derived and name not in ("name", "issued_at")
        if value is not None and name not in _NEVER_SHOWN and not is_worked_out:
            yield name, value
            if isinstance(value, Moment) and value.time is not None and name in shown:
                kinds = {each.kind for field in fields for each in mentions(field.text, name, value)}
                if name.endswith(("departure", "arrival")) or "date" not in kinds:
                    yield name, catalogue[name].parse(shown[name], ANY_DAY)


def _claims(fields: list[LayoutField], face: Face, catalogue: Catalogue) -> Iterator[_Claim]:
    rows = rows_of(fields)
    for fact, value in _values(fields, face, catalogue):
        place = parse_range(_PLACES[fact]) if fact in _PLACES else None
        for index, field in enumerate(fields):
            for mention in mentions(field.text, fact, value):
                start, end = mention.start, mention.end
                row = field.at.row + field.text.count("\n", 0, start)
                column = field.at.column + start - field.text.rfind("\n", 0, start) - 1
                line = rows[row] if row < len(rows) else ""
                in_place = bool(place and place.contains(Range(row, column)))
                claim = _Claim(
                    fact, index, mention, row, column, in_place, line[:column], line[column + end - start :]
                )
                if _is_plausible(claim, field, catalogue):
                    yield claim


def _is_plausible(claim: _Claim, field: LayoutField, catalogue: Catalogue) -> bool:
    kind, fact = claim.mention.kind, catalogue[claim.fact]
    if kind == "short":
        is_price = claim.fact == "currency" and re.match(r"[ *]*[0-9]", claim.after)
        return claim.in_place or is_labelled(claim.fact, claim.before, claim.after) or bool(is_price)
    if kind == "year":
        return claim.row == 3 and claim.fact in ("valid_from", "departure")  # row G takes its year from there
    if kind == "day":
        return claim.in_place or claim.fact.startswith("valid_")
    if kind == "value" and claim.after.startswith(":"):
        return False  # a label
    is_alone = field.text.strip() == field.text[claim.mention.start : claim.mention.end]
    is_prose = fact.type == "text" and not claim.fact.endswith("name")
    return is_alone or not is_prose


def _overlap(one: _Claim, other: _Claim) -> bool:
    return (
        one.field == other.field
        and one.mention.start < other.mention.end
        and other.mention.start < one.mention.end
    )


def _choose(claims: list[_Claim], chosen: list[_Claim]) -> _Claim | None:
    first = claims[0]
    kind = first.mention.kind
    placed = [claim for claim in claims if claim.in_place]
    if kind == "year":  # the departure's, which comes after the validity's
        return claims[-1]
    if kind == "time":  # it belongs to the date before it
        dates = [each for each in chosen if each.row == first.row and each.column < first.column]
        last = max(dates, key=lambda each: each.column, default=None)
        if last and last.mention.kind in ("date", "day"):
            return next((claim for claim in claims if claim.fact == last.fact), None)
        return (
            next(iter(placed or claims), None) if len({each.fact for each in placed or claims}) == 1 else None
        )
    claims = list({claim.fact: claim for claim in placed or claims}.values())
    if kind in ("date", "day") and _UNTIL.search(first.before):
        claims = [claim for claim in claims if claim.fact.endswith(("until", "arrival"))] or claims
    shown = {each.fact for each in chosen if each.mention.kind == kind}
    if unshown := [claim for claim in claims if claim.fact not in shown]:
        return unshown[0]
    # A station that is met again is part of a route or a product's name.
    is_station = first.fact.endswith(("from_name", "to_name")) and not placed
    return claims[0] if len(claims) == 1 and not is_station else None


def _text(field: LayoutField, claims: list[_Claim], face: Face, catalogue: Catalogue) -> str:
    result, position = "", 0
    for claim in sorted(claims, key=lambda each: each.mention):
        start, end, placeholder, _ = claim.mention
        placeholder = shortest(placeholder, face.settings, catalogue[claim.fact])
        result += literal(field.text[position:start])
        is_cut = end - start == field.at.width < len(face.facts.text(claim.fact))
        if is_cut and claim.fact.rpartition(".")[2] in PERSON:
            placeholder = f"{placeholder[:-1]}:cut}}"  # as the railway did with this one
        # What follows a gap on the same row keeps its column.
        if (gap := re.match(r" +(?= \S)", field.text[end:])) and placeholder.count("{") == 1:
            end += gap.end()
            placeholder = f"{placeholder[:-1]}:{end - start}}}"
        result, position = result + placeholder, end
    return result + literal(field.text[position:])
