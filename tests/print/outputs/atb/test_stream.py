import re
import subprocess
from io import BytesIO

import pytest
from PIL import Image, ImageChops

from designer.issuing import IssuingContext, issue
from designer.models.face.face import Span, draw_rows
from designer.models.library.templates import templates
from designer.print.outputs.atb import preview
from designer.print.outputs.atb.virtual import print_stream
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.raster import raster
from designer.print.outputs.registry import OUTPUTS, render_file
from tests.faces import NOW, design_of, with_field
from tests.print.making import scan, texts
from tests.print.outputs.atb.streams import (
    COUPON,
    atb_profile,
    found,
    messages,
    specimen,
    stream_of,
    through_atb,
    tickets_of,
)


def rows_on(page):
    """The cells of the text that a PDF shows."""
    return draw_rows(
        (Span(item.cells.row, item.cells.column, item.text) for item in texts(page) if item.cells), 18
    )


def elements_of(table):
    return [each for each in table.split(b"#BRD#")[1].split(b"#") if each]


def ink(picture):
    return ImageChops.invert(picture.convert("L"))


@pytest.mark.parametrize("template", [template.id for template in templates()])
def test_every_template_scans_and_keeps_its_cells(template):
    tickets = specimen(template)
    stream = stream_of(tickets)
    (table,) = (message for message in messages(stream) if message.startswith(b"PT"))
    assert len(elements_of(table)) <= 84
    for ticket, coupon in zip(tickets, print_stream([stream]), strict=True):
        assert found(ticket) == []
        assert coupon.rows == rows_on(ticket.printed.pages[0])
        assert scan(coupon.picture()) == [ticket.payload] * bool(ticket.payload)


def test_at_full_pitch_the_dots_are_those_of_the_pdf():
    (ticket,) = tickets_of(settings=COUPON)
    (coupon,) = through_atb([ticket], atb_profile({"text": "graphics"}))
    ours, pdf = ink(coupon.picture()), ink(raster(ticket.printed.pages[0], 203, mono=True))
    # Only the perforation is missing, which the stock has.
    assert ImageChops.subtract(ours, pdf).histogram()[255] < 0.01 * pdf.histogram()[255]
    assert ImageChops.subtract(pdf, ours).histogram()[255] < 0.01 * pdf.histogram()[255]
    assert scan(coupon.picture()) == [ticket.payload]


@pytest.mark.parametrize("template", ["ticket-reservation", "group-ticket-v2", "train-bound-ticket"])
def test_a_table_on_the_paper_coupon_stays_within_the_largest_public_one(template):
    stream = stream_of(tickets_of(template, COUPON | {"barcode.kind": "none"}))
    assert max(len(elements_of(each)) for each in messages(stream) if each.startswith(b"PT")) <= 84


def test_netpbm_reads_each_logo_as_black_ink_on_white_paper(tool):
    logos = [each for each in messages(stream_of(specimen("ticket-reservation"))) if each.startswith(b"LT")]
    assert len(logos) > 5
    for logo in logos:
        pcx = bytes.fromhex(logo[8:].decode())
        assert (pcx[1], pcx[16:22]) == (5, b"\0\0\0\xff\xff\xff")  # as in the public logos
        read = subprocess.run([tool("pcxtoppm")], input=pcx, capture_output=True, check=True).stdout
        theirs = Image.open(BytesIO(read)).convert("L")
        assert theirs.getextrema() == (0, 255)
        assert theirs.tobytes() == Image.open(BytesIO(pcx)).convert("L").tobytes()


def test_a_field_is_an_element_at_its_cell():
    (ticket,) = tickets_of(settings=COUPON, from_name="Bern")
    table, *_, command = messages(stream_of([ticket]))
    number = re.search(rb"#([0-9A-F]{2})17G14#", table)[1]  # G14:G30
    assert b"#" + number + b"BERN#" in command
    assert table.startswith(b"PT##?R1Z#@;#TKT#CKI#BRD#0101110112011301210122012301310132013301410142014301#")
    assert command.startswith(b"CP#1C01#01R#")
    assert through_atb([ticket])[0].rows == rows_on(ticket.printed.pages[0])


def test_on_compact_paper_a_row_is_one_element_in_the_small_font():
    table, *_, command = messages(stream_of(specimen("ticket-reservation")))
    number = re.search(rb"#([0-9A-F]{2})72G01L#", table)[1]
    assert re.search(b"#" + number + rb" 10\.03 08:40 Z\xdcRICH HB +-> WIEN HBF", command)


def test_a_run_has_one_table_and_loads_its_artwork_once():
    tickets = [tickets_of(ticket_number=f"N{number}", remark="X" * number)[0] for number in range(3)]
    one, three = ([message[:2] for message in messages(stream_of(some))] for some in (tickets[:1], tickets))
    assert (three[0], three.count(b"PT"), three.count(b"CP")) == (b"PT", 1, 3)
    assert three.count(b"LT") < 3 * one.count(b"LT") - 3
    assert [scan(coupon.picture()) for coupon in through_atb(tickets)] == [[each.payload] for each in tickets]


def test_a_full_table_is_followed_by_another():
    tickets = [
        tickets_of(name, COUPON | {"barcode.kind": "none"})[0] for name in ("ticket-reservation", "interrail")
    ]
    most = max(len(OUTPUTS[".atb"].render(ticket.printed).content) for ticket in tickets)
    profile = atb_profile({"max_elements": most})
    assert stream_of(tickets, profile).count(b"\x02PT") == 2
    assert [each.rows for each in through_atb(tickets, profile)] == [
        rows_on(t.printed.pages[0]) for t in tickets
    ]


@pytest.mark.parametrize(
    "atb, dpi",
    [({}, 300), ({}, 600), ({"logo_corner": "bottom", "invert_logos": True, "framing": "line"}, 203)],
)
def test_logos_are_pcx_files_within_the_limit(atb, dpi):
    tickets, profile = specimen("ticket-reservation"), atb_profile(atb, dpi=dpi)
    logos = re.findall(rb"LT\d\d(\d{4})([0-9A-F]+)", stream_of(tickets, profile))
    assert len(logos) > 4
    for length, digits in logos:
        picture = Image.open(BytesIO(bytes.fromhex(digits.decode())))
        assert (int(length), picture.format, picture.mode, picture.info["dpi"]) == (
            len(digits),
            "PCX",
            "1",
            (dpi, dpi),
        )
    assert scan(through_atb(tickets, profile)[0].picture()) == [tickets[0].payload]


@pytest.mark.parametrize("paper", ["compact", "coupon"])
def test_an_elb_is_a_native_pdf417_and_a_binary_payload_never(paper):
    (ticket,) = tickets_of(settings={"barcode.kind": "elb", "paper.kind": paper})
    table, *_, command = messages(stream_of([ticket]))
    number = re.search(rb"#([0-9A-F]{2})B6[A-R]\d{4}51#", table)[1]
    assert b"#" + number + ticket.payload + b"#" in command
    assert scan(raster(preview(ticket.printed), 406)) == [ticket.payload]
    assert ticket.payload not in stream_of([ticket], atb_profile({"native_pdf417": False}))
    (binary,) = tickets_of(settings={"barcode.kind": "ssb", "barcode.symbol": "pdf417"})
    assert not re.search(rb"#..B6[A-R]", messages(stream_of([binary]))[0])
    assert scan(through_atb([binary])[0].picture()) == [binary.payload]


@pytest.mark.parametrize(
    "name, rule",
    [("A#02B", "atb-marker"), ("@01", "atb-marker"), ("A;B", "atb-marker"), ("Łódź", "atb-code-page")],
)
def test_text_that_cant_be_data_is_a_finding_and_never_reaches_the_stream(name, rule):
    (ticket,) = tickets_of(settings=COUPON, from_name=name)
    assert found(ticket) == [(rule, "from")]
    assert through_atb([ticket])[0].rows[6][13:30].strip() == ""  # forced, it is drawn as graphics
    assert found(ticket, atb_profile({"text": "graphics"})) == []


def test_code_page_fonts_and_markers_come_from_the_profile():
    atb = {"code_page": "cp1250", "separator": "|", "logo_marker": "~", "fonts": {"normal": "F", "bold": "W"}}
    (ticket,), profile = tickets_of(settings=COUPON, from_name="Łódź #1"), atb_profile(atb)
    assert found(ticket, profile) == []
    table, *_, command = messages(stream_of([ticket], profile))
    assert table.startswith(b"PT||?R1Z|~;|") and b"17G14W|" in table and b"05G53F|" in table
    assert b"\xa3\xd3D\x8f #1|" in command
    assert "ŁÓDŹ #1" in through_atb([ticket], profile)[0].rows[6]


@pytest.mark.parametrize(
    "settings, profile, expected",
    [
        ({"paper.kind": "coupon"}, atb_profile(), ("reverse-one-sided", "symbol")),
        ({"paper.kind": "a4"}, atb_profile(), ("printer-paper", "paper")),
        ({}, atb_profile({"max_logos": 2}), ("atb-limit", "printer")),
        ({}, atb_profile({"max_elements": 20}), ("atb-limit", "printer")),
        ({}, atb_profile({"fonts": {"small": ""}}), ("atb-font", "printer")),
        ({}, atb_profile(offset_x=-3), ("atb-reach", "booking_number")),
        ({}, atb_profile(offset_x=8), ("atb-reach", "symbol")),
    ],
)
def test_what_the_printer_cant_do_is_an_error(settings, profile, expected):
    assert expected in found(tickets_of(settings=settings)[0], profile)


def test_row_s_travels_as_a_logo():
    (ticket,) = tickets_of(settings=COUPON | {"field8": "2"})
    assert found(ticket) == []
    below_the_grid = ink(through_atb([ticket])[0].picture()).crop((0, 637, 1624, 660)).getbbox()
    assert below_the_grid[0] == pytest.approx((10.16 + 12 * 2.54) * 8, abs=4) and below_the_grid[3] < 23


def test_a_specimen_keeps_its_mark_without_artwork():
    design = with_field(
        design_of(settings={"barcode.kind": "none"}), "extra", at="D53:D60", text="X", italic=True
    )
    (ticket,), profile = (
        issue(design, IssuingContext(now=NOW)),
        atb_profile({"artwork": False, "stripe": False}),
    )
    (coupon,) = through_atb([ticket], profile)
    assert coupon.stamps and coupon.stripe == ()
    assert ("atb-font", "printer") in found(ticket, profile, severity="note")


def test_the_stream_carries_the_stripe_of_the_stripe_file():
    tickets = specimen("ticket-reservation")
    lines = render_file(".stripe", [tickets[0].printed], OutputOptions()).decode().splitlines()
    assert list(through_atb(tickets)[0].stripe) == lines
