"""What holds for all documents: the languages, the papers and the leaflet's choices."""

import json
import subprocess
import tomllib
from pathlib import Path

import pytest

from designer.issuing import IssuingContext, issue
from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.library.templates import load_template, templates
from designer.models.rules import check_face
from designer.support.data_folders import shipped
from tests.faces import NOW, cells, design_of, face_of
from tests.templates.leaflet import drawn, printed

SHIPPED = [each for each in templates() if each.kind != "team" and each.id != "rmv-efs"]
DOCUMENTS = [each.id for each in SHIPPED if each.kind == "document"]
LANGUAGES = ("en", "fr", "de", "it", "nl", "pl")
UNPRICED = [name for name in DOCUMENTS if "price" not in load_template(name).facts]
OTHER_CHOICES = {
    "field8": "2", "field5": "2", "price_style": "tied", "euro_line": True, "decimal_mark": ",", "date_style": "DD/MM",
    "year_style": "YY", "time_style": "hh.mm", "issue_style": "plain", "count_style": "*1", "void": "x",
    "labels": "pictograms", "name_order": "surname-last", "agency": True, "stock": "preprinted", "cit_paper": True,
}  # fmt: skip
every_document = pytest.mark.parametrize("template", DOCUMENTS)


def complaints(findings):
    return [str(finding) for finding in findings if finding.severity != "note"]


def test_the_leaflet_has_28_documents():
    assert sum(each.kind == "document" and each.clause.startswith("2.") for each in SHIPPED) == 28


@pytest.mark.parametrize("template", [each.id for each in SHIPPED])
def test_issues_without_complaint_in_every_language(template):
    for language in LANGUAGES if template in DOCUMENTS else ["pl"]:
        for paper in ("compact", "a4"):
            design = design_of(template, {"paper.kind": paper}, language=language)
            for ticket in issue(design, IssuingContext(now=NOW)):
                assert not complaints(ticket.findings), (language, paper)


@every_document
def test_the_other_choices_fit_in_every_language(template):
    for language in LANGUAGES:
        design = design_of(template, OTHER_CHOICES, language=language, second_language="fr")
        assert not complaints(check_face(design, face_of(design))), language
    (ticket,) = issue(design, IssuingContext(now=NOW))
    assert not complaints(ticket.findings)
    assert ticket.face.texts[0].tlay == "ON CIT PAPER"
    assert "CIT" not in "".join(ticket.face.rows()).replace("EUROCITY", "")


@every_document
def test_every_wording_of_a_choice_fits(template):
    design = load_template(template)
    shown = {path for text in face_of(design).printed for path in text.facts}
    for path in shown:
        for choice in fact.choices if (fact := design.catalogue.find(path)) else ():
            for language in LANGUAGES:
                changed = set_facts(design, {path: choice, "language": language}).design
                assert not complaints(face_of(changed).findings)


@every_document
def test_each_element_cites_its_own_clause_or_a_general_one(template):
    layout = load_template(template).coupons[0].layout
    own = layout.clause.split(",")[0]
    cited = {element.clause for element in layout.elements} - {"2.8.1"}  # which amends the original ticket
    assert all(clause.startswith((f"{own}.", "2.1.", "1.2.")) or clause == own for clause in cited), cited


@every_document
def test_field_8_in_both_versions(template):
    facts = {"booking_number": "B1", "ticket_number": "PNR1", "stock_number": "S1", "serial_number": "N1"}
    facts |= {"office_name": "Lille", "office_number": "O1", "office_code": "12345"}
    settings = {"date_style": "DD.MM"}
    first = {"P2:P15": "B1", "P17:P30": "PNR1", "Q2:Q12": "S1", "Q14:Q30": "LILLE", "R2:R12": "N1"}
    first |= {"R14:R30": "O1", "R32:R36": "12345", "R38:R45": "03.03.27", "R47:R51": "09:15"}
    second = {"P29:P42": "B1", "Q29:Q39": "N1", "Q53:Q71": "PNR1", "R14:R27": "LILLE", "R29:R34": "030327"}
    second |= {"R36:R40": "09:15", "R42:R51": "O1", "S13:S23": "S1"}
    for version, rows, entries in (("1", "PQR", first), ("2", "PQRS", second)):
        found = printed(template, facts, settings | {"field8": version}, rows)
        # The rest of rows P and R is the issuer's.
        assert {row: text if row == "Q" else text[:51].rstrip() for row, text in found.items()} == drawn(
            entries, rows
        )


@pytest.mark.parametrize("template", sorted({*DOCUMENTS} - {*UNPRICED}))
def test_both_price_styles_and_the_euro_line(template):
    facts = {"price": "99.50", "currency": "CHF", "euro_price": "104.25"}
    filled = design_of(template, {"euro_line": True, "void": "x"}, **facts)
    assert cells(filled, "N53:O71") == ["PRICE CHF xxxx99.50", "EUR xxxxxxxxx104.25"]
    tied = design_of(template, {"price_style": "tied"}, payment="card", **facts)
    assert cells(tied, "N53:O71") == ["PRICE     CHF 99.50", "CC".ljust(19)]


def test_the_unpriced_documents():
    assert set(UNPRICED) == {
        "boarding-pass", "group-coupon", "group-countermark-v1", "group-countermark-v2", "group-member-check",
        "eurail-control-voucher", "customer-card", "station-passage", "fip", "delay-confirmation", "annotation",
    }  # fmt: skip


@every_document
def test_x_takes_the_place_of_every_invalidating_asterisk(template):
    face = face_of(design_of(template, {"void": "x", "stock": "preprinted"}))
    assert "*" not in "".join(face.rows()[6:8] + [row[52:] for row in face.rows()[13:15]])


@every_document
def test_ag_is_printed_where_the_clause_has_it(template):
    without = template.startswith(("group-c", "group-m", "travel-voucher"))
    assert cells(design_of(template, {"agency": True}), "C11:C12") == ("  " if without else "AG")


@pytest.mark.parametrize(
    "template",
    [
        "ticket",
        "ticket-return",
        "upgrade",
        "change-of-itinerary",
        "charter",
        "group-ticket-v1",
        "group-ticket-v2",
    ],
)
def test_version_2_of_field_5_prints_the_route_once(template):
    rows = printed(template, {"via": "<1187>Cc"}, {"field5": "2"}, "IJKL")
    assert rows == drawn({"I2:I71": "VIA <1187> CC"}, "IJKL")


def test_a_round_trip_keeps_both_routes_under_version_2():
    assert cells(design_of("ticket-round-trip", {"field5": "2"}), "K2:K12") == "RETURN: VIA"


@pytest.mark.parametrize("template", [name for name in DOCUMENTS if not name.startswith("eurail")])
def test_a_polish_title_has_the_english_one_below_it(template):
    english = cells(design_of(template), "A19:A37").strip()
    first, second = (row.strip() for row in cells(design_of(template, language="pl"), "A19:B37"))
    assert (second or first).startswith(english[:18])


def test_every_language_has_every_word():
    words = [
        tomllib.loads(shipped("resources", "wording", f"{code}.toml").read_text("utf-8"))
        for code in LANGUAGES
    ]
    assert all(each["words"].keys() == words[0]["words"].keys() for each in words)


def test_one_file_adds_a_language(own_home):
    (own_home / "wording").mkdir(parents=True)
    words = 'format = 1\nname = "Dansk"\n[words]\nday = ["DAG", "DAGE"]\ncountry_it = "Italien"\n'
    (own_home / "wording" / "da.toml").write_text(words)
    (face,) = compose(design_of("euro-domino", {"agency": True}, language="da"), NOW)
    assert ("ITALIEN/ITALIA" in face.rows()[6], face.rows()[8]) == (True, " 5 DAGE/DAYS")
    assert any('no word for "month"' in finding.message for finding in face.findings)


@pytest.mark.parametrize(
    ("template", "language", "stations"),
    [
        ("ticket-reservation", "it", ["ZÜRICH HB"]),
        ("ticket-reservation-berth", "fr", ["MÜNCHEN HBF"]),
        ("ticket-return", "pl", ["AMSTERDAM C.", "KÖLN HBF"]),
        ("reservation", "nl", ["WARSZAWA CENTR."]),
        ("upgrade", "de", ["ZÜRICH HB"]),
    ],
)
def test_kitinerary_reads_the_title(template, language, stations, tool, tmp_path):
    (ticket,) = issue(
        design_of(template, {"barcode.kind": "tlb"}, language=language), IssuingContext(now=NOW)
    )
    (tmp_path / "ticket.bin").write_bytes(ticket.payload)
    command = [
        tool("kitinerary-extractor"),
        "-c",
        "2027-03-03T12:00:00",
        "--no-validation",
        tmp_path / "ticket.bin",
    ]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert [each["reservationFor"]["departureStation"]["name"].upper() for each in found] == stations


@every_document
def test_the_gallery_shows_it(template):
    docs = Path(__file__).parents[2] / "docs"
    assert f"(gallery/{template}.png)" in (docs / "gallery.md").read_text("utf-8")
    assert (docs / "gallery" / f"{template}.png").is_file()
