"""The canvas, PDF, PNG and SVG break every line at the same word. Poppler and librsvg draw the files."""

import random
from io import BytesIO
from itertools import groupby

import pytest
from PIL import Image, ImageQt

from designer import export
from designer.models.design.brand import Brand
from designer.models.edits.brand_edits import with_brand
from tests.print.making import ink_box, output_of
from tests.ui.paging import printed, start_with

WORDS = "AVAILABLE Töpfer's office **refund** *before* Łódź Wagon-Lits either/or 1,111.11 € ilili WWW"
LEFT, TOP, WIDTH = 20, 15, 120
NEAR = 0.6  # mm; the narrowest word with its blank takes three times that


def ends(picture, left, top, scale, baselines):
    """Where the ink of each line starts and ends, in millimetres."""
    found = []
    for y in baselines:
        band = (0, y - 1.8, LEFT + WIDTH + 20, y - 0.2)
        edges = [round(origin + mm * scale) for origin, mm in zip((left, top) * 2, band, strict=True)]
        start, _, end, _ = ink_box(picture.crop(edges), below=170)
        found += [start / scale, end / scale]
    return found


@pytest.mark.parametrize("family", ["FiraGO", "Ubuntu"])
def test_every_line_starts_and_ends_at_the_same_place(user, tool, tmp_path, family):
    chosen = random.Random(1).choices
    text = "\n".join(start + " ".join(chosen(WORDS.split(), k=45)) for start in ("", "- ", "1. ", ""))
    start_with(user, {"name": "terms", "x": LEFT, "y": TOP, "width": WIDTH, "text": text})
    user.document.edit("Font", with_brand(user.document.design, Brand.checked({"fonts": {"family": family}})))
    user.keys("Ctrl+\\", "Ctrl+2", "Ctrl+0")
    user.canvas.set_zoom(1.5)
    user.canvas.show_page(0)
    user.settle()
    lines = {y: list(items) for y, items in groupby(printed(user, "terms"), lambda item: item.y)}
    assert len(lines) > 12
    for suffix in ("pdf", "png", "svg"):
        export(user.document.design, tmp_path / f"ticket.{suffix}")
    read = output_of(tool("pdftotext"), "-raw", tmp_path / "ticket.pdf", "-").decode().replace(" ", "")
    assert "\n".join("".join(item.text for item in line) for line in lines.values()).replace(" ", "") in read
    corner = user.canvas.pixels(user.canvas.sheet.pages[0][1]).topLeft()
    canvas = ImageQt.fromqimage(user.canvas.viewport().grab().toImage())
    on_canvas = ends(canvas, corner.x(), corner.y(), user.canvas.scale, lines)
    for drawn in (
        output_of(tool("pdftoppm"), "-r", 150, "-gray", tmp_path / "ticket.pdf"),
        (tmp_path / "ticket.png").read_bytes(),
        output_of(tool("rsvg-convert"), "-b", "white", "-w", 1240, tmp_path / "ticket.svg"),
    ):
        picture = Image.open(BytesIO(drawn))
        assert ends(picture, 0, 0, picture.width / 210, lines) == pytest.approx(on_canvas, abs=NEAR)
