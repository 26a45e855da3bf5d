"""Which of the shipped templates a stranger's ticket is nearest to."""

from functools import cache

from designer.barcode.contract import Reading
from designer.barcode.ut.positions import RCT2
from designer.barcode.ut.tlay import fields_of, rows_of
from designer.models.design.conditions import condition_is_met
from designer.models.design.design import Design
from designer.models.design.layout import Layout
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.design.texts.wording import inflect, language_files, words_of
from designer.models.face.compose import compose
from designer.models.facts.facts import Facts
from designer.models.facts.moments import current_minute
from designer.models.facts.stations import name_words
from designer.models.library.shipped_templates import shipped_template
from designer.models.library.templates import Template, templates
from designer.qa.judge.agreement import document_kinds

_TITLE_ELEMENTS = ("productIdIA5", "passDescription", "cardTypeDescr")
_TITLE_COLUMNS = slice(14, 52)
_TYPICAL = 15  # outweighs the word "ticket" in a title, and yields to a longer one


def nearest_template(reading: Reading, facts: dict[str, str]) -> Design:
    return _documents()[likeliest_template(reading, facts)]


def likeliest_template(reading: Reading, facts: dict[str, str]) -> Template:
    """By the kind of document, then by its typical facts, its title in any language and the places of its fields."""
    designs = _documents()
    title = _title_of(reading)

    def likeness(template: Template) -> float:
        layout, named = designs[template].coupons[0].layout, _letters_named(template, title)
        # Passes have no fixed title, and stray the most.
        if layout.document == "pass" and named > 0:
            named += 4
        if _is_typical(template, reading):
            weight: float = _TYPICAL
        else:  # a stranger's U_TLAY follows the leaflet sooner than a layout of ours
            weight = -_TYPICAL / 3 if layout.product.own_layout else template.usual
        return 2 * named + weight + _same_fields(designs[template], reading, facts)

    return max(suited_templates(reading, facts), key=likeness)


def suited_templates(reading: Reading | None, facts: dict[str, str]) -> list[Template]:
    """Those for the barcode's kind of document. Without a barcode, any may be."""
    designs = _documents()
    suited = [
        each
        for each, design in designs.items()
        if not reading or _suits(design.coupons[0].layout, reading, facts)
    ]
    return suited or [each for each in designs if each.usual]


def claimed_templates(reading: Reading | None, facts: dict[str, str], printed_title: str) -> list[Template]:
    """Those that suit, but a layout of our own only if the ticket is titled so or has its typical facts."""
    designs, suited = _documents(), suited_templates(reading if tells_document(reading) else None, facts)
    title = "".join(name_words(printed_title)) + (_title_of(reading) if reading else "")
    claimed = [
        each
        for each in suited
        if not designs[each].coupons[0].layout.product.own_layout
        or _letters_named(each, title)
        or (reading and _is_typical(each, reading))
    ]
    return claimed or suited


def tells_document(reading: Reading | None) -> bool:
    """A reference alone (B.12 11.2.3) may stand on any."""
    return bool(reading and (not reading.flex or document_kinds(reading) or "annotation" in reading.facts))


def _letters_named(template: Template, title: str) -> int:
    return max((len(text) for text in _titles(template) if text in title), default=0)


@cache
def _titles(template: Template) -> list[str]:
    """In every language, as plain letters."""
    layout = _documents()[template].coupons[0].layout
    keys = [
        part.name
        for field in layout.fields
        if field.name == "title"
        for part in placeholders_in(field.text)
        if part.word
    ]
    vocabulary = [words_of(language, {}) for language in language_files()]
    titles = ["".join(inflect(known.get(key, ""), None) for key in keys) for known in vocabulary]
    return ["".join(name_words(text)) for text in (*titles, layout.title, template.keyword)]


def _is_typical(template: Template, reading: Reading) -> bool:
    own, design = Facts(reading.facts), shipped_template(template.id)
    return bool(
        reading.flex
        and design
        and any(condition_is_met(when, own, design.settings) for when in template.typical)
    )


def _documents() -> dict[Template, Design]:
    return {
        each: design
        for each in templates()
        if each.kind == "document" and (design := shipped_template(each.id))
    }


def follows(reading: Reading, layout: Layout) -> bool:
    """Whether the fields keep to the leaflet's zones well enough for the template's labels and outlines."""
    if not reading.layout:
        return True
    places = [at for field in layout.fields for at in field.places if field.into != "face"]
    near = sum(
        any(at.row == each.at.row and abs(at.column - each.at.column) <= 2 for at in places)
        for each in reading.layout
    )
    in_first_column = sum(row[:1].isalnum() for row in rows_of(reading.layout))
    return reading.layout_standard in RCT2 and 3 * near >= len(reading.layout) and in_first_column < 3


def _suits(layout: Layout, reading: Reading, facts: dict[str, str]) -> bool:
    if "vdv" in (reading.kind, layout.document):
        return reading.kind == layout.document
    if kinds := document_kinds(reading):
        is_group = "group_name" in facts or kinds[0] != "openTicket"
        return layout.product.fcb == kinds[0] and (is_group or layout.document != "group")
    is_annotation = bool(reading.flex) and "annotation" in facts
    if is_annotation or not layout.product.fcb:
        return is_annotation and not layout.product.fcb
    if named := facts.get("ssb.document"):
        return layout.product.ssb == ("eurail-overseas" if named == "eurail-europe" else named)
    if not reading.layout:
        is_reserved = reading.kind == "elb" or "departure" in facts
        return layout.product.name == ("ticket-reservation" if is_reserved else "ticket")
    return "train" not in facts or any("{train}" in field.text for field in layout.fields)


def _title_of(reading: Reading) -> str:
    texts = [row[_TITLE_COLUMNS] for row in rows_of(reading.layout)[:2]]
    for document in (reading.flex or {}).get("transportDocument", ())[:1]:
        texts += [
            node.get(name, "") for node in document.get("ticket", {}).values() for name in _TITLE_ELEMENTS
        ]
    return "".join(name_words(" ".join(texts)))


def _same_fields(design: Design, reading: Reading, facts: dict[str, str]) -> float:
    if not reading.layout:
        return 0
    filled = design.model_copy(update={"facts": design.facts | facts})
    ours, theirs = set(fields_of(compose(filled, current_minute())[0])), set(reading.layout)
    places = [{(field.at.row, field.at.column) for field in fields} for fields in (ours, theirs)]
    same_places = len(places[0] & places[1]) / len(places[0] | places[1])
    return 30 * len(ours & theirs) / len(theirs) + 10 * same_places
