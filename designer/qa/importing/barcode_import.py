"""A design from anyone's barcode. It is always a specimen of the made-up issuer, under a test key."""

import re
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from designer.barcode.asn1.paths import flatten
from designer.barcode.asn1.schema import load
from designer.barcode.asn1.values import check
from designer.barcode.contract import Order, Reading, Record
from designer.barcode.dosipas.frame import DYNAMIC_MODULE
from designer.barcode.fcb.versions import LIBRARY, version
from designer.barcode.fcb.writer import NEVER_TAKEN, content, overrides_for
from designer.barcode.keys.key import SPECIMEN_PROVIDER
from designer.barcode.ut.tlay import rows_of
from designer.barcode.ut.writer import head_of
from designer.issuing import IssuingContext, issue, order_for
from designer.models.design.design import ANY_DAY, Coupon, Design, Waiver
from designer.models.design.grid import TLAY_ROWS
from designer.models.design.layout import Layout
from designer.models.design.settings import Barcode, CarrierRecord
from designer.models.design.texts.placeholders import literal
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.facts.stations import station_coded
from designer.models.library.shipped_templates import blank_design, shipped_template
from designer.qa.importing.field_binding import learnt_facts, with_fields
from designer.qa.importing.template_matching import follows, nearest_template
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, errors_in, note, warning
from designer.support.remedies import Remedy
from designer.support.text import counted

_STANDARD = ("U_HEAD", "U_TLAY", "U_FLEX")
_SMALL = ("ssb", "ssb2", "elb", "vdv")
_REASON = "As on the imported ticket."
# What a reader tolerates and no design can say.
_QUIRKS = re.compile(
    r"ut-(?!size).*|head|record-(length|padding)|tlay-(count|encoding)|length-in-characters|padded-length"
    r"|trailing-bytes|ssb-stations"
)
# How the face writes things, by what gives it away.
_STYLES = (
    ("time_style", "hh.mm", r"^ ?\d\d[./]\d\d \d\d\.\d\d"),
    ("date_style", "DD/MM", r"^ ?\d\d/\d\d\b"),
    ("decimal_mark", ",", r"^.{50,}\d,\d\d$"),
)


class Imported(NamedTuple):
    design: Design
    findings: tuple[Finding, ...]  # what was recognised, and what could not be kept


class PrintedFacts(NamedTuple):
    """What the ink on a ticket's grid adds to its barcode."""

    facts: dict[str, str]
    follows: Design  # a template, with the versions of its fields that are printed
    contradicts: bool


def design_from(
    reading: Reading, context: IssuingContext | None = None, printed: PrintedFacts | None = None
) -> Imported:
    """Issued again, it gives the same records but for issuer, security provider, specimen flags and seal."""
    context = context or IssuingContext()
    if not (reading.facts.keys() - {"issuer"} or reading.layout or reading.records):
        cause = " ".join(finding.message for finding in reading.findings[:1])
        raise InputError(f"The barcode holds nothing from which a design can be made. {cause}".strip())
    if len(reading.layout) > limits.FIELDS // 2:
        raise InputError(
            f"U_TLAY has {len(reading.layout)} fields, and an import takes {limits.FIELDS // 2}."
        )
    facts = _facts(reading, printed.facts if printed else {})
    template = _template(reading, facts, printed)
    design, recognised = _start(template, reading, facts)
    findings = [recognised, *_losses(reading), *_quirks(reading), *_from_ink(printed, facts)]
    if reading.layout:
        design = _with_validity_in_row_g(design, reading)
        design = design.model_copy(update={"facts": design.facts | learnt_facts(design, reading.layout)})
        design, mended = with_fields(design, reading.layout)
        findings += mended
    if "head" in reading.details:
        design = _with_head(design, reading.details["head"], context)
    if reading.flex and not check(version(reading.flex_version, reading.flex_dialect).schema, reading.flex):
        design = _with_flex(design, reading.flex, context)
    elif reading.flex:
        findings.append(
            warning("import-changed", "U_FLEX is damaged or breaks its schema, so only its facts are kept.")
        )
    original = design.original.changed(
        facts=design.facts, flex=design.flex, head_elements=design.barcode.head_elements
    )
    design, left = _with_waivers(design.model_copy(update={"original": original}), context)
    return Imported(design, (*findings, *left))


def _template(reading: Reading, facts: dict[str, str], printed: PrintedFacts | None) -> Design:
    """U_TLAY says best which it is, and without one the ink does."""
    seen = (
        shipped_template(printed.follows.coupons[0].layout.template)
        if printed and not reading.layout
        else None
    )
    template = seen or nearest_template(reading, facts)
    return set_options(template, {"field8": printed.follows.settings.field8}) if printed else template


def _from_ink(printed: PrintedFacts | None, facts: dict[str, str]) -> Iterator[Finding]:
    if printed and (taken := [name for name, text in printed.facts.items() if facts.get(name) == text]):
        message = f"From the ink, as the barcode lacks them: {', '.join(taken)}."
        yield replace(note("import-ink", message), facts=tuple(taken))
    if printed and printed.contradicts:
        message = "The ink contradicts the barcode, and the design follows the barcode."
        yield warning("import-changed", message, remedy=Remedy.VERIFY_INK)


def _facts(reading: Reading, inked: dict[str, str]) -> dict[str, str]:
    shown = dict(reading.details.get("layout_facts", {}))
    if "last_name" in reading.facts:
        shown.pop("name", None)
    held = shown | reading.facts
    # The ink may add the time to a day. What U_TLAY holds stays as it is there.
    added = {name: text for name, text in inked.items() if name not in held or not reading.layout}
    facts = {name: text for name, text in (held | added).items() if _is_fact(name, text)}
    for end in ("from", "to", "legs.2.from", "legs.2.to"):
        code = facts.get(f"{end}_code") or facts.get(f"{end}_alpha")
        if code and not reading.layout and f"{end}_name" not in facts:
            facts[f"{end}_name"] = station.short if (station := station_coded(code)) else code
    passengers = sum(int(facts.get(name, 0)) for name in ("adults", "children"))
    if "tariffs.2.name" not in facts and facts.get("tariffs.1.count") == str(passengers):
        del facts["tariffs.1.count"]  # the only tariff is everybody's, however many they become
    facts.pop("vdv.organisation", None)  # the test system's takes its place
    if reading.kind == "vdv":
        facts.pop("language", None)  # its layout is in German alone
    return {"issuer_name": blank_design().facts["issuer_name"]} | facts | {"issuer": SPECIMEN_PROVIDER}


def _is_fact(name: str, text: str) -> bool:
    try:
        blank_design().catalogue[name].parse(text, ANY_DAY)
    except InputError:
        return False
    return bool(text)


def _lenient(layout: Layout, reading: Reading, barcode: Barcode) -> Layout:
    """What the barcode doesn't hold is not missing from the ticket. A TLB without U_TLAY stays without."""
    changes = {"need": "optional"} | (
        {"into": "face"} if barcode.kind == "tlb" and not reading.layout else {}
    )
    fields = (
        field
        if reading.layout and field.into != "face" and field.range.row < TLAY_ROWS
        else field.model_copy(update=changes)
        for field in layout.fields
    )
    returns = any(name.startswith("legs.2.") for name in reading.facts)
    kept = {name: leader for name, leader in layout.follows.items() if returns or "legs.2." not in name}
    return layout.model_copy(update={"fields": tuple(fields), "follows": kept})


def _start(template: Design, reading: Reading, facts: dict[str, str]) -> tuple[Design, Finding]:
    layout, barcode = template.coupons[0].layout, _barcode(reading)
    if follows(reading, layout):
        message = f'The nearest template is {layout.template} ("{layout.title}").'
        layout = _lenient(layout, reading, barcode)
        if layout.language and reading.kind != "vdv":  # U_HEAD and U_FLEX hold it, so it can be edited
            facts = {name: text for name, text in facts.items() if name != "second_language"}
            facts, layout = facts | {"language": layout.language}, layout.changed(language="")
    else:
        message = "The layout follows no template, so the design has its fields alone."
        layout = Layout(title="Imported ticket", product=layout.product)
    rows = "\n".join(rows_of(reading.layout))
    settings: dict[str, object] = {
        name: value for name, value, sign in _STYLES if re.search(sign, rows, re.M)
    }
    if reading.layout:  # the record stays as the railway wrote it
        settings = {"decimal_mark": ".", "tlay_order": "layout"} | settings
    settings["agency"] = reading.details.get("head", {}).get("agency", False)
    design = template.changed(
        title=layout.title,
        facts=facts,
        samples={},
        flex={},
        barcode=barcode,
        coupons=(Coupon(layout=layout),),
        conditions="",
    )
    return set_options(design, settings), note("import", message)


def _with_validity_in_row_g(design: Design, reading: Reading) -> Design:
    """A season ticket has no journey, and repeats its validity in the cells of departure and arrival."""
    shown, facts = reading.details.get("layout_facts", {}), design.facts
    follows = {
        name: leader
        for name, leader in (("departure", "valid_from"), ("arrival", "valid_until"))
        if name in facts
        and facts[name][:10] in (facts.get(leader, "")[:10], shown.get(leader, "")[:10])
        and "T" in facts.get(leader, "")
    }
    if not follows or facts.keys() & {"from_name", "from_code", "train"}:
        return design
    layout = design.coupons[0].layout
    return design.changed(
        facts={name: text for name, text in facts.items() if name not in follows},
        coupons=(Coupon(layout=layout.changed(follows=layout.follows | follows)),),
    )


def _barcode(reading: Reading) -> Barcode:
    if reading.kind in _SMALL or reading.kind == "stripe":
        return Barcode.checked({"kind": reading.kind if reading.kind in _SMALL else "none"})
    options: dict[str, Any] = {"fcb_version": reading.flex_version or "3"}
    if reading.flex_dialect == LIBRARY:
        options["fcb_dialect"] = LIBRARY
    if reading.kind == "dosipas":
        return Barcode.checked(
            options
            | {"kind": "dosipas", "dosipas_version": reading.version[1:] or "2"}
            | _second_level(reading)
        )
    kind = "tlb" if not reading.flex else "tlb+fcb" if reading.layout else "fcb"
    return Barcode.checked(
        options
        | {
            "kind": kind,
            "header": "1" if reading.kind == "ut" and reading.version == "1" else "2",
            "head": "head" in reading.details or (reading.kind == "tlay" and not reading.flex),
            "layout_standard": re.sub("[^ -~]", "", reading.layout_standard) or "RCT2",
            "records": tuple(_records(reading)) if reading.records else (),
        }
    )


def _records(reading: Reading) -> Iterator[CarrierRecord]:
    """The carriers' records, and an empty entry for each standard record that is out of its usual order."""
    made = ["U_HEAD"] + (["U_TLAY"] if reading.layout else []) + (["U_FLEX"] if reading.flex else [])
    records = list(reading.records)
    for name in _STANDARD:
        if records and records[0].id == name and name in made:
            made.remove(records.pop(0).id)
    for record in records:
        if record.id in made:
            made.remove(record.id)
            yield CarrierRecord(id=record.id)
        else:
            yield _carried(record)


def _carried(record: Record) -> CarrierRecord:
    is_text = re.fullmatch(rb"[ -~]{1,4000}", record.data)
    text, digits = (literal(record.data.decode()), "") if is_text else ("", record.data.hex())
    return CarrierRecord(id=record.id, version=record.version.replace(" ", "0"), text=text, hex=digits)


def _second_level(reading: Reading) -> dict[str, Any]:
    level1, level2 = reading.details.get("level1", {}), reading.details.get("level2", {})
    dynamic = {
        name: str(value) for name, value in level1.items() if name.startswith(("endOfValidity", "validity"))
    }
    dynamic |= flatten(load(DYNAMIC_MODULE), level2.get("dynamic", {}))
    return {"level2": "level2PublicKey" in level1, "dynamic": dynamic}


def _losses(reading: Reading) -> Iterator[Finding]:
    details = reading.details
    lost = {
        "The barcode is damaged. The design has what could be read.": any(
            finding.rule == "damaged" for finding in reading.findings
        ),
        "Of the blocks on level 1, only the first FCB is kept.": reading.kind == "dosipas"
        and len(reading.records) > 1,
        "The issuer's own data on level 2 is left out.": "data" in details.get("level2", {})
        and "dynamic" not in details["level2"],
        "The issuer's trailer is left out.": "trailer" in details,
        "The issuer's own product block gives way to RMV's, with the same passenger.": "product_block"
        in details,
    }
    return (warning("import-changed", message) for message, applies in lost.items() if applies)


def _quirks(reading: Reading) -> Iterator[Finding]:
    for each in {finding.rule: finding for finding in reversed(reading.findings)}.values():
        if _QUIRKS.fullmatch(each.rule):
            message = f"{each.message} The design is written to the standard, and may differ here."
            yield note("import-changed", message, clause=each.clause, where=each.where)


def _order(design: Design, context: IssuingContext) -> Order:
    return order_for(design, compose(design, context.now)[0], context)


def _with_head(design: Design, head: dict[str, Any], context: IssuingContext) -> Design:
    """U_HEAD may differ from U_FLEX: some railways write local time there, or another number."""
    derived = asdict(head_of(_order(design, context), SPECIMEN_PROVIDER, []))
    names = ("ticket_key", "time", "language", "second_language")
    elements = {
        name: head[name] for name in names if head[name] != derived[name] and head[name].isprintable()
    }
    return set_options(design, {"barcode.head_elements": elements})


def _with_flex(design: Design, flex: dict[str, Any], context: IssuingContext) -> Design:
    """The facts give what they can, so that they stay editable, and overrides hold the rest."""
    for derive in (True, False):
        plain = set_options(design, {"barcode.derive_flex": derive})
        result = plain.model_copy(update={"flex": overrides_for(_order(plain, context), flex)})
        made = content(_order(result, context), SPECIMEN_PROVIDER)
        if made.data and _elements(design, made.value) == _elements(design, flex):
            break
    return result


def _elements(design: Design, flex: dict[str, Any]) -> dict[str, str]:
    elements = flatten(version(design.barcode.fcb_version, design.barcode.fcb_dialect).schema, flex)
    return {path: text for path, text in elements.items() if not NEVER_TAKEN.fullmatch(path)}


def _with_waivers(design: Design, context: IssuingContext) -> tuple[Design, list[Finding]]:
    """Waive the imported ticket's errors, and report those that can't be waived because they prevent a barcode."""
    ticket = issue(design, context)[0]
    has_barcode = design.barcode.kind == "none" or (ticket.symbol is not None and ticket.symbol.width)
    if not has_barcode:
        return design, [
            warning(each.rule, each.message, where=each.where) for each in errors_in(ticket.findings)
        ]
    broken = dict.fromkeys((each.rule, each.where) for each in ticket.findings if each.severity != "note")
    waivers = tuple(Waiver(rule=rule, where=where, reason=_REASON) for rule, where in broken)
    message = (
        f'The ticket departs from the rules in {counted(len(waivers), "place")}, now waived. See "check".'
    )
    return design.model_copy(update={"waivers": waivers}), [note("import", message)] if waivers else []
