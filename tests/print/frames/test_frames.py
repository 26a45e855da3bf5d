"""Frames of each kind, and how they follow one another and run on."""

from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from designer.models.design.page import PageDesign
from designer.models.edits.page_edits import with_page
from designer.print.outputs.raster import raster
from designer.support.errors import InputError
from tests.print.frames.paging import SIX_LEGS, area, faults, laid_out, lines, numbered_words, paged
from tests.print.making import lettering, printed, reservation, scan

LEGS = {
    "kind": "table",
    "over": "legs",
    "overflow": "flow",
    "column": [
        {"head": "Station", "text": "{legs.*.from_name}", "below": "{legs.*.to_name}"},
        {"head": "Route", "text": "{legs.*.via}"},
        {"head": "Platform", "text": "{legs.*.from_platform}", "below": "{legs.*.to_platform}"},
    ],
}
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def red_and_blue():
    picture, data = Image.new("RGB", (200, 100), RED), BytesIO()
    picture.paste(BLUE, (100, 0, 200, 100))
    picture.save(data, "PNG")
    return data.getvalue()


def colours_at(design, *points):
    page = printed(design.changed(pictures={"p": red_and_blue()}), None, specimen=False).pages[0]
    picture = raster(page, 50.8).convert("RGB")
    return [picture.getpixel((2 * x, 2 * y)) for x, y in points]


def test_a_table_repeats_its_head_and_keeps_each_leg_whole():
    first, second = laid_out(LEGS | {"y": 245}, facts=SIX_LEGS).pages
    assert lines(first)[:3] == ["StationPlatform", "Amsterdam Centraal1a", "Köln Hbf1b"]
    assert (lines(second)[0], lines(second)[-1]) == ("StationPlatform", "Salerno6b")
    assert (len(lines(first)) % 2, len(lines(first)) + len(lines(second))) == (1, 14)


@pytest.mark.parametrize(
    ("price", "rate", "language", "expected"),
    [("119.00", "19", "en", "100.00 19.00 19"), ("89.90", "7.7", "de", "83,47 6,43 7,7")],
)
def test_the_price_includes_the_vat(price, rate, language, expected):
    facts = {"price": price, "vat_rate": rate, "language": language}
    assert lines(laid_out({"text": "{net_price} {vat_amount} {vat_rate}"}, facts=facts).pages[0]) == [
        expected
    ]


def test_a_follower_takes_the_place_of_a_frame_whose_condition_fails():
    frames = ({"text": "a", "when": "via", "height": 30}, {"text": "b", "follows": "f1"})
    tops = [area(laid_out(*frames, facts=facts).pages[0], "f2").y for facts in ({}, {"via": "Linz"})]
    assert tops == [20, 54]


@pytest.mark.parametrize("top", range(262, 280, 3))
def test_no_heading_is_stranded(top):
    body = numbered_words(200)
    in_one = [{"text": f"intro\n## Heading\n{body}", "y": top, "overflow": "flow"}]
    in_two = [
        {"text": "intro", "y": top, "height": 3},
        {"text": "## Heading", "follows": "f1", "height": 3},
        {"text": body, "follows": "f2", "overflow": "flow"},
    ]
    for frames in (in_one, in_two):
        assert all(lines(page)[-1] != "Heading" for page in laid_out(*frames).pages)


def test_text_runs_on_around_the_page_numbers():
    foot = {"text": "{page_number} of {page_count}", "repeat": "every", "y": 270}
    result = laid_out({"text": numbered_words(1500), "overflow": "flow"}, foot)
    assert [lines(page, "f2") for page in result.pages] == [["1 of 3"], ["2 of 3"], ["3 of 3"]]
    assert " ".join(line for page in result.pages for line in lines(page, "f1")) == numbered_words(1500)
    assert all(area(page, "f1").bottom <= 270 and page.artwork.marks for page in result.pages)


def test_a_short_text_fills_its_first_column_to_the_frames_height():
    frame = {"text": "a\nb\nc\nd", "text_columns": 2, "overflow": "flow"}
    lefts = [{item.x for item in lettering(laid_out(frame | {"height": h}).pages[0])} for h in (4, 30)]
    assert lefts == [{20, 73}, {20}]


def test_a_text_beyond_the_last_page_is_an_error():
    result = laid_out({"text": "a\n" * 4000, "overflow": "flow"})
    assert (len(result.pages), faults(result)) == (50, [("overflow", "f1")])


@pytest.mark.parametrize(
    ("frames", "rule"),
    [
        (({"text": "under"}, {"kind": "box", "fill": "#ffffff"}), "covered"),
        (({"text": "a\n" * 9}, {"text": "b", "y": 40, "x": 60}), "overflow"),
        (({"text": "a", "x": 150},), "off-paper"),
        (({"kind": "picture", "picture": "none"},), "picture"),
        (({"kind": "qr", "text": "a" * 1001, "height": 50},), "link"),
        (({"kind": "grid", "width": 60},), "frame"),
    ],
)
def test_faults_name_their_frame(frames, rule):
    assert faults(laid_out(*frames)) == [(rule, "f1")]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"fit": "contain"}, [WHITE, RED, BLUE]),
        ({"fit": "cover", "align": "centre"}, [RED, RED, BLUE]),
        ({"fit": "stretch", "crop": (0.5, 0, 0, 0)}, [BLUE, BLUE, BLUE]),
    ],
)
def test_a_pictures_fit_and_crop(given, expected):
    design = paged({"kind": "picture", "picture": "p", "height": 100} | given)
    assert colours_at(design, (30, 25), (30, 70), (110, 70)) == expected


def test_a_letterhead_prints_beneath_the_frames_and_an_underlay_never():
    box = {"kind": "box", "fill": "#ffffff"}
    assert colours_at(paged(box, letterhead="p"), (30, 25), (30, 200), (180, 200)) == [WHITE, RED, BLUE]
    assert colours_at(paged(box, underlay="p"), (30, 200)) == [WHITE]


def test_a_qr_link_scans_under_the_mark_on_a_dark_ground():
    band = {"kind": "box", "fill": "#0b2a5b", "x": 0, "y": 0, "width": 210, "height": 297}
    frame = {"kind": "qr", "text": "https://a.org/", "x": 90, "y": 133, "width": 30, "height": 30}
    assert scan(raster(laid_out(band, frame).pages[0], 150)) == [b"https://a.org/"]


def test_a_qr_link_has_its_values_quoted():
    frame = {"kind": "qr", "text": "https://a.org/?to={to_name}", "width": 30, "height": 30}
    assert scan(raster(laid_out(frame).pages[0], 150)) == [b"https://a.org/?to=Wien%20Hbf"]


def test_frames_on_the_stub_and_the_reverse():
    stub = {"name": "stub", "text": "{last_name}", "x": 146, "y": 2, "width": 50, "height": 5}
    back = {"name": "back", "text": "Thank you", "page": 2, "x": 10, "y": 10}

    def coupon(*frames):
        return printed(with_page(reservation(), PageDesign.checked({"size": "coupon", "frame": frames})))

    result = coupon(stub, back)
    assert ([lines(page) for page in result.pages], faults(result)) == ([["Mustermann"], ["Thank you"]], [])
    assert result.pages[1].side == "reverse"
    assert result.pages[1].artwork.marks
    assert ("symbol-covers", "stub") in faults(coupon(stub | {"y": 30, "x": 160, "width": 30}))


@pytest.mark.parametrize(
    "frames",
    [
        ({"follows": "f2"}, {"follows": "f1"}),
        ({"follows": "f9"},),
        ({"name": "a"}, {"name": "a"}),
        ({"repeat": "every", "overflow": "flow"},),
        ({"crop": (0.6, 0, 0.6, 0)},),
    ],
)
def test_refused_pages(frames):
    with pytest.raises(InputError):
        paged(*frames)


any_frame = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(
            ("text", "text", "table", "picture", "pictogram", "box", "line", "qr", "grid")
        ),
        "text": st.sampled_from(("", "## a", numbered_words(300), "{name}\n- {via}")),
        "overflow": st.sampled_from(("error", "shrink", "grow", "flow")),
        "picture": st.sampled_from(("p", "train")),
        "page": st.integers(1, 3),
        "text_columns": st.integers(1, 6),
        "further_columns": st.integers(0, 2),
        "over": st.sampled_from(("legs", "remainder", "")),
        "column": st.sampled_from(([], LEGS["column"], [{"timeline": True}])),
        "row": st.sampled_from(([], [{"cells": ["a"] * 5}])),
        "follows": st.booleans(),
        "gap": st.sampled_from((-40, 0, 4, 400)),
    }
    | dict.fromkeys(("x", "y"), st.sampled_from((-30, 0, 20, 280, 900)))
    | dict.fromkeys(("width", "height", "padding"), st.sampled_from((0, 0.1, 3, 60, 900)))
)


@given(st.lists(any_frame, max_size=4), st.sampled_from((40, 297)))
def test_any_frames_are_laid_out_and_marked(frames, height):
    linked = [each | {"follows": f"f{n}" if n and each["follows"] else ""} for n, each in enumerate(frames)]
    design = paged(*linked, size="own", height=height).changed(pictures={"p": red_and_blue()})
    pages = printed(design, None).pages
    assert 1 <= len(pages) <= 50
    assert all(page.artwork.marks for page in pages)
