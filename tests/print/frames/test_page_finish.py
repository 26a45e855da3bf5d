"""What a designer looks for on the shipped pages, with data that isn't the templates'."""

import pytest

from designer.models.design.brand import Brand
from designer.models.design.page_files import page_in_use
from designer.models.design.texts.wording import shipped_words
from designer.models.edits.edits import set_facts, set_options
from designer.models.library.templates import load_template
from designer.print.frames.letter_case import in_small_letters
from designer.print.outputs.raster import whole_dots
from designer.print.page.display_list import BLACK, Line
from designer.support.remedies import Remedy
from designer.support.text import capitals
from tests.print.frames.paging import faults, laid_out, lines
from tests.print.making import LARGE, lettering, printed

LONG = "Frankfurt (Main) Flughafen Fernbahnhof"


def on_page(template, page="journey", options=(), **facts):
    return set_facts(set_options(load_template(template), {"page": page, **dict(options)}), facts).design


def text_of(design, frame=None):
    return "\n".join(lines(printed(design, LARGE).pages[0], frame)).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("language", "details", "fare"),
    [
        ("en", "Non smoking open coach · 1 window", "Standard fare"),
        ("de", "Nichtraucher Großraumwagen · 1 Fenster", "Normalpreis"),
    ],
)
def test_a_page_prints_wording_in_small_letters(language, details, fare):
    design = on_page("ticket-reservation", language=language, **{"tariffs.1.name": "@standard_fare"})
    assert details in text_of(design, "details") and fare in text_of(design, "receipt")


def test_typed_capitals_stay_on_a_page():
    design = on_page("ticket-reservation", last_name="DAY", to_name="VIA", **{"tariffs.1.name": "GO SAVER"})
    text = text_of(design.changed(wording={"en": {"open_coach": "LUNA LOUNGE"}}))
    assert all(typed in text for typed in ("DAY", "VIA", "GO SAVER", "Non smoking LUNA LOUNGE"))


def test_a_word_takes_a_capital_where_a_sentence_starts():
    [page] = laid_out(
        {"text": "**{@seat}** 4, {@window} · {@vat_included}\n{@supplement_terms}", "width": 170}
    ).pages
    assert lines(page) == ["Seat 4, window · Incl. VAT", "Valid for one journey by ICE. No seat is reserved."]


@pytest.mark.parametrize("language", ["en", "de", "fr", "it", "nl", "pl"])
def test_small_letters_change_nothing_but_the_case(language):
    for key, forms in shipped_words(language).items():
        for form in (forms,) if isinstance(forms, str) else forms:
            if form.isupper() and not key.startswith("page_"):
                assert capitals(in_small_letters(form, [language])) == form


@pytest.mark.parametrize("page", ["journey", "international", "pocket"])
def test_a_railcard_shows_no_journey_though_its_row_has_stations(page):
    assert "Redbridge" not in text_of(on_page("railcard", page, from_name="Redbridge", to_name="Blanzy"))


def test_a_wide_font_parts_neither_a_total_nor_a_day_from_its_time():
    design = on_page("ticket-reservation", "pocket", price="1234567.20", departure="2027-04-14 09:10")
    design = design.changed(brand=Brand.checked({"fonts": {"family": "Space Mono"}}))
    assert "EUR 1234567.20" in text_of(design, "receipt") and "14.04 09:10" in text_of(design, "itinerary")


def test_a_grid_that_only_the_barcode_holds_says_why_it_must_fit():
    found = printed(on_page("ticket-reservation", to_name=LONG), LARGE).face.findings
    [overflow] = [each for each in found if each.rule == "overflow"]
    assert "U_TLAY" in overflow.message and overflow.message.remedy is Remedy.FIT


@pytest.mark.parametrize(("page", "overflows"), [("journey", False), ("international", True)])
def test_a_grid_that_nobody_sees_need_not_fit(page, overflows):
    design = on_page("ticket-reservation", page, {"barcode.kind": "fcb"}, to_name=LONG)
    assert (("overflow", "to") in faults(printed(design, LARGE).face)) == overflows
    assert overflows or LONG in text_of(design)


@pytest.mark.parametrize("page", ["journey", "international", "pocket"])
def test_a_raster_keeps_the_symbol_within_the_margins(page):
    design = on_page("ticket", page)
    [barcode], (left, _, right, _) = printed(design, LARGE).pages[0].barcodes, page_in_use(design).margins
    for dpi in (110, 150, 203, 300):
        box, slack = whole_dots(barcode, dpi).box, 0.1 + 25.4 / dpi
        assert left - slack < box.x and box.right < 210 - right + slack


def test_wording_that_format_1_saved_has_small_letters_too():
    design = on_page("ticket-reservation", language="de").changed(wording={"de": {"open_coach": "GROSSRAUM"}})
    assert "Nichtraucher Großraum ·" in text_of(design, "details")


def test_the_classic_page_keeps_its_rule_without_a_brand():
    [page] = printed(on_page("ticket", "classic"), LARGE).pages
    assert [item.stroke for item in page.own if isinstance(item, Line) and item.weight == 0.5] == [BLACK]


def test_a_coarse_raster_takes_the_margin_before_it_leaves_a_module_one_dot():
    [barcode] = printed(on_page("ticket"), LARGE).pages[0].barcodes
    assert whole_dots(barcode, 2 * barcode.symbol.width * 25.4 / (barcode.room.width - 0.2)).module == 2


@pytest.mark.parametrize("page", ["journey", "pocket"])
def test_a_long_title_in_a_wide_font_stays_legible_and_clear_of_the_civ_mark(page):
    design = on_page("vehicle-v1", page, language="de")
    design = design.changed(brand=Brand.checked({"fonts": {"family": "Space Mono"}}))
    [sheet] = printed(
        design.changed(wording={"de": {"vehicle_coupon": "FAHRZEUG " * 3 + "SCHEIN"}}), LARGE
    ).pages
    [civ], title = lettering(sheet, "civ"), lettering(sheet, "title")
    assert not any(each.box.overlaps(civ.box) for each in title)
    assert min(each.size for each in title) > 7 * 25.4 / 72


def test_the_pocket_page_names_the_train_and_keeps_the_places_on_one_line():
    text = text_of(on_page("ticket-reservation-berth", "pocket"), "itinerary")
    assert "Train EN 295\nCoach 109 · Seat 41 45" in text
    assert "Train" not in text_of(on_page("ticket", "pocket"), "itinerary")
