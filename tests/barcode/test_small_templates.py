from datetime import UTC, datetime

import pytest

from designer.barcode import formats
from designer.barcode.contract import Order
from designer.models.design.settings import Barcode
from designer.models.face.compose import compose
from designer.models.library.templates import load_template, templates
from designer.print.symbols.symbol import make_symbol
from tests.barcode.orders import write
from tests.barcode.small import errors, store


@pytest.mark.parametrize("kind", ["ssb", "ssb2", "elb", "vdv"])
def test_every_template_is_written_as_it_stands_or_told_what_would_do(kind):
    now = datetime(2027, 12, 30, 9, 15, tzinfo=UTC)
    store().make_test_key(formats.FORMATS[kind].key or "TT002")
    ring, written_ones = store().ring(), 0
    for template in templates():
        for face in compose(load_template(template.id), now)[:3]:
            written = formats.write(Order(face, Barcode(kind=kind), store()))
            if kind not in formats.kinds_for(face.layout):
                assert any("Use the barcode" in finding.message for finding in written.findings), template.id
                continue
            reading = formats.read(written.payload, ring, now.date())
            assert (errors(written), errors(reading), reading.kind) == ({}, {}, kind), template.id
            assert reading.signature == ("unsigned" if kind == "elb" else "valid")
            written_ones += 1
    assert written_ones


@pytest.mark.parametrize(
    "template", ["ticket-reservation", "reservation", "ticket", "charter", "euro-domino"]
)
def test_an_ssb_of_a_template_has_its_23_percent(template):
    """The seal's bits are chance, so a fixed pattern stands in for them."""

    def correction(**barcode):
        data = write(template, kind="ssb", **barcode).payload[:58]
        symbol = make_symbol(data + b"\x5a" * 56, "aztec", "ssb")
        return symbol.width, symbol.correction >= 0.23, len(symbol.findings)

    assert (correction(), correction(ssb_filler=False)) == ((41, True, 0), (41, False, 1))


def test_an_old_ssb_has_no_such_demand():
    symbol = make_symbol(write(kind="ssb2").payload, "aztec", "ssb2")
    assert [(each.severity, each.rule) for each in symbol.findings] == [("note", "symbol-correction")]
