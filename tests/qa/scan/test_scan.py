import base64
import io
import struct
import sys
import zlib
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageChops, ImageFilter, ImageOps

from designer.jobs.testing.inspect import inspect
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.raster import symbol_picture
from designer.print.outputs.registry import render_file
from designer.print.symbols.symbol import make_symbol
from designer.qa.scan.payloads import scan
from designer.support import limits
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.qa.tickets import ticket_of


@pytest.fixture(scope="module")
def ticket():
    return ticket_of()


def saved(picture, kind="PNG", **options):
    picture.save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


def clean(symbol, dots=3):
    return ImageOps.expand(symbol_picture(symbol, dots).convert("L"), 8 * dots, "white")


def photo(symbol, dots, angle, skew, blur):
    """Grey ink in uneven light, seen at a slant, out of focus and noisy."""
    ink = symbol_picture(symbol, dots).convert("L").point(lambda value: 50 + value * 160 // 255)
    side = max(ink.size) * 8 // 5
    paper = Image.new("L", (side, side), 210)
    paper.paste(ink, ((side - ink.width) // 2, (side - ink.height) // 2))
    slant = (1 + skew * 0.7, 0, 0, 0, 1 + skew * 0.7, 0, skew / side, skew / side * 0.4)
    smooth = {"resample": Image.Resampling.BILINEAR, "fillcolor": 210}
    paper = paper.transform(paper.size, Image.Transform.PERSPECTIVE, slant, **smooth).rotate(angle, **smooth)
    noise = Image.frombytes("L", paper.size, Random(1).randbytes(side * side)).point(
        lambda value: value // 12
    )
    light = Image.linear_gradient("L").resize(paper.size).point(lambda value: 150 + value * 105 // 255)
    return ImageChops.multiply(
        ImageChops.add(paper.filter(ImageFilter.GaussianBlur(blur * dots)), noise), light
    )


def payloads(data):
    return [found.payload for found in scan(data)]


@pytest.mark.parametrize(
    ("angle", "skew", "blur"), [(17, 0, 0.2), (45, 0, 0.3), (180, 0.25, 0.2), (8, 0.1, 0.42)], ids=str
)
def test_a_photo_reads(ticket, angle, skew, blur):
    assert payloads(saved(photo(ticket.symbol, 5, angle, skew, blur), "JPEG", quality=70)) == [ticket.payload]


def test_a_slanted_pdf417_reads():
    ticket = ticket_of(barcode="elb")
    assert payloads(saved(photo(ticket.symbol, 3, 11, 0, 0.2))) == [ticket.payload]


def test_exif_turns_the_picture_so_that_symbols_come_in_reading_order():
    upright = Image.new("L", (200, 500), "white")
    for place, text in enumerate((b"upper", b"lower")):
        upright.paste(clean(make_symbol(text), 4), (20, 20 + 250 * place))
    exif = Image.Exif()
    exif[0x0112] = 3
    assert payloads(saved(upright.rotate(180), "JPEG", exif=exif, quality=95)) == [b"upper", b"lower"]


@pytest.mark.parametrize("kind", ["GIF", "BMP", "TIFF", "WEBP", "transparent", "dark mode", "16 bits"])
def test_screenshots_of_every_kind_read(ticket, kind):
    picture = clean(ticket.symbol, 2)
    if kind == "transparent":
        picture = Image.merge("LA", (Image.new("L", picture.size), ImageOps.invert(picture)))
    elif kind == "dark mode":
        picture = ImageOps.invert(picture)
    elif kind == "16 bits":
        picture = picture.convert("I").point(lambda value: 4000 + value * 200).convert("I;16")
    assert payloads(saved(picture, kind if kind.isupper() else "PNG")) == [ticket.payload]


def test_every_symbol_of_a_pdf_is_found_with_its_page():
    kinds = ("tlb+fcb", "ssb", "elb", "dosipas")
    tickets = [ticket_of(barcode=kind) for kind in kinds]
    pdf = render_file(".pdf", [each.printed for each in tickets], OutputOptions(shop=PrintShop("a4")))
    steps = []
    found = scan(pdf, progress=lambda *step: steps.append(step))
    assert [(each.page, each.payload) for each in found] == [
        (page, each.payload) for page, each in zip((1, 1, 1, 2), tickets, strict=True)
    ]
    assert steps == [(1, 2), (2, 2)]


def test_a_pdf_from_a_scanner_reads(ticket):
    assert payloads(saved(photo(ticket.symbol, 5, 8, 0, 0.42), "PDF", resolution=300)) == [ticket.payload]


def dump(data):
    lines = ((start, data[start : start + 16]) for start in range(0, len(data), 16))
    return "".join(
        f"{start:08x}: {part.hex(' ', -2):<39}  {'.' * len(part)}\n" for start, part in lines
    ).encode()


@pytest.mark.parametrize(
    "written",
    [
        bytes,
        lambda data: data.hex().encode() + b"\r\n",
        lambda data: data.hex(" ").upper().encode(),
        lambda data: ", ".join(f"0x{byte:02x}" for byte in data).encode(),
        lambda data: data.hex().encode("utf-16"),
        dump,
        base64.encodebytes,
        lambda data: b"\xef\xbb\xbf" + base64.urlsafe_b64encode(data),
        lambda data: data.decode("latin-1").encode(),
    ],
)
def test_a_scanners_output_reads_from_standard_input(ticket, written, monkeypatch, inspected):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(written(ticket.payload))))
    (barcode,) = inspected("-")
    assert (barcode["signature"], barcode["payload"]) == ("valid", ticket.payload.hex())


def test_a_symbol_that_is_no_ticket_is_passed_over(ticket):
    page = Image.new("L", (800, 420), "white")
    page.paste(clean(ticket.symbol), (10, 10))
    page.paste(clean(make_symbol(b"https://example.org/\x1b[2J", "qr")), (500, 10))
    done = inspect(saved(page))
    assert [each.reading.payload for each in done.barcodes] == [ticket.payload]
    assert "https://example.org/\\u001b" in done.findings[0].message


def huge_png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = struct.pack(">IIBBBBB", 12_000, 12_000, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", b"")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"Dear passenger,\nhere is your ticket.", "holds no ticket barcode"),
        (b"23 55 54 30 32 39 39 39 30 5", "a byte takes two"),
        (b"format = 1\n", "is a design"),
        (b"\0\0\0\x18ftypheic", "HEIC"),
        (b"%PDF-1.7\nnothing", "damaged PDF"),
        (b"\x89PNG\r\n\x1a\nnothing", "damaged PNG"),
        (huge_png(), "120 megapixels"),
        (saved(Image.new("L", (40, 1), "white")), "No Aztec, PDF417 or QR symbol"),
        (b"\x01" * 1_000_000, "at most 100000 bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cant_be_used_is_refused_with_its_cause(data, cause, tmp_path, command):
    (tmp_path / "input").write_bytes(data)
    status, said = command("inspect", tmp_path / "input")
    assert status == 2
    assert cause in said
    assert len(said.splitlines()) == 1


def test_too_many_pages_are_refused_before_any_is_drawn(ticket, monkeypatch):
    monkeypatch.setattr(limits, "PAGES", 2)
    with pytest.raises(InputError, match="3 pages, and the limit is 2"):
        scan(
            render_file(".pdf", [ticket.printed] * 3), progress=lambda *step: pytest.fail("a page was drawn")
        )


_SMALL = clean(make_symbol(b"x"), 2)


@settings(max_examples=settings().max_examples // 2)
@given(
    st.sampled_from(
        [saved(_SMALL, kind) for kind in ("PNG", "JPEG", "GIF", "PDF")] + [dump(b"#UT" * 9)]
    ).flatmap(damaged)
)
def test_a_damaged_file_gives_only_our_own_error(data):
    with pytest.MonkeyPatch.context() as patch, suppress(InputError):
        patch.setattr(limits, "PICTURE_PIXELS", 100_000)
        assert all(isinstance(found.payload, bytes) for found in scan(data))
