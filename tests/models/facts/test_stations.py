import csv
import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.cli.app import run
from designer.jobs.stations import import_stations
from designer.models.edits.edits import set_facts
from designer.models.facts.stations import (
    Station,
    search_stations,
    short_name,
    station_coded,
    station_named,
    stations_named,
)
from designer.support.data_folders import shipped
from designer.support.errors import InputError
from tests.faces import design_of

SHIPPED = tomllib.loads(shipped("resources", "stations.toml").read_text(encoding="utf-8"))["stations"]
UPSTREAM = (
    "id;name;slug;uic;uic8_sncf;latitude;country;sncf_id;benerail_id;info:de\n"
    "1;Château-Arnoux—St-Auban;chateau;8775123;87751230;44.06;FR;FRCAA;;\n"
    "2;A town, and no station;town;;;44.35;FR;;;\n"
    "3;Łódź Kaliska;lodz;5104650;;51.75;PL;;PLLOK;Lodsch\n"
)


def edited(**changes):
    start = design_of(from_name="Bern", from_code="8507000", from_alpha="CHBRN")
    design, findings = set_facts(start, changes)
    return [design.facts.get(f"from_{part}") for part in ("name", "code", "alpha")], findings


def test_shipped_stations_fit_and_agree_with_a_public_list(shared):
    with (shared / "data" / "stations.csv").open(encoding="utf-8") as stream:
        public = {row["uic"]: row for row in csv.DictReader(stream)}
    assert len(SHIPPED) >= 50
    for code, alpha, country, name, short in SHIPPED:
        assert (public[code]["sncf_code"], public[code]["country"]) == (alpha, country)
        assert public[code]["name"][:4] == name[:4]
        assert len(short or name) <= 17


@pytest.mark.parametrize("text", ["zurich", "ZÜR", "zuerich h", "hb zur", "85030", "CHAJD"])
def test_search_ignores_accents_case_and_word_order(own_home, text):
    assert search_stations(text)[0].code == "8503000"


def test_a_list_of_real_size_is_imported_and_searched(shared, own_home):
    assert import_stations(shared / "data" / "stations.csv").count > 23_000
    assert search_stations("munchen")[0].name == "München Hbf"
    assert search_stations("kralovo pole")[0] == Station(
        "Brno-Královo Pole", "Brno-Královo Pole", "5433315", "CZABP", "CZ"
    )
    assert station_coded("8509763").name == "Churwalden"
    assert station_named("Hannover Hbf").code == "8013547"  # its namesake has no letter code
    assert station_named("Budapest") is None  # two stations, and nothing to choose by
    assert all(len(each.short.upper()) <= 17 for each in search_stations("s", 2000))


def test_the_upstream_form_is_imported_and_its_gaps_are_told(own_home, tmp_path, capsys):
    (tmp_path / "s.csv").write_text(UPSTREAM, encoding="utf-8")
    assert run(["stations", "import", str(tmp_path / "s.csv")]) == 0
    assert run(["stations", "search", "lodz"]) == 0
    said = capsys.readouterr()
    assert "Imported 2 stations" in said.out
    assert "5104650  PLLOK" in said.out
    assert "the first is row 3" in said.err


def test_a_bad_list_leaves_the_stored_one(own_home, tmp_path):
    own_home.mkdir()
    shutil.copy(Path(__file__).parents[2] / "fixtures" / "format-1" / "stations.tsv", own_home)
    (tmp_path / "s.csv").write_text("town,size\nOlten,3\n")
    with pytest.raises(InputError, match='"name" and "uic"'):
        import_stations(tmp_path / "s.csv")
    assert station_named("lodz kaliska").code == "5104650"


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Magdeburg Hauptbahnhof", "Magdeburg Hbf"),
        ("Saint-Pierre-Quiberon", "St-Pierre-Quiber."),
        ("Garmisch-Partenkirchen", "Garmisch-Partenk."),
    ],
)
def test_long_names_are_abbreviated(name, short):
    assert short_name(name) == short


@given(st.text("abßÉ .-(1", max_size=60))
def test_every_short_name_fits(name):
    assert len(short_name(name).upper()) <= 17


def test_a_name_brings_its_codes_and_a_code_its_name(own_home):
    assert edited(from_name="koln hbf")[0] == ["koln hbf", "8015458", "DEKOH"]
    assert edited(from_code="8727100")[0] == ["Paris Nord", "8727100", "FRPNO"]
    assert edited(from_alpha="GBSPX")[0] == ["London St Pancras", "7015400", "GBSPX"]
    assert not edited(from_code="8727100")[1]


def test_an_unknown_station_leaves_no_stale_code(own_home):
    assert edited(from_name="Nowhere")[0] == ["Nowhere", None, None]
    assert edited(from_name="Nowhere", from_code="1234567")[0] == ["Nowhere", "1234567", None]
    assert edited(from_name="București Nord")[0] == ["București Nord", "5310017", None]
    facts, findings = edited(from_code="1234567")
    assert (facts, findings[0].severity) == (["Bern", "1234567", None], "warning")


def test_a_name_of_the_users_own_stays_when_its_code_follows(own_home):
    design = set_facts(design_of(from_name="Zurigo"), {"from_code": "8503000"}).design
    assert (design.facts["from_name"], design.facts["from_alpha"]) == ("Zurigo", "CHAJD")


def imported(tmp_path, text):
    (tmp_path / "s.csv").write_text(text, encoding="utf-8")
    return import_stations(tmp_path / "s.csv")


@pytest.mark.parametrize(
    "code",
    [
        "8512345.0",
        "8512345,00",
        "85 12345",
        "85-12345-6",
        "8'512'345",
        "008512345",
        "8.512345E+06",
        "'8512345",
    ],
)
def test_a_code_is_kept_however_it_is_written(own_home, tmp_path, code):
    assert not imported(tmp_path, f"name;uic;alpha\nOberdorf Ost;{code};CHOBO\n").findings
    assert station_named("Oberdorf Ost").code == "8512345"


def test_a_code_that_has_lost_digits_is_told(own_home, tmp_path):
    (finding,) = imported(tmp_path, "name;uic;alpha\nOberdorf Ost;8.51E+06;CHOBO\n").findings
    assert (finding.severity, finding.message[:21]) == ("warning", 'Row 2 has "8.51E+06",')


def test_a_name_means_the_station_and_not_its_town_or_an_abbreviation(own_home, tmp_path):
    imported(
        tmp_path,
        "name;short;uic;alpha\nAu;;;CHAUA\nAu;;8511111;\nAu im Oberland;Au;8522222;CHAUO\n"
        "Ried;;8533333;CHRIE\nRied;;8144444;ATRIE\nEgg;;8555555;CHEGG\nEgg;;8555555;CHEGH\n",
    )
    assert [station_named(name).code for name in ("Au", "Egg")] == ["8511111", "8555555"]
    assert station_named("Ried") is None
    assert [each.code for each in stations_named("ried")] == ["8144444", "8533333"]
