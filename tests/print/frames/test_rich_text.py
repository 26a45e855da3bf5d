"""A frame's markup, placeholders and line breaks."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.models.design.page import Frame
from designer.models.design.texts.markup import parse_line
from designer.support import limits
from designer.support.errors import InputError
from tests.print.frames.paging import area, faults, laid_out, lines, numbered_words
from tests.print.making import lettering

MARKS = (
    "*",
    "**",
    "***",
    "[",
    "]",
    "(",
    ")",
    "](https://a.org)",
    "# ",
    "### ",
    "- ",
    "  - ",
    "1. ",
    "\\",
    " · ",
)
VALUES = ("{name}", "{via}", "{?{via} ?}", "{?{coach}?}", "{@page_total}", "{conditions}", "{price:tied}")
markup = st.lists(st.sampled_from((*MARKS, *VALUES, " ", "\n", "ab", "Wort-Teil", "ß", "W" * 40))).map(
    "".join
)


def said(text, **more):
    return lines(laid_out({"text": text}, **more).pages[0])


@pytest.mark.parametrize(
    ("line", "stretches"),
    [
        ("a **b** *c*", [("a ", False, False), ("b", True, False), (" ", False, False), ("c", False, True)]),
        ("***a***", [("a", True, True)]),
        ("**a *b***", [("a ", True, False), ("b", True, True)]),
        ("2 * 3 * 4", [("2 * 3 * 4", False, False)]),
        ("**open", [("**open", False, False)]),
        (r"\*a\*", [("*a*", False, False)]),
    ],
)
def test_stars(line, stretches):
    assert [each[:3] for each in parse_line(line).stretches] == stretches


def test_headings_lists_and_links():
    text = "# Title\n- one\n  - inner\n2. two\n[site](https://a.org/{last_name}) [x](javascript:y)"
    page = laid_out({"text": text}, facts={"last_name": "A/B"}).pages[0]
    items = {item.text: item for item in lettering(page)}
    assert items["Title"].size == pytest.approx(20 * 25.4 / 72)
    assert items["inner"].x > items["one"].x > items["Title"].x
    assert [(item.text, item.link) for item in items.values() if item.link] == [
        ("site", "https://a.org/A%2FB")
    ]
    assert lines(page)[3:] == ["2.two", "site [x](javascript:y)"]


def test_a_value_is_never_markup():
    assert said("{remark}", facts={"remark": "# **a** [b](https://c.org)"}) == ["# **a** [b](https://c.org)"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{coach} · {via} · {seats}", ["23 · 45"]),
        ("{@page_via} {via}\nend", ["end"]),
        ("## Route\n{via}\n## Seat\n{seats}", ["Seat", "45"]),
        ("## Terms\n{via}\n### First\nwords", ["Terms", "First", "words"]),
    ],
)
def test_what_has_no_value_goes(text, expected):
    assert said(text) == expected


def test_a_dropped_optional_line_leaves_no_gap():
    one, other = (lettering(laid_out({"text": text}).pages[0]) for text in ("a\n{?{via}?}\nb", "a\nb"))
    assert [item.y for item in one] == [item.y for item in other]


def test_a_version_for_each_language():
    frame = {"text": "Welcome", "versions": {"de": "Willkommen"}}
    found = [lines(laid_out(frame, facts={"language": each}).pages[0]) for each in ("de", "fr")]
    assert found == [["Willkommen"], ["Welcome"]]


def test_an_unknown_fact_names_its_frame():
    assert faults(laid_out({"text": "{nmae}"}, {"text": "a", "when": "vai", "y": 50})) == [
        ("unknown-fact", "f1"),
        ("unknown-fact", "f2"),
    ]


def test_shrink_grow_and_error():
    frame = {"text": numbered_words(60), "height": 10}
    shrunk, grown, fixed = (laid_out(frame | {"overflow": each}) for each in ("shrink", "grow", "error"))
    assert (faults(shrunk), faults(grown), faults(fixed)) == ([], [], [("overflow", "f1")])
    assert area(shrunk.pages[0], "f1").height == 10 < area(grown.pages[0], "f1").height
    assert max(item.box.bottom for item in lettering(shrunk.pages[0])) <= 30
    assert faults(laid_out(frame | {"overflow": "shrink", "height": 2})) == [("overflow", "f1")]


def test_the_limit_of_a_text():
    with pytest.raises(InputError, match=r"50,?000"):
        Frame.checked({"name": "a", "text": "a" * (limits.FRAME_CHARACTERS + 1)})
    with pytest.raises(InputError, match="50,000"):
        laid_out({"text": "{remark}" * 10}, facts={"remark": "a" * 9000})


@given(st.text("*[]()#-\\ ab1.", max_size=60))
def test_any_line_keeps_its_letters(line):
    block = parse_line(line)
    assert [each for stretch in block.stretches for each in stretch.text if each in "ab"] == [
        each for each in line if each in "ab"
    ]


@given(markup, st.integers(12, 150), st.sampled_from(("left", "centre", "right")), st.integers(1, 3))
def test_any_text_stays_in_its_frame_and_loses_no_letter(text, width, align, columns):
    frame = {"text": text, "align": align, "overflow": "flow", "heading_size": 9}
    result = laid_out(frame | {"width": (width + 6) * columns / 3 + 16 * columns, "text_columns": columns})
    wide = laid_out(frame | {"width": 180})
    for page in result.pages:
        for item in lettering(page):
            box = area(page, "f1").grown(0.01)
            assert box.x <= item.x <= item.box.right <= box.right
            assert box.y < item.y < box.bottom
    narrow_text, wide_text = (
        "".join(item.text for page in each.pages for item in lettering(page)).replace(" ", "")
        for each in (result, wide)
    )
    assert narrow_text == wide_text
