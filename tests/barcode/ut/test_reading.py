"""The quirks of issued tickets are read and reported, and damage is located."""

import base64
import zlib
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from designer.barcode import formats
from designer.barcode.contract import LayoutField
from designer.barcode.keys import KeyRing, KeyStore, encode_der
from designer.barcode.ut.container import compress, seal
from designer.barcode.ut.positions import layout_facts
from designer.barcode.ut.records import pack
from designer.models.design.grid import Range
from tests.barcode.damage import damaged
from tests.barcode.orders import read, said, write

HEAD = b"U_HEAD0100539990" + b"QX7K2M".ljust(20) + b"0303202708155ENDE"
TEXT = "København H".encode()


def tlay(text=TEXT, length=b"0012", count=b"0002", short=0):
    body = b"RCT2" + count + b"061301170" + length + text + b"0634011700004WIEN"
    return b"U_TLAY01%04d" % (12 + len(body) - short) + body


def frame_of(records=None, message=None, key="TT001", header=2):
    message = message or compress(records or HEAD + tlay())
    return seal(message, KeyStore().signing_key(key), header, "9990")


def assert_read_with(payload, message):
    reading = read(bytes(payload))
    assert (reading.signature, said(reading, "error")) == ("valid", "")
    assert (reading.facts["from_name"], reading.facts["to_name"]) == ("København H", "WIEN")
    assert reading.facts["issued_at"] == "2027-03-03T08:15+00:00"
    assert message in said(reading)


@pytest.mark.parametrize(
    ("records", "message"),
    [
        (HEAD + tlay(length=b"0011"), "counts 11 characters, not its 12 bytes"),
        (tlay(length=b"0011", short=1) + HEAD, "The length of U_TLAY counts 61 characters"),
        (HEAD + tlay(length=b"0011", short=1), "The length of U_TLAY counts 61 characters"),
        (HEAD.replace(b"0053", b"  53") + tlay(), "The length of U_HEAD is padded with blanks"),
        (HEAD.replace(b"0053", b"53  ") + tlay(length=b"  12"), "A field's length is padded with blanks"),
        (HEAD + tlay("København H".encode("latin-1"), b"0011"), "was read as Latin-1"),
        (HEAD + tlay(count=b"0009"), "declares 9 fields, and holds 2"),
        (HEAD + tlay().replace(b"RCT2", b"RTC2"), "The layout standard is 'RTC2'"),
        (HEAD + tlay() + b"\0\0\0", "3 bytes of padding"),
        (HEAD + tlay() + tlay(), "There are 2 such records"),
        (HEAD.replace(b"5ENDE", b"\5\0\0\0\0") + tlay(), "The flags are a binary byte"),
        (HEAD.replace(b"0053", b"0054").replace(b"2M ", b"2M  ") + tlay(), "42 bytes of content"),
    ],
)
def test_quirks_of_records(records, message):
    assert_read_with(frame_of(records), message)


def test_quirks_of_the_frame():
    frame, short = frame_of(), frame_of(key="TT003")
    payload, r, s = bytes(frame), short.signature[4:32], short.signature[36:]
    assert_read_with(b"OTI" + payload[3:], 'starts with "OTI"')
    assert_read_with(payload + bytes(32), "32 bytes follow the message")
    assert_read_with(payload[:78] + b" " + payload[79:], "The message length is padded with blanks")
    assert_read_with(frame_of(message=frame.message[2:-4]), "bare DEFLATE")
    assert_read_with(replace(frame_of(key="TT002", header=1), header=2), "the 50-byte seal of header 1")
    assert_read_with(replace(short, signature=r + bytes(4) + s + bytes(4)), "padded on the right")
    der = encode_der(int.from_bytes(r), int.from_bytes(s))
    assert_read_with(replace(short, signature=der.ljust(64, b"\0")), "holds its seal in DER")


def base45(data):
    alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:"
    pairs = [data[start : start + 2] for start in range(0, len(data), 2)]
    return "".join(
        alphabet[int.from_bytes(p) // 45**n % 45] for p in pairs for n in range(len(p) + 1)
    ).encode()


def test_wrapped_and_re_encoded_payloads_are_repaired():
    assert base45(b"ietf!") == b"QED8WEX0"  # RFC 9285 4.4
    payload = bytes(frame_of())
    dump = payload.decode("latin-1").encode()
    assert b"\x78\xc2\x9c" in dump
    assert_read_with(dump, "re-encoded as UTF-8")
    windows = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in payload)
    assert_read_with(windows.encode(), "re-encoded as UTF-8")
    assert_read_with(base64.encodebytes(payload), "Base64")
    assert_read_with(b"UIC:B45:" + base45(payload), "Base45")
    assert "re-encoded" in said(formats.read(dump, KeyRing()))


def test_a_stream_cut_in_half_gives_what_came_before():
    message = compress(pack(write().records))
    reading = read(bytes(frame_of(message=message[: len(message) // 2])))
    assert f"Damaged at byte {82 + len(message) // 2}: the compressed stream is cut off" in said(
        reading, "error"
    )
    assert (reading.facts["ticket_number"], reading.layout[0].text) == ("QX7K2M", "CIV")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda payload: payload[:50], "Damaged at byte 50: the data ends inside the header"),
        (lambda payload: payload[:-5], "the message should have"),
        (lambda payload: payload[:3] + b"07" + payload[5:], "Damaged at byte 3: the header version is '07'"),
        (lambda payload: payload[:78] + b"00x1" + payload[82:], "Damaged at byte 78: the message length"),
        (lambda payload: payload[:78] + b"0050" + payload[82:], "Damaged at byte 132: the compressed stream"),
        (lambda payload: payload[:-1] + bytes([payload[-1] ^ 1]), "incorrect data check"),
    ],
)
def test_damage_to_the_frame_has_its_offset(change, message):
    assert message in said(read(change(bytes(frame_of()))), "error")


@pytest.mark.parametrize(
    ("records", "message"),
    [
        (
            HEAD.replace(b"0053", b"0060") + tlay(),
            "byte 8 of the records: U_HEAD claims 60 bytes, but has 53",
        ),
        (HEAD + tlay(short=-9), "byte 61 of the records: U_TLAY claims 71 bytes, but has 62"),
        (HEAD + tlay(length=b"0099"), "U_TLAY: Damaged at byte 29: a field claims 99 bytes"),
        (HEAD + tlay() + b"U_FLEX030014\x70\x00", "U_FLEX: Damaged at byte 2: issuingDetail is cut off"),
        (HEAD + tlay() + b"U_FLEX040014\x70\x00", "The version '04' is none of"),
    ],
)
def test_damage_to_a_record_has_its_offset_and_spares_the_others(records, message):
    reading = read(bytes(frame_of(records)))
    assert message in said(reading, "error")
    assert reading.facts["ticket_number"] == "QX7K2M"
    assert reading.layout[0].text.startswith("København H")


def test_a_compression_bomb_is_stopped():
    assert "inflates to more than" in said(read(bytes(frame_of(message=zlib.compress(bytes(5_000_000), 9)))))


def test_a_seal_of_zeros_is_no_seal():
    assert read(bytes(replace(frame_of(), signature=bytes(64)))).signature == "unsigned"


def test_fcb_13_reads_alike_under_both_labels():
    record = write(kind="fcb", fcb_version="1.3").records[1]
    assert record.version == "13"
    readings = [read(pack([replace(record, version=label)])) for label in ("13", "01")]
    assert readings[0].flex == readings[1].flex
    assert {(each.kind, each.flex_version, each.facts["train"]) for each in readings} == {
        ("fcb", "1.3", "163")
    }


@pytest.mark.parametrize(
    ("issued", "row", "departure", "arrival"),
    [
        (date(2027, 12, 20), ("31.12", "01.01"), "2027-12-31T22:10", "2028-01-01T06:05"),
        (date(2027, 12, 20), ("29/02", "01/03"), "2028-02-29T22:10", "2028-03-01T06:05"),
        (date(2028, 1, 1), ("31.12", "01.01"), "2027-12-31T22:10", "2028-01-01T06:05"),
    ],
)
@pytest.mark.parametrize("shift", [0, 1])
def test_row_g_takes_its_year_from_the_day_of_issue(issued, row, departure, arrival, shift):
    text = f"{row[0]} 22:10 {'BASEL SBB':17} -> {'WIEN HBF':17} {row[1]} 06.05     2"
    facts = layout_facts([LayoutField(Range(6, 1 + shift, 1, 70), 0, text)], "RCT2", issued).facts
    assert facts == {
        "departure": departure,
        "arrival": arrival,
        "from_name": "BASEL SBB",
        "to_name": "WIEN HBF",
        "travel_class": "2",
    }


@pytest.fixture(scope="module")
def good():
    return write()


@settings(max_examples=300)
@given(st.data())
def test_damaged_records_and_frames_give_a_reading(good, data):
    records = data.draw(damaged(pack(good.records)))
    message = compress(records)
    assert formats.read(good.payload[:78] + b"%04d" % len(message) + message, KeyRing()).kind == "ut"
    assert formats.read(good.payload[:3] + data.draw(damaged(good.payload[3:])), KeyRing()).kind == "ut"


def test_row_g_agrees_with_u_flex_more_than_a_year_ahead():
    reading = read(write(facts={"departure": "today+400 08:40", "arrival": "today+400 16:30"}).payload)
    assert reading.details["layout_facts"]["departure"] == reading.facts["departure"] == "2028-04-06T08:40"
