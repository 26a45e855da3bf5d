"""Checks that U_TLAY and U_FLEX agree with each other and with the printed face."""

import re
from collections.abc import Iterator, Mapping
from datetime import date, time, timedelta
from decimal import Decimal

from designer.barcode.contract import Reading
from designer.barcode.ut.positions import RCT2
from designer.barcode.ut.tlay import rows_of
from designer.models.design.grid import TLAY_ROWS, row_name
from designer.models.face.face import Face, draw_rows
from designer.models.facts.moments import Moment, parse_moment
from designer.models.facts.stations import is_spelling_of, name_words
from designer.support.findings import Finding, error

CLAUSE = "B.12 9.2"
_EXACT = ("from_code", "to_code", "from_name", "to_name", "price", "train", "coach", "issuer")
_TIMES = ("departure", "arrival", "valid_from", "valid_until")
_Facts = Mapping[str, str]


def against_face(reading: Reading, face: Face) -> Iterator[str]:
    """How a barcode that we have just written differs from its face."""
    if reading.layout:
        spans = [
            span for text in face.tlay for span in text.spans if span.row < TLAY_ROWS or text.field.verbatim
        ]
        for row, (read, shown) in enumerate(zip(rows_of(reading.layout), draw_rows(spans), strict=False)):
            if read != shown.rstrip():
                yield f'row {row_name(row)} of U_TLAY is "{read.strip()}", and of the face "{shown.strip()}"'
    if not reading.flex or face.flex:  # elements that were set by hand have their own findings
        return
    for name in (*_EXACT, *_TIMES):
        read, shown = reading.facts.get(name, ""), face.facts.text(name)
        if read == shown:
            continue
        length = min(len(read), len(shown), len("2027-03-10T08:40")) if name in _TIMES else None
        if read and shown and read[:length].lstrip("0").split() != shown[:length].lstrip("0").split():
            yield f'U_FLEX has "{read}" for {name}, and the face "{shown}"'


def face_against_flex(reading: Reading) -> list[Finding]:
    """Where the face plainly contradicts U_FLEX. Abbreviations and omissions on the face don't count."""
    documents = document_kinds(reading)
    if not documents or reading.layout_standard not in RCT2:
        return []
    shown, held, rows = reading.details.get("layout_facts", {}), reading.facts, rows_of(reading.layout)
    names = [*_journey(shown, held), *_validity(shown, held, rows[3])]
    if documents[0] == "reservation":
        names += _reservation(shown, held)
    if len(documents) == 1 and shown.get("currency") == held.get("currency"):
        names += ["price"] if "price" in shown and "price" in held and _other_price(shown, held) else []
    if documents[0] in ("reservation", "openTicket") and _other_name(shown, held, rows):
        shown, names = {**shown, "last_name": shown["name"]}, [*names, "last_name"]
    return [
        error(
            "face-flex",
            f'U_TLAY shows "{shown[name]}", and U_FLEX holds "{held[name]}".',
            clause=CLAUSE,
            where=name,
        )
        for name in names
    ]


def document_kinds(reading: Reading) -> list[str]:
    documents = (reading.flex or {}).get("transportDocument", ())
    return [kind for document in documents for kind in document.get("ticket", ())]


def _moment(facts: _Facts, name: str) -> Moment | None:
    return parse_moment(facts[name], date.min) if name in facts else None


def _journey(shown: _Facts, held: _Facts) -> Iterator[str]:
    for name in ("from_name", "to_name"):
        if not is_spelling_of(shown.get(name, ""), held.get(name, "")):
            yield name
    if {shown.get("travel_class"), held.get("travel_class")} == {"1", "2"}:
        yield "travel_class"


def _validity(shown: _Facts, held: _Facts, row_d: str) -> Iterator[str]:
    """Compare the days of validity. Only the dates in row D are known to be those."""
    first, last = _moment(shown, "valid_from"), _moment(shown, "valid_until")
    if not (first and last and re.search(f"{first.day:%d.%m}.*{last.day:%d.%m}", row_d)):
        return
    start, end, issued = (_moment(held, name) for name in ("valid_from", "valid_until", "issued_at"))
    # A ticket that is sold within its period starts with the sale, and a last day runs into the next morning.
    if start and start.day != first.day and not (issued and first.day < start.day <= issued.day):
        yield "valid_from"
    if (
        end
        and end.day != last.day
        and not (end.day == last.day + timedelta(1) and end.end.time() <= time(12))
    ):
        yield "valid_until"


def _other_price(shown: _Facts, held: _Facts) -> bool:
    """By itself, a face's 12.345 may be twelve thousand, as 3.950 Ft is nearly four."""
    face, flex = Decimal(shown["price"]), Decimal(held["price"])
    return face != flex and not (len(held["price"].partition(".")[2]) == 3 and face == 1000 * flex)


def _reservation(shown: _Facts, held: _Facts) -> Iterator[str]:
    for name in ("departure", "arrival"):
        if shown.get(name) == held.get(name):
            continue
        one, other = _moment(shown, name), _moment(held, name)
        # Row G has no year.
        form = "%d%m%H%M" if one and other and None not in (one.time, other.time) else "%d%m"
        if one and other and one.start.strftime(form) != other.start.strftime(form):
            yield name
    for name in ("train", "coach", "seats"):
        if shown.get(name) == held.get(name):
            continue
        ours, theirs = ({*map(int, re.findall("[0-9]{1,9}", facts.get(name, "")))} for facts in (shown, held))
        if ours and theirs and not ours & theirs:
            yield name


def _other_name(shown: _Facts, held: _Facts, rows: list[str]) -> bool:
    """Whether the face names a passenger, and nowhere one of U_FLEX's. Some issuers mask names with stars."""
    if "*" in shown.get("name", "*") or "last_name" not in held:
        return False
    names = " ".join(text for name, text in held.items() if name.endswith(("last_name", "group_name")))
    known = {word[:4] for word in name_words(names)}
    return bool(known) and known.isdisjoint(word[:4] for row in rows for word in name_words(row))
