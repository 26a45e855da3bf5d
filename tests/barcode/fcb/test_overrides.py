from dataclasses import replace

import pytest

from designer.barcode import formats
from designer.barcode.asn1.paths import flatten
from designer.barcode.fcb.overrides import check_overrides
from designer.barcode.fcb.versions import version
from designer.barcode.fcb.writer import overrides_for
from designer.barcode.keys import KeyRing
from designer.cli.app import run
from designer.support.errors import InputError
from tests.barcode.orders import document, order_of, read, said, write

OPEN = "flex.transportDocument.1.ticket.openTicket"


def test_an_element_is_added_and_another_removed():
    written = write(
        "ticket",
        {f"{OPEN}.luggage.maxHandLuggagePieces": "2", f"{OPEN}.carrierNum": "", "flex.controlDetail": ""},
    )
    flex = read(written.payload).flex
    assert document(flex)["luggage"]["maxHandLuggagePieces"] == 2
    assert ("carrierNum" in document(flex), "controlDetail" in flex, written.findings) == (False, False, ())


LEAST = {
    "reservation": {"departureTime": "600"},
    "carCarriageReservation": {"numberPlate": "ZH 1", "carCategory": "3", "tariff": "{}"},
    "openTicket": {"price": "100"},
    "pass": {"passType": "2"},
    "voucher": {"validFromYear": "2027", "validFromDay": "1", "validUntilYear": "2028", "validUntilDay": "1"},
    "customerCard": {"validFromYear": "2027"},
    "counterMark": {"numberOfCountermark": "1", "totalOfCountermarks": "2", "groupName": "Choir"},
    "parkingGround": {"parkingGroundId": "P1", "fromParkingDate": "7", "location": "North"},
    "fipTicket": {"numberOfTravelDays": "4"},
    "stationPassage": {"validFromDay": "7"},
    "extension": {"extensionId": "_9990A", "extensionData": "CAFE"},
    "delayConfirmation": {"delay": "45"},
}


@pytest.mark.parametrize("name", ["3", "2", "1.3"])
def test_all_twelve_documents_can_be_issued(name):
    facts = {
        f"flex.transportDocument.{number}.ticket.{choice}.{element}": text
        for number, (choice, elements) in enumerate(LEAST.items(), 2)
        for element, text in elements.items()
    }
    documents = read(write("ticket", facts, fcb_version=name).payload).flex["transportDocument"]
    assert [next(iter(each["ticket"])) for each in documents] == ["openTicket", *LEAST]


@pytest.mark.parametrize(
    ("path", "text", "name", "severity", "message"),
    [
        (f"{OPEN}.prize", "1", "3", "error", 'Did you mean "price"'),
        (f"{OPEN}.validFromDay", "701", "3", "error", "from -367 to 700"),
        (f"{OPEN}.productIdNum", "40000", "1.3", "error", "from 0 to 32000, not 40000. FCB 3 holds it"),
        (f"{OPEN}.includedTransportType", "1 2", "1.3", "warning", "FCB 1.3 has no such element"),
        (
            "flex.transportDocument.2.ticket.fipTicket.classCode",
            "first",
            "3",
            "error",
            "numberOfTravelDays: It is mandatory",
        ),
        ("flex.transportDocument.4.ticket.pass.price", "1", "3", "error", "no gaps"),
        ("flex.issuingDetail", "", "3", "error", "flex.issuingDetail: It is mandatory"),
        ("flex.issuingDetail.specimen", "false", "3", "warning", "A specimen keeps its flag"),
        (
            f"{OPEN}.price",
            "100",
            "3",
            "warning",
            f'{OPEN}.price: U_FLEX gives price as "1.00", and the face as "89.90"',
        ),
        (f"{OPEN}.classCode", "first", "2", "warning", f"{OPEN}.classCode: U_FLEX gives travel_class"),
        ("flex.issuingDetail.currencyFract", "3", "3", "warning", 'U_FLEX gives price as "8.99"'),
        ("flex.travelerDetail.traveler.1.lastName", "Doe", "3", "warning", 'U_FLEX gives last_name as "Doe"'),
    ],
)
def test_a_doubtful_override_is_a_finding(path, text, name, severity, message):
    assert message in said(write("ticket", {path: text}, fcb_version=name), severity)


def test_an_override_that_no_version_takes_is_refused_at_once():
    check_overrides({"travelerDetail.traveler.1.dayOfBirth": "74"})
    with pytest.raises(InputError, match='Did you mean "issuerName"'):
        check_overrides({"issuingDetail.isuerName": "x"})
    with pytest.raises(InputError, match="from 0 to 370"):
        check_overrides({"travelerDetail.traveler.1.dayOfBirth": "400"})


def without_issuer(flex, name):
    own = (
        "issuingDetail.securityProvider",
        "issuingDetail.issuerNum",
        "issuingDetail.issuerIA5",
        "issuingDetail.specimen",
    )
    return {
        path: text for path, text in flatten(version(name).schema, flex).items() if not path.startswith(own)
    }


@pytest.mark.parametrize("derive", [True, False])
def test_overrides_reproduce_every_fcb_of_the_corpus(corpus, derive):
    readings = (formats.read(path.read_bytes(), KeyRing()) for path in sorted(corpus.glob("samples/*.bin")))
    originals = [reading for reading in readings if reading and reading.flex]
    assert len(originals) >= 29
    for original in originals:
        name = original.flex_version
        order = order_of("ticket", kind="fcb", fcb_version=name, derive_flex=derive)
        order = replace(order, face=replace(order.face, flex=overrides_for(order, original.flex)))
        again = read(formats.write(order).payload).flex
        assert without_issuer(again, name) == without_issuer(original.flex, name)
        assert (again["issuingDetail"]["issuerNum"], again["issuingDetail"]["specimen"]) == (9990, True)


def test_a_misspelt_name_on_the_command_line_is_unusable_input(capsys, tmp_path):
    assert run(["export", "ticket", "--set", f"{OPEN}.prize=1", "-o", str(tmp_path / "t.bin")]) == 2
    assert 'Did you mean "price"' in capsys.readouterr().err
