"""Change any fact of any ticket of the corpus: what is read back follows, or a finding names the fact."""

import random
import re
from datetime import date, timedelta
from decimal import Decimal

from designer.issuing import Issuer, issue
from designer.jobs.inspect import import_ticket
from designer.models.edits import set_facts
from designer.models.files import design_bytes, parse_design
from designer.models.findings import errors_in
from tests.faces import NOW
from tests.qa.tickets import inspection_of

SEED = 918
# The second is a test of the encoder that no symbol holds.
LEFT_OUT = ("fdc1", "all-elements")
BY_NAME = {
    "travel_class": ("1", "2"),
    "currency": ("CZK", "SEK"),
    "language": ("it", "nl"),
    "second_language": ("fr", "pl"),
    "via": ("OLTEN*AARAU",),
    "countries": ("PT", "NO"),
}


def other_value(fact, old, rng):
    """Another value of the fact's type, and no longer than the old one, so that it fits where that did."""
    given = BY_NAME.get(re.sub(r"^legs\.\d\.|\.\d$", "", fact.name)) or fact.choices
    if given:
        return rng.choice([each for each in given if each != old])
    if fact.type in ("date", "moment"):
        days = rng.randint(2, 9) * (-1 if fact.name == "issued_at" else 1)
        return f"{date.fromisoformat(old[:10]) + timedelta(days)}{old[10:]}"
    if fact.type == "flag":
        return "no" if old == "yes" else "yes"
    if fact.type == "count":
        return str(int(old) + 1)
    if fact.type == "money":
        return str(Decimal(old) + Decimal("0.07"))
    if re.fullmatch("[0-9, ]+", old):
        return old[:-1] + rng.choice([digit for digit in "1234567" if digit != old[-1]])
    word = "".join(rng.choice("qwvzkj") for _ in old[:8])
    return word.upper() if fact.type == "code" else word.title()


def same(read, given):
    """Row G has no year and no zone, and a face has capitals."""
    if re.match(r"\d{4}-\d\d-\d\d", given):
        return read[5:10] == given[5:10]
    return read.casefold().lstrip("0") == given.casefold().lstrip("0")


def texts_of(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from texts_of(each)
    else:
        yield str(value)


def places_of(ticket, found):
    reading = found.reading
    return {
        "face": "\n".join(ticket.face.rows()),
        "U_TLAY": "\n".join(field.text for field in reading.layout),
        "U_FLEX": "\n".join(texts_of(reading.flex or {})),
        "U_HEAD": reading.details.get("head", {}).get("ticket_key", ""),
        **{each.id: each.data.decode(errors="replace") for each in reading.records if each.id[:2] != "U_"},
    }


def spellings(text):
    if day := re.match(r"(\d{4})-(\d\d)-(\d\d)", text):
        return [f"{day[3]}.{day[2]}.{day[1]}", f"{day[3]}{day[2]}{day[1]}"]
    return [text.casefold()] if len(text) > 4 else []


def faults_of_edit(design, before, name, value, issuer, ring):
    edit = set_facts(design, {name: value})
    (ticket,) = issue(edit.design, issuer)
    findings = [*edit.findings, *ticket.findings]
    grave = [each for each in findings if each.severity != "note"]
    found = inspection_of(ticket.payload, ring=ring) if ticket.payload else None
    if not grave and (not found or errors_in(found.findings)):
        yield f"it exports without a warning, and inspect says {found and errors_in(found.findings)[0]}"
    if any(each.where == name or name in each.message for each in grave):
        return
    if any(each.severity == "error" for each in grave):
        return  # no ticket is written
    old_ticket, old_found = before
    old, places, old_places = design.facts[name], places_of(ticket, found), places_of(*before)
    for part in (lambda each: each.facts, lambda each: each.details.get("layout_facts", {})):
        was, now = (part(each.reading).get(name, "") for each in (old_found, found))
        if was and same(was, old) and not same(now, value) and not any(each.where == name for each in findings):
            yield f'"{now}" is read back'
    others = " ".join(
        spelt for fact, text in edit.design.facts.items() if fact != name for spelt in spellings(text)
    )
    for place, text in places.items():
        if any(spelt in text.casefold() and spelt not in others for spelt in spellings(old)):
            yield f"{place} keeps the old value"
    is_same = places == old_places and found.reading.facts == old_found.reading.facts
    if is_same and ticket.payload == old_ticket.payload and not any(each.where == name for each in findings):
        yield "nothing changes"


def test_every_edit_of_an_import_is_read_back_or_named(corpus, samples):
    rng, keys, issuer = random.Random(SEED), corpus / "samples/keys", Issuer(now=NOW)
    files = [each["file"] for each in samples if each["kind"] not in ("image", "pdf")]
    faults, edits = [], 0
    for file in (file for file in files if not any(word in file for word in LEFT_OUT)):
        design = parse_design(design_bytes(import_ticket(corpus / file, keys=[keys]).design), file)
        (ticket,) = issue(design, issuer)
        ring = issuer.keys.ring()  # now that the test key has been made
        before = ticket, inspection_of(ticket.payload, ring=ring)
        for name, old in design.facts.items():
            value = other_value(design.catalogue[name], old, rng)
            edits += 1
            faults += [
                f"{file}: {name}={value}: {fault}" for fault in faults_of_edit(design, before, name, value, issuer, ring)
            ]
    assert not faults, "\n".join(faults)
    assert edits > 800
