"""An SSB or ELB on the paper `coupon`."""

import pytest

from designer.barcode.formats import kinds_for
from designer.issuing import IssuingContext, issue
from designer.models.design.grid import parse_range
from designer.models.library.templates import load_template, templates
from designer.print.outputs.raster import whole_dots
from designer.print.page.display_list import Box, Line, Rect, SymbolItem
from designer.print.paper.symbol_placement import quiet_box
from designer.print.sheets.stock import Stock
from designer.qa.judge.proof import expected_symbol
from tests.faces import NOW, design_of

SMALL = [
    (each.id, kind)
    for each in templates()
    if each.kind == "document"
    for kind in kinds_for(load_template(each.id).coupons[0].layout)
    if kind in ("ssb", "elb") and (each.id, kind) != ("group-ticket-v2", "ssb")
]


def ticket_of(template, kind="ssb", settings=None, **facts):
    settings = {"paper.kind": "coupon", "barcode.kind": kind} | (settings or {})
    return issue(design_of(template, settings, **facts), IssuingContext(now=NOW))[0]


def symbol_of(ticket):
    return next(
        (page, item) for page in ticket.printed.pages for item in page.items if isinstance(item, SymbolItem)
    )


def area_of(ticket):
    page, barcode = symbol_of(ticket)
    areas = ticket.face.layout.symbol_areas if page.side == "front" else ()
    centred = pytest.approx(barcode.box.centre, abs=0.1)
    return next((at for at in areas if page.grid.box(parse_range(at)).centre == centred), page.side)


def rules_through(page, box):
    rules = [
        Box(min(item.x1, item.x2), min(item.y1, item.y2), abs(item.x2 - item.x1), abs(item.y2 - item.y1))
        for item in page.items
        if isinstance(item, Line)
    ]
    rules += [item.box for item in page.items if isinstance(item, Rect) and item.stroke]
    return [rule for rule in rules if rule.overlaps(box)]


@pytest.mark.parametrize(("template", "kind"), SMALL)
def test_it_lies_in_an_area_of_the_layout_and_no_outline_crosses_it(template, kind):
    for language in ("en", "de", "pl"):
        ticket = ticket_of(template, kind, language=language)
        page, barcode = symbol_of(ticket)
        assert area_of(ticket) in ticket.face.layout.symbol_areas, language
        assert not rules_through(page, quiet_box(barcode))
        assert not ticket.printed.findings


def test_the_outlines_run_around_it():
    page, _ = symbol_of(ticket_of("ticket-reservation"))
    bay = page.grid.box(parse_range("L26:Q36"))
    ends = [(item.x1, item.y1, item.x2, item.y2) for item in page.items if isinstance(item, Line)]
    assert pytest.approx((bay.x, bay.y, bay.right, bay.y)) in ends


def test_text_in_the_first_area_sends_it_to_the_next_or_on_preprinted_stock_to_the_reverse():
    long = {"tariffs.1.name": "A tariff whose name runs to column 46"}
    assert area_of(ticket_of("ticket")) == "L41:Q51"
    assert area_of(ticket_of("ticket", **long)) == "A41:F51"
    assert area_of(ticket_of("ticket", settings={"stock": "preprinted"}, **long)) == "reverse"


def test_version_2_of_the_group_ticket_has_no_room_for_an_aztec_symbol():
    assert area_of(ticket_of("group-ticket-v2")) == "reverse"
    assert area_of(ticket_of("group-ticket-v2", settings={"barcode.symbol": "pdf417"})) == "O53:R71"


@pytest.mark.parametrize("kind", ["ssb", "elb"])
def test_preprinted_stock_leaves_its_place_clear(kind):
    ticket = ticket_of("ticket-reservation", kind, {"stock": "preprinted"})
    paper, box = design_of(settings={"paper.kind": "coupon"}).paper, quiet_box(symbol_of(ticket)[1])
    assert not rules_through(Stock(paper, ticket.face, symbol=ticket.symbol).coupon("1").pages[0], box)
    assert rules_through(Stock(paper, ticket.face).coupon("1").pages[0], box)


def test_a_pdf417_takes_an_area_that_suits_a_label_printer_where_there_is_one():
    ticket = ticket_of("ticket", settings={"barcode.symbol": "pdf417"})
    dots = whole_dots(symbol_of(ticket)[1], 203)
    looked_at = expected_symbol(ticket).box
    assert dots.module == 2
    assert looked_at.x < dots.box.x < dots.box.right < looked_at.right


@pytest.mark.parametrize("template", ["fip", "delay-confirmation", "station-passage"])
def test_a_small_fcb_leaves_the_room_for_a_signature(template):
    page, barcode = symbol_of(ticket_of(template, "fcb", language="it"))
    assert page.side != "front" or not barcode.box.overlaps(page.grid.box(parse_range("M53:O71")))
