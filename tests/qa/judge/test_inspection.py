import json
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.keys import KeyRing
from designer.cli.inspection_report import report
from tests.barcode.damage import damaged
from tests.faces import design_of, with_field
from tests.qa.tickets import inspection_of, issued, reasons, ticket_of

KINDS = {"ssb3": "ssb", "vdv-body": "vdv", "u_tlay-record": "tlay"}
# The manifest's names for what other readers found, and our facts.
FOUND_BY_OTHERS = {
    "departureStation": ("from_name", "from_code"),
    "arrivalStation": ("to_name", "to_code", "to_alpha"),
    "outboundDepartureStation": ("from_name",),
    "outboundArrivalStation": ("to_name",),
    "returnDepartureStation": ("legs.2.from_name",),
    "outboundClass": ("travel_class",),
    "coachNumber": ("coach",),
    "passengerName": ("name",),
    "currency": ("currency",),
    "pnr": ("ticket_number",),
    "adults": ("adults",),
    "ticketNumber": ("ticket_number", "booking_number"),
}
DAYS = {"validFrom": "valid_from", "begin": "valid_from", "end": "valid_until", "departureDate": "departure"}
RESERVATION = "flex__transportDocument__1__ticket__reservation__"


def test_every_sample_reads_to_its_manifest(corpus, samples, inspected):
    for sample in samples:
        expected, name = sample["expected"], sample["file"]
        seal = expected.get("signature", {})
        options = ["--keys", corpus / seal["key"]] if "key" in seal else []
        options += ["--at", expected["contextDate"]] if "contextDate" in expected else []
        (read,) = inspected(corpus / name, *options)
        if "payload" in expected:
            assert read["payload"] == (corpus / expected["payload"]).read_bytes().hex(), name
            continue
        assert read["kind"] == KINDS.get(sample["kind"], sample["kind"]), name
        assert (read["signature"] == "valid") == bool(seal.get("verifies")), name
        if seal.get("verifies") or not (seal or "contextDate" in expected):
            assert read["verdict"] == "accept", (name, read["findings"])
        check_frame(read, expected, name)
        check_facts(read["facts"], expected, name)


def check_frame(read, expected, name):
    if "records" in expected:
        assert [f"{each['id']}:{each['version']}" for each in read["records"]] == expected["records"], name
        assert (read["provider"], read["key_id"]) == (expected["provider"], expected["keyId"]), name
    if level1 := expected.get("level1"):
        assert (read["provider"], read["key_id"]) == (
            str(level1["securityProviderNum"]),
            str(level1["keyId"]),
        )
    java = expected.get("uicJava", {})
    if "layoutDeclared" in expected:
        assert read["layout"]["standard"] == expected["layoutDeclared"]["standard"], name
        assert len(read["layout"]["fields"]) == java["layoutFieldsRead"], name
    if fcb := dict(java.get("fcb", {})):
        assert [next(iter(each["ticket"])) for each in read["flex"]["transportDocument"]] == fcb.pop(
            "documents"
        )
        issuing = {"issuingTime": 0} | read["flex"]["issuingDetail"]
        assert {element: issuing[element] for element in fcb} == fcb, name
    if "appId" in expected:
        assert read["details"]["dynamic"]["dynamicContentMobileAppId"] == expected["appId"]


def check_facts(facts, expected, name):
    others = expected.get("kitineraryUpstreamExpected", {})
    for found, value in (expected | (others[0] if isinstance(others, list) else others)).items():
        if found in FOUND_BY_OTHERS:
            ours = [facts.get(fact, "") for fact in FOUND_BY_OTHERS[found]]
            assert str(value) in [*ours, ours[0].rpartition("-")[0]], (name, found)  # DB adds a check digit
        elif found in DAYS:
            assert value.startswith(facts[DAYS[found]]), (name, found)
        elif found == "traveller":
            assert value == f"{facts['first_name']} {facts['last_name']}", name
        elif found == "price":
            assert float(facts["price"]) == value, name


@pytest.mark.parametrize("barcode", ["tlb+fcb", "tlb", "dosipas", "ssb2", "elb"])
def test_a_reservation_is_valid_from_its_day_of_departure_through_its_day_of_arrival(barcode):
    payload = ticket_of(barcode=barcode, departure="2027-12-31T22:00", arrival="2028-01-01T07:00").payload
    assert reasons(payload) == []
    assert reasons(payload, "2027-12-30T23:59") == ["not-yet-valid"]
    assert reasons(payload, "2027-12-31T00:00+09:00") == []
    assert reasons(payload, "2028-01-01T23:59:59-09:00") == []
    assert reasons(payload, "2028-01-02T00:00") == ["expired"]


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("2022-04-25T15:59Z", ["not-yet-valid"]),
        ("2022-04-25T16:00Z", []),
        ("2022-04-26T05:00Z", []),
        ("2022-04-26T05:01Z", ["expired"]),
        ("2022-04-26T07:00", []),
        ("2022-04-26T07:01", ["expired"]),
        ("2022-04-25", []),
    ],
)
def test_a_ticket_with_an_offset_is_judged_by_it(corpus, inspected, at, expected):
    """It runs from 18:00 to 07:00, two hours ahead of UTC."""
    (read,) = inspected(
        corpus / "samples/ut1-db-plai-bayern.bin", "--keys", corpus / "samples/keys", "--at", at
    )
    assert [each["rule"] for each in read["findings"] if each["severity"] == "error"] == expected


@pytest.mark.parametrize(
    ("barcode", "gate", "expected"),
    [
        ("tlb+fcb", {"station": "zuerich", "train": "EC 0163", "travel_class": "2"}, []),
        ("tlb+fcb", {"station": "8101003"}, []),
        ("tlb+fcb", {"station": "Zürich Flughafen"}, ["wrong-station"]),
        ("tlb+fcb", {"station": "Wiener Neustadt"}, ["wrong-station"]),
        (
            "tlb+fcb",
            {"station": "8500010", "train": "16", "travel_class": "1"},
            ["wrong-class", "wrong-station", "wrong-train"],
        ),
        ("tlb", {"station": "8503000"}, []),
        ("tlb", {"station": "8500010"}, ["wrong-station"]),
        ("elb", {"station": "CHAJD", "train": "163"}, []),
        ("elb", {"station": "FRPNO"}, ["wrong-station"]),
        ("ssb", {"production": True}, ["test-key"]),
    ],
)
def test_a_gate_checks_station_train_and_class(barcode, gate, expected):
    assert reasons(ticket_of(barcode=barcode).payload, **gate) == expected


def test_an_open_ticket_takes_any_train_its_route_and_the_lower_class():
    payload = ticket_of("ticket", travel_class="1", via="<1185>OLTEN*BUCHS").payload
    assert reasons(payload, station="Buchs", train="9", travel_class="2") == []


def test_what_cant_be_judged_is_said():
    findings = inspection_of(ticket_of(barcode="ssb").payload, station="Basel SBB").findings
    assert [(each.severity, each.rule) for each in findings] == [("warning", "station-unknown")]


def test_a_ticket_is_good_on_its_activated_days_alone():
    days = {
        "valid_from": "2027-03-10",
        "valid_until": "2027-03-20",
        "flex__issuingDetail__activated": "false",
    }
    assert reasons(ticket_of("ticket", **days).payload) == ["not-activated"]
    payload = ticket_of(
        "ticket", flex__transportDocument__1__ticket__openTicket__activatedDay="0 2", **days
    ).payload
    assert [reasons(payload, f"2027-03-{day}T12:00") for day in (10, 11, 12)] == [[], ["not-activated"], []]


@pytest.mark.parametrize(
    ("element", "value", "fact"),
    [
        ("toStationNameUTF8", "Budapest", "to_name"),
        ("departureTime", "600", "departure"),
        ("trainNum", "169", "train"),
        ("classCode", "first", "travel_class"),
        ("price", "100", "price"),
        ("fromStationNameUTF8", "Zuerich Hauptbahnhof", None),
    ],
)
def test_the_face_is_held_against_u_flex(element, value, fact):
    findings = inspection_of(ticket_of(**{RESERVATION + element: value}).payload).findings
    assert [each.where for each in findings if each.rule == "face-flex"] == [fact] * bool(fact)


def test_another_passenger_in_u_flex_is_a_reason():
    assert reasons(ticket_of(flex__travelerDetail__traveler__1__lastName="Beispiel").payload) == ["face-flex"]


def test_a_key_is_judged_by_its_days_and_by_forgery():
    ticket = ticket_of()
    ended = KeyRing([replace(ticket.written.key, last_day=date(2027, 3, 9))])
    assert reasons(ticket.payload, ring=ended) == []
    assert reasons(ticket.payload, "2027-03-10T08:00", ended) == ["key-expired"]
    assert reasons(ticket.payload, ring=KeyRing([replace(ticket.written.key, forged=True)])) == ["key-forged"]


def test_damage_has_its_offset_and_keeps_what_came_before(tmp_path, inspected):
    (tmp_path / "cut.bin").write_bytes(ticket_of().payload[:400])
    (read,) = inspected(tmp_path / "cut.bin")
    assert read["verdict"] == "reject"
    assert any("byte 400" in each["message"] for each in read["findings"])
    assert read["facts"]["ticket_number"] == "QX7K2M"


def test_the_report_shows_verdict_reasons_layout_and_facts(tmp_path, command):
    (tmp_path / "t.bin").write_bytes(ticket_of().payload)
    status, said = command("inspect", tmp_path / "t.bin", "--at", "2027-03-11T09:00", "--full")
    assert status == 1
    assert said.split()[0] == "REJECT"
    for part in (
        "Expired: it was good on 2027-03-10",
        "10.03 08:40 ZÜRICH HB",
        "8503000",
        "reservation.trainNum",
    ):
        assert part in said


def test_a_strangers_text_cant_steer_the_terminal():
    payload = issued(with_field(design_of(), "note", at="O2:O30", text="MARK")).written.records[1]
    record = b"U_TLAY01%04d" % (12 + len(payload.data)) + payload.data.replace(b"MARK", b"\x1b[2J")
    assert "\x1b[2J" not in "".join(report(inspection_of(record), "", full=True, brief=False))


@pytest.fixture(scope="module")
def payloads():
    tickets = [ticket_of(barcode=kind) for kind in ("tlb+fcb", "dosipas", "ssb", "elb")]
    records = [
        b"%s%s%04d%s" % (each.id.encode(), each.version.encode(), 12 + len(each.data), each.data)
        for each in tickets[0].written.records
    ]
    return [b"".join(records), records[1], *(each.payload for each in tickets)]


@given(data=st.data())
def test_any_payload_gets_a_report_or_is_no_ticket(payloads, data):
    payload = data.draw(st.sampled_from(payloads).flatmap(damaged))
    found = inspection_of(
        payload, "2027-03-10T09:00+01:00", KeyRing(), station="Bern", train="1", travel_class="1"
    )
    if found:
        assert (
            json.loads(json.dumps(found.as_json()))["verdict"]
            in "".join(report(found, "", full=True, brief=False)).lower()
        )
