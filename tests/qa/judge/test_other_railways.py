"""Tickets as other railways write them and scanners hand them on. Each kind has an input made here."""

import base64
import io
from dataclasses import replace

import pytest
import segno
from PIL import Image

from designer.barcode.contract import LayoutField, Record
from designer.barcode.keys import KeyRing, KeyStore
from designer.barcode.keys.key_list import read_key_list, write_key_list
from designer.barcode.ut.container import compress, seal
from designer.barcode.ut.records import pack
from designer.barcode.ut.tlay import tlay_record
from designer.models.design.grid import parse_range
from designer.print.symbols.symbol import make_symbol
from tests.faces import design_of
from tests.qa.scan.test_scan import photo
from tests.qa.tickets import inspection_of, issued, reasons, ticket_of

HEAD = b"U_HEAD0100539990" + b"QX7K2M".ljust(20) + b"0303202708155ENDE"
JOURNEY = {"G2:G6": "10.03", "G14:G30": "GAMMA", "G35:G51": "DELTA"}


def sealed(records, key=None):
    return bytes(seal(compress(records), key or KeyStore().signing_key("TT001"), 2, "9990"))


def layout(texts):
    return pack([tlay_record([LayoutField(parse_range(at), 0, text) for at, text in texts.items()])])


def showing(texts):
    return sealed(HEAD + layout(texts))


def found(payload, severity, **gate):
    return [each.rule for each in inspection_of(payload, **gate).findings if each.severity == severity]


@pytest.mark.parametrize(("version", "certificate"), [("02", b"0" * 22), ("03", b"")])
def test_a_db_return_lasts_as_long_as_its_last_order(version, certificate):
    serial = b"1" * (8 if certificate else 10)
    orders = [certificate + days + serial for days in (b"1003202711032027", b"2003202702042027")]
    record = Record("0080BL", version, b"032" + b"".join(orders) + b"01S0150005Gamma")
    payload = sealed(HEAD + pack([record]))
    days = ("2027-03-09", "2027-03-25", "2027-04-02", "2027-04-03")
    assert [reasons(payload, day) for day in days] == [["not-yet-valid"], [], [], ["expired"]]


@pytest.mark.parametrize("word", ["Second", "2e KL", "Tweede", "2nd class"])
def test_facts_come_from_whole_fields(word):
    title, station = "Gamma Centraal - Deltastad Zuidoost retour", "DELTASTAD ZUIDOOSTERPARK"
    payload = showing(
        JOURNEY | {"A53:A71": "Jansen P", "A20:A50": title, "G35:G51": station, "G68:G68": word}
    )
    facts = inspection_of(payload).facts
    assert (facts["name"], facts["to_name"], facts["travel_class"]) == ("Jansen P", station, "2")
    assert reasons(payload, travel_class="1") == ["wrong-class"]


@pytest.mark.parametrize("last_day", ["30.04.2027", "01.05.2027"])
def test_a_season_ticket_ends_when_its_arrival_cells_say(last_day):
    times = {"G2:G6": "01.04", "G8:G12": "00:00", "G53:G57": "01.05", "G59:G63": "03.00"}
    payload = showing({"D2:D51": f"Gültig vom 01.04.2027 bis {last_day}"} | times)
    assert [reasons(payload, f"2027-05-01T03:0{minute}") for minute in (0, 1)] == [[], ["expired"]]


@pytest.mark.parametrize(
    "rows",
    [
        {"J2:J71": "TRAIN 9412 THA  COACH 5  SEAT 61"},
        {"K2:K71": "9412 GAMMA - DELTA 10.03.2027 08:40"},
        {"I2:I71": "Nur gültig in", "J2:J71": "ICE 77, EC 9412"},
    ],
)
def test_a_train_below_row_i_binds_the_ticket(rows):
    payload = showing(JOURNEY | rows)
    assert [reasons(payload, train=train) for train in ("9412", "999")] == [[], ["wrong-train"]]


def test_u_tlay_fills_what_u_flex_lacks():
    payload = issued(design_of("ticket-reservation", {"barcode.use_case": "codes"})).payload
    assert "fromStationNameUTF8" not in str(inspection_of(payload).reading.flex)
    assert [reasons(payload, station=name) for name in ("Wien Hbf", "Gamma")] == [[], ["wrong-station"]]


@pytest.mark.parametrize(
    ("text", "price", "currency"),
    [
        ("Cena 1 205 Kc", "1205.00", "CZK"),
        ("Cena 552 Kč", "552.00", "CZK"),
        ("7,40 €", "7.40", "EUR"),
        ("€ 7,40", "7.40", "EUR"),
        ("£12.5", "12.50", "GBP"),
        ("Cena: 49,00 zł", "49.00", "PLN"),
        ("Ár 3.950 Ft", "3950.00", "HUF"),
        ("CHF 1'234.--", "1234.00", "CHF"),
        ("KWD **12.045", "12.045", "KWD"),
        ("Pris 249,00 kr", "249.00", None),
    ],
)
def test_a_price_with_its_sign(text, price, currency):
    facts = inspection_of(showing(JOURNEY | {"N53:N71": text})).facts
    assert (facts["price"], facts.get("currency")) == (price, currency)


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize(("price", "currency"), [("12.345", "EUR"), ("0.125", "CHF"), ("1234.005", "TND")])
def test_a_third_decimal_on_the_face_is_no_contradiction(price, currency, language):
    seen = inspection_of(ticket_of("ticket", price=price, currency=currency, language=language).payload)
    assert (seen.verdict, seen.facts["price"]) == ("accept", price)


def test_an_eighth_digit_of_a_station_is_a_check_digit():
    payload = ticket_of("ticket", "ssb", from_code="87271007", to_code="8775100").payload
    stations = ("8727100", "87751008", "8727101")
    assert [reasons(payload, station=each) for each in stations] == [[], [], ["wrong-station"]]


def _as_utf8(payload):
    return payload.decode("latin-1").encode()


@pytest.mark.parametrize(
    "wrap",
    [
        lambda payload: base64.b64encode(_as_utf8(payload)),
        lambda payload: _as_utf8(payload).hex().encode(),
        lambda payload: _as_utf8(_as_utf8(payload)),
        lambda payload: base64.b64encode(b"]z0" + _as_utf8(payload)),
    ],
)
def test_wrappings_nest(wrap, tmp_path, inspected):
    (tmp_path / "scan.txt").write_bytes(wrap(ticket_of().payload))
    [barcode] = inspected(tmp_path / "scan.txt")
    assert (barcode["signature"], barcode["verdict"]) == ("valid", "accept")
    assert {each["rule"] for each in barcode["findings"] if each["severity"] == "warning"} == {"re-encoded"}


@pytest.mark.parametrize(
    "convert",
    [
        lambda payload: payload.decode("latin-1").encode("ascii", "replace"),
        lambda payload: payload.decode("utf-8", "replace").encode(),
        lambda payload: payload.decode("latin-1").encode("cp1252", "replace"),
    ],
)
def test_a_lossy_conversion_is_named_and_the_seal_is_not_blamed(convert):
    rules = reasons(convert(ticket_of().payload))
    assert "text-conversion" in rules and "seal-invalid" not in rules


def test_a_changed_byte_is_no_conversion():
    payload = ticket_of().payload
    assert reasons(payload[:20] + bytes([payload[20] ^ 1]) + payload[21:]) == ["seal-invalid"]


@pytest.mark.parametrize("record", [b"1154UT 1  15abc", b"00ZXYZ 2  17\0\1\2\3\4", b"5211AI010015abc"])
def test_a_carriers_record_with_a_padded_prefix(record):
    payload = sealed(HEAD + record + layout(JOURNEY))
    assert (reasons(payload), len(inspection_of(payload).reading.records)) == ([], 3)


@pytest.mark.parametrize("head", [HEAD + b" ", HEAD + b"\0\0", HEAD[:-1]])
def test_a_head_that_miscounts_is_tolerated(head):
    payload = sealed(head + layout(JOURNEY))
    assert (reasons(payload), inspection_of(payload).facts["to_name"]) == ([], "DELTA")
    assert "record-length" in found(payload, "warning")


def test_a_hash_other_than_the_key_lists_is_a_warning():
    key = KeyStore().signing_key("TT001")
    ring = KeyRing(read_key_list(write_key_list([key]))[0])
    assert found(sealed(HEAD, replace(key, hash="sha1")), "warning", ring=ring) == ["seal-hash"]
    assert found(sealed(HEAD), "warning", ring=ring) == []


def test_an_advertisement_doesnt_end_the_search(tmp_path, inspected):
    payload = ticket_of().payload
    ticket = photo(make_symbol(payload), 5, 8, 0.1, 0.42)
    segno.make("Try our dining car").save(advert := io.BytesIO(), kind="png", scale=8)
    page = Image.new("L", (ticket.width + 300, ticket.height), "white")
    page.paste(ticket)
    page.paste(Image.open(advert), (ticket.width, 0))
    page.save(tmp_path / "page.png")
    assert [each["payload"] for each in inspected(tmp_path / "page.png")] == [payload.hex()]


@pytest.mark.parametrize(
    ("name", "options", "errors", "warning"),
    [
        ("tickets/db-return.bin", "--at 2026-04-09", "", ""),
        ("tickets/overlong-fields.bin", "--class 1", "wrong-class", ""),
        ("tickets/ends-at-0300.bin", "--at 2026-04-01T12:00", "expired", ""),
        ("tickets/train-in-row-j.bin", "--train 999", "wrong-train", ""),
        ("tickets/names-only-on-face.bin", "--station Basel", "wrong-station", ""),
        ("tickets/ssb-8-digit.bin", "--at 2027-01-04 --station 8768600", "", ""),
        ("tickets/base64-of-utf8.txt", "", "", "re-encoded"),
        ("tickets/question-marks.bin", "", "damaged text-conversion", ""),
        ("tickets/padded-vendor-record.bin", "", "", "padded-length"),
        ("tickets/head-one-byte-more.bin", "", "", "record-length"),
        ("tickets/sha224.bin", "--keys tickets/list-says-sha256.xml", "", "seal-hash"),
        ("tickets/ed25519.bin", "", "", ""),
        ("uic-library/FipTimeZoneTestTicketV3.bin", "--at 2021-03-20T12:00", "not-activated", ""),
        ("uic-library/CustomerCardTestTicketV2.bin", "", "", "fcb-dialect"),
        ("uic-library/ParkingTestTicketV2.bin", "", "", "fcb-dialect"),
    ],
)
def test_the_reference_inputs(name, options, errors, warning, shared, inspected, monkeypatch):
    monkeypatch.chdir(shared / "inputs")
    [barcode] = inspected(name, "--keys", f"{name.partition('/')[0]}/keys", *options.split())
    rules = {(each["severity"], each["rule"]) for each in barcode["findings"]}
    assert sorted(rule for severity, rule in rules if severity == "error") == errors.split()
    assert not warning or ("warning", warning) in rules


def test_the_reference_photo_with_an_advertisement(shared, inspected):
    [barcode] = inspected(shared / "inputs/pictures/ticket-with-advert-qr.jpg")
    assert barcode["facts"]["to_name"] == "Wien Hbf"
