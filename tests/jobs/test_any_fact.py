"""Change one fact: what is read back changes to match, or a finding names the fact. What has no warning is accepted.

Each document tries all its own facts and a share of the others, with the barcodes in turn. RCT2_EVERY_CASE=1 tries
every combination.
"""

import os
import random
import re

import pytest

from designer.barcode.keys import KeyRing
from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.design.settings import Barcode
from designer.models.edits.edits import set_facts, set_options
from designer.models.facts.catalogue import standard_catalogue
from designer.models.library.templates import load_template, templates
from designer.qa.judge.inspection import inspect_payload
from tests.faces import NOW

CATALOGUE = standard_catalogue()
TEMPLATES = [each.id for each in templates() if each.kind != "team"]
# The stripe is an output of its own, and a VDV ticket's sales data too.
FACTS = sorted({CATALOGUE[path.replace("*", item)].name for path in CATALOGUE.facts for item in "12"})
FACTS = [name for name in FACTS if not name.startswith("stripe.")]
EVERY = bool(os.environ.get("RCT2_EVERY_CASE"))
CODES = {
    "[0-9]{7}": "8727100",
    "[A-Z]{5}": "DEKOH",
    "[0-9]{4}": "1251",
    "[A-Z]{3}": "SEK",
    "[a-z]{2}": "it",
    "[A-Z]": "C",
}


def new_value(fact, old, chance):
    day = f"today+{chance.randint(8, 12)}"
    by_type = {
        "text": ["Kiel", "Oslo"] if not re.search("countr|residence", fact.path) else ["PL", "AT"],
        "code": [CODES[fact.pattern], "1"]
        if fact.pattern in CODES
        else ["1", "2"]
        if fact.pattern
        else ["77", "78"],
        "count": ["2", "3"],
        "money": [f"{chance.randint(1, 99)}.{chance.randint(10, 99)}"],
        "days": ["2027-03-12"],
        "date": ["1988-02-29"],
        "moment": [f"{day} 11:{chance.randint(10, 59)}"]
        if fact.name != "issued_at"
        else ["2027-03-01T10:00+00:00"],
        "choice": chance.sample(fact.choices, len(fact.choices)),
        "flag": ["yes", "no"],
        "route": ["<1080>Fulda*Kassel"],
    }
    return next(value for value in by_type[fact.type] if value != old)


def outcome(design):
    row = Run(design, IssuingContext(now=NOW)).issue(0)
    return row, [
        (each.face.rows(), each.printed.pages, each.printed.supplement, each.payload) for each in row.tickets
    ]


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_changed_fact_shows_or_is_named(template):
    chance, start = random.Random(template), load_template(template)
    share = FACTS if EVERY else FACTS[TEMPLATES.index(template) :: len(TEMPLATES)]
    kinds = {kind: set_options(start, {"barcode.kind": kind}) for kind in Barcode.choices("kind")}
    usable = {
        kind: made
        for kind, design in kinds.items()
        if not Run(design).stops((made := outcome(design))[0].findings)
    }
    turns, faults = chance.sample(sorted(usable), len(usable)), []
    # A set is made of documents that are tried on their own.
    own = list(start.facts)[:: 1 if EVERY or len(start.coupons) == 1 else 4]
    for turn, name in enumerate(dict.fromkeys([*own, *share])):
        for kind in turns if EVERY else [turns[turn % len(turns)]]:
            value = new_value(CATALOGUE[name], start.facts.get(name), chance)
            if value in [each.face.facts.text(name) for each in usable[kind][0].tickets]:
                continue  # it has that value by following another
            design, said = set_facts(kinds[kind], {name: value})
            row, made = outcome(design)
            faults += [
                f"{kind} {name}={value}: {fault}"
                for fault in faults_of(name, row, said, made != usable[kind][1])
            ]
    assert not faults


def faults_of(name, row, said, has_changed):
    findings = [each for each in (*said, *row.findings) if each.rule != "samples"]
    names = {
        name,
        re.sub("(?<=from_)code|(?<=to_)code|alpha", "name", name),
    }  # a station is named by its name
    is_named = any(names & {each.where, *each.facts} or name in each.message for each in findings)
    if any(each.severity == "error" for each in findings):
        return
    if not has_changed and not is_named and not is_as_before(name, row):
        yield "nothing changed, and no finding names it"
    for ticket in (each for each in row.tickets if each.payload):
        key = ticket.written.key
        inspection = inspect_payload(ticket.payload, KeyRing([key] if key else []))
        if inspection.verdict != "accept" and not any(each.severity == "warning" for each in findings):
            yield f"rejected: {inspection.findings[0]}"
        given, read = ticket.face.facts.text(name), inspection.reading.facts.get(name)
        if given and read and not is_named and not matches(given, read):
            yield f"read back as {read}"


def is_as_before(name, row):
    """The value that the fact had without being set."""
    return (name, row.design.facts[name]) in {("language", "en"), ("adults", "1"), ("children", "0")}


def matches(given, read):
    """A small barcode holds capitals and days, and one text of FCB may hold several facts."""
    given, read = (text.upper().lstrip("0") for text in (given, read))
    return given in read or given.startswith(read[:10])
