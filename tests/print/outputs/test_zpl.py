import re
from contextlib import suppress
from io import BytesIO

import pytest
import zplkit
import zxingcpp
from hypothesis import given
from PIL import Image, ImageChops

from designer.models.library.templates import templates
from designer.print.outputs import zpl
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import generic, load_profile
from designer.print.outputs.raster import raster
from designer.print.outputs.registry import OUTPUTS, render_file
from designer.print.page.display_list import Box, Page, Rect
from designer.print.page.printed import Printed
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.making import scan
from tests.print.outputs.atb.streams import found, specimen, stream_of, tickets_of

SMALL = Printed((Page(8, 4, (Rect(Box(1, 1, 3, 2)),)),))


def rendered(stream):
    """By someone else's renderer."""
    return [Image.open(BytesIO(label.png())).convert("L") for label in zplkit.render(stream).labels]


@pytest.mark.parametrize("template", [template.id for template in templates()])
def test_every_template_is_the_pdfs_raster_and_scans(template):
    ticket = specimen(template)[0]
    labels = rendered(stream_of([ticket], generic("zpl"), ".zpl"))
    front = raster(ticket.printed.pages[0], 203, mono=True).convert("L")
    assert ImageChops.difference(labels[0].rotate(90, expand=True), front).getbbox() is None
    assert scan(labels[0]) == [ticket.payload] * bool(ticket.payload)


@pytest.mark.parametrize(
    "name, size, dots", [("zpl", (660, 1624), 5), ("zpl-300", (975, 2400), 7), ("zpl-600", (1950, 4800), 14)]
)
def test_a_module_is_whole_dots_and_the_real_size_is_reported(name, size, dots):
    (ticket,), profile = tickets_of(settings={"barcode.kind": "tlb"}), load_profile(name)
    part = OUTPUTS[".zpl"].render(ticket.printed, OutputOptions(printer=profile))
    (label,) = rendered(part.content)
    (code,) = zxingcpp.read_barcodes(label, zxingcpp.BarcodeFormat.Aztec)
    side = abs(code.position.top_left.x - code.position.bottom_right.x)
    assert (label.size, code.bytes, side) == (size, ticket.payload, pytest.approx(87 * dots, abs=2))
    assert f"{87 * dots * 25.4 / profile.dpi:.1f} mm" in part.findings[0].message


def test_users_text_never_reaches_the_commands():
    stream = stream_of(tickets_of(from_name="^XZ~JR^XA"), generic("zpl"), ".zpl")
    assert set(re.findall(rb"[~^][A-Z]{2}", stream)) == {
        b"^" + name for name in b"XA PW LL LH LS PO PM LR FO GF FS XZ".split()
    }
    assert stream.count(b"^XZ") == 1


@pytest.mark.parametrize("options", [{"compression": "none"}, {"rotation": 270}, {"rotation": 0}])
def test_rotation_and_compression_come_from_the_profile(options):
    stream = render_file(".zpl", [SMALL], OutputOptions(printer=generic("zpl").changed(zpl=options)))
    expected = raster(SMALL.pages[0], 203, mono=True).rotate(-options.get("rotation", 90), expand=True)
    assert rendered(stream)[0].tobytes() == expected.convert("L").tobytes()
    assert zpl.picture_of(*zpl.labels([stream])).tobytes() == expected.tobytes()
    assert (b":Z64:" in stream) == ("rotation" in options)


def test_a4_and_a_reverse_are_errors():
    assert found(tickets_of(settings={"paper.kind": "a4"})[0], generic("zpl"), ".zpl") == [
        ("printer-paper", "paper")
    ]
    assert found(tickets_of(settings={"paper.kind": "coupon"})[0], generic("zpl"), ".zpl") == [
        ("reverse-one-sided", "symbol")
    ]


@given(damaged(render_file(".zpl", [SMALL])))
def test_a_damaged_file_raises_only_our_errors(stream):
    with suppress(InputError):
        assert all(zpl.picture_of(label).mode == "1" for label in zpl.labels([stream[:20], stream[20:]]))
