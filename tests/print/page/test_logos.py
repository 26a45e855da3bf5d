from base64 import b64encode
from contextlib import suppress
from io import BytesIO

import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.raster import raster, to_dots
from designer.print.outputs.registry import render_file
from designer.print.page import logos
from designer.print.page.display_list import Picture
from designer.print.page.logos import read_logo
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.making import output_of, printed, reservation, rules, texts


def saved(form, colour="red", mode="RGB", **options):
    stream = BytesIO()
    Image.new(mode, (40, 20), colour).save(stream, form, **options)
    return stream.getvalue()


def svg(body):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} viewBox="0 0 40 20">{body}</svg>'.encode()


def with_logo(data, **paper):
    return printed(reservation().changed(pictures={"logo": data}), **paper)


RED = svg('<rect width="40" height="20" fill="red"/>')
EMBEDDED = svg(
    f'<image width="40" height="20" x:href="data:image/png;base64,{b64encode(saved("PNG")).decode()}"/>'
)


@pytest.mark.parametrize(
    "data", [saved("PNG"), saved("JPEG"), RED, EMBEDDED], ids=["png", "jpeg", "svg", "both"]
)
def test_a_logo_takes_the_issuers_place_in_its_own_proportions(data):
    coupon = with_logo(data)
    [logo] = [item for item in coupon.pages[0].items if isinstance(item, Picture)]
    assert rules(coupon) == [("note", "picture-form")] * (data == EMBEDDED)
    assert logo.box.width / logo.box.height == pytest.approx(2)
    assert not texts(coupon.pages[0], "issuer_name")
    middle = tuple(to_dots(place, 100) for place in logo.box.centre)
    assert raster(coupon.pages[0], 100).getpixel(middle) == pytest.approx((255, 0, 0), abs=3)


def test_a_logo_is_stored_once_and_its_transparency_lets_the_paper_through():
    coupon = with_logo(saved("PNG", (255, 0, 0, 0), "RGBA"), kind="a4")
    document = render_file(".pdf", [coupon, coupon])
    assert document.count(b"/DeviceRGB") == document.count(b"/SMask") == 1
    colours = pypdfium2.PdfDocument(document)[0].render().to_pil().convert("RGB").getcolors(100_000)
    assert all(red == green for _, (red, green, _) in colours)


def test_a_black_logo_stays_on_the_black_plate(tool, tmp_path):
    path = tmp_path / "shop.pdf"
    path.write_bytes(render_file(".pdf", [with_logo(saved("PNG", "black"))], OutputOptions(shop=PrintShop())))
    assert output_of(tool("gs"), "-q", "-sDEVICE=inkcov", "-o", "-", path).split()[:3] == [b"0.00000"] * 3


def test_a_photo_is_turned_upright_and_16_bit_grey_is_scaled():
    exif = Image.Exif()
    exif[0x0112] = 6
    assert read_logo(saved("JPEG", exif=exif))[1:3] == (20, 40)
    assert Image.open(BytesIO(read_logo(saved("PNG", 0x8080, "I;16")).png)).getpixel((0, 0))[0] == 128


def test_text_in_an_svg_is_drawn_and_reported():
    data = svg('<text y="15" font-family="No Such Font" font-size="12">RAIL</text>')
    assert Image.open(BytesIO(read_logo(data).png)).getchannel("A").getbbox()
    assert rules(with_logo(data)) == [("warning", "picture-text")]


@pytest.mark.parametrize(
    "body",
    [
        '<image href="{}"/>',
        '<image x:href="file://{}"/>',
        '<use href="{}#a"/>',
        '<filter id="f"><feImage href="{}"/></filter>',
        '<rect fill="url({}#a)"/>',
        "<style>@import '{}';</style>",
        '<image href="data:image/svg+xml;base64,AAAA"/>',
    ],
)
def test_an_svg_may_not_use_other_files(tmp_path, body):
    other = tmp_path / "other.png"
    other.write_bytes(saved("PNG"))
    with pytest.raises(InputError, match="may not use other files"):
        read_logo(svg(body.format(other)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>' + svg("&e;"), "entities"),
        (svg("<g>" * 500 + "</g>" * 500), "intricate"),
        (svg("<g/>" * 30_000), "intricate"),
        (b"<html/>", "no SVG"),
        (b"GIF89a", "no PNG, JPEG"),
        (saved("PNG")[:50], "damaged"),
        (b'<svg xmlns="http://www.w3.org/2000/svg" width="0" height="0"/>', "can't be drawn"),
    ],
    ids=range(7),
)
def test_a_picture_that_cannot_be_used_is_a_finding_with_the_cause(data, cause):
    [finding] = with_logo(data).findings
    assert (finding.severity, finding.where) == ("error", "issuer_name")
    assert cause in finding.message


def test_an_svg_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(logos, "PATIENCE", 0.4)
    with pytest.raises(InputError, match="too intricate"):
        read_logo(svg('<circle r="40" style="filter:blur(9px)"/>' * 2000))


@settings(max_examples=80)
@given(
    st.one_of(damaged(saved("PNG")), damaged(saved("JPEG"))).filter(
        lambda data: data.startswith((b"\x89PNG", b"\xff\xd8"))
    )
)
def test_a_damaged_picture_raises_only_our_own_error(data):
    with suppress(InputError):
        assert read_logo(data).png.startswith(b"\x89PNG")
