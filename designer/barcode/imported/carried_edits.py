"""The order for an imported ticket, with its edits carried into U_FLEX, U_HEAD and DB's record 0080BL."""

from contextlib import suppress
from dataclasses import replace

from designer.barcode.contract import Order, Record
from designer.barcode.imported.flex import followed_overrides
from designer.barcode.ut.db_record import RECORD_ID, with_db_facts
from designer.models.design.design import Coupon, Design
from designer.models.design.settings import CarrierRecord
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.face.originals import changes
from designer.support.identity_cache import by_identity

HEAD_FACTS = {
    "ticket_key": "ticket_number",
    "time": "issued_at",
    "language": "language",
    "second_language": "second_language",
}


@by_identity
def original_face(design: Design, face: Face) -> Face:
    """The same coupon with the facts that were imported."""
    update = {"facts": design.original.facts, "coupons": (Coupon(layout=face.layout),)}
    return compose(design.model_copy(update=update), face.facts.issued_at)[0]


def follow_edits(design: Design, order: Order) -> Order:
    face, barcode = order.face, order.barcode
    old = original_face(design, face)
    edited = {change.fact for change in changes(design, old.facts, face.facts)}
    if not edited:
        return order
    elements = {
        name: text
        for name, text in barcode.head_elements.items()
        if HEAD_FACTS[name] not in edited or design.original.head_elements.get(name) != text
    }
    records = tuple(
        _followed(entry, text, face, edited) if entry.id == RECORD_ID else entry
        for entry, text in zip(barcode.records, face.records, strict=True)
    )
    if "fcb" in barcode.kind or barcode.kind == "dosipas":
        face = replace(face, flex=followed_overrides(order, old, design.original.flex))
    barcode = barcode.model_copy(update={"head_elements": elements, "records": records})
    return replace(order, face=face, barcode=barcode)


def _followed(entry: CarrierRecord, text: str, face: Face, edited: set[str]) -> CarrierRecord:
    with suppress(ValueError):  # the writer reports hex that isn't
        record = Record(entry.id, entry.version, bytes.fromhex(entry.hex) or text.encode())
        data = with_db_facts(record, face.facts, edited)
        if data != record.data:
            return CarrierRecord(id=entry.id, version=entry.version, hex=data.hex())
    return entry
