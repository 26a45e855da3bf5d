from datetime import UTC, datetime

import pytest

from designer.barcode import formats
from designer.barcode.contract import Order
from designer.models.design.settings import Barcode
from designer.models.face.compose import compose
from designer.models.library.templates import load_template, templates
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
