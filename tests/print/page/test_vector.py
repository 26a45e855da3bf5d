"""SVG logos and PDF letterheads stay vector, and look as other people's renderers draw the files themselves."""

from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given, settings
from PIL import Image, ImageChops, ImageStat
from reportlab.pdfgen.canvas import Canvas

from designer.models.design.brand import NO_BRAND
from designer.models.library.issuer_profiles import example_names, load_profile
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Box, Page
from designer.print.page.fonts import font_of
from designer.print.page.logos import read_logo
from designer.print.page.pictures import picture_items
from designer.print.page.printed import Printed
from designer.print.page.vector import pdf_file, svg_file
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.making import output_of, printed, reservation, rules
from tests.print.page.test_logos import svg, with_logo

INTRICATE = svg(
    '<style>.a{fill:url(#g)}</style><defs><linearGradient id="g"><stop stop-color="#f00"/>'
    '<stop offset="1" stop-color="navy"/></linearGradient><clipPath id="c"><circle cx="10" cy="10" r="9"/>'
    '</clipPath><path id="p" d="M22 2a7 5 20 1 0 9 9z"/></defs><rect class="a" width="20" height="20"'
    ' clip-path="url(#c)"/><use x:href="#p" transform="translate(5 2)" fill="teal" stroke="#000"/>'
)


def letterhead(font="", pages=1, **options):
    canvas = Canvas(stream := BytesIO(), (595.28, 841.89), invariant=True, **options)
    for _ in range(pages):
        canvas.setFillColorRGB(0.8, 0.1, 0.1)
        canvas.rect(0, 0, 595, 20, stroke=0, fill=1)
        canvas.linkURL("https://example.org/", (0, 0, 595, 20))
        if font:
            canvas.setFont(font, 8)
            canvas.drawString(40, 24, "Registered office")
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def on_letterhead(data):
    design = reservation(options={"page": "journey"})
    return printed(design.changed(page=design.page.changed(letterhead="head"), pictures={"head": data}))


@pytest.mark.parametrize("name", [*example_names(), "gradient, clip and use"])
def test_an_svg_stays_vector_and_looks_as_librsvg_draws_it(name, tool):
    data = load_profile(name).logo if name in example_names() else INTRICATE
    size = ("-w", 600, "-b", "white")
    wanted = Image.open(BytesIO(output_of(tool("rsvg-convert"), *size, given=data))).convert("RGB")
    box = Box(0, 0, 60, wanted.height / 10)
    page = Printed((Page(box.width, box.height, picture_items(data, box, "stretch").items),), ())
    pdf, drawing = render_file(".pdf", [page]), render_file(".svg", [page])
    assert b"/Image" not in pdf.replace(b"/ImageB /ImageC /ImageI", b"") and b"<image" not in drawing
    for made in (
        output_of(tool("pdftoppm"), "-png", "-r", 254, "-", given=pdf),
        output_of(tool("rsvg-convert"), *size, given=drawing),
    ):
        got = Image.open(BytesIO(made)).convert("RGB").crop((0, 0, *wanted.size))
        assert max(ImageStat.Stat(ImageChops.difference(got, wanted)).mean) < 4


def test_a_note_says_why_an_svg_becomes_dots():
    [note] = with_logo(svg('<circle r="9" style="filter:blur(2px)"/>')).findings
    assert (note.severity, note.rule) == ("note", "picture-form") and "filter" in note.message


def test_entities_may_name_a_namespace_but_not_multiply():
    named = b'<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY st0 "fill:#f00;">]>'
    logo = read_logo(
        named + b'<svg xmlns="&ns;" viewBox="0 0 4 2"><path style="&st0;" d="M0 0h4v2H0z"/></svg>'
    )
    assert logo.drawing and Image.open(BytesIO(logo.png)).getpixel((9, 9))[:3] == (255, 0, 0)
    with pytest.raises(InputError, match="multiply"):
        read_logo(b'<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + svg("<desc>&b;</desc>"))


def test_a_pdf_letterhead_stays_vector_once_in_a_file_and_brings_no_link(tool, tmp_path):
    ticket, path = on_letterhead(letterhead(font_of(NO_BRAND).reportlab_name)), tmp_path / "ticket.pdf"
    assert not rules(ticket)
    path.write_bytes(render_file(".pdf", [ticket, ticket]))
    output_of(tool("qpdf"), "--check", path)
    assert output_of(tool("pdftotext"), path, "-").count(b"Registered office") == 2
    unpacked = output_of(tool("qpdf"), "--qdf", path, "-")
    assert b"example.org" not in unpacked and unpacked.count(b"Registered office") == 1
    page = Image.open(BytesIO(output_of(tool("pdftoppm"), "-png", "-r", 72, "-l", 1, path)))
    assert page.getpixel((300, 835)) == pytest.approx((204, 26, 26), abs=2)


@pytest.mark.parametrize(
    ("data", "severity", "cause"),
    [
        (letterhead("Helvetica"), "note", "fonts are not embedded"),
        (letterhead(pages=2), "note", "only the first"),
        (letterhead(encrypt="secret"), "error", "password"),
        (letterhead()[:300], "error", "damaged"),
    ],
    ids=range(4),
)
def test_what_is_amiss_with_a_letterhead_is_said(data, severity, cause):
    [finding] = on_letterhead(data).findings
    assert (finding.severity, finding.where) == (severity, "letterhead") and cause in finding.message


@settings(max_examples=max(settings().max_examples // 2, 50))
@given(damaged(letterhead(pageCompression=0)))
def test_a_damaged_pdf_raises_only_our_own_error(data):
    with suppress(InputError), pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf_file, "_COMPARED_SIDE", 64)
        assert pdf_file.rendered(data, 64).png.startswith(b"\x89PNG")


@given(damaged(INTRICATE))
def test_a_damaged_svg_raises_only_our_own_error(data):
    with suppress(InputError):
        assert svg_file.rendered(data, 64).png.startswith(b"\x89PNG")
