"""A name and its form on the grid are two things."""

import pytest

from designer.models.facts.shortening import abbreviated
from designer.models.rules.fixes import apply_fix
from tests.faces import cells, design_of, face_of, findings_of, with_field

FIT = {"fit": True}


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Braunschweig Hauptbahnhof", "Braunschweig Hbf"),
        ("Montreuil-sur-Thérain", "Montreuil/Thérain"),
        ("Garmisch-Partenkirchen", "Garmisch-Partenk."),
        ("Berthelsdorf (Erzgebirge) Ort", "Berthelsdorf(E.)"),
        ("Groß Gerau-Dornberg", "Groß Gerau-Dorn."),
    ],
)
def test_a_station_is_abbreviated_on_the_grid_alone(name, short):
    design = design_of("ticket", FIT, to_name=name)
    assert (abbreviated(name, 17), cells(design, "G35:G51").strip()) == (short, short.upper())
    assert face_of(design).facts.text("to_name") == name
    assert [(each.severity, each.message) for each in findings_of(design)] == [
        ("note", f'"{name}" is shortened to "{short}" on the grid.')
    ]


def test_a_long_surname_is_cut():
    assert (
        cells(design_of(settings=FIT, last_name="Wolfeschlegelsteinhausen"), "A53:A71")
        == "WOLFESCHLEGELSTEINH"
    )


@pytest.mark.parametrize("train", ["ICE 1032", "ICE1032"])
def test_a_train_becomes_category_and_number(train):
    assert cells(design_of(settings=FIT, train=train), "I8:I16") == " 1032 ICE"
    assert "--fit" in findings_of(design_of(train=train), "overflow")[0].message


def test_a_code_is_never_shortened():
    (found,) = findings_of(design_of(settings=FIT, coach="1234"))
    assert (found.rule, "--fit" in found.message) == ("overflow", False)


def test_the_fix_leaves_the_fact_whole():
    design = design_of("ticket", to_name="Garmisch-Partenkirchen")
    (found,) = findings_of(design)
    assert (found.severity, "--fit" in found.message) == ("error", True)
    fixed = apply_fix(design, found.fix)
    assert (fixed.facts, cells(fixed, "G35:G51")) == (design.facts, "GARMISCH-PARTENK.")


@pytest.mark.parametrize(
    ("overflow", "fit", "severity", "text"),
    [
        ("shorten", False, "note", "GARMISCH-PARTENK."),
        ("cut", False, "note", "GARMISCH-PARTENKI"),
        ("error", True, "error", "GARMISCH-PARTENKI"),
    ],
)
def test_a_field_says_how_it_overflows(overflow, fit, severity, text):
    design = with_field(
        design_of("ticket", {"fit": fit}, to_name="Garmisch-Partenkirchen"), "to", overflow=overflow
    )
    assert ([each.severity for each in findings_of(design)], cells(design, "G35:G51")) == ([severity], text)
