"""Nothing given is lost, and what is written is accepted, on data that is not the template's."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

import designer
from designer.issuing import IssuingContext
from designer.jobs.exporting.export import export
from designer.jobs.runs.check import check
from designer.jobs.runs.run import Run
from designer.jobs.stations import import_stations
from designer.models.edits.edits import set_facts
from designer.models.library.run_changes import Changes
from designer.models.library.templates import load_template
from designer.models.tables import TableOptions, read_table
from designer.support.errors import TicketError
from tests.faces import NOW, design_of
from tests.outside import flex_in


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_of(rows, template="ticket-reservation", **options):
    Path("rows.csv").write_text(rows, encoding="utf-8")
    design = load_template(template)
    return Run(
        design,
        IssuingContext(now=NOW),
        table=read_table("rows.csv", design.catalogue, TableOptions()),
        **options,
    )


def found(run, rule):
    return [each for each in check(run) if each.rule == rule]


def test_a_run_says_once_which_samples_it_bears():
    (said,) = found(run_of("last_name,price\nMeier,1\nHuber,2\n"), "samples")
    assert {"first_name", "train"} <= set(said.facts)
    assert {"last_name", "price", "from_alpha"}.isdisjoint(said.facts)


def test_each_empty_cell_that_takes_a_sample_is_a_warning():
    rows = "last_name,coach,seats,remark\n" + "A,7,,x\n" + "B,,,\n" * 5
    assert [(each.row, each.column) for each in found(run_of(rows), "sample-fallback")] == [
        (row, "coach") for row in range(3, 8)
    ]


def test_half_a_moment_from_a_sample_is_a_warning():
    rows = "Departure date,Departure time\n2027-04-01,09:00\n2027-04-02,\n"
    assert [(each.row, each.column) for each in found(run_of(rows), "sample-fallback")] == [
        (3, "Departure time")
    ]


def test_without_samples_a_rows_template_has_none_either():
    run = run_of("template,last_name\nticket,Meier\n", changes=Changes(no_samples=True))
    assert {"from", "to"} <= {each.where for each in found(run, "missing-fact")}


def test_a_column_name_reaches_the_barcode():
    (ticket,) = run_of("Name\nHans Meier\n").tickets()
    (read,) = designer.inspect(ticket.payload)
    assert (read["verdict"], read["facts"]["last_name"]) == ("accept", "Hans Meier")
    assert read["facts"].keys().isdisjoint({"first_name", "birth_date"})


def test_every_row_that_loses_a_fact_says_so_and_the_manifest_is_true():
    run = run_of("last_name,seats,coach\n" + "A,45,7\nB,,\n" * 5, "ticket")
    done = export(run, Path("t.txt"), manifest=Path("m.json"))
    lost = [(each.row, each.severity, each.facts) for each in done.findings if each.rule == "unused-fact"]
    assert lost == [(row, "warning", ("seats", "coach")) for row in range(2, 12, 2)]
    listed = json.loads(Path("m.json").read_text("utf-8"))["coupons"][0]["facts"]
    assert listed.keys().isdisjoint({"seats", "coach", "places"})
    assert listed.keys() >= {"last_name", "from_code", "via", "price"}


def test_a_time_that_only_a_day_is_kept_of_is_a_warning():
    for kind, warned in (("tlb", ["valid_until"]), ("tlb+fcb", [])):
        design = design_of("ticket", {"barcode": kind}, valid_until="today+9 11:30")
        assert [each.where for each in found(Run(design), "unused-time")] == warned


def test_a_traveller_in_the_barcode_alone_is_a_note():
    design = design_of(adults=2, seats="1 2", travellers__2__last_name="Huber")
    assert [(each.severity, each.where) for each in found(Run(design), "unprinted-traveller")] == [
        ("note", "travellers.2.last_name")
    ]


@pytest.mark.parametrize(
    ("facts", "where"),
    [
        ({"from_name": "Bern", "from_code": "8500010"}, "from_code"),
        ({"from_name": "Wien Hbf", "via": ""}, "to_name"),
        ({"travellers__2__last_name": "Huber"}, "travellers.2.last_name"),
        ({"child_age": 7}, "child_age"),
        ({"birth_date": "2010-01-01", "youth_age": 25}, "youth_age"),
        ({"euro_price": "1.00"}, "euro_price"),
    ],
)
def test_facts_that_contradict_each_other_are_a_warning(facts, where):
    assert [
        each.where
        for each in found(Run(design_of("ticket", **facts), IssuingContext(now=NOW)), "contradiction")
    ] == [where]


@pytest.mark.parametrize("suffix", ["txt", "bin", "svg", "pdf"])
def test_a_row_that_inspect_would_reject_stops_any_output(suffix):
    rows = "name,last_name\n" + "Meier,Meier\n" * 13 + "Huber,Meier\n" + "Meier,Meier\n" * 26
    with pytest.raises(TicketError) as raised:
        export(run_of(rows), Path(f"t.{suffix}"))
    assert [(each.rule, each.row) for each in raised.value.findings if each.severity == "error"] == [
        ("face-flex", 15)
    ]
    assert [path.name for path in Path().iterdir()] == ["rows.csv"]


def test_force_or_an_override_asks_for_a_contradiction():
    assert designer.payloads(design_of(name="Huber", last_name="Meier"), force=True)
    design = set_facts(design_of(), {"flex.travelerDetail.traveler.1.lastName": "Meier"}).design
    assert [each.severity for each in found(Run(design), "face-flex")] == ["warning"]


def test_the_workbook_gives_200_tickets_that_say_what_their_rows_say(shared, own_home):
    import_stations(shared / "data" / "stations.csv")
    path, changes = shared / "inputs" / "tables" / "workbook.xlsx", Changes(options={"fit": "yes"})
    design = changes.apply(load_template("ticket-reservation")).design
    issued = datetime.fromisoformat("2026-12-25T10:00+00:00")
    run = Run(
        design,
        IssuingContext(now=issued),
        table=read_table(str(path), design.catalogue, TableOptions()),
        changes=changes,
    )
    done = export(run, Path("t.pdf"), manifest=Path("m.json"))
    coupons = json.loads(Path("m.json").read_text("utf-8"))["coupons"]
    assert len(coupons) == 200
    header, *rows = openpyxl.load_workbook(path).active.values
    for number, (coupon, cells) in enumerate(zip(coupons, rows, strict=True), 2):
        row, payload = dict(zip(header, cells, strict=True)), bytes.fromhex(coupon["payload"])
        assert designer.inspect(payload)[0]["verdict"] == "accept"
        named = {
            name
            for each in done.findings
            if (each.row, each.severity) == (number, "warning")
            for name in each.facts
        }
        flex = flex_in(payload)
        document, traveller = flex["transportDocument"][0]["ticket"][1], flex["travelerDetail"]["traveler"][0]
        assert (traveller["firstName"], traveller["lastName"]) == (row["First name"], row["Last name"])
        for column, name in (("From", "from"), ("To", "to")):
            is_held = document.get(f"{name}StationNameUTF8") == row[column]
            assert is_held or not row[column] or f"{name}_name" in named
        assert (
            document.get("price") == round(row["Price"] * 100)
            or "price" in named
            or row["template"] == "railcard"
        )
        if row["Departure time"]:
            assert (issued + timedelta(document["departureDate"])).date() == row["Departure date"].date()
            for column, element in (("Departure time", "departureTime"), ("Arrival time", "arrivalTime")):
                assert document[element] == row[column].hour * 60 + row[column].minute
        assert not row["legs.2.train"] or "legs.2.train" in named
        assert "Innsbruck" not in str(flex) or "Innsbruck" in str(cells)


def test_a_whole_name_leads_a_group_in_an_ssb():
    (payload,) = designer.payloads(design_of("group-ticket-v1", {"barcode": "ssb"}, name="Anna Hintermeier"))
    assert "HINTERMEIER" in str(designer.inspect(payload)[0]["facts"])
