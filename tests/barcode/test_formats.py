"""The table of kinds: every template in every kind, and telling the kinds apart."""

import random
from dataclasses import replace
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode import formats
from designer.barcode.keys import KeyRing
from designer.models.design.settings import BarcodeKind
from designer.models.library.templates import templates
from tests.barcode.orders import order_of, read, said, write

READ_AS = {"tlb+fcb": "ut", "tlb": "ut", "fcb": "ut"}


def test_the_table_has_every_kind():
    assert tuple(formats.FORMATS) == get_args(BarcodeKind)


@pytest.mark.parametrize("template", [template.id for template in templates()])
def test_a_template_is_written_in_each_kind_or_says_which_would_do(template):
    order = order_of(template)
    suited = formats.kinds_for(order.face.layout)
    for kind, each in formats.FORMATS.items():
        for version in ("3", "2", "1.3") if each.has_flex else ("3",) * (kind != "none"):
            written = formats.write(
                replace(order, barcode=order.barcode.changed(kind=kind, fcb_version=version))
            )
            if kind not in suited:
                assert f"Use the barcode {suited[0]}" in said(written), kind
                continue
            reading = read(written.payload)
            assert (said(written, "error"), said(reading, "error")) == ("", ""), (kind, version)
            assert reading.kind == READ_AS.get(kind, kind)
            assert reading.signature == ("unsigned" if kind == "elb" else "valid")
            assert reading.flex_version == (version if each.has_flex else "")


@pytest.mark.parametrize(
    ("template", "small"),
    [
        ("ticket-reservation", ("ssb", "ssb2", "elb")),
        ("reservation", ("ssb", "ssb2")),
        ("supplement-2", ("ssb", "ssb2")),
        ("interrail", ("ssb", "ssb2")),
        ("upgrade", ()),
        ("change-of-itinerary", ()),
        ("vehicle-v1", ()),
    ],
)
def test_kinds_follow_the_table_of_chapter_6(template, small):
    assert formats.kinds_for(order_of(template).face.layout) == ("tlb+fcb", "tlb", "fcb", "dosipas", *small)


@pytest.mark.parametrize("kind", ["tlb+fcb", "dosipas"])
def test_equal_input_gives_equal_bytes(kind):
    assert write(kind=kind, level2=True).payload == write(kind=kind, level2=True).payload


@pytest.mark.parametrize("version", ["3", "2", "1.3"])
def test_bare_fcb_tells_its_version_and_its_damage(version):
    data = write("ticket", kind="fcb", fcb_version=version).records[1].data
    whole, cut = read(data), read(data[:-30])
    assert (whole.kind, whole.flex_version, whole.provider, said(whole)) == ("fcb", version, "9990", "")
    assert (cut.facts["last_name"], "is cut off" in said(cut, "error")) == ("Mustermann", True)


def test_other_codes_are_not_taken_for_fcb():
    chance = random.Random(3)
    others = [b"", b"https://example.org/ticket?id=1", b"4006381333931", b"M1DOE/JANE EABC123 ZRHVIELX 1574"]
    assert [formats.read(each, KeyRing()) for each in others] == [None] * len(others)
    readings = (formats.read(chance.randbytes(chance.randrange(20, 300)), KeyRing()) for _ in range(500))
    assert not {reading.kind for reading in readings if reading} & {"fcb", "fdc1", "dosipas"}


@given(
    st.sampled_from([b"", b"#UT", b"#UT01", b"U_TLAY01", b"U_FLEX030020", b"UIC:B45:"]),
    st.binary(max_size=200),
)
def test_any_bytes_give_a_reading_or_none(start, rest):
    reading = formats.read(start + rest, KeyRing())
    assert reading is None or reading.signature != "valid"


def test_what_a_kind_has_no_place_for_is_reported():
    assert "no place for the overrides" in said(
        write(facts={"flex.issuingDetail.issuedOnLine": "1"}, kind="tlb")
    )
    assert "no place for the carrier's records" in said(
        write(kind="ssb", records=[{"id": "9990XY", "text": "x"}])
    )
