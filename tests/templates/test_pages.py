"""The shipped page designs, with every document, and a team's own."""

import os
import re
import subprocess
from contextlib import suppress

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from designer.cli.app import run
from designer.issuing import IssuingContext
from designer.models.design.page_files import load_page
from designer.models.edits.edits import set_facts, set_options
from designer.models.face.used_facts import facts_used
from designer.models.library.design_files import write_design
from designer.models.library.issuer_profiles import apply_profile, load_profile
from designer.models.library.templates import load_template, templates
from designer.qa.worst_case.trial import worst_case
from designer.support.errors import InputError
from tests.print.frames.paging import SIX_LEGS, STATIONS, area, faults, lines, numbered_words, paged
from tests.print.making import NOW, lettering, printed, reservation

PAGES = ("classic", "journey", "international", "pocket")
DOCUMENTS = [each.id for each in templates() if each.kind == "document"]
LANGUAGES, BRANDS = ("en", "de", "fr", "it", "nl", "pl"), ("", "luna-rail", "verda")
SURNAMES = ("Mustermann", "Jansen", "Wiśniewska", "Fontaine", "Ek")
EVERY_CASE = os.environ.get("RCT2_EVERY_CASE")


def on_page(template, page, facts=None, options=None):
    return set_options(
        set_facts(load_template(template), facts or {}).design, {"page": page} | (options or {})
    )


def tried(design):
    return worst_case(design, IssuingContext(now=NOW), lambda done, total: None)


@pytest.mark.parametrize("page", PAGES)
def test_every_document_fits_one_page(page):
    cases = [(language, brand) for brand in BRANDS for language in LANGUAGES]
    for number, template in enumerate(DOCUMENTS):
        for language, brand in (
            cases if EVERY_CASE else [cases[(number + 5 * PAGES.index(page)) % len(cases)]]
        ):
            design = on_page(template, page, {"language": language})
            result = printed(apply_profile(design, load_profile(brand)) if brand else design)
            assert (faults(result), len(result.pages)) == ([], 1), (template, language, brand)


@pytest.mark.parametrize("page", PAGES)
def test_six_legs_five_travellers_and_1200_words(page, tmp_path, tool, capsys):
    facts = SIX_LEGS | {"adults": "5", "seats": "41-45", "carriers.1": "1184"}
    facts |= {f"travellers.{number}.last_name": name for number, name in enumerate(SURNAMES, 1)}
    write_design(reservation(facts).changed(conditions=numbered_words(1200)), source := tmp_path / "t.rct2")
    assert run(["export", str(source), "--page", page, "--proof", "all", "-o", str(tmp_path / "t.pdf")]) == 0
    said = capsys.readouterr()
    assert "1 proved" in said.out
    assert "[page-only]" in said.err
    read = subprocess.run(
        [tool("pdftotext"), "-raw", tmp_path / "t.pdf", "-"], capture_output=True, check=True
    )
    sheets = read.stdout.decode().split("\f")[:-1]
    text = " ".join(" ".join(sheets).split())
    assert len(sheets) > 1
    assert f"{len(sheets)}/{len(sheets)}" in sheets[-1]
    assert re.findall(r"\bw[0-9]+\b", text) == numbered_words(1200).split()
    assert [each for each in (*STATIONS[1:], *SURNAMES, "706", "6a", "6b") if each not in text] == []


@pytest.mark.parametrize("size", ["a4", "letter"])
@pytest.mark.parametrize(("page", "folds"), [("journey", 3), ("international", 3), ("pocket", 2)])
def test_the_symbol_is_50_mm_and_on_no_fold(page, folds, size):
    result = printed(on_page("ticket-return", page, options={"page.size": size}))
    (sheet,) = result.pages
    box = next(sheet.barcodes).box
    assert (faults(result), round(box.width)) == ([], 50)
    assert not box.x < sheet.width / 2 < box.right
    assert not any(box.y < sheet.height * n / folds < box.bottom for n in range(1, folds))


@pytest.mark.parametrize("size", ["a4", "letter"])
@pytest.mark.parametrize("template", ["ticket-return", "interrail", "parking"])
def test_the_pockets_front_names_the_holder(template, size):
    (sheet,) = printed(on_page(template, "pocket", options={"page.size": size})).pages
    assert area(sheet, "holder").bottom < area(sheet, "symbol").y


@pytest.mark.parametrize(
    ("template", "statement"),
    [
        ("train-bound-ticket", "Only on the stated trains"),
        ("monthly-pass", "The whole network"),
        ("parking", "Not valid for travel"),
        ("delay-confirmation", "03.03.2027 · 08:40"),
        ("vehicle-v1", "Journey no.  4711"),
        ("supplement-2", "Valid only with a ticket"),
        ("ticket", "CIV"),
    ],
)
def test_a_page_without_the_grid_keeps_its_statements(template, statement):
    (sheet,) = printed(on_page(template, "journey")).pages
    assert any(
        statement in line for name in ("details", "main_details", "civ") for line in lines(sheet, name)
    )


def test_what_only_the_grid_needs_is_left_out():
    (sheet,) = printed(on_page("ticket", "journey", {"payment": "card"})).pages
    assert (lines(sheet, "details"), lines(sheet, "receipt")[-1]) == ([], "Paid by card")


@pytest.mark.parametrize("template", ["eurail-saver-set", "eurail-control-voucher", "ticket-round-trip"])
def test_classic_adds_nothing_to_what_the_grid_holds(template):
    frames = {item.frame for item in lettering(printed(on_page(template, "classic")).pages[0])}
    assert "conditions" in frames
    assert not frames & {"itinerary", "travellers"}


def test_the_form_offers_the_pages_facts():
    def offered(template):
        return {fact.name for fact in facts_used(on_page(template, "journey"))}

    assert {"from_platform", "vat_rate"} <= offered("ticket-reservation")
    assert "parking_location" not in offered("ticket-reservation")
    assert "from_platform" not in offered("parking")


def test_a_teams_own_page(own_home, tmp_path):
    (tmp_path / "draft.toml").write_text(
        'format = 2\nextends = "journey"\ndrop = ["receipt"]\n[[frame]]\nname = "title"\ntext = "# Summer"\n'
    )
    assert (
        run(["templates", "save", "ticket", "summer", "--page", str(tmp_path / "draft.toml"), "--as-page"])
        == 0
    )
    (tmp_path / "draft.toml").unlink()
    (sheet,) = printed(on_page("reservation", "summer")).pages
    assert (lines(sheet, "title"), lines(sheet, "receipt")) == (["Summer"], [])
    assert run(["templates", "save", "ticket", "journey", "--page", "summer", "--as-page"]) == 2


@pytest.mark.parametrize(
    "text",
    [
        'picture_files = { a = "../a.png" }',
        'extends = "none"',
        'extends = "journey"\ndrop = ["none"]',
        'extends = "journey"\nframe = [1]',
        'extends = "journey"\ndrop = "title"',
        'frame = [{ name = "a", widht = 3 }]',
    ],
)
def test_a_bad_page_file_is_named(text, tmp_path):
    (tmp_path / "bad.toml").write_text(f"format = 2\n{text}\n")
    with pytest.raises(InputError, match=r"bad\.toml"):
        load_page(str(tmp_path / "bad.toml"))


any_value = st.recursive(
    st.sampled_from(("journey", "title", "stations", "a.png", "", "{", 0, -1, 1e9, True)),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(("name", "text")), inner),
    max_leaves=4,
)
any_frames = st.lists(
    st.fixed_dictionaries(
        {"name": st.sampled_from(("title", "stations", "a"))},
        optional=dict.fromkeys(("follows", "column", "versions", "crop", "when", "like"), any_value),
    ),
    max_size=2,
)


@given(
    st.fixed_dictionaries(
        {"format": st.just(2)},
        optional={"extends": st.just("journey") | any_value, "frame": any_frames | any_value}
        | dict.fromkeys(("drop", "picture_files", "pictures", "margins"), any_value),
    )
)
def test_any_page_file_opens_or_is_refused(tmp_path_factory, content):
    (path := tmp_path_factory.getbasetemp() / "any.toml").write_text(tomli_w.dumps(content))
    with suppress(InputError):
        assert printed(on_page("ticket", str(path))).pages


@pytest.mark.parametrize("page", PAGES[1:])
def test_the_worst_case_of_our_pages(page):
    for template in DOCUMENTS if EVERY_CASE else ["parking"]:
        assert [str(each) for each in tried(on_page(template, page)).findings if not each.cells] == []


def test_the_worst_case_finds_frames_that_overflow_or_collide():
    design = paged(
        {"name": "station", "text": "{destination}", "width": 25, "height": 5, "overflow": "error"},
        {"name": "german", "text": "a", "versions": {"de": "a\nb\nc"}, "y": 40, "overflow": "error"},
        {"name": "names", "text": "{names}", "y": 60},
        {"name": "below", "text": "a", "y": 71},
        {"name": "card", "text": "Card", "when": "payment=card", "y": 100},
        {"name": "tax", "text": "No tax", "when": "exchanged, !vat_amount", "y": 100},
        {"name": "cash", "text": "Cash", "when": "payment=cash, vat_amount", "y": 100},
    )
    assert faults(printed(design, None)) == []
    result = tried(design)
    assert {(each.rule, each.where, each.other) for each in result.findings} == {
        ("overflow", "station", ""),
        ("overflow", "german", ""),
        ("overflow", "names", ""),
        ("covered", "names", "below"),
        ("covered", "card", "tax"),
    }
