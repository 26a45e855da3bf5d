import pickle
from itertools import product

import pytest

from designer.models.design.grid import parse_range
from designer.models.face.compose import compose
from designer.models.library.templates import load_template
from designer.print.outputs.raster import raster, to_dots
from designer.print.page import fonts
from designer.print.page.display_list import Box, Line, Path, Rect
from designer.print.paper import pictograms
from designer.print.symbols.symbol import make_symbol
from tests.print.making import (
    LARGE,
    NOW,
    SSB,
    design_of,
    ink_box,
    lettering,
    noise,
    printed,
    reservation,
    rules,
    texts,
)

PAPERS = ["compact", "coupon", "a4"]
FULL = {"at": "A2:R71", "text": "\n".join(["X" * 70] * 18)}


def barcodes(result):
    return [(page.side, barcode) for page in result.pages for barcode in page.barcodes]


def test_a_coupon_has_ten_characters_and_six_lines_an_inch():
    page = printed(kind="coupon").pages[0]
    assert (page.width, page.height) == (203.2, 82.55)
    assert page.grid.bounds == pytest.approx((10.16, 3.175, 182.88, 76.2))
    perforation = page.grid.box(parse_range("A52"))
    assert (perforation.x, perforation.right) == pytest.approx((139.7, 142.24))
    assert page.grid.cell_at(*perforation.centre) == (0, 51)


def test_row_s_centres_nineteen_rows():
    grid = printed(reservation(options={"field8": "2"}), kind="coupon").pages[0].grid
    assert (grid.rows, grid.y) == (19, pytest.approx(82.55 - grid.bounds.bottom))


def test_compact_ends_before_the_perforation_and_has_the_symbol_on_the_stub():
    result = printed()
    [(side, barcode)] = barcodes(result)
    assert (side, result.findings, barcode.box.width) == ("front", (), pytest.approx(50))
    assert result.pages[0].grid.bounds.right < 139.7
    assert barcode.box.centre == pytest.approx((172.7, 41.3), abs=0.1)


def test_a4_has_the_symbol_above_the_grid_and_the_conditions_below():
    design = reservation().changed(conditions="TERMS\nOnly for {last_name}.")
    [page] = printed(design, kind="a4").pages
    assert next(page.barcodes).box.bottom < page.grid.y
    terms = lettering(page, "conditions")
    assert [(line.text, line.font) for line in terms] == [
        ("TERMS", fonts.fixed_font(bold=True)),
        ("Only for Mustermann.", fonts.fixed_font()),
    ]
    assert terms[0].y > page.grid.bounds.bottom
    assert [line.text for line in lettering(page, "journey")] == ["Zürich HB – Wien Hbf"]


def test_the_heading_of_a_pass_is_its_title_and_not_a_label_beside_it():
    largest = max(lettering(printed(load_template("eurail-pass"), kind="a4").pages[0]), key=lambda t: t.size)
    assert largest.text.startswith("EURAIL")


@pytest.mark.parametrize("kind", PAPERS)
def test_every_text_lies_in_the_cells_of_the_face(kind):
    page = printed(kind=kind).pages[0]
    rows = compose(reservation(), NOW)[0].rows()
    on_grid = [text for text in texts(page) if text.cells]
    assert sum(len(text.text.replace(" ", "")) for text in on_grid) == len("".join(rows).replace(" ", ""))
    for text in on_grid:
        box = page.grid.box(text.cells)
        assert rows[text.cells.row][text.cells.column : text.cells.right] == text.text
        assert box.x - 1e-6 <= text.x <= text.x + len(text.text) * text.pitch <= box.right + 1e-6
        lowered = box.height / 2 if text.cells.row == 4 else 0  # labels stand in the middle of rows E and F
        assert box.y < text.y - lowered < box.bottom


def test_the_eight_styles_all_look_different():
    looks = set()
    for bold, italic, small in product([False, True], repeat=3):
        field = {"at": "A1:A9", "text": "Rail 9", "bold": bold, "italic": italic, "small": small}
        page = printed(design_of(field), None, False, kind="coupon").pages[0]
        assert texts(page)[0].pitch == pytest.approx(25.4 / (17 if small else 10))
        looks.add(raster(page, 100).tobytes())
    assert len(looks) == 8


def test_on_a_coupon_a_large_symbol_takes_the_reverse_and_an_ssb_free_cells():
    assert [side for side, _ in barcodes(printed(kind="coupon"))] == ["reverse"]
    small = printed(design_of({"at": "A2:C71", "text": "X"}), SSB, kind="coupon")
    [(side, barcode)] = barcodes(small)
    assert (side, small.findings, barcode.box.width) == ("front", (), pytest.approx(24))


def test_the_layouts_symbol_area_is_used_and_text_under_it_is_named():
    area = [{"name": "area", "kind": "symbol", "at": "I55:N70"}]
    fields = {"at": "J50:J60", "text": "UNDERNEATH"}, {"at": "A2:A9", "text": "CLEAR"}
    result = printed(design_of(*fields, shapes=area), SSB, kind="coupon")
    box = result.pages[0].grid.box(parse_range("I55:N70"))
    assert barcodes(result)[0][1].box.centre == pytest.approx(box.centre, abs=0.1)
    assert [(finding.rule, finding.where) for finding in result.findings] == [("symbol-covers", "f1")]


def test_a_low_symbol_area_shrinks_the_symbol_with_a_warning_and_then_an_error():
    def result(at):
        design = design_of(shapes=[{"name": "area", "kind": "symbol", "at": at}])
        return printed(design, SSB, kind="coupon", symbol_side="front")

    assert rules(result("I55:M70")) == [("warning", "symbol-size")]
    assert rules(result("I55:K70")) == [("error", "symbol-module")]


def test_a_reverse_on_a_one_sided_printer_is_an_error_with_ways_out():
    [finding] = printed(design_of(FULL), SSB, kind="coupon", duplex=False).findings
    assert (finding.severity, finding.rule, finding.fix.value) == ("error", "reverse-one-sided", "compact")
    assert rules(printed(design_of(reverse="Notes"), duplex=False)) == [("error", "reverse-one-sided")]
    assert rules(printed(design_of(FULL), kind="coupon", symbol_side="front")) == [("error", "symbol-covers")]


def test_a_module_under_15_mil_is_an_error():
    assert rules(printed(symbol=make_symbol(noise(1900)))) == [("error", "symbol-module")]
    assert rules(printed(symbol=make_symbol(noise(1900)), kind="a4")) == []
    assert rules(printed(symbol_size=30)) == [("error", "symbol-module")]


def test_origin_pitch_and_symbol_place_are_settings_and_are_checked():
    page = printed(grid_left=6, grid_top=2, pitch=1.8, symbol_left=148, symbol_top=5).pages[0]
    assert page.grid[:3] == (6, 2, 1.8)
    assert next(page.barcodes).box[:2] == pytest.approx((148, 5), abs=0.05)
    assert ("error", "off-paper") in rules(printed(symbol_left=190))
    assert ("error", "off-paper") in rules(printed(grid_top=30))
    assert ("error", "symbol-covers") in rules(printed(pitch=2.54))


@pytest.mark.parametrize(("kind", "symbol"), list(product(PAPERS, [LARGE, SSB])))
def test_the_specimen_mark_is_on_every_side_and_clear_of_the_symbol(kind, symbol):
    design = design_of({"at": "A2:A9", "text": "X"})
    for page in printed(design, symbol, kind=kind).pages:
        mark = raster(page.keeping(lambda item: item.layer == "mark"), 50)
        assert ink_box(mark, 250)
        for barcode in page.barcodes:
            box = barcode.box
            assert not ink_box(
                mark.crop([to_dots(edge, 50) for edge in (*box[:2], box.right, box.bottom)]), 255
            )
    assert all(item.layer != "mark" for page in printed(design, symbol, False).pages for item in page.items)


def test_preprinted_stock_gets_the_data_alone():
    page = printed(reservation(options={"stock": "preprinted"}), kind="coupon", background=True).pages[0]
    assert {item.layer for item in page.items} == {"data", "mark"}
    words = [text.text for text in texts(page)]
    assert ("ZÜRICH HB" in words, "FROM" in words, "00000000001" in words) == (True, False, False)


def test_outlines_can_be_left_out():
    def outlines(**paper):
        items = printed(kind="coupon", **paper).pages[0].items
        return [item for item in items if isinstance(item, Rect | Line)]

    assert outlines()
    assert not outlines(outlines=False)


def test_prose_that_is_too_long_is_an_error_and_is_not_cut():
    result = printed(design_of(reverse="word " * 1000 + "x" * 300))
    assert [(finding.rule, finding.where) for finding in result.findings] == [("overflow", "reverse")]
    assert "".join(text.text for text in texts(result.pages[1], "reverse")).count("x") == 300


def test_a_missing_glyph_names_the_field():
    [finding] = printed(reservation({"to_name": "東京"})).findings
    assert (finding.severity, finding.rule, finding.where) == ("error", "missing-glyph", "to")
    assert "U+6771" in finding.message
    assert printed(reservation({"from_name": "Łódź Kaliska", "to_name": "Αθήνα София"})).findings == ()
    assert fonts.missing("תל 😀") == "תל😀"


@pytest.mark.parametrize(("bold", "italic"), list(product([False, True], repeat=2)))
def test_every_character_that_passes_the_check_is_in_the_font(bold, italic):
    passed = {chr(code) for code in range(0x2100) if not fonts.missing(chr(code), bold, italic)}
    assert len(passed) > 600
    assert passed <= set(fonts.fixed_font(bold, italic).widths)


def test_pictograms_replace_labels_and_stay_in_their_room():
    page = printed(reservation(options={"labels": "pictograms"})).pages[0]
    assert {"date", "time", "train"} <= {item.name for item in page.items if isinstance(item, Path)}
    assert "DATE" not in [text.text for text in texts(page)]
    for name in pictograms.names():
        paths = pictograms.pictogram(name, Box(10, 10, 20, 10))
        left, top, right, bottom = ink_box(raster(type(page)(40, 30, paths), 254))
        assert 99 <= left < right <= 301, name
        assert 99 <= top < bottom <= 201, name


def test_an_unknown_pictogram_or_picture_is_a_finding():
    shapes = [
        {"name": "bike", "kind": "pictogram", "pictogram": "bicykle", "at": "A1:B4"},
        {"name": "brand", "kind": "logo", "at": "C1:D9"},
    ]
    bike, brand = printed(design_of(shapes=shapes)).findings
    assert (bike.where, brand.where) == ("bike", "brand")
    assert 'Did you mean "bicycle"?' in bike.message


def test_a_printer_offset_moves_everything():
    page = printed(reservation(options={"labels": "pictograms"})).pages[0]
    before, after = (ink_box(raster(each, 508), 200) for each in (page, page.moved(1.5, -0.5)))
    assert (after[0] - before[0], after[2] - before[2]) == pytest.approx((30, 30), abs=1)
    assert page.moved(1.5, -0.5).grid.y == page.grid.y - 0.5
    assert all(item.moved(1.5, -0.5) != item for item in page.items)


def test_tickets_of_one_design_share_their_artwork_and_pages_pickle():
    design = reservation()
    first, second = (printed(design.model_copy(update={"facts": design.facts | {"price": n}})) for n in "12")
    assert first.pages[0].artwork is second.pages[0].artwork
    assert pickle.loads(pickle.dumps(first.pages)) == first.pages != second.pages
