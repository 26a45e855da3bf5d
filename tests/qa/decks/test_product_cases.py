"""Each of today's products has cases of its own. RCT2_EVERY_CASE=1 also tries all the usual cases on each."""

import os
from dataclasses import replace
from datetime import time

import pytest

from designer.barcode.keys import KeyRing
from designer.issuing import IssuingContext
from designer.models.facts.moments import Moment
from designer.qa.decks import deck as decks
from designer.qa.decks.faults import CASES, issue_with_fault
from designer.qa.judge.gate import Gate
from designer.qa.judge.inspection import inspect_payload
from designer.support.errors import InputError
from tests.faces import NOW, design_of
from tests.qa.decks.test_deck import CUT, RULE_OF, deck_of
from tests.qa.tickets import reasons

EVERY = bool(os.environ.get("RCT2_EVERY_CASE"))
OWN_CASES = {
    "train-bound-ticket": "connecting-train return-train train-another-day",
    "local-ticket": "right-zone wrong-zone",
    "monthly-pass": "right-zone wrong-zone night-after-month morning-after-month",
    "flexi-pass": "activated-day day-not-activated outside-period after-excluded-time excluded-time right-country "
    "wrong-country",
    "customer-card": "card-second-year card-day-after",
    "parking": "own-station other-station not-for-travel",
    "station-passage": "own-station other-station not-for-travel",
    "fip": "activated-day day-not-activated",
    "delay-confirmation": "not-for-travel train-cancelled longest-delay",
    "annotation": "not-for-travel endorsement",
}
RULES = RULE_OF | {
    "train-another-day": ["wrong-train"],
    "morning-after-month": ["expired"],
    "card-day-after": ["expired"],
    "day-not-activated": ["not-activated"],
    "other-station": ["wrong-station"],
}


@pytest.mark.parametrize("barcode", ["fcb", "tlb+fcb", "dosipas"] if EVERY else ["fcb"])
@pytest.mark.parametrize("template", OWN_CASES)
def test_each_case_has_its_own_fault_and_no_other(template, barcode, monkeypatch):
    if not EVERY:  # the others don't depend on the product
        kept = {
            name: case
            for name, case in CASES.items()
            if name == "plain" or {"dates", "gate"} & {*case.checks}
        }
        monkeypatch.setattr(
            decks, "CASES", kept | {name: case for name, case in CASES.items() if case.products}
        )
    deck = deck_of(template, barcode)
    assert {card.id for card in deck.cases if card.case.products} == set(OWN_CASES[template].split())
    for card in deck.cases:
        gate = card.gate or Gate()
        for at in [gate.at] if gate.at else [deck.at, Moment(deck.until, time(23, 59))]:
            findings = inspect_payload(card.ticket.payload, KeyRing(deck.keys), replace(gate, at=at)).findings
            rules = sorted({each.rule for each in findings if each.severity == "error"})
            if card.id not in CUT and card.expect != "either":
                assert rules == (RULES.get(card.id, [card.id]) if card.expect == "reject" else []), card.id


def test_a_products_fault_applies_to_its_tickets_alone():
    [ticket] = issue_with_fault(design_of("flexi-pass"), IssuingContext(now=NOW), "day-not-activated")
    assert reasons(ticket.payload, "2027-03-10T09:00") == ["not-activated"]
    with pytest.raises(InputError, match="is for the product flexi-pass or fip"):
        issue_with_fault(design_of("ticket"), IssuingContext(now=NOW), "day-not-activated")


def own_cases(design, monkeypatch):
    kept = {name: case for name, case in CASES.items() if case.products or name == "plain"}
    monkeypatch.setattr(decks, "CASES", kept)
    deck = decks.make_deck(design, IssuingContext(now=NOW), decks.DeckOptions())
    return deck, {card.id: card for card in deck.cases}


def test_a_reference_alone_gives_a_reader_nothing_to_judge(monkeypatch):
    _, cards = own_cases(design_of("monthly-pass", {"barcode.use_case": "reference"}), monkeypatch)
    assert list(cards) == ["plain"]


def test_a_pass_for_a_whole_country_is_narrowed_for_the_wrong_zone(monkeypatch):
    design = design_of("monthly-pass", area_code="DE", **{"add_ons.1.zone_numbers": "102"})
    deck, cards = own_cases(design, monkeypatch)
    card = cards["wrong-zone"]
    findings = inspect_payload(card.ticket.payload, KeyRing(deck.keys), card.gate).findings
    assert [each.rule for each in findings if each.severity == "error"] == ["wrong-zone"]
