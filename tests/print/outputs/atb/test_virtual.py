from contextlib import suppress

import pytest
from hypothesis import given, settings

from designer.print.outputs.atb.language import Splitter, parse_table
from designer.print.outputs.atb.virtual import VirtualPrinter, print_stream
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.making import scan

TABLE = b"PT##?R1Z#@;#TKT#CKI#BRD#01011101#0205A02G141102R#0303C01#04B6R301051#"
LOGO = (
    b"LT010264"
    + b"0A0501010000000007000100CB00CB00".ljust(130, b"0")
    + b"010200".ljust(126, b"0")
    + b"0F000F00"
)
PRINT = b"CP#1C01#01R#02BERN#03@01#04HELLO#"


def test_the_public_tables_are_parsed_and_written_as_they_came(shared):
    refused = []
    for line in (shared / "data/atb/astra-pectabs.txt").read_text("utf-8").splitlines():
        try:
            table = parse_table(line)
        except InputError as cause:
            refused.append(str(cause))
            continue
        written = "#".join(f"{number:02X}{element}" for number, element in table.elements.items())
        assert written in line
    # Of 327: a font in lower case, a Cyrillic letter for a row, and a table without its head.
    assert len(refused) == 3, refused


def test_a_public_boarding_pass_lands_in_its_cells(shared):
    (coupon,) = print_stream([(shared / "data/atb/astra-pair.txt").read_bytes()])
    assert coupon.rows[8][3:17] == "MR IVANOV IVAN"  # I04
    assert coupon.rows[7][17:24] == "VNUKOVO"  # H18
    assert [block[0] for block in coupon.stripe] == list("RRRRRRRRRR  ")


def test_another_hosts_stream_prints_its_logo_and_an_upright_pdf417(shared):
    stream = [(shared / "data/atb" / name).read_bytes() for name in ("cuss2-ts-logo.itps", "cuss2-ts.txt")]
    (coupon,) = print_stream(stream)
    assert coupon.rows[6][24:] == "THIS IS A BOARDING PASS"
    assert (coupon.stamps[0].picture.size, coupon.dpi) == ((428, 165), 203)
    assert scan(coupon.picture()) == [b"M1THIS IS A BARCODE"]


@pytest.mark.parametrize(
    "before, message, reply",
    [
        ([], TABLE, "PTOKR1"),
        ([], LOGO, "LTOK01"),
        ([TABLE, LOGO], PRINT, "PROK"),
        ([], b"XY#", "ERR2"),
        ([TABLE], b"CP#1C01#", "ERR2"),
        ([TABLE], b"CP#1C01#01R#02TOO LONG#", "ERR3"),
        ([TABLE], b"CP#1C01#01R#09X#", "ERR3"),
        ([TABLE], b"CP#1C01#01R#02A\x1bB#", "ERR3"),
        ([TABLE], b"CP#1C01#01R#03A#02B#", "ERR4"),
        ([], PRINT, "ERR6"),
        ([], TABLE.replace(b"G14", b"S14"), "ERR8"),
        ([], TABLE.replace(b"#0303", b"#0203"), "ERR8"),
        ([TABLE], PRINT, "ERRL"),
        ([], LOGO[:-2], "ERRL"),
        ([], b"LT010004ABCD", "ERRL"),
    ],
)
def test_it_answers_as_a_printer_does(before, message, reply):
    printer = VirtualPrinter()
    assert all("OK" in printer.answer(each).reply for each in before)
    answer = printer.answer(message)
    assert (answer.reply, bool(answer.coupon), bool(answer.reason)) == (
        reply,
        reply == "PROK",
        "ERR" in reply,
    )


def test_messages_are_found_however_the_bytes_arrive():
    splitter, stream = Splitter(), b"\x02PT#a\x03\r\nLT01\r\n\x02CP#b\x03"
    assert [each for byte in stream for each in splitter.feed(bytes([byte]))] == [b"PT#a", b"LT01", b"CP#b"]


@pytest.mark.parametrize(
    "stream, cause",
    [(b"\x02" + TABLE, "without ETX"), (b"A" * 200_000, "longer than"), (PRINT, "message 1 .* ERR6")],
)
def test_a_bad_stream_names_its_cause(stream, cause):
    with pytest.raises(InputError, match=cause):
        list(print_stream([stream]))


@settings(max_examples=settings().max_examples * 2)
@given(damaged(b"".join(b"\x02%b\x03" % message for message in (TABLE, LOGO, PRINT))))
def test_a_damaged_stream_raises_only_our_errors(stream):
    with suppress(InputError):
        for coupon in print_stream([stream]):
            assert (coupon.picture().mode, len(coupon.rows)) == ("1", 18)
