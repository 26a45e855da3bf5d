"""Every limit of a ticket is either judged at a gate, or named as not judged."""

from dataclasses import replace
from datetime import date

import pytest

from designer.barcode.keys import KeyRing, KeyStore
from designer.barcode.keys.key_list import read_key_list, write_key_list
from tests.faces import design_of
from tests.qa.tickets import inspection_of, issued, reasons, ticket_of

MARCH = {"valid_from": "2027-03-10", "valid_until": "2027-03-31"}


def unjudged(payload, at="", **gate):
    findings = inspection_of(payload, at, **gate).findings
    return " ".join(each.message for each in findings if each.rule == "not-judged")


@pytest.mark.parametrize("template", ["flexi-pass", "fip"])
@pytest.mark.parametrize("version", ["3", "2", "1.3"])
def test_only_the_activated_days_count(template, version):
    facts = MARCH | {"activated_days": "2027-03-10 2027-03-12"}
    payload = issued(design_of(template, {"barcode.fcb_version": version}, **facts)).payload
    assert [reasons(payload, f"2027-03-{day}T12:00") for day in (10, 11, 12, 13)] == [
        [],
        ["not-activated"],
    ] * 2


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("2027-03-12T12:00", []),
        ("2027-03-13T12:00", ["outside-period"]),
        ("2027-03-20T05:59", []),
        ("2027-03-20T06:00", ["excluded-time"]),
        ("2027-03-20T08:59", ["excluded-time"]),
        ("2027-03-20T09:00", []),
        ("2027-03-20T23:30", ["excluded-time"]),
        ("2027-03-21T00:30", ["excluded-time"]),
    ],
)
def test_periods_and_excluded_hours(at, expected):
    facts = MARCH | {"excluded_times": "06:00-08:59 23:00-01:00"}
    facts |= {"periods.1.start": "2027-03-10", "periods.1.end": "2027-03-12"}
    facts |= {"periods.2.start": "2027-03-20", "periods.2.end": "2027-03-22"}
    payload = ticket_of("interrail", **facts).payload
    assert reasons(payload, at) == expected
    assert "from 06:00 to 08:59" in unjudged(payload, "2027-03-20")


@pytest.mark.parametrize("barcode", ["tlb+fcb", "dosipas", "ssb"])
@pytest.mark.parametrize(
    ("gate", "expected"),
    [
        ({"country": "IT"}, []),
        ({"country": "Österreich"}, []),
        ({"station": "8300046"}, []),
        ({"country": "CH"}, ["wrong-country"]),
        ({"station": "8503000"}, ["wrong-country"]),
        ({"station": "Zürich HB"}, ["wrong-country"]),
    ],
)
def test_a_pass_is_good_in_its_countries(barcode, gate, expected):
    payload = ticket_of("flexi-pass", barcode, countries__2="AT").payload
    assert reasons(payload, "2027-03-10T12:00", **gate) == expected
    assert "IT, AT" in unjudged(payload, "2027-03-10T12:00", station="Nowhere Halt")


@pytest.mark.parametrize("barcode", ["tlb+fcb", "tlb"])
@pytest.mark.parametrize("gate", [{"station": "8503000"}, {"train": "163"}, {"zone": "100"}])
def test_a_voucher_opens_no_gate(barcode, gate):
    payload = ticket_of("travel-voucher-v1", barcode).payload
    assert reasons(payload, "2027-03-10T12:00", **gate) == ["not-for-travel"]
    assert reasons(payload, "2027-03-10T12:00") == []  # a ticket office takes it


def test_a_parking_ticket_is_no_good_on_a_train():
    assert reasons(ticket_of("parking", "fcb").payload, "2027-03-10T12:00", train="163") == ["not-for-travel"]


def test_zones_are_judged_where_the_gate_gives_one():
    payload, at = ticket_of("local-ticket").payload, "2027-03-04T12:00"
    assert [reasons(payload, at, zone=zone) for zone in ("100", "0101", "102")] == [[], [], ["wrong-zone"]]
    assert "zones 100, 101" in unjudged(payload, at)
    assert "lines (2, 7, 14)" in unjudged(payload, at, zone="100")
    assert "lists no zones" in unjudged(ticket_of("ticket").payload, "2027-03-10", zone="100")


def test_a_pass_has_letters_for_zones():
    payload = ticket_of("interrail").payload
    assert reasons(payload, zone="b") == []
    assert "good in A, B, not in C" in inspection_of(payload, zone="C").findings[0].message


def test_a_zone_that_the_barcode_cant_rule_out_is_not_rejected(corpus):
    national = (corpus / "samples/ut1-db-dticket-tt-flex-only.bin").read_bytes()
    assert "zone 5000 was not judged" in unjudged(national, zone="5000")
    assert "wrong-zone" in reasons(national, zone="FR101") and "wrong-zone" not in reasons(
        national, zone="DE712"
    )
    entitlement = ticket_of("rmv-efs", "vdv").payload
    assert ["was not judged" in unjudged(entitlement, zone=zone) for zone in ("4000", "7")] == [False, True]


def test_a_carriers_own_record_is_named(corpus):
    assert "0080BL" in unjudged((corpus / "samples/ut1-db-918-3-city.bin").read_bytes(), "2021-01-13")


def test_a_bound_train_is_that_of_its_day():
    ticket = ticket_of("train-bound-ticket")
    train = ticket.face.facts.text("train")
    assert reasons(ticket.payload, "2027-03-10T12:00", train=train) == []
    assert reasons(ticket.payload, "2027-03-12T12:00", train=train) == ["wrong-train"]
    assert "trains" in unjudged(ticket.payload, "2027-03-10T12:00")


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("2027-03-03T09:15+01:00", []),
        ("2027-03-03T08:20+00:00", []),
        ("2027-03-03T08:21+00:00", ["stale-stamp"]),
        ("2027-03-03T08:10+00:00", ["stale-stamp"]),
        ("2027-03-04T08:16+00:00", ["stale-stamp"]),
    ],
)
def test_a_level_2_stamp_goes_stale(at, expected):
    settings = {"barcode.kind": "dosipas", "barcode.level2": "yes", "barcode.dynamic.validityDuration": "300"}
    payload = issued(design_of("monthly-pass", settings)).payload
    assert reasons(payload, at) == expected
    assert reasons(payload) == []
    assert "300 seconds" in unjudged(payload, "2027-03-03")


@pytest.mark.parametrize("barcode", ["tlb+fcb", "ssb"])
def test_an_open_dated_pass_is_good_on_no_day(barcode):
    payload = ticket_of("eurail-pass", barcode, valid_from="", valid_until="").payload
    assert all("not-activated" in reasons(payload, day) for day in ("2027-03-03", "2027-05-01"))


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"last_day_of_sale": date(2027, 3, 3)}, []),
        ({"last_day_of_sale": date(2027, 3, 2)}, ["key-sale-ended"]),
        ({"product_owners": ("1080", "9990")}, []),
        ({"product_owners": ("1080", "Luna Rail")}, ["key-product-owner"]),
    ],
)
def test_a_key_list_limits_what_a_key_may_sell(limits, expected):
    payload = ticket_of("ticket").payload
    listed = write_key_list([replace(KeyStore().signing_key("TT001"), **limits)])
    assert (b"<lastDayOfSale>2027-03-0" in listed) != (b"<productOwnerCode>1080<" in listed)
    assert reasons(payload, ring=KeyRing(read_key_list(listed)[0])) == expected


def test_the_command_takes_a_country_and_a_zone(tmp_path, inspected, command):
    (tmp_path / "pass.bin").write_bytes(ticket_of("flexi-pass").payload)
    (tmp_path / "local.bin").write_bytes(ticket_of("local-ticket").payload)
    for name, option, good, bad in (("pass", "--country", "it", "FR"), ("local", "--zone", "100", "7")):
        verdicts = [inspected(tmp_path / f"{name}.bin", option, each)[0]["verdict"] for each in (good, bad)]
        assert verdicts == ["accept", "reject"]
    status, said = command("inspect", tmp_path / "pass.bin", "--country", "Atlantis")
    assert status == 2 and "ISO code" in said


@pytest.mark.parametrize("template", ["flexi-pass", "fip"])
def test_outside_its_validity_a_pass_has_that_one_fault(template):
    payload = ticket_of(template, valid_from="2027-03-10", activated_days="2027-03-10").payload
    assert [reasons(payload, at) for at in ("2027-03-09", "2027-03-11", "2028-03-10")] == [
        ["not-yet-valid"],
        ["not-activated"],
        ["expired"],
    ]
