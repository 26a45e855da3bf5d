import io
import json
import zipfile
from contextlib import suppress
from datetime import date, datetime, time

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.models.tables import Table, TableOptions
from designer.models.tables.batch import Batch
from designer.models.tables.columns import column_for
from designer.models.tables.reading.opening import parse_table
from designer.models.tables.writing import write_csv
from designer.support import limits
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.faces import design_of

DESIGN = design_of()
EXCEL = "From Name;Coach;PRICE\r\nZürich HB;007;89,90\r\n"
WANTED = [{"from_name": "Zürich HB", "coach": "007", "price": "89,90"}]
ODS = """<document-content xmlns="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
 xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><body><spreadsheet>
<t:table t:name="Notes"><t:table-row><t:table-cell><x:p>Read me</x:p></t:table-cell></t:table-row></t:table>
<t:table t:name="Cases"><t:table-row t:number-rows-repeated="2"><t:table-cell/></t:table-row>
<t:table-row>{}</t:table-row>{}</t:table></spreadsheet></body></document-content>"""


def table_of(content, **options):
    data, options = content.encode() if isinstance(content, str) else content, TableOptions(**options)
    source = parse_table(
        data, "t", lambda text: column_for(text, DESIGN.catalogue).kind != "unknown", options
    )
    return Table(source, DESIGN.catalogue, options)


def rows_of(content, **options):
    """The facts of each row that its columns name, or its problems."""
    table = table_of(content, **options)
    entries = map(Batch(DESIGN, table).entry, range(len(table)))
    paths = [column.path for column in table.columns if column.fact]
    return [
        {path: each.design.facts.get(path) for path in paths} if each.usable else str(each.findings[0])
        for each in entries
    ]


def column(header, *cells, **options):
    rows = rows_of("\n".join(f'"{cell}"' for cell in (header, *cells)), **options)
    return [row if isinstance(row, str) else next(iter(row.values())) for row in rows]


def xlsx(*rows, formats=None, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for row in rows:
        book.active.append(row)
    for cell, shown in (formats or {}).items():
        book.active[cell].number_format = shown
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(headers, rows):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        cells = "".join(f"<t:table-cell><x:p>{header}</x:p></t:table-cell>" for header in headers)
        archive.writestr("content.xml", ODS.format(cells, rows))
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        EXCEL.encode("utf-8-sig"),
        EXCEL.encode("cp1252"),
        EXCEL.replace(";", "\t").encode("utf-16"),
        EXCEL.replace(";", "|").replace("\r\n", "\r"),
        "sep=;\n" + EXCEL,
        "Cases, spring, 2027\n\n;;\n" + EXCEL + ";;\n\n",
        ';from-name;"coach";Price;\n0; Zürich\xa0HB ;="007";"89,90 €";\n',
        'From,legs.1.coach,price,# Why\nZürich HB,\'007,"89,90","two\nlines"\n',
        '[{"legs": [{"from_name": "Zürich HB", "coach": "007"}], "price": "89,90"}]',
        '{"count": 1, "tickets": [{"fromName": "Zürich HB", "coach": "007", "price": "89,90"}]}',
        '\n{"from_name": "Zürich HB", "coach": "007", "price": "89,90", "remark": null}\n',
        '[["from_name", "coach", "price"], ["Zürich HB", "007", "89,90"]]',
    ],
)
def test_the_same_table_as_people_save_it(content):
    assert rows_of(content) == WANTED


def test_rows_keep_the_numbers_that_a_spreadsheet_shows():
    table = table_of('Title\n\nlast_name,remark\nA,"two\nlines"\n\nLongest,\nlast_name,remark\nB,\nTotal,3\n')
    assert [table.number(index) for index in range(len(table))] == [4, 6, 8]
    assert (table.cells(0), table.longest(0)) == (["A", "two\nlines"], 1)
    assert "rows 7, 9" in table.findings[0].message


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("10.03.2027", "2027-03-10"),
        ("10.3.27 8.40", "2027-03-10T08:40"),
        ("2027/03/10 08:40:00", "2027-03-10T08:40:00"),
        ("25/03/2027 12:05 AM", "2027-03-25T00:05"),
        ("3/25/2027 1:05 pm", "2027-03-25T13:05"),
        ("05/05/2027", "2027-05-05"),
        ("10-Mar-27", "2027-03-10"),
        ("10. März 2027, 08:40 Uhr", "2027-03-10T08:40"),
        ("Wednesday, March 10, 2027", "2027-03-10"),
        ("46456.5", "2027-03-10T12:00"),
        ("2027-03-10T08:40+01:00", "2027-03-10T08:40+01:00"),
        ("today+3 06:00", "today+3 06:00"),
        ("06:15", "today+7 06:15"),
    ],
)
def test_dates_and_times(cell, moment):
    assert column("departure", cell) == [moment]


def test_day_and_time_may_have_a_column_each():
    assert rows_of("Departure time,Departure date\n7:05,10.03.2027") == [{"departure": "2027-03-10T07:05"}]


def test_a_year_of_two_digits_puts_a_birth_in_the_past():
    assert column("birth_date", "15.03.90", "15.03.05") == ["1990-03-15", "2005-03-15"]


def test_an_ambiguous_date_is_settled_by_its_column_or_an_option_or_refused():
    assert column("departure", "03/04/2027", "25/04/2027")[0] == "2027-04-03"
    assert column("departure", "03/04/2027", "04/25/2027")[0] == "2027-03-04"
    assert column("departure", "03/04/2027", dates="mdy") == ["2027-03-04"]
    assert "row 2, column departure" in column("departure", "03/04/2027")[0]
    assert "--dates dmy" in column("departure", "03/04/2027")[0]
    assert "both orders" in column("departure", "25/04/2027", "04/25/2027")[0]
    assert "doesn't exist" in column("departure", "25/04/2027", dates="mdy")[0]


def test_amounts():
    cells = ("1.234,50", "1,234.50", "1 234,5", "EUR 1'234.50", "1234.5000000000002", "1234,–")
    assert [float(each.replace(",", ".")) for each in column("price", *cells)] == [1234.5] * 5 + [1234]
    assert "--decimal" in column("price", "1.250")[0]
    assert column("price", "1.250", "9,90")[0] == column("price", "1.250", decimal=",")[0] == "1250"
    assert column("price", "1.250", decimal=".") == ["1.25"]
    assert "in CHF, and the ticket in EUR" in column("price", "CHF 5")[0]
    assert "no amount" in column("price", "-5")[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("booking_number\n8,50012E+11", "lost digits"),
        ("last_name;price\n#N/A;1", "spreadsheet's error"),
        ("last_name,price\nA,89,90", "column 3"),
        ("valid_until\n08:00", "no day for it"),
    ],
)
def test_a_damaged_cell_is_never_taken_as_it_is(content, cause):
    assert cause in rows_of(content.replace("8,50012E+11", '"8,50012E+11"'))[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no rows"),
        ('last_name\nA\n"B\nC\n', "row 3: .* never closed"),
        ("last_name\nWrocław\n".encode("cp1250"), "--encoding"),
        ("last_name\nСофия\n".encode("cp1251"), "--encoding"),
        ("last_name\nMüller Jörg\n".encode() + b"\xfc\n", "line 3"),
        ('[{"price": 1, "price": 2}]', "twice"),
        ('[{"price": 1}\n{"price": 2}]', "line 2"),
        ("[" * 100_000, "nests"),
        (b"\xd0\xcf\x11\xe0", "XLSX"),
        (b"%PDF-1.7\n", "no table"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
    ids=range(11),
)
def test_what_is_no_table_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        table_of(content)


def test_an_encoding_is_named_when_it_is_guessed_and_can_be_given():
    assert '"Zürich"' in table_of(EXCEL.encode("cp1252")).findings[0].message
    assert rows_of("last_name\nWrocław".encode("cp1250"), encoding="cp1250") == [{"last_name": "Wrocław"}]


def test_unknown_and_doubled_columns_are_errors():
    unknown, doubled = table_of("Last Nmae,price,travellers.1.first_name,first_name\na,1,b,c").findings
    assert (unknown.column, unknown.severity, doubled.column) == ("Last Nmae", "error", "first_name")
    assert 'Did you mean "last_name"?' in unknown.message
    assert not table_of("Case,price\na,1", ignore=("case",)).findings


@pytest.mark.parametrize("epoch", [None, datetime(1904, 1, 1)])
def test_a_workbook_is_read_as_it_shows(epoch):
    headers = ["coach", "train", "price", "departure", "valid_until", "arrival time", "overbooked"]
    row = [7, 163.0, 0.1 + 0.2, datetime(2027, 3, 10), date(2027, 3, 11), time(16, 5), True]
    [facts] = rows_of(
        xlsx(["Cases"], [], headers, row, formats={"A4": "000", "C4": '0.00 "DM"'}, epoch=epoch)
    )
    assert list(facts.values())[:5] == ["007", "163", "0.30", "2027-03-10T00:00", "2027-03-11"]
    assert (facts["arrival"][-5:], facts["overbooked"]) == ("16:05", "yes")


def test_a_long_workbook_loses_no_row():
    rows = [[f"Name {number}", None if number % 3 else number] for number in range(1500)]
    table = table_of(xlsx(["last_name", "train"], *rows))
    assert list(map(table.cells, range(len(table)))) == [
        [name, "" if train is None else str(train)] for name, train in rows
    ]


def test_a_workbooks_errors_and_unsaved_formulas_are_not_empty_cells():
    first, second = rows_of(xlsx(["price"], ["#DIV/0!"], ["=1+1"]))
    assert "#DIV/0!" in first
    assert "no stored result" in second


def test_an_ods_is_read_as_it_shows_from_the_sheet_that_has_the_facts():
    row = """<t:table-row t:number-rows-repeated="2">
    <t:table-cell o:value-type="float" o:value="7"><x:p>007</x:p></t:table-cell>
    <t:table-cell o:value-type="date" o:date-value="2027-03-10T08:40:00"><x:p>3/10/27 8:40</x:p></t:table-cell>
    <t:table-cell o:value-type="currency" o:value="89.9"><x:p>89,90 €</x:p></t:table-cell>
    <t:table-cell o:value-type="string"><x:p>van<x:s/><x:span>Dam</x:span></x:p></t:table-cell>
    <t:table-cell t:number-columns-repeated="16380"/></t:table-row>
    <t:table-row t:number-rows-repeated="1048570"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>"""
    content = ods(["coach", "departure", "price", "last_name"], row)
    assert (
        rows_of(content)
        == [{"coach": "007", "departure": "2027-03-10T08:40", "price": "89.90", "last_name": "van Dam"}] * 2
    )
    assert table_of(content).number(1) == 5
    with pytest.raises(InputError, match="only Notes, Cases"):
        table_of(content, worksheet="Case 2")


def test_a_small_workbook_cannot_grow_without_limit(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1000)
    cell = '<t:table-cell t:number-columns-repeated="{}"><x:p>x</x:p></t:table-cell></t:table-row>'
    with pytest.raises(InputError, match="1,000 rows"):
        table_of(ods(["last_name"], '<t:table-row t:number-rows-repeated="999999999">' + cell.format(1)))
    with pytest.raises(InputError, match="columns"):
        table_of(ods(["last_name"], "<t:table-row>" + cell.format(999_999_999)))


def test_text_that_we_write_stays_text_and_reads_back():
    texts = ["=1+1", "+41", "-x", "@a", "007", "850012345678", "1E5", "plain"]
    write_csv(stream := io.BytesIO(), [["remark"], *([text] for text in texts)])
    assert stream.getvalue().decode("utf-8-sig").split()[1:] == [f"'{text}" for text in texts[:-1]] + [
        "plain"
    ]
    assert [row["remark"] for row in rows_of(stream.getvalue())] == texts


def read_all(content):
    with suppress(InputError):
        assert len(rows_of(content)) == len(table_of(content))


FULL = 'departure;price;coach;adults;labels;template\n03/24/27 8:40 pm;"1.234,50";="007";2,0;words;ticket\n'
SAMPLES = (
    FULL.encode(),
    FULL.encode("utf-16"),
    json.dumps([{"legs": [{"train": 1}], "price": 1.5}] * 2).encode(),
)


@given(st.one_of(*map(damaged, SAMPLES)))
def test_only_our_errors_leave_a_damaged_text_table(content):
    read_all(content)


@given(
    st.sampled_from(["departure", "birth_date", "price", "coach", "paper.pitch"]),
    st.text("0123456789.,/:- eapm€'=", max_size=20),
)
def test_only_our_errors_leave_a_cell(header, cell):
    read_all(json.dumps([{header: cell}]))


BOOKS = (
    xlsx(["departure", "coach"], [datetime(2027, 3, 10, 8, 40), 7], formats={"B2": "000"}),
    ods(
        ["departure"],
        '<t:table-row><t:table-cell o:date-value="2027-03-10" o:time-value="PT8H4M0S"/></t:table-row>',
    ),
)


@given(st.data())
def test_only_our_errors_leave_a_damaged_workbook(data):
    book = data.draw(st.sampled_from(BOOKS))
    read_all(data.draw(damaged(book)))
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        names = [name for name in old.namelist() if "theme" not in name and "docProps" not in name]
        harmed = data.draw(st.sampled_from(names))
        for name in names:
            new.writestr(name, data.draw(damaged(old.read(name))) if name == harmed else old.read(name))
    read_all(stream.getvalue())
