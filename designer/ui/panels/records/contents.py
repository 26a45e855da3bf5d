"""What each record of the current coupon shows."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any

from designer.barcode.asn1.paths import apply
from designer.barcode.asn1.schema import Type, load
from designer.barcode.contract import Order, Reading
from designer.barcode.dosipas.frame import DYNAMIC_MODULE, level1_type
from designer.barcode.dosipas.writer import LIMITS
from designer.barcode.fcb.overrides import override
from designer.barcode.fcb.versions import version
from designer.barcode.fcb.writer import derived
from designer.barcode.formats import provider_of
from designer.barcode.ut.head import WIDTHS
from designer.barcode.ut.writer import head_of
from designer.issuing import IssuingContext, order_for
from designer.models.edits import customise
from designer.support.errors import InputError
from designer.support.text import counted
from designer.ui.document import Document
from designer.ui.panels.records.nodes import Elements, Node, Overrides, plain_nodes

_HEAD = {
    "issuer": "the RICS code",
    "ticket_key": "the ticket number",
    "time": "of issue, as DDMMYYYYhhmm in UTC",
    "flags": "1 international + 2 agency + 4 specimen",
    "language": "ISO 639-1",
    "second_language": "ISO 639-1",
}
_FROM_FACTS_ALONE = ("issuer", "flags")
_SHOWN_ELSEWHERE = ("head", "layout_facts")


def head_nodes(document: Document) -> list[Node]:
    order, provider = _order(document)
    head, given = head_of(order, provider, []), document.design.barcode.head_elements

    def write(name: str, text: str) -> None:
        others = {other: old for other, old in document.design.barcode.head_elements.items() if other != name}
        document.set_options({"barcode.head_elements": {**others, name: text} if text else others})

    nodes = []
    for name, about in _HEAD.items():
        about = f"{about} · {counted(WIDTHS[name], 'character')}"
        node = Node(name, name.replace("_", " "), getattr(head, name), about)
        if name in given:
            node = replace(
                node, state="overridden", about=f"set here · {about}", reset=partial(write, name, "")
            )
        nodes.append(node if name in _FROM_FACTS_ALONE else replace(node, write=partial(write, name)))
    return nodes


def layout_nodes(document: Document) -> list[Node]:
    """The fields of U_TLAY, as read back from the barcode."""
    reading, nodes = document.issued.reading, []
    for number, field in enumerate(reading.layout if reading else (), 1):
        styles = [name for bit, name in enumerate(("bold", "italic", "small")) if field.style >> bit & 1]
        about = f"style {field.style}: {', '.join(styles) or 'normal'} · {len(field.text.encode())} bytes"
        nodes.append(Node(str(number), str(field.at), field.text, about))
    return nodes


def flex_elements(document: Document) -> tuple[Elements, Type]:
    order, provider = _order(document)
    chosen, base = version(order.barcode.fcb_version, order.barcode.fcb_dialect), derived(order, provider)
    value = deepcopy(base)
    override(value, {path: text for path, text in order.face.flex.items() if text}, chosen)

    def change(title: str, edit: Callable[[Overrides], Overrides]) -> None:
        design, index = document.design, document.coupon
        document.edit(
            title, customise.set_overrides(design, index, edit(design.flex | design.coupons[index].flex))
        )

    return Elements(base, value, order.face.flex, change), chosen.schema


def flex_nodes(document: Document) -> list[Node]:
    """The elements of U_FLEX, and then the overrides that this FCB version has no element for."""
    elements, schema = flex_elements(document)
    strays = [
        Node(
            f"?{path}",
            path,
            text,
            "has no place in this U_FLEX",
            "missing",
            reset=partial(elements.reset, path),
        )
        for path, text in elements.overrides.items()
        if text and not elements.has(schema, path)
    ]
    return [*elements.below(schema), *strays]


def dynamic_nodes(document: Document) -> list[Node]:
    """The dynamic content of a DOSIPAS, and the limits that level 1 gives it."""
    given, content = document.design.barcode.dynamic, load(DYNAMIC_MODULE)
    schema = Type(members={name: level1_type().members[name] for name in LIMITS} | content.members)
    value: dict[str, Any] = {}
    for path in sorted(given):
        with suppress(InputError):  # which is among the problems
            apply(schema, value, {path: given[path]})

    def change(_title: str, edit: Callable[[Overrides], Overrides]) -> None:
        document.set_options({"barcode.dynamic": edit(document.design.barcode.dynamic)})

    return Elements({}, value, given, change).below(schema)


def field_nodes(document: Document) -> list[Node]:
    """The format's own fields and its seal, as they were read back."""
    if not (reading := document.issued.reading):
        return []
    details = {name: value for name, value in reading.details.items() if name not in _SHOWN_ELSEWHERE}
    return plain_nodes(_envelope(reading) | details)


def byte_dump(document: Document) -> str:
    from designer.jobs.exporting.preview import hex_lines

    ticket = document.issued.ticket
    if not ticket or not ticket.payload:
        return ""
    records = (
        (f"{each.id} {each.version}, without its header", each.data) for each in ticket.written.records
    )
    parts = [("Payload", ticket.payload), *records]
    return "\n\n".join("\n".join((f"{title}: {len(data)} bytes", *hex_lines(data))) for title, data in parts)


def _envelope(reading: Reading) -> dict[str, object]:
    names = ("version", "provider", "key_id", "signature", "specimen")
    return {name: value for name in names if (value := getattr(reading, name)) != ""}


def _order(document: Document) -> tuple[Order, str]:
    order, ticket = (
        order_for(document.shown, document.face, IssuingContext(document.keys)),
        document.issued.ticket,
    )
    if ticket and ticket.written.key:
        return order, provider_of(order, ticket.written.key)
    return order, order.barcode.provider or order.face.facts.text("issuer")
