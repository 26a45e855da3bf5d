"""Names each place of an imported ticket that keeps the old value of an edited fact."""

import re
from collections.abc import Iterator
from datetime import timedelta

from designer.barcode.contract import Order, Written
from designer.barcode.fcb.mapping import derive, facts_in, source_of
from designer.barcode.imported.carried_edits import HEAD_FACTS, original_face
from designer.barcode.ut import db_record
from designer.barcode.ut.positions import layout_facts
from designer.barcode.ut.tlay import fields_of
from designer.models.design.design import Design
from designer.models.design.grid import parse_range
from designer.models.design.texts.placeholders import parse_text
from designer.models.face.face import Face
from designer.models.face.mentions import PERSON, Mention, is_labelled, mentions, shortest
from designer.models.face.originals import Change, changes
from designer.models.facts.moments import Moment
from designer.models.facts.values import Value, value_text
from designer.support.findings import Finding, error, note, warning

RULE = "old-value"
_FIELD_7, _ISSUER_CODE = parse_range("N52:O72"), parse_range("C6:C9")
_TIMES = r"valid_from|valid_until|departure|arrival"
_STATIONS = r"(?:from|to)_(?:name|code|alpha)"
# Facts, by the last step of their path, and the elements that a railway worked out from them.
_ELEMENTS = {
    "valid_from|departure|issued_at": r"\.(?:travelDate|departureDate|validFromDay|activatedDay|fromDay)\b",
    "valid_from|valid_until": r"\.(?:includedAddOns|trainValidity|validityPeriod)\..*valid(?:From|Until)(?:Day|Time)",
    f"{_STATIONS}|via": r"\.(?:trainLink|viaStations)\.",
    "price|currency": r"\.vatDetail\.[0-9]+\.amount",
    "first_name|last_name": r"\.traveler\.1\.(?:secondName|idCard|customerId)",
}
# DB's record for the local transport associations is binary, and repeats these.
_IN_0080VU = re.compile(rf"{_TIMES}|{_STATIONS}|price|adults|children")


def stale_places(design: Design, order: Order, written: Written) -> list[Finding]:
    """`order` is the one that was written, with the edits carried as far as they go."""
    face = order.face
    old = original_face(design, face)
    # A fact that only follows another is reported under that one's name.
    given = {*design.facts, *design.original.facts, *design.coupons[face.coupon - 1].facts}
    edits = [change for change in changes(design, old.facts, face.facts) if change.fact in given]
    findings: list[Finding] = []
    for change in edits:
        findings += _in_head(change, order)
        findings += _in_carriers_records(change, order, written)
        findings += _in_other_name(change, design, face, written)
        findings += _in_second_price(face) if change.fact == "price" else ()
        findings += _in_issuer_code(face) if change.fact == "issuer" else ()
        if change.old is not None:
            findings += _in_fields(change, design, face, old)
            findings += _in_other_facts(change, design, face, old)
            findings += _in_overrides(change, design, order, written)
    if edits:
        named = {finding.where for finding in findings if finding.cells}
        findings += (each for each in _misread(edits, order, old) if each.where not in named)
        findings += _unchanged_in_flex(edits, face, old, written)
    return findings


def _last_step(change: Change) -> str:
    return change.fact.rpartition(".")[2]


def _kept(change: Change, text: str, *, packed: bool = False) -> list[Mention]:
    """Where the text has the old value, in a form that the new one doesn't share."""
    if change.old is None:
        return []
    same = mentions(text, change.fact, change.new, packed=packed) if change.new is not None else ()
    spans = [(each.start, each.end) for each in same]
    return [
        each
        for each in mentions(text, change.fact, change.old, packed=packed)
        if not any(start <= each.start and each.end <= end for start, end in spans)
    ]


def _telling(change: Change, text: str, *, packed: bool = False) -> str:
    """The old value as the text has it, unless that is too short to tell from chance."""
    for each in _kept(change, text, packed=packed):
        if each.kind in ("value", "date") or is_labelled(change.fact, text[: each.start], text[each.end :]):
            return text[each.start : each.end]
    return ""


def _in_fields(change: Change, design: Design, face: Face, old: Face) -> Iterator[Finding]:
    """A name or a whole date contradicts the barcode. Anything else may stand there for another reason."""
    is_shared = any(
        _is_alike(value, change.old) and face.facts.values.get(path) == value
        for path, value in old.facts.values.items()
    )
    for field in dict.fromkeys(text.field for text in face.texts if text.field.verbatim):
        typed = "\n".join(part for part in parse_text(field.text) if isinstance(part, str))
        for each in _kept(change, typed):
            kept, before, after = typed[each.start : each.end], typed[: each.start], typed[each.end :]
            if (
                each.kind == "short"
                and (before + after).strip()
                and not is_labelled(change.fact, before, after)
            ):
                continue
            is_sure = each.kind == "date" or (each.kind == "value" and _last_step(change) in PERSON)
            report = error if is_sure and not is_shared else warning
            placeholder = shortest(each.text, face.settings, design.catalogue[change.fact])
            message = (
                f'The field "{field.name}" keeps the old "{kept}". Put {placeholder} in its text instead.'
            )
            yield report(RULE, message, where=change.fact, cells=field.at)
            break


def _is_alike(one: Value | None, other: Value | None) -> bool:
    if isinstance(one, Moment) and isinstance(other, Moment):
        return one.day == other.day
    return one == other


def _in_other_facts(change: Change, design: Design, face: Face, old: Face) -> Iterator[Finding]:
    """Free text may repeat a name or a date, and the way back repeats the stations."""
    if design.catalogue[change.fact].type == "text" and not change.fact.endswith("name"):
        return
    for name, text in design.original.facts.items():
        is_text = design.catalogue[name].type == "text" and name != change.fact
        if is_text and face.facts.text(name) == old.facts.text(name) and (kept := _telling(change, text)):
            yield warning(RULE, f'{name} keeps the old "{kept}". Set it too.', where=change.fact)


def _in_other_name(change: Change, design: Design, face: Face, written: Written) -> Iterator[Finding]:
    """A name is given whole or in halves, and the form that the original has goes on being used."""
    if change.fact not in PERSON:
        return
    other = "last_name" if change.fact == "name" else "name"
    kept = design.original.facts.get(other)
    is_used = any(other in text.facts for text in face.texts) or (other == "last_name" and written.flex)
    if kept and is_used and face.facts.values.get(other) == kept:
        yield warning(RULE, f'{other} keeps the old "{kept}". Set it too.', where=change.fact)


def _in_second_price(face: Face) -> Iterator[Finding]:
    """Field 7 may repeat the price in another currency (918-2 2.1.7)."""
    for text in face.texts:
        is_typed = text.field.verbatim and text.at.overlaps(_FIELD_7) and not text.facts
        if is_typed and (amount := re.search("[0-9]+[.,][0-9]{2}", text.tlay)):
            message = f'The field "{text.field.name}" keeps the amount {amount[0]}. Check it.'
            yield warning(RULE, message, where="price", cells=text.field.at)


def _in_issuer_code(face: Face) -> Iterator[Finding]:
    """An import keeps the railway's code in field 1. Without U_FLEX, a reader takes that for the issuer."""
    for text in face.texts:
        is_typed = text.field.verbatim and text.at.overlaps(_ISSUER_CODE) and not text.facts
        code = re.search("(?<![0-9])[0-9]{4}(?![0-9])", text.tlay) if is_typed else None
        if code and code[0] != face.facts.text("issuer"):
            message = (
                f'The field "{text.field.name}" keeps the code {code[0]}. Put {{issuer}} in its text instead.'
            )
            yield warning(RULE, message, where="issuer", cells=text.field.at)


def _in_overrides(change: Change, design: Design, order: Order, written: Written) -> Iterator[Finding]:
    if isinstance(change.old, Moment) and _last_step(change) in ("valid_until", "arrival"):
        for name in (name for name in order.barcode.dynamic if name.startswith("endOfValidityDay")):
            message = f"barcode.dynamic.{name} keeps the old end of the barcode's validity. Set it too."
            yield warning(RULE, message, where=change.fact)
    if not written.flex:
        return
    related = [elements for facts, elements in _ELEMENTS.items() if re.fullmatch(facts, _last_step(change))]
    kept = {path: text for path, text in order.face.flex.items() if text and design.flex.get(path) == text}
    moved = {path.rpartition(".")[0] for path in order.face.flex.keys() - kept.keys()}
    for path, text in kept.items():
        if _telling(change, text):
            yield warning(RULE, f'flex.{path} keeps the old "{text}". Set it too.', where=change.fact)
    for pattern in related:
        paths = (path for path in kept if re.search(pattern, path) and path.rpartition(".")[0] not in moved)
        if first := next(paths, None):
            message = (
                f"flex.{first} and the elements beside it were made for the old value. Set or remove them."
            )
            yield warning(RULE, message, where=change.fact)
    if isinstance(change.old, Moment) and isinstance(change.new, Moment) and change.old.day != change.new.day:
        offset = next((path for path in kept if path.endswith("UTCOffset")), None)
        if offset and change.fact in ("valid_from", "departure"):
            message = f"flex.{offset} is still that of {change.old.day}. Check it for summer time."
            yield note(RULE, message, where=change.fact)


def _in_head(change: Change, order: Order) -> Iterator[Finding]:
    for name, text in order.barcode.head_elements.items() if order.barcode.head else ():
        is_about = HEAD_FACTS[name] == change.fact or (
            name == "ticket_key" and _telling(change, text, packed=True)
        )
        if is_about and text.casefold() != value_text(change.new or "").casefold():
            message = f'U_HEAD keeps "{text}". Set or clear barcode.head_elements.{name}.'
            yield warning(RULE, message, where=change.fact)


def _in_carriers_records(change: Change, order: Order, written: Written) -> Iterator[Finding]:
    carried = {entry.id for entry in order.barcode.records if entry.text or entry.hex}
    way_out = "Change or remove it in the barcode's records."
    for record in (record for record in written.records if record.id in carried):
        if record.id == db_record.RECORD_ID and db_record.is_understood(record):
            if entry := db_record.stale_entry(record, change.fact):
                yield warning(RULE, f"Record {record.id} keeps {entry}. {way_out}", where=change.fact)
            continue
        texts = (record.data.decode(encoding, "replace") for encoding in ("utf-8", "latin-1"))
        if kept := next(filter(None, (_telling(change, text, packed=True) for text in texts)), ""):
            yield warning(RULE, f'Record {record.id} keeps the old "{kept}". {way_out}', where=change.fact)
        elif record.id == "0080VU":
            if _IN_0080VU.fullmatch(_last_step(change)):
                message = (
                    f"Record {record.id} keeps the local ticket that was made for the old value. {way_out}"
                )
                yield warning(RULE, message, where=change.fact)
        elif change.old is not None:
            message = (
                f"Record {record.id} is the carrier's own and stays as it was, whatever it says of this."
            )
            yield note(RULE, message, where=change.fact)


def _misread(edits: list[Change], order: Order, old: Face) -> Iterator[Finding]:
    """What the leaflet's places gave rightly before the edit, they must give rightly after it."""

    def read(face: Face) -> dict[str, str]:
        start = face.facts.issued_at.date() - timedelta(1)
        return layout_facts(fields_of(face), order.barcode.layout_standard, start).facts

    before, after = read(old), read(order.face)
    for change in edits:
        text = after.get(change.fact, "")
        was_right = _agrees(change, before.get(change.fact, ""), change.old)
        if was_right and text and change.new is not None and not _agrees(change, text, change.new):
            message = f'The face gives "{text}" for it. Mend the field that shows it.'
            yield warning(RULE, message, where=change.fact)


def _agrees(change: Change, text: str, value: Value | None) -> bool:
    if isinstance(value, Moment):
        return text[5:10] == f"{value.day:%m-%d}"  # row G has no year
    if (
        isinstance(value, str)
        and change.fact.endswith("name")
        and text[:3].casefold() == value[:3].casefold()
    ):
        return True  # the grid may abbreviate it
    return value is not None and (text == value_text(value) or any(mentions(text, change.fact, value)))


def _unchanged_in_flex(edits: list[Change], face: Face, old: Face, written: Written) -> Iterator[Finding]:
    """U_FLEX is read as an inspector's device would, since one element can change another's meaning."""
    if not written.flex or not written.records:
        return
    said = facts_in(written.flex).facts
    before, meant = (facts_in(derive(source_of(each))).facts for each in (old, face))
    for change in edits:
        text = said.get(change.fact)
        is_old = change.old is not None and text == value_text(change.old)
        if text and text == meant.get(change.fact):
            if is_old and change.new is not None and not value_text(change.new).startswith(text):
                message = f'U_FLEX has no place for this change, and keeps "{text}".'
                yield warning(RULE, message, where=change.fact)
        elif text and (is_old or before.get(change.fact) != meant.get(change.fact, text) != text):
            message = f'U_FLEX keeps "{text}" for it. Set or remove the override that holds it.'
            yield warning(RULE, message, where=change.fact)
