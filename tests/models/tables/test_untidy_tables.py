"""Tables as offices keep them: merged cells, number formats, totals, and headers in their own language."""

import io
import tomllib
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest

from designer.models.design.settings import Barcode, Paper, Settings
from designer.models.edits.edits import set_options
from designer.models.facts.moments import parse_moment
from designer.models.tables import read_table, split_choices, table_of_variants
from designer.models.tables.batch import Batch
from designer.models.tables.columns import column_for
from designer.support.data_folders import shipped
from designer.support.errors import InputError
from tests.models.tables.test_tables import DESIGN, column, ods, rows_of, table_of, xlsx

DAY = date(2027, 5, 20)


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(*rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def cells_of(content):
    table = table_of(content)
    return {table.number(index): table.cells(index) for index in range(len(table))}


def test_a_merged_cell_counts_for_its_rows_and_columns():
    rows = [
        ["Spring tour"],
        ["last_name", "Validity", None, "coach"],
        [None, "valid_from", "valid_until"],
        ["First party"],
        ["Ott", "20.05.2027", None, 4],
        ["Egli"],
        ["Roth", "21.05.2027", "22.05.2027"],
        ["Graf", None, None, 9],
        [],
    ]
    content = merged(rows, "A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:D4", "B5:C6", "D5:D7", "A8:A9", "D8:D9")
    assert cells_of(content) == {
        5: ["Ott", "20.05.2027", "20.05.2027", "4"],
        6: ["Egli", "20.05.2027", "20.05.2027", "4"],
        7: ["Roth", "21.05.2027", "22.05.2027", "4"],
        8: ["Graf", "", "", "9"],
    }
    assert "left out: row 4." in table_of(content).findings[0].message


def test_a_column_that_is_merged_with_an_empty_one_stays_one_column():
    content = merged([["last_name", None, "coach"], ["Ott", None, 4]], "A1:B1", "A2:B2")
    assert rows_of(content) == [{"last_name": "Ott", "coach": "4"}]


def test_a_merged_cell_of_an_ods_hides_what_it_covers():
    rows = """<t:table-row><t:table-cell t:number-rows-spanned="3"><x:p>Chur</x:p></t:table-cell>
    <t:table-cell><x:p>1</x:p></t:table-cell></t:table-row><t:table-row t:number-rows-repeated="2">
    <t:covered-table-cell><x:p>Old</x:p></t:covered-table-cell><t:table-cell><x:p>2</x:p></t:table-cell></t:table-row>
    <t:table-row><t:table-cell/><t:table-cell><x:p>3</x:p></t:table-cell></t:table-row>"""
    assert list(cells_of(ods(["From", "coach"], rows)).values()) == [
        ["Chur", "1"],
        ["Chur", "2"],
        ["Chur", "2"],
        ["", "3"],
    ]


@pytest.mark.parametrize(
    ("shown", "currency"),
    [
        ("[$£-809]#,##0.00", "GBP"),
        ('"£"#,##0.00', "GBP"),
        ("[$CHF-807]\\ #,##0.00;[Red]\\-0", "CHF"),
        ("#,##0.00\\ \\C\\H\\F", "CHF"),
        ("0.00 CHF", "CHF"),
        ('_-* #,##0.00\\ "zł"_-', "PLN"),
        ("0\\ [$Ft-40E]", "HUF"),
        ("0.00\\ [$kr.-406]", "DKK"),
        ('"$"#,##0.00_);("$"#,##0.00)', "USD"),
    ],
)
def test_a_currency_in_a_number_format_counts_as_in_text(shown, currency):
    rows = (["price", "currency"], [31.5], [31.5, currency])
    refused, taken = rows_of(xlsx(*rows, formats={"A2": shown, "A3": shown}))
    assert currency in refused
    assert (float(taken["price"]), taken["currency"]) == (31.5, currency)


@pytest.mark.parametrize("shown", ["#,##0.00\\ [$€-407]", "#,##0.00\\ _€", "#,##0.00_£", "[$-409]0.00"])
def test_the_tickets_own_currency_or_none_is_taken(shown):
    assert rows_of(xlsx(["price"], [1234.5], formats={"A2": shown})) == [{"price": "1234.50"}]


def test_a_currency_counts_in_an_ods_and_in_a_header():
    cell = '<t:table-cell o:value-type="currency" o:currency="GBP" o:value="7"><x:p>£7</x:p></t:table-cell>'
    assert "in GBP" in rows_of(ods(["price"], f"<t:table-row>{cell}</t:table-row>"))[0]
    assert "in GBP" in column("Price £", "7")[0]
    assert "in CHF" in column("Preis in CHF", "7")[0]
    assert column("Prix (EUR)", "7") == ["7"]


@pytest.mark.parametrize(
    ("rows", "left_out"),
    [
        ("Ott;1;10,50|Egli;2;4|;;14,50", [4]),
        ("Ott;1;10|Egli;2;4|;3;14 €|Roth;1;6|Graf;1;1|;;7|;;21", [4, 7, 8]),
        ("Ott;1;10|Zwischensumme:;;10|Egli;2;4", [3]),
        ("Ott;1;10|Egli;2;4|Razem;;", [4]),
        ("Ott;1;10|Egli;2;4|;;15", []),
        ("Ott;1;10|Egli;2;4|Roth;3;14", []),
        ("Ott;1;10|;;10", []),
        (";1;10|;1;10|;2;20", []),
    ],
)
def test_a_total_is_no_ticket_with_or_without_its_label(rows, left_out):
    lines = ["last_name;adults;price", *rows.split("|")]
    assert sorted({*range(2, len(lines) + 1)} - cells_of("\n".join(lines)).keys()) == left_out
    said = " ".join(each.message for each in table_of("\n".join(lines)).findings)
    assert ", ".join(map(str, left_out)) in said
    assert bool(said) == bool(left_out)


def test_a_number_in_several_rows_is_a_warning_with_all_of_them():
    table = table_of("PNR,coach\n4711,1\nB,2\n,3\n,4\n4711.0,5")
    [finding] = table.findings
    assert (finding.severity, finding.column) == ("warning", "PNR")
    assert '"4711" stands in rows 2, 6' in finding.message
    assert [index for index in range(len(table)) if table.warnings(index)] == [0, 4]
    assert "20 more" in table_of("tcn\n" + "\n".join(map(str, [*range(30)] * 2))).findings[-1].message


@pytest.mark.parametrize(
    ("leaves", "arrives", "shown", "wanted"),
    [
        (7.1, 18, "0.00", ("20T07:10", "20T18:00")),
        (0.5, 9.5, "0.00", ("20T00:50", "20T09:50")),
        (7.1, 18.3, "General", ("20T07:10", "20T18:30")),
        ("7,10", "24.00", "@", ("20T07:10", "21T00:00")),
        (2215, 2400, "0", ("20T22:15", "21T00:00")),
        (timedelta(hours=24), timedelta(hours=26), "[h]:mm", ("21T00:00", "21T02:00")),
        (timedelta(minutes=30), timedelta(hours=25), "[h]:mm", ("20T00:30", "21T01:00")),
        ("06:00", "07:00 +1", "@", ("20T06:00", "21T07:00")),
    ],
)
def test_times_as_numbers_and_past_midnight(leaves, arrives, shown, wanted):
    headers = ["departure date", "departure time", "arrival time"]
    [facts] = rows_of(xlsx(headers, [DAY, leaves, arrives], formats={"B2": shown, "C2": shown}))
    moments = (str(parse_moment(facts[path], DAY)) for path in ("departure", "arrival"))
    assert tuple(each.removeprefix("2027-05-") for each in moments) == wanted


def test_a_time_that_is_doubtful_or_impossible_is_refused_as_it_was_written():
    assert "more than one time" in column("departure time", "8.5")[0]
    assert "more than one time" in column("departure time", "8.4", "9.75")[0]
    assert 'no time "24:30"' in column("arrival", "24:30")[0]


def test_24_00_ends_the_day():
    assert str(parse_moment("31.12.2027 24:00+01:00", DAY)) == "2028-01-01T00:00+01:00"
    with pytest.raises(InputError, match="24:01"):
        parse_moment("2027-12-31T24:01", DAY)


@pytest.mark.parametrize(
    ("renamed", "target"),
    [
        (str.upper, "worksheets/sheet1.xml"),
        (lambda name: name.replace("/", "\\"), "worksheets\\Sheet1.xml"),
        (lambda name: f"/{name}", "../xl/./worksheets/sheet%31.xml"),
    ],
)
def test_parts_are_found_however_they_are_spelt(renamed, target):
    old = zipfile.ZipFile(io.BytesIO(xlsx(["coach"], [7], formats={"A2": "000"})))
    with old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name.endswith(".rels"):
                data = data.replace(b"/xl/worksheets/sheet1.xml", target.encode())
            new.writestr(renamed(name), data)
    assert rows_of(stream.getvalue()) == [{"coach": "007"}]


@pytest.mark.parametrize(
    "header",
    [
        "Given name;Surname;Origin;Destination;Date;Time;Arrives;Class;Train;Car;Seat;Fare",
        "Vorname;Name;VON;Nach;Datum;Abfahrt;Ankunft;Klasse;Zug-Nr;Wagen;Plaetze;Preis (€)",
        "Prenom;Nom;De;À;Date de départ;Heure de départ;Heure d’arrivée;Classe;Nº de train;Voiture;Place;Prix",
        "Nome;Cognome;Da;A;Data;Partenza;Arrivo;Classe;Treno;Carrozza;Posto;Prezzo",
        "Voornaam;Naam;Van;Naar;Reisdatum;Vertrek;Aankomst;Klas;Trein;Rijtuig;Zitplaats;Prijs",
        "Imię;Nazwisko;Z;Do;Data;Odjazd;Przyjazd;Klasa;Pociąg;Wagon;Miejsce;Cena",
    ],
)
def test_headers_in_each_shipped_language(header, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text(
        f"{header}\nIda;Ott;Chur;Thun;20.05.2027;7.10;9.45;1. Kl.;912;4;61;31,50", encoding="utf-8"
    )
    table = read_table(path, DESIGN.catalogue)
    paths = "first_name last_name from_name to_name departure arrival travel_class train coach seats price"
    assert not table.findings
    assert [Batch(DESIGN, table).entry(0).design.facts[path] for path in paths.split()] == [
        *(
            "Ida",
            "Ott",
            "Chur",
            "Thun",
            "2027-05-20T07:10",
            "2027-05-20T09:45",
            "1",
            "912",
            "4",
            "61",
            "31,50",
        )
    ]


def test_every_usual_word_gives_its_own_fact():
    languages = tomllib.loads(shipped("resources", "headers.toml").read_text(encoding="utf-8"))
    del languages["format"], languages["it"]["full or first name"]
    assert {*languages} == {path.stem for path in shipped("resources", "wording").glob("*.toml")}
    for meaning, words in (entry for language in languages.values() for entry in language.items()):
        wanted = column_for(meaning, DESIGN.catalogue)
        assert wanted.kind != "unknown" or meaning in ("date", "time")
        for found in (column_for(word, DESIGN.catalogue) for word in words):
            assert (found.path, found.part) == (wanted.path, wanted.part), found.header


def test_a_short_word_in_a_cell_is_not_taken_for_the_header(tmp_path):
    (tmp_path / "t.csv").write_text("Kunde\nOtt\nVan\nEgli")
    assert read_table(tmp_path / "t.csv", DESIGN.catalogue).findings[0].column == "Kunde"
    assert table_of("Nome,Prezzo\nIda Ott,3").columns[0].path == "name"


def test_whatever_is_a_setting_can_vary():
    names = [*Settings.model_fields, *(f"barcode.{name}" for name in Barcode.model_fields)]
    for name in (*names, *(f"paper.{name}" for name in Paper.model_fields)):
        assert column_for(name, DESIGN.catalogue).path == name
    for name, text, values in (
        ("barcode.dynamic.validityDuration", "10,20", ["10", "20"]),
        ("barcode.head_elements.ticket_key", '007,"1,0"', ["007", "1,0"]),
        ("decimal_mark", ".,,", [".", ","]),
    ):
        batch = Batch(DESIGN, table_of_variants({name: split_choices(text)}, DESIGN.catalogue))
        assert [
            batch.entry(index).design.model_dump(include={"settings", "barcode"})
            for index in range(len(batch))
        ] == [
            set_options(DESIGN, {name: value}).model_dump(include={"settings", "barcode"}) for value in values
        ]


@pytest.mark.parametrize("day", ["20.05.2027", "21.05.2027"])
def test_the_next_day_is_counted_once(day):
    [facts] = rows_of(f"departure,arrival date,arrival time\n20.05.2027 22:00,{day},06:10 (+1)")
    assert str(parse_moment(facts["arrival"], DAY)) == "2027-05-21T06:10"
