"""Designs follow a changed issuer profile, and keep what they changed for themselves."""

from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given

from designer.cli.app import run
from designer.models.design.brand import Fonts
from designer.models.design.texts.wording import words_of
from designer.models.edits import arrange
from designer.models.edits.customise import set_word
from designer.models.edits.edits import set_elements, set_facts, set_options
from designer.models.edits.page_edits import with_page
from designer.models.family import sharing
from designer.models.family.updating import update
from designer.models.library.design_files import (
    design_bytes,
    parse_design,
    read_design,
    write_design,
)
from designer.models.library.issuer_profiles import IssuerProfile, apply_profile, load_profile, save_changes
from designer.models.library.templates import load_template, templates
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.page.test_logos import saved

OLD = IssuerProfile.checked(
    {
        "name": "Luna Rail",
        "logo": saved("PNG"),
        "colours": {"accent": "#0b2a5b", "gold": "#f2b632"},
        "wording": {"en": {"from": "DEPARTS", "class": "CL."}},
        "settings": {"date_style": "DD/MM"},
        "field": [
            {"name": "slogan", "at": "S30:S50", "text": "SLEEP WELL"},
            {"name": "title", "italic": True},
        ],
        "frame": [{"name": "logo", "x": 20}],
    }
)
NEW = IssuerProfile.checked(
    {
        "name": "Luna",
        "logo": saved("PNG", "navy"),
        "colours": {"accent": "#7a1020"},
        "fonts": {"family": "Ubuntu"},
        "wording": {"en": {"from": "LEAVES"}, "de": {"to": "ZIEL"}},
        "settings": {"time_style": "hh.mm"},
        "page": "journey",
        "waiver": [{"rule": "obligatory-missing", "where": "civ", "reason": "Agreed"}],
        "field": [{"name": "logo", "at": "A2:B12"}, {"name": "agency", "remove": True}],
        "shape": [{"name": "band", "at": "S2:S71", "kind": "box", "fill": "accent"}],
        "frame": [{"name": "logo", "x": 30}, {"name": "advert", "x": 14, "y": 250, "text": "Bistro"}],
    }
)
BY_HAND = b"""format = 2
logo_file = "logo.png"
page = "journey"
[colours]
accent = "#0b2a5b"
[[field]]
name = "logo"
at = "A2:B12"
[[frame]]
name = "logo"
x = 20
only = ["journey"]
"""


def stored(design):
    return parse_design(design_bytes(design), "saved")


def taking(profile, template="ticket-reservation"):
    return stored(apply_profile(load_template(template), profile))


def with_field(design, name, /, coupon=0, **attributes):
    return set_elements(
        design, coupon, {name: design.coupons[coupon].layout.element(name).changed(**attributes)}
    )


def with_frame(design, name, **attributes):
    frames = (each.changed(**attributes) if each.name == name else each for each in design.page.frames)
    return with_page(design, design.page.changed(frames=tuple(frames)))


def conflicts(result):
    return [change.key.title(result.design) for change in result.changes if change.is_conflict]


def comparable(design):
    """The order of a layout's elements means nothing, nor does a stored copy of an installed word."""
    layouts = [sorted(map(repr, coupon.layout.elements)) for coupon in design.coupons]
    words = [words_of(language, design.wording) for language in ("en", "de")]
    return layouts, words, design.model_dump(exclude={"coupons", "wording"})


@pytest.mark.parametrize("template", ["ticket-reservation", "interrail", "rmv-efs", "group-set-v2"])
@pytest.mark.parametrize(("old", "new"), [(OLD, NEW), (NEW, OLD), (IssuerProfile(), NEW)], ids=range(3))
def test_an_untouched_design_ends_as_if_it_had_been_made_with_the_new_profile(template, old, new):
    result = update(taking(old, template), new)
    assert comparable(stored(result.design)) == comparable(taking(new, template)) and not conflicts(result)
    again = update(stored(result.design), new)
    assert again == (stored(result.design), ())


def test_no_template_has_changes_of_its_own():
    for each in templates():
        design = apply_profile(load_template(each.id), NEW)
        assert not sharing.own_changes(design, len(design.coupons) - 1), each.id


def test_own_changes_are_kept_attribute_by_attribute_and_conflicts_are_named():
    design = with_field(taking(OLD), "issuer_name", at="A3:B14")
    design = with_field(set_word(design, "en", "from", ("AB",)), "title", colour="#102030")
    design = set_facts(with_field(design, "slogan", text="GOOD NIGHT"), {"last_name": "Novak"}).design
    result = update(stored(design), NEW)
    layout = result.design.coupons[0].layout
    assert sorted(conflicts(result)) == ["Logo (issuer_name), range", "Word from (en)", "slogan"]
    assert (layout.element("issuer_name").at, layout.element("slogan").text) == ("A3:B14", "GOOD NIGHT")
    assert (layout.element("title").colour, layout.element("title").italic) == ("#102030", False)
    assert (result.design.wording["en"]["from"], result.design.facts["last_name"]) == ("AB", "Novak")
    assert update(result.design, NEW).changes == ()
    overruled = update(design, NEW, [change.key for change in result.changes if change.is_conflict])
    assert overruled.design.coupons[0].layout.element("issuer_name").at == "A2:B12"


def test_a_value_that_was_put_back_to_the_templates_is_the_designs_own():
    design = with_field(taking(NEW), "issuer_name", at="A2:B14")
    result = update(design, NEW.changed(fields=[{"name": "logo", "at": "A2:B10"}, *NEW.fields[1:]]))
    assert conflicts(result) == ["Logo (issuer_name), range"]


def test_frames_follow_and_a_page_of_ones_own_is_kept():
    design = with_frame(taking(NEW), "logo", y=5)
    moved = NEW.changed(
        frames=[{"name": "logo", "x": 40, "width": 30}, NEW.frames[1].model_dump() | {"size": 14}]
    )
    result = update(stored(design), moved)
    logo = result.design.page.frame("logo")
    assert (logo.x, logo.y, logo.width, result.design.page.frame("advert").size) == (30, 5, 30, 14)
    assert conflicts(result) == ["Frame logo, place"]
    result = update(design, NEW.changed(page="pocket"))
    assert conflicts(result) == ["Page design"] and result.design.page == design.page


def test_what_is_chosen_later_takes_the_shared_elements_too():
    design = set_options(taking(NEW), {"page": "international"})
    assert design.page.frame("logo").x == 30 and design.page.frame("advert")
    design = arrange.add_coupons(design, load_template("reservation"))
    assert design.coupons[1].layout.element("issuer_name").at == "A2:B12" and not update(design, NEW).changes


def test_a_profile_restyles_a_designs_own_field_by_its_name():
    design = with_field(taking(OLD), "slogan", name="motto")
    result = update(design, OLD.changed(fields=[*OLD.fields, {"name": "motto", "colour": "gold"}]))
    assert result.design.coupons[0].layout.element("motto").colour == "gold" and not conflicts(result)


def test_own_changes_go_into_a_profile_and_from_there_to_another_design():
    design = with_frame(with_field(taking(NEW), "title", at="A20:A51", text="{@ticket}!"), "advert", y=240)
    design = set_elements(set_word(design, "en", "to", ("INTO",)), 0, {"band": None, "civ": None})
    design = design.changed(
        brand=design.brand.changed(fonts=Fonts(family="FiraGO")), pictures={"logo": saved("JPEG")}
    )
    profile = sharing.into_profile(design, NEW, sharing.own_changes(design, 0))
    assert not update(design, profile).changes and not sharing.own_changes(update(design, profile).design, 0)
    other = update(taking(NEW, "ticket"), profile).design
    layout = other.coupons[0].layout
    assert (layout.element("title").at, layout.element("band"), layout.element("civ")) == (
        "A20:A51",
        None,
        None,
    )
    assert (other.page.frame("advert").y, other.wording["en"]["to"]) == (240, "INTO")
    assert (other.brand.fonts.family, other.pictures) == ("FiraGO", design.pictures)
    assert not update(taking(NEW, "rmv-efs"), profile).design.coupons[0].layout.element("title")


@pytest.fixture
def family(tmp_path, monkeypatch):
    """Three saved designs, and the profile's file with a new colour."""
    monkeypatch.chdir(tmp_path)
    Path("logo.png").write_bytes(saved("PNG"))
    Path("luna.toml").write_bytes(BY_HAND)
    for name in ("ticket", "reservation", "interrail"):
        write_design(apply_profile(load_template(name), load_profile("luna.toml")), Path(f"{name}.rct2"))
    Path("luna.toml").write_bytes(BY_HAND.replace(b"#0b2a5b", b"#7a1020"))
    return contents()


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def updating(*more):
    return run(["update", ".", "--issuer-profile", "luna.toml", *more])


def test_the_command_says_what_changes_and_a_dry_run_writes_nothing(family, capsys):
    assert updating("--dry-run") == 0 and contents() == family
    said = capsys.readouterr().out
    assert said.count("  Colour accent: #0b2a5b -> #7a1020\n") == 3 and "Would update 3 of 3 designs." in said
    assert updating() == 0 and contents().keys() == family.keys()
    assert read_design(Path("interrail.rct2")).brand.colours["accent"].rgb == "#7a1020"
    assert updating() == 0 and capsys.readouterr().out.endswith("Updated 0 of 3 designs.\n")


@pytest.mark.parametrize("fault", ["damaged", "read-only", "rename", "interrupt"])
def test_all_files_change_or_none(family, fault, monkeypatch):
    replace = Path.replace

    def failing(path, target):
        if path.name == "2.new":
            raise OSError("the disk is gone") if fault == "rename" else KeyboardInterrupt
        return replace(path, target)

    if fault == "damaged":
        Path("zoo.rct2").write_text("format = 2\n[[")
    elif fault == "read-only":
        Path("ticket.rct2").chmod(0o444)
    else:
        monkeypatch.setattr(Path, "replace", failing)
    before = contents()
    assert updating() in (2, 130) and contents() == before


def test_a_profile_that_gives_a_design_errors_says_so(family, capsys):
    Path("luna.toml").write_bytes(
        BY_HAND
        + b'[wording.en]\nclass = "TRAVEL CLASS OF THE COACH"\n'
        + b'[[field]]\nname = "titel"\nbold = true\n'
    )
    before = contents()
    assert updating("--dry-run") == 1 and contents() == before
    said = capsys.readouterr()
    assert "[overflow]" in said.out and '"titel", which none of the designs has' in said.err
    assert updating() == 1 and contents() != before


def test_a_design_and_a_profile_of_format_1_take_part(tmp_path):
    fixtures = Path(__file__).parents[2] / "fixtures/format-1/saved/home"
    design, profile = (
        read_design(fixtures / "templates/luna.rct2"),
        load_profile(str(fixtures / "issuers/luna.toml")),
    )
    result = update(design, profile.changed(colours=NEW.colours, wording=NEW.wording))
    assert not conflicts(result) and result.design.coupons == design.coupons
    assert (stored(result.design).wording["en"]["from"], result.design.brand.colours) == (
        "LEAVES",
        NEW.colours,
    )


def test_a_hand_written_profile_goes_on_naming_its_files(family):
    profile = load_profile("luna.toml")
    changed = profile.changed(colours=OLD.colours, fields=OLD.fields)
    save_changes(changed, "luna.toml")
    assert load_profile("luna.toml") == changed and 'logo_file = "logo.png"' in Path("luna.toml").read_text(
        "utf-8"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[[field]]\nname = "title"\ncolor = "accent"', 'Did you mean "colour"'),
        ('[[field]]\nname = "title"\nat = "left"', "left"),
        ('[[field]]\nname = "new"\nadd = true', "needs a range"),
        ("[[frame]]\nx = 1", "needs a name"),
        ('page = "../other.toml"', "own folder"),
        ('[picture_files]\nadvert = "../advert.png"', "own folder"),
        ('[settings]\npage = "../other.toml"', "own folder"),
        ('page = "jurney"', 'Did you mean "journey"'),
    ],
)
def test_a_faulty_profile_is_refused_with_the_cause(text, cause, tmp_path):
    (tmp_path / "bad.toml").write_text(f"format = 2\n{text}\n")
    with pytest.raises(InputError, match=cause):
        apply_profile(load_template("ticket"), load_profile(str(tmp_path / "bad.toml")))


def test_a_designs_record_names_no_file():
    data = design_bytes(taking(OLD)).replace(b"[taken.options]\n", b'[taken.options]\npage = "other.toml"\n')
    with pytest.raises(InputError, match="no option here"):
        parse_design(data, "saved")


def test_a_damaged_profile_or_record_raises_only_our_own_error(family):
    design = read_design(Path("ticket.rct2"))
    record = design_bytes(apply_profile(load_template("parking"), OLD))
    start, end = record.index(b"[taken"), record.index(b"[pictures]")

    @given(damaged(BY_HAND), damaged(record[start:end]))
    def check(profile, taken):
        Path("luna.toml").write_bytes(profile)
        with suppress(InputError):
            assert design_bytes(update(design, load_profile("luna.toml")).design)
        with suppress(InputError):
            assert update(
                parse_design(record[:start] + taken + record[end:], "saved"), OLD
            ).design.taken.facts

    check()
