"""Every case of a deck. Its answer follows from how it is made, and stands here beside its clause."""

import base64
import zlib
from dataclasses import dataclass, replace
from datetime import time
from typing import Literal

from designer.barcode.contract import LayoutField
from designer.barcode.ut.records import pack
from designer.models.design.design import Design
from designer.models.design.grid import parse_range
from designer.qa.decks.faults import container as ut
from designer.qa.decks.faults import products, seals, stamps, times, wear
from designer.qa.decks.faults.draft import Draft, Make, UnsuitedError, barcode, both, tampered

Expect = Literal["accept", "reject", "either"]
# What a reader may claim to check.
CHECKS = {
    "seal": "Seals and keys",
    "dates": "Dates and stamps",
    "gate": "Place and class",
    "content": "Content",
}

UT = ("tlb+fcb", "tlb", "fcb")
_TLB, _FCB = ("tlb+fcb", "tlb"), ("tlb+fcb", "fcb")
_FLEX, _SSB = (*_FCB, "dosipas"), ("ssb", "ssb2")
_NAMED = (*UT, "dosipas", "vdv")
_SIGNED = (*UT, "dosipas", *_SSB)
_SEALED = (*_SIGNED, "vdv")
ALL = (*_SEALED, "elb")
# A case without a clause of its own cites the one that describes the barcode.
CLAUSES = dict.fromkeys(UT, "B.12 10.6") | {
    "dosipas": "B.12 11.5.9",
    "ssb": "B.12 7.2",
    "ssb2": "B.12 16",
    "elb": "B.12 8.1",
    "vdv": "RMV-EFS 2",
}


@dataclass(frozen=True, slots=True)
class Case:
    id: str
    kinds: tuple[str, ...]  # the barcodes that it applies to
    make: Make
    reason: str
    clause: str = ""
    expect: Expect = "accept"
    gate_only: bool = False  # the ticket itself is sound
    checks: tuple[str, ...] = ()  # what a reader must check to get it right
    damaged: bool = False  # a reader may well fail to read it at all
    products: tuple[str, ...] = ()  # those that it is for; any, if empty

    def is_for(self, design: Design, kind: str = "") -> bool:
        """Whether it is for the design's product, in its own barcode or in `kind`."""
        is_for_product = not self.products or design.coupons[0].layout.product.name in self.products
        return is_for_product and (kind or design.barcode.kind) in self.kinds

    def is_fair_to(self, claimed: tuple[str, ...]) -> bool:
        """Whether a reader that checks just these things can be held to the answer."""
        needed = self.checks or (CHECKS if self.expect == "reject" else ())
        return set(needed) <= set(claimed)

    def reason_for(self, kind: str) -> str:
        return f"{self.reason} ({self.clause or CLAUSES[kind]})."


def _named(first: str, last: str, origin: str, destination: str) -> Make:
    def make(draft: Draft) -> Draft:
        facts = {"first_name": first, "last_name": last, "from_name": origin, "to_name": destination}
        if not (facts := {name: text for name, text in facts.items() if name in draft.design.facts}):
            raise UnsuitedError("the ticket names no passenger and no station")
        stale = ("name", "short_name", "from_code", "from_alpha", "to_code", "to_alpha")
        return draft.with_facts(facts | dict.fromkeys(stale, ""))

    return make


def _longest(draft: Draft) -> Draft:
    """19 and 17 cells on the face (918-2 2.2.1), and 25 characters in a VDV."""
    first = "Erika" if draft.design.barcode.kind == "vdv" else "Maximiliane Charlotte"
    return _named(
        first,
        "Mustermann-Beispiel"[: 16 if "salutation" in draft.design.facts else 19],
        "Berlin Ostbahnhof",
        "Bruxelles-Central",
    )(draft)


def _letters(draft: Draft) -> Draft:
    if "from_alpha" not in draft.design.facts:
        raise UnsuitedError("the stations have no letter codes")
    return draft.with_facts({"ssb.stations": "letters"})


def _cases(
    expect: Expect, *rows: Case, checks: tuple[str, ...] = (), gate_only: bool = False, damaged: bool = False
) -> list[Case]:
    return [replace(row, expect=expect, checks=checks, gate_only=gate_only, damaged=damaged) for row in rows]


def _of(names: str, expect: Expect, check: str, *rows: Case, gate_only: bool = True) -> list[Case]:
    """Cases of the named products alone. Most are sound tickets, shown at the right or the wrong place or time."""
    cases = _cases(expect, *rows, checks=(check,) if check else (), gate_only=gate_only)
    return [
        replace(case, make=both(products.with_document, case.make), products=tuple(names.split()))
        for case in cases
    ]


_HEADER_1 = barcode(header="1", key="")
_Q224 = barcode(header="2", key="TT003")
_DSA_1024 = barcode(key="TT002")
_LINE_15 = LayoutField(parse_range("P2:P20"), 0, "BELOW THE LAST LINE")
_WIDE = LayoutField(parse_range("F2:F81"), 0, "A FIELD OF 80 COLUMNS")
_CHECK, _PLATFORM, _STATION, _KEYS = "B.12 11.2.4", "B.12 11.2.5", "B.12 11.2.6", "B.12 11.5.10"
_LAYOUT, _TEXT, _DEFLATE, _RECORD = "B.12 10.4.1", "B.12 10.1.3", "B.12 10.1.2", "B.12 10.2"
_U_FLEX, _PARTS, _STAMP = "B.12 11.5.4", "B.12 9.2", "B.12 12"

# fmt: off
_GOOD = _cases(
    "accept",
    Case("plain", ALL, lambda draft: draft, "The design as it stands, valid and well sealed"),
    Case("header-1", UT, _HEADER_1, "Header 1, sealed with DSA-1024 and SHA-1"),
    Case("header-2", UT, barcode(header="2", key="TT001"), "Header 2, sealed with DSA-2048 and SHA-256"),
    Case("dsa-224", (*UT, "dosipas"), _Q224, "Sealed with DSA-2048 and SHA-224, so r and s have 28 bytes"),
    Case("dsa-1024", (*UT, "dosipas", "ssb"), both(_Q224, _DSA_1024), "Sealed with DSA-1024: r and s have 20 bytes"),
    Case("ecdsa", UT, barcode(header="2", key="TT004"), "Sealed with ECDSA P-256, as UIC's key list allows"),
    Case("tlb-alone", ("tlb+fcb",), barcode(kind="tlb"), "U_HEAD and U_TLAY, without U_FLEX", _PARTS),
    Case("fcb-alone", ("tlb+fcb",), barcode(kind="fcb", head=False), "U_FLEX is the only record", _PARTS),
    Case("fcb-3", _FLEX, barcode(fcb_version="3"), "FCB version 3", _U_FLEX),
    Case("fcb-2", _FLEX, barcode(fcb_version="2"), "FCB version 2", _U_FLEX),
    Case("fcb-1.3", _FLEX, barcode(fcb_version="1.3"), "FCB version 1.3", _U_FLEX),
    Case("level-2", ("dosipas",), barcode(level2=True), "A second seal covers dynamic content"),
    Case("frame-u1", ("dosipas",), seals.in_frame_u1, "The older frame U1"),
    Case("ed25519", ("dosipas",), barcode(key="TT006"), "Sealed with Ed25519, whose 64 bytes are not in DER"),
    Case("ssb-seal-in-der", ("ssb",), _DSA_1024, "A seal of 160 bits is DER, then zeros", "B.12 7.2.3.2"),
    Case("letter-stations", _SSB, _letters, "The stations are codes of five letters"),
    Case("short-r", _SIGNED, seals.short("r"), "The seal's r begins with a zero byte"),
    Case("short-s", _SIGNED, seals.short("s"), "The seal's s begins with a zero byte"),
    Case("short-r-header-1", UT, both(_HEADER_1, seals.short("r")), "A short r in DER, with more padding"),
    Case("test-key", _SEALED, seals.unflagged, "Unflagged, but under a test key: show it as a test", "B.12 11.5.11"),
) + _cases(
    "accept",
    Case("new-year", ALL, times.new_year, "Issued in December for 1 January", _CHECK),
    Case("new-year-utc", ALL, times.new_year_in_utc, "Issued after midnight, while UTC has the old year", _CHECK),
    Case("leap-day", ALL, times.leap_day, "Valid from 29 February", _CHECK),
    Case("summer-time", ALL, times.clock_change(3), "Valid while the clocks go forward", _CHECK),
    Case("winter-time", ALL, times.clock_change(10), "Valid while the clocks go back", _CHECK),
    Case("fresh-stamp", ("dosipas",), stamps.fresh, "Level 2 was stamped and sealed just now", _STAMP),
    checks=("dates",),
) + _cases(
    "accept",
    Case("longest-names", _NAMED, _longest, "Surname and stations fill their fields", "918-2 2.2.1"),
    Case("latin", _NAMED, _named("Łucja", "Żółć", "Łódź Kaliska", "Győr"), "Letters beyond Latin-1", _TEXT),
    Case("greek", _NAMED, _named("Ελένη", "Δείγμα", "Αθήνα", "Θεσσαλονίκη"), "Greek names", _TEXT),
    Case("cyrillic", _NAMED, _named("Елена", "Образцова", "София", "Пловдив"), "Cyrillic names", _TEXT),
    Case("carrier-record", UT, ut.carriers_record, "A carrier's own binary record is to be passed over", "B.12 10.5"),
    Case("largest-payload", UT, ut.largest, "A carrier's record fills the symbol", "B.12 9.3"),
)
_BAD = _cases(
    "reject",
    Case("content-changed", _SEALED, seals.content_changed, "The content was changed after signing"),
    Case("wrong-key", _SEALED, seals.wrong_key, "Sealed with another key than the one it names"),
    Case("unknown-key", _SEALED, seals.unknown_key, "It names a key that is in no list"),
    Case("key-forged", _SIGNED, seals.key_forged, "The key list marks the key as forged", _KEYS),
    Case("no-seal", UT, ut.framed(lambda old: replace(old, signature=bytes(len(old.signature)))), "Its seal is zeros"),
    Case("ssb-no-seal", ("ssb",), tampered(seals.ssb_without_seal), "Its seal is zeros"),
    Case("level-2-stripped", ("dosipas",), seals.level2(stripped=True), "The level 2 seal was taken off"),
    Case("level-2-wrong", ("dosipas",), seals.level2(stripped=False), "The level 2 seal doesn't verify"),
    Case("renewed-stamp", ("dosipas",), stamps.renewed, "An old level 2 seal covers a stamp set to now", _STAMP),
    checks=("seal",),
) + _cases(
    "reject",
    Case("key-expired", _SEALED, seals.key_expired, "The key's last day has passed", _KEYS),
    Case("key-not-yet-valid", _SIGNED, seals.key_not_yet_valid, "The key's first day is yet to come", _KEYS),
    checks=("seal", "dates"),
) + _cases(
    "reject",
    Case("expired", ALL, times.expired, "Its validity ended three days before", _CHECK),
    Case("not-yet-valid", ALL, times.not_yet_valid, "Its validity has not begun", _CHECK),
    Case("not-activated", _FLEX, times.not_activated, "U_FLEX says that it is not activated", _CHECK),
    Case("stale-stamp", ("dosipas",), stamps.stale, "The level 2 stamp ran out ten minutes before", _STAMP),
    Case("replayed-stamp", ("dosipas",), stamps.from_yesterday, "A copy of the screen, exactly a day old", _STAMP),
    Case("future-stamp", ("dosipas",), stamps.from_the_future, "The level 2 stamp is ten minutes ahead", _STAMP),
    checks=("dates",),
) + _cases(
    "reject",
    Case("truncated", ALL, tampered(lambda old: old[: len(old) * 11 // 20]), "The payload's end is cut off"),
    Case("unknown-header", UT, tampered(lambda old: old[:3] + b"09" + old[5:]), "There is no header 09"),
    Case("message-length", UT, tampered(ut.message_too_long), "The header claims 40 bytes that aren't there"),
    Case("record-length", UT, ut.message(ut.record_too_long), "A record's length runs past the end", _RECORD),
    Case("field-length", _TLB, ut.field_too_long, "A field's length runs past the end of U_TLAY", _LAYOUT),
    Case("broken-compression", UT, ut.message(ut.broken_stream), "Well sealed, but it doesn't inflate", _DEFLATE),
    Case("broken-flex", _FCB, ut.data("U_FLEX", lambda old: old[: len(old) // 2]), "U_FLEX ends halfway", _U_FLEX),
    checks=("content",), damaged=True,
) + _cases(
    "reject",
    Case("face-flex-station", ("tlb+fcb",), ut.disagreeing("to_name"), "U_FLEX has another destination", _PARTS),
    Case("face-flex-class", ("tlb+fcb",), ut.disagreeing("travel_class"), "U_FLEX has another class", _PARTS),
    Case("face-flex-price", ("tlb+fcb",), ut.disagreeing("price"), "U_FLEX has another price", _PARTS),
    checks=("content",),
)
_AT_A_GATE = _cases(
    "accept",
    Case("right-gate", ALL, times.right_gate, "Shown at its own station, train and class", _STATION),
    checks=("gate",), gate_only=True,
) + _cases(
    "accept",
    Case("first-minute", ALL, times.edge(last=False, inside=True), "Shown in its first minute", _CHECK),
    Case("last-minute", ALL, times.edge(last=True, inside=True), "Shown in its last minute", _CHECK),
    checks=("dates",), gate_only=True,
) + _cases(
    "reject",
    Case("minute-before", ALL, times.edge(last=False, inside=False), "Shown a minute too early", _CHECK),
    Case("minute-after", ALL, times.edge(last=True, inside=False), "Shown a minute too late", _CHECK),
    checks=("dates",), gate_only=True,
) + _cases(
    "reject",
    Case("wrong-station", ALL, times.wrong_station, "Shown at a station off its route", _STATION),
    Case("wrong-train", ALL, times.wrong_train, "Shown for another train", _PLATFORM),
    Case("wrong-class", ALL, times.wrong_class, "A ticket for second class, shown in first", _CHECK),
    checks=("gate",), gate_only=True,
)
_OF_PRODUCTS = _of(
    "train-bound", "accept", "gate",
    Case("connecting-train", _FLEX, products.on_train("connections.1."), "Shown on its second train", _PLATFORM),
    Case("return-train", _FLEX, products.on_train("legs.2."), "Shown on the first train of its return", _PLATFORM),
) + _of(
    "train-bound", "reject", "gate",
    Case("train-another-day", _FLEX, products.on_train("", 2), "Shown on its train, two days later", _PLATFORM),
) + _of(
    "local season", "accept", "gate",
    Case("right-zone", _FLEX, products.in_zone(own=True), "Shown in the last of its zones", _CHECK),
) + _of(
    "local season", "reject", "gate",
    Case("wrong-zone", _FLEX, products.in_zone(own=False), "Shown in a zone that it doesn't list", _CHECK),
) + _of(
    "season", "accept", "dates",
    Case("night-after-month", _FLEX, products.after_the_month(time(2, 59)), "Shown at 02:59 after its month", _CHECK),
) + _of(
    "season", "reject", "dates",
    Case("morning-after-month", _FLEX, products.after_the_month(time(3, 1)), "It ended at 03:00, at night", _CHECK),
) + _of(
    "flexi-pass fip", "accept", "dates",
    Case("activated-day", _FLEX, products.second_activated_day, "Shown on its second activated day", _CHECK),
) + _of(
    "flexi-pass fip", "reject", "dates",
    Case("day-not-activated", _FLEX, products.day_not_activated, "Only a later day is activated", _CHECK),
    gate_only=False,
) + _of(
    "flexi-pass", "reject", "dates",
    Case("outside-period", _FLEX, products.outside_period, "Its only period of validity comes later", _CHECK),
    gate_only=False,
) + _of(
    "flexi-pass", "accept", "dates",
    Case("after-excluded-time", _FLEX, products.beside_peak_hours(time(9)), "Its excluded hours are over", _CHECK),
) + _of(
    "flexi-pass", "reject", "dates",
    Case("excluded-time", _FLEX, products.beside_peak_hours(time(8, 30)), "Shown in hours that it excludes", _CHECK),
) + _of(
    "flexi-pass", "accept", "gate",
    Case("right-country", _FLEX, products.in_country(own=True), "Shown in a country that it covers", _CHECK),
) + _of(
    "flexi-pass", "reject", "gate",
    Case("wrong-country", _FLEX, products.in_country(own=False), "Shown in a country that it lacks", _CHECK),
) + _of(
    "discount-card", "accept", "dates",
    Case("card-second-year", _FLEX, products.in_second_year(0), "Shown on its last day, in the next year", _CHECK),
) + _of(
    "discount-card", "reject", "dates",
    Case("card-day-after", _FLEX, products.in_second_year(1), "Shown a day after its end in the next year", _CHECK),
) + _of(
    "parking station-passage", "accept", "gate",
    Case("own-station", _FLEX, products.at_station("stations.2.code", "station_code"), "At its station", _STATION),
) + _of(
    "parking station-passage", "reject", "gate",
    Case("other-station", _FLEX, products.at_another_station, "Shown at a station that it doesn't name", _STATION),
) + _of(
    "parking station-passage delay-confirmation annotation", "reject", "gate",
    Case("not-for-travel", _FLEX, products.as_a_ticket, "It is no ticket, and is shown on a train as one", _CHECK),
) + _of(
    "delay-confirmation", "accept", "",
    Case("train-cancelled", _FLEX, products.with_facts(train_cancelled="yes"), "The train was cancelled", _U_FLEX),
    Case("longest-delay", _FLEX, products.with_facts(delay_minutes="999"), "A delay of 999 minutes", _U_FLEX),
    gate_only=False,
) + _of(
    "annotation", "accept", "",
    Case("endorsement", _FLEX, products.with_facts(annotation_kind="endorsement"), "An endorsement", "B.12 11.2.11"),
    gate_only=False,
)
_QUIRKS = _cases(
    "either",
    Case("seal-right-padded", UT, both(_Q224, ut.framed(ut.right_padded)), "r and s are padded on the right"),
    Case("seal-in-der", UT, both(_Q224, ut.framed(ut.in_der)), "Header 2 holds its seal in DER"),
    Case("ssb-seal-raw", ("ssb",), both(_DSA_1024, tampered(seals.ssb_seal_raw(28))), "r and s are not in DER"),
    Case("ssb-seal-packed", ("ssb",), both(_DSA_1024, tampered(seals.ssb_seal_raw(20))), "All padding follows r and s"),
    Case("bare-deflate", UT, ut.message(ut.bare_deflate), "DEFLATE without the usual zlib wrapper", _DEFLATE),
    Case("fastest-zlib", UT, ut.message(lambda old: zlib.compress(old, 1)), "The stream starts with 78 01", _DEFLATE),
    Case("magic-oti", UT, tampered(lambda old: b"OTI" + old[3:]), 'It starts with "OTI" in place of "#UT"'),
    Case("trailing-bytes", (*UT, "dosipas", "vdv"), tampered(lambda old: old + bytes(32)), "32 zero bytes follow"),
    Case("trailer", ("elb",), tampered(lambda old: old + b"ABCDEFGHIJRSTUVW" * 5), "80 characters follow"),
    Case("padded-length", UT, ut.message(ut.padded_length), "A record's length is padded with blanks", _RECORD),
    Case("lengths-in-characters", _TLB, ut.lengths_in_characters, "Lengths count characters, not bytes", _TEXT),
    Case("latin-1", _TLB, ut.latin_1, "U_TLAY is in Latin-1, not UTF-8", _TEXT),
    Case("line-15", _TLB, ut.with_field(_LINE_15), "A field lies below line 14", _LAYOUT),
    Case("column-80", _TLB, ut.with_field(_WIDE), "A field reaches beyond column 72", _LAYOUT),
    Case("field-count", _TLB, ut.wrong_count, "U_TLAY declares more fields than it holds", _LAYOUT),
    Case("layout-plai", _TLB, barcode(layout_standard="PLAI"), "The layout standard is PLAI, not RCT2", _LAYOUT),
    Case("zero-padded-head", UT, ut.zero_padded_key, "The ticket key is padded with zero bytes", "B.12 10.3.1"),
    Case(
        "flex-label-01", _FCB,
        both(barcode(fcb_version="1.3"), ut.record("U_FLEX", lambda old, face: pack([replace(old, version="01")]))),
        "FCB 1.3 is labelled 01, not 13", _U_FLEX,
    ),
    Case("base64", (*_FCB, "dosipas"), tampered(base64.b64encode), "The payload is wrapped in Base64"),
    Case("worn-fold", ALL, wear.folded, "A fold has rubbed a line off the symbol"),
    Case("worn-blot", ALL, wear.blotted, "A blot of ink lies on the symbol"),
    Case("worn-specks", ALL, wear.rubbed, "Modules have flaked off all over the symbol"),
)
# fmt: on
CASES = {case.id: case for case in (*_GOOD, *_BAD, *_AT_A_GATE, *_QUIRKS, *_OF_PRODUCTS)}
