"""Change any fact of any ticket of the corpus: what is read back follows, or a finding names the fact."""

import random
import re
from datetime import date, timedelta
from decimal import Decimal

from designer.issuing import IssuingContext, issue
from designer.jobs.testing.inspect import import_ticket
from designer.models.edits.edits import set_facts
from designer.models.library.design_files import design_bytes, parse_design
from designer.qa.judge.acceptance import review
from designer.support.findings import errors_in
from tests.faces import NOW
from tests.qa.tickets import inspection_of

SEED = 918
# The second is a test of the encoder that no symbol holds.
LEFT_OUT = ("fdc1", "all-elements")
# No bits say these, or say where they start, so a reader can only guess them.
GUESSED = ("vdv.kind", "ssb.wide_countermark", "ssb.message")
BY_NAME = {
    "travel_class": ("1", "2"),
    "currency": ("CZK", "SEK"),
    "language": ("it", "nl"),
    "second_language": ("fr", "pl"),
    "via": ("OLTEN*AARAU",),
    "passenger_type": ("senior", "youth"),  # adults and children are read as counts
    "countries": ("PT", "NO"),
}


def other_value(fact, old, rng):
    """Another value of the fact's type, and no longer than the old one, so that it fits where that did."""
    given = BY_NAME.get(re.sub(r"^legs\.\d\.|\.\d$", "", fact.name)) or fact.choices
    if given:
        return rng.choice([each for each in given if each != old])
    if fact.type in ("date", "moment", "days"):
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
    return f"{read.casefold().lstrip('0')} ".startswith(f"{given.casefold().lstrip('0')} ")


def texts_of(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from texts_of(each)
    else:
        yield str(value)


def places_of(ticket, found):
    reading = found.reading
    return {
        "face": "\n".join(ticket.face.rows() if reading.layout else ()),
        "U_TLAY": "\n".join(field.text for field in reading.layout),
        "U_FLEX": "\n".join(texts_of(reading.flex or {})),
        "U_HEAD": reading.details.get("head", {}).get("ticket_key", ""),
        **{each.id: each.data.decode(errors="replace") for each in reading.records if each.id[:2] != "U_"},
    }


def spellings(text):
    if day := re.match(r"(\d{4})-(\d\d)-(\d\d)", text):
        return [f"{day[3]}.{day[2]}.{day[1]}", f"{day[3]}{day[2]}{day[1]}"]
    return [text.casefold()] if len(text) > 4 else []


class Import:
    """A design that was saved and opened again, and its unedited ticket."""

    def __init__(self, path, keys, context):
        self.design = parse_design(design_bytes(import_ticket(path, keys=[keys]).design), path.name)
        self.context, (self.ticket,) = context, issue(self.design, context)
        self.ring = context.keys.ring()  # now that the test key has been made
        self.found = inspection_of(self.ticket.payload, ring=self.ring)

    def faults_of_edit(self, name, value):
        """A review only adds findings, and takes time, so it is asked for only where the others don't suffice."""
        edit = set_facts(self.design, {name: value})
        (ticket,) = issue(edit.design, self.context)
        if not any(self.faults(edit, ticket, ticket.findings, name, value)):
            return []
        return list(
            self.faults(edit, ticket, review(edit.design, self.context, [ticket]).findings, name, value)
        )

    def faults(self, edit, ticket, findings, name, value):
        findings = [*edit.findings, *findings]
        grave = [each for each in findings if each.severity != "note"]
        if errors_in(grave) or any(each.where == name or name in each.message for each in grave):
            return
        found = inspection_of(ticket.payload, ring=self.ring)
        if not grave and found.verdict != "accept":
            yield f"it exports without a warning, and inspect says {errors_in(found.findings)[0]}"
        old, places = self.design.facts[name], places_of(ticket, found)
        others = " ".join(
            spelt for fact, text in edit.design.facts.items() if fact != name for spelt in spellings(text)
        )
        for place, text in places.items():
            if any(spelt in text.casefold() and spelt not in others for spelt in spellings(old)):
                yield f"{place} keeps the old value"
        if name in GUESSED or any(each.where == name for each in findings):
            return
        for part in (lambda each: each.facts, lambda each: each.details.get("layout_facts", {})):
            was, now = (part(each.reading).get(name, "") for each in (self.found, found))
            if was and same(was, old) and not same(now, value):
                yield f'"{now}" is read back'
        if (ticket.payload, ticket.face.rows()) == (self.ticket.payload, self.ticket.face.rows()):
            yield "nothing changes"


def test_every_edit_of_an_import_is_read_back_or_named(corpus, samples):
    rng, context = random.Random(SEED), IssuingContext(now=NOW)
    files = [each["file"] for each in samples if each["kind"] not in ("image", "pdf")]
    faults, edits = [], 0
    for file in (file for file in files if not any(word in file for word in LEFT_OUT)):
        imported = Import(corpus / file, corpus / "samples/keys", context)
        design = imported.design
        unedited = review(design, context, [imported.ticket]).findings
        faults += [f"{file}: {each}" for each in unedited if each.severity != "note"]
        assert not design.samples, file
        for name, old in design.facts.items():
            value = other_value(design.catalogue[name], old, rng)
            faults += [f"{file}: {name}={value}: {fault}" for fault in imported.faults_of_edit(name, value)]
            edits += 1
    assert not faults, "\n".join(faults)
    assert edits > 800
