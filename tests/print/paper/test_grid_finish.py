"""How the grid's text stands to its rules, bands and boxes."""

from io import BytesIO
from itertools import product

import pytest
from PIL import Image, ImageChops, ImageFilter

from designer.models.design.grid import parse_range
from designer.models.library.templates import templates
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Box, Line, Rect, Text
from tests import faces
from tests.print.making import design_of, output_of, printed, texts

DOCUMENTS = [each.id for each in templates() if each.kind == "document"]
FIVE_NAMES = {"adults": 5, "children": 0} | {
    f"travellers.{number}.{fact}": "Wolfeschlegel"[:length]
    for number in range(2, 6)
    for fact, length in (("last_name", 13), ("first_name", 2), ("passport", 12))
}


def front(template, kind="compact", **facts):
    return printed(faces.design_of(template, **facts), None, False, kind=kind).pages[0]


def rules_of(page):
    """Each straight stroke as a box of its weight."""
    for item in page.items:
        if isinstance(item, Line):
            yield Box(item.x1, item.y1, item.x2 - item.x1, item.y2 - item.y1).grown(item.weight / 2)
        elif isinstance(item, Rect) and item.stroke:
            x, y, width, height = item.box
            edges = (
                (x, y, width, 0),
                (x, y + height, width, 0),
                (x, y, 0, height),
                (x + width, y, 0, height),
            )
            yield from (Box(*edge).grown(item.weight / 2) for edge in edges)


def cut_by_rules(page):
    """The letters, each as the box of a capital, that a rule touches."""
    rules = list(rules_of(page))
    for text in texts(page):
        line = Box(text.x, text.y - 0.7 * text.size, len(text.text) * text.pitch, 0.7 * text.size)
        for rule, (index, letter) in product(filter(line.overlaps, rules), enumerate(text.text)):
            cell = line._replace(x=text.x + (index + 0.1) * text.pitch, width=0.8 * text.pitch)
            if letter != " " and cell.overlaps(rule):
                yield text.field, letter


@pytest.mark.parametrize("template", DOCUMENTS)
def test_no_rule_cuts_a_text(template):
    for kind, language in (("compact", "de"), ("compact", "pl"), ("coupon", "fr")):
        assert not list(cut_by_rules(front(template, kind, language=language)))


def test_the_eurail_vouchers_five_names_stand_in_one_outline():
    page = front("eurail-control-voucher", **FIVE_NAMES)
    assert len(texts(page, "other_names")) == 4 and not list(cut_by_rules(page))
    names = page.grid.box(parse_range("I2:O51")).grown(-0.3)
    assert not any(map(names.overlaps, rules_of(page)))


@pytest.mark.parametrize("family", ["", "FiraGO", "Noto Sans", "Ubuntu", "Space Mono"])
def test_accents_and_tails_keep_clear_of_the_rules_around_their_row(family, tool, tmp_path):
    lines = product(("ÄÖÜ ÅÉŠŐŻ", "ÇĄ gjpqy,;", "BRAȘOV", "Ș Å"), (False, True))
    fields = [
        {"at": f"{row}2:{row}12", "text": text, "bold": bold}
        for row, (text, bold) in zip("ABCDEFGH", lines, strict=True)
    ]
    shapes = [{"name": f"box{row}", "at": field["at"]} for row, field in enumerate(fields)]
    design = design_of(*fields, shapes=shapes, brand={"fonts": {"family": family}})

    def ink(kinds):
        coupon = printed(design, None, False)
        coupon = type(coupon)((coupon.pages[0].keeping(lambda item: isinstance(item, kinds)),))
        (path := tmp_path / "ink.pdf").write_bytes(render_file(".pdf", [coupon], OutputOptions()))
        picture = output_of(tool("pdftoppm"), "-r", 600, "-W", 700, "-H", 950, "-gray", path)
        return Image.open(BytesIO(picture)).point(lambda level: 255 * (level < 128))

    letters, rules = ink(Text), ink(Rect).filter(ImageFilter.MaxFilter(3))
    assert letters.getbbox() and rules.getbbox() and not ImageChops.multiply(letters, rules).getbbox()


@pytest.mark.parametrize(
    ("template", "days", "least"),
    [
        ("euro-domino", 5, 9),
        ("euro-domino", 10, 7),
        ("eurail-pass", 5, 9),
        ("eurail-pass", 8, 7),
        ("eurail-pass", 10, 5.5),
        ("eurail-pass", 15, 3.6),  # 918-2 2.15.1.1 leaves three columns for each
    ],
)
def test_day_boxes_are_as_wide_as_the_clause_has_room_for(template, days, least):
    page = front(template, travel_days=days)
    rows = page.grid.box(parse_range("K2:L71")).grown(0.01)
    boxes = [
        item.box
        for item in page.items
        if isinstance(item, Rect) and item.box.y > rows.y < rows.bottom > item.box.bottom
    ]
    assert len(boxes) == 2 * days and min(box.width for box in boxes) > least
    assert (
        not list(cut_by_rules(page))
        and not faces.face_of(faces.design_of(template, travel_days=days)).findings
    )


def test_each_day_of_a_euro_domino_has_its_number_over_its_box():
    rows = faces.face_of(faces.design_of("euro-domino", travel_days=10)).rows()
    assert rows[9][17:].split() == [f"{day}." for day in range(1, 11)]
    assert [rows[9].index(f"{day}.") for day in range(1, 11)] == list(range(17, 67, 5))
    assert rows[10][17:] == "/".join(["...."] * 10)


@pytest.mark.parametrize("template", DOCUMENTS)
def test_labels_stand_in_the_middle_of_their_band(template):
    page = front(template, language="de")
    middle = page.grid.box(parse_range("E2:F71")).centre[1]
    for label in texts(page):
        if label.layer == "preprinted" and label.cells.row in (4, 5):
            assert label.y - 0.35 * label.size == pytest.approx(middle, abs=0.2), label.field


@pytest.mark.parametrize("kind", ["compact", "coupon"])
@pytest.mark.parametrize("language", ["en", "de", "fr", "it", "nl", "pl"])
def test_labels_stand_over_their_values(kind, language):
    page = front("ticket-reservation", kind, language=language)
    placed = {text.field: text for text in texts(page)}
    for name in ("departure_date", "departure_time", "from", "to", "arrival_date", "arrival_time"):
        assert placed[f"{name}_label"].x == pytest.approx(placed[name].x)
    label, value = (
        text.x + len(text.text) * text.pitch / 2 for text in (placed["class_label"], placed["class"])
    )
    assert label == pytest.approx(value)
