"""Positions and forms are the leaflet's: 2.1.7 to 2.1.9, 2.2.1 and 2.3.1."""

import pytest

from designer.models.design.layout import Repeat
from designer.models.edits.edits import set_facts
from designer.support.text import wrap
from tests.faces import blank_with, cells, design_of, face_of, findings_of


@pytest.mark.parametrize(
    ("settings", "facts", "row_n", "row_o"),
    [
        ({}, {}, "PRICE EUR ****89.90", ""),
        ({"void": "x", "decimal_mark": ","}, {}, "PRICE EUR xxxx89,90", ""),
        ({"price_style": "tied"}, {}, "PRICE     EUR 89.90", ""),
        ({}, {"price": "1234.5"}, "PRICE EUR **1234.50", ""),
        ({}, {"price": "12345", "currency": "HUF"}, "HUF *******12345.00", ""),
        ({}, {"price": "0"}, "PRICE EUR *****0.00", ""),
        ({}, {"payment": "cash"}, "PRICE EUR ****89.90", "CASH"),
        (
            {"euro_line": "yes"},
            {"currency": "CHF", "euro_price": "95"},
            "PRICE CHF ****89.90",
            "EUR **********95.00",
        ),
    ],
)
def test_price_fills_columns_53_to_71(settings, facts, row_n, row_o):
    assert cells(design_of(settings=settings, **facts), "N53:O71") == [row_n, row_o.ljust(19)]


def test_a_price_keeps_two_cancellation_characters_or_is_an_error():
    assert findings_of(design_of(price="12345"), "price-label")[0].severity == "note"
    assert findings_of(design_of(price="123456789012"), "overflow")[0].where == "price"


def test_field_8_version_1():
    assert cells(design_of(), "P2:R51") == [
        "850012345678   QX7K2M".ljust(50),
        "00000000001 ZÜRICH HB".ljust(50),
        "00000004711 0001              03000 03.03.27 09:15",
    ]
    assert cells(design_of(settings={"issue_style": "plain"}), "R38:R51") == "030327   0915 "


def test_field_8_version_2_adds_row_s():
    design = design_of(settings={"field8": "2"})
    places = {
        "P29:P42": "850012345678",
        "Q29:Q39": "00000004711",
        "Q53:Q71": "QX7K2M",
        "R14:R27": "ZÜRICH HB",
    }
    places |= {"R29:R34": "030327", "R36:R40": "09:15", "R42:R51": "0001", "S13:S23": "00000000001"}
    assert {at: cells(design, at).rstrip() for at in places} == places
    assert (len(face_of(design).rows()), len(face_of(design_of()).rows())) == (19, 18)


def test_date_time_and_count_styles():
    design = design_of(settings={"date_style": "DD/MM", "time_style": "hh.mm", "count_style": "*1"})
    assert (cells(design, "G2:G12"), cells(design, "B53:B60")) == ("10/03 08.40", "*1 ADULT")


@pytest.mark.parametrize(
    ("order", "printed"), [("surname-first", "MUSTERMANN MAXIMILI"), ("surname-last", "MAXIMILI MUSTERMANN")]
)
def test_the_first_name_is_cut_and_that_is_reported(order, printed):
    design = design_of(settings={"name_order": order}, first_name="Maximiliane")
    assert cells(design, "A53:A71") == printed
    assert [(found.rule, found.severity) for found in findings_of(design)] == [("first-name-cut", "note")]
    assert face_of(design).facts.text("first_name") == "Maximiliane"


def test_a_surname_is_never_cut():
    (found,) = findings_of(design_of(last_name="Wolfeschlegelsteinhausen"))
    assert (found.rule, found.where, found.cells) == ("overflow", "name", "A53:A71")


def test_overflow_names_the_field_and_the_room():
    (found,) = findings_of(design_of("ticket", to_name="Budapest-Keleti pu"))
    assert str(found).startswith('G35:G51 to: "BUDAPEST-KELETI PU" is 18 characters; 17 fit.')
    assert found.clause == "918-2 2.1.5"


def test_cells_are_counted_after_nfc():
    design = design_of("ticket", from_name="Zu\u0308rich Flughafen1")
    assert (cells(design, "G14:G30"), findings_of(design)) == ("ZÜRICH FLUGHAFEN1", [])


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("one two three", ["one two", "three"]),
        ("one\ntwo", ["one", "two"]),
        ("\n\nx", ["", "", "x"]),
        ("1234567 x", ["1234567", "x"]),
        ("unbreakable x", ["unbreakable", "x"]),
        ("  a  b", ["  a  b"]),
    ],
)
def test_wrapping_of_b12_10_4_1(text, lines):
    assert wrap(text, 7) == lines


def test_seats_go_on_in_row_j():
    design = design_of(seats=" ".join(map(str, range(101, 109))))
    assert (cells(design, "I49:I71"), cells(design, "J33:J39")) == ("101 102 103 104 105 106", "107 108")


def test_more_than_six_carriers_take_the_label_s_row():
    design = design_of(**{f"carriers__{number}": f"100{number}" for number in range(1, 8)})
    assert cells(design, "M38:O51") == ["1001 1002 1003", "1004 1005 1006", "1007".ljust(14)]


def test_a_route_wraps_between_stations_and_hides_their_codes():
    design = design_of("ticket", via="<1185>" + "*".join(["St. Anton am Arlberg=8100060"] * 3))
    assert [row.rstrip() for row in cells(design, "I2:J71")] == [
        "OUTWARD: VIA <1185> ST. ANTON AM ARLBERG*ST. ANTON AM ARLBERG*",
        "ST. ANTON AM ARLBERG",
    ]


def test_a_list_longer_than_its_places_is_an_error():
    design = design_of(**{f"tariffs__{number}__name": "Fare" for number in range(1, 5)})
    assert "4 tariffs" in findings_of(design, "list-overflow")[0].message


def test_a_repeat_over_a_count():
    design = blank_with(at="B2:B3", text="{item}.", repeat=Repeat(over="adults", columns=5, column_step=4))
    assert cells(set_facts(design, {"adults": 3}).design, "B2:B16") == "1.  2.  3.     "


def test_the_title_has_a_second_language_only_when_it_differs():
    assert cells(design_of("ticket", language="de"), "A19:B28") == ["FAHRSCHEIN", "TICKET    "]
    assert cells(design_of("ticket"), "A19:B24") == ["TICKET", "      "]


def test_a_language_is_one_file(own_home):
    (own_home / "wording").mkdir(parents=True)
    (own_home / "wording" / "sv.toml").write_text('format = 1\nname = "Svenska"\n[words]\nticket = "BILJETT"')
    design = design_of("ticket", language="sv")
    assert cells(design, "A19:B25") == ["BILJETT", "TICKET "]
    assert 'no word for "adult"' in " ".join(found.message for found in findings_of(design, "wording"))


def test_on_cit_paper_is_in_u_tlay_and_never_printed():
    face = face_of(design_of(settings={"cit_paper": "yes"}))
    corner = [(str(text.at), text.tlay) for text in face.tlay if text.at.row == 0 and text.at.column < 14]
    assert corner == [("A2:A14", "ON CIT PAPER")]
    assert "CIT" not in face.rows()[0]


def test_u_tlay_has_rows_a_to_o_without_the_labels():
    assert {text.at.row for text in face_of(design_of()).tlay} & {4, 5, 15, 16, 17} == set()


@pytest.mark.parametrize("text", ["{price}", "{0.__class__}", "%s {{", "@price"])
def test_a_fact_s_text_stays_text(text):
    assert cells(design_of(remark=text, settings={"capitals": "no"}), "D53:D71").rstrip() == text


def test_an_unknown_placeholder_names_the_nearest_fact():
    assert (
        '"from_name"' in findings_of(blank_with(at="B2:B20", text="{form_name}"), "unknown-fact")[0].message
    )
