"""UIC 918-2 2.9, 2.12, 2.13, 2.15 and 2.16."""

import pytest

from designer.models.design.grid import parse_range
from tests.faces import design_of, face_of
from tests.templates import leaflet as the
from tests.templates.leaflet import drawn, printed

THREE_DAYS = "...../...../....."
HOLDER = {"residence": "GB", "passport": "P123", "birth_date": "1985-12-10"}
BASE = the.ISSUER | the.CLASS | the.NO_TIMES
CARD = (
    BASE
    | the.NAME
    | the.VALIDITY
    | the.PRICE
    | {"A39:A51": "FULL NAME", "B39:B51": "COUNTRY", "B53:B71": "GREAT BRITAIN"}
)
PASS = CARD | {
    "C39:C51": "PASSPORT/ID:",
    "C53:C71": "P123",
    "D39:D51": "DATE OF BIRTH",
    "D53:D71": "10.12.1985",
}

EURAIL = HOLDER | {"product_name": "Eurail Select Pass", "salutation": "ms", "office_name": "Lille"}
STAMP = {"J56:J71": "VALIDATED", "L55:L71": "LILLE"}
FLEXI = EURAIL | {"product_details": "Youth Flexi five countries", "travel_days": 3, "exchanged": "yes"}
FLEXI |= {f"countries.{n}": code for n, code in enumerate(("CH", "NL", "LU", "GB", "Utopia"), 1)}
FLEXI_ROWS = BASE | STAMP | the.PRICE | {
    "A16:A46": "EURAIL SELECT PASS", "B16:B30": "YOUTH FLEXI", "C16:C39": "FIVE COUNTRIES",
    "A48:A51": "NAME", "B32:B51": "COUNTRY OF RESIDENCE", "C41:C51": "PASSPORT NO",
    "A53:A71": "MS BYRON ADA", "B53:B71": "GREAT BRITAIN", "C53:C71": "P123",
    "D2:D11": "FIRST DAY:", "D12:D21": "01/04/2027", "D23:D31": "LAST DAY:", "D32:D41": "30/04/2027",
    "D53:D71": "01 ADULTS",
    "G14:G51": "SWITZERLAND - NETHERLANDS -", "H14:H51": "LUXEMBOURG - GREAT BRITAIN - UTOPIA",
    "J9:J52": "3 TRAVEL DAYS", "K2:K7": "DAY:", "K9:K53": THREE_DAYS, "L2:L7": "MONTH:", "L9:L53": THREE_DAYS,
    "K56:K71": "03/03/2027", "M53:M71": "EXCHANGE NO REFUND",
    "N2:N51": "THIS COUPON IS ONLY VALID WITH EURAIL COVER AND", "O2:O51": "PASSPORT. PLEASE SEE CONDITIONS OF USE",
}  # fmt: skip

VOUCHER = (
    BASE
    | the.NAME
    | the.NO_STATIONS
    | the.NO_RETURN
    | the.PRICE
    | {"G67:G71": "^*", "B53:B71": "GREAT BRITAIN"}
)
VOUCHER |= {
    "A19:A51": "TRAVEL VOUCHER",
    "C19:C51": "VOUCHER",
    "D2:D51": "VALID TO: 30/04/2027",
    "I2:I71": "TERMS",
}


def test_railcard():
    facts = HOLDER | {
        "card_name": "Carte Senior",
        "card_number": "42",
        "terms": "Terms",
        "service_note": "More",
    }
    assert printed("railcard", facts) == drawn(
        CARD | the.NO_STATIONS | the.NO_RETURN
        | {"A19:A37": "RAIL+PLUS CARD", "C39:C51": "CARTE SENIOR", "C53:C71": "42"}
        | {"I2:I71": "TERMS", "M2:M51": "MORE"}
    )  # fmt: skip


def test_railcard_without_a_class_invalidates_it():
    assert printed("railcard", {"travel_class": ""})["G"][66:71].strip() == "**"


def test_euro_domino():
    facts = HOLDER | {"countries.1": "DE", "travel_days": 3, "product_name": "Euro Domino - 26"}
    assert printed("euro-domino", facts) == drawn(
        PASS
        | {"A19:A37": "EURO DOMINO", "G14:G51": "GERMANY/DEUTSCHLAND", "H14": "*", "H35": "*"}
        | {"I2:I71": "3 DAYS/JOURS", "J2:J71": f"{'':16}1.    2.    3.", "N2:N51": "EURO DOMINO - 26"}
        | {"K2:K71": f"{'DAY/JOUR':16}{THREE_DAYS}", "L2:L71": f"{'MONTH/MOIS':16}{THREE_DAYS}"}
    )


def test_interrail():
    facts = HOLDER | {"product_name": "Inter Rail -26", "service_note": "@residence_reduction"}
    facts |= {
        "zones.1.letter": "C",
        "zones.1.railways": "DB SBB",
        "zones.2.letter": "G",
        "zones.2.railways": "FS",
    }
    assert printed("interrail", facts) == drawn(
        PASS
        | {
            "A19:A37": "INTER RAIL",
            "G14:G51": "INTER RAIL -26",
            "H14:H51": "2 ZONES",
            "N2:N15": "INTER RAIL -26",
        }
        | {"I2:I6": "ZONES", "I8:I71": "C DB SBB", "J8:J71": "G FS"}
        | {"M17:M51": "COUNTRY OF RESIDENCE AND TRANSIT 50", "N17:N51": "% REDUCTION"}
    )


def test_eurail_pass_stays_in_english():
    assert printed("eurail-pass", FLEXI | {"language": "de"}) == drawn(FLEXI_ROWS)


def test_eurail_saver_pass():
    assert printed("eurail-pass", FLEXI | {"adults": 2, "children": 2}) == drawn(
        FLEXI_ROWS
        | {"B32:B51": "COUNTRY/PASSPORT", "C41:C51": ""}
        | dict.fromkeys(("A53:A71", "B53:B71"), "SEE CONTROL VOUCHER")
        | dict.fromkeys(("C53:C71", "D53:D71"), "02 ADULTS/02 CHILD.")
    )


def test_eurail_global_pass_with_open_dates_and_no_calendar():
    unset = ["valid_from", "valid_until", "travel_days", *(f"countries.{number}" for number in range(1, 6))]
    facts = (
        FLEXI | dict.fromkeys(unset, "") | {"product_name": "Eurail Global Pass", "adults": 0, "children": 1}
    )
    assert printed("eurail-pass", facts) == drawn(
        FLEXI_ROWS
        | dict.fromkeys(("J9:J52", "K2:K7", "K9:K53", "L2:L7", "L9:L53"), "")
        | dict.fromkeys(("D12:D21", "D32:D41"), "../../....")
        | dict.fromkeys(("A16:A46", "G14:G51"), "EURAIL GLOBAL PASS")
        | {"H14:H51": "*" * 38, "D53:D71": "01 CHILDREN"}
    )


def test_eurail_control_voucher():
    facts = EURAIL | {"product_details": "Saver", "adults": 4, "children": 1}
    rows = {"K2:K21": "MS BYRON ADA", "K23:K34": "P123", "K36:K51": "GREAT BRITAIN"}
    for number, row in enumerate("LMNO", 2):
        own = {
            "salutation": "mr",
            "first_name": "Al",
            "last_name": row,
            "passport": number,
            "residence": "JP",
        }
        facts |= {f"travellers.{number}.{name}": value for name, value in own.items()}
        rows |= {
            f"{row}2:{row}20": f"MR {row} AL",
            f"{row}23:{row}34": str(number),
            f"{row}36:{row}51": "JAPAN",
        }
    rows |= {
        "A16:A30": "CONTROL VOUCHER", "B16:B51": "EURAIL SELECT PASS", "C16:C51": "SAVER",
        "C53:C71": "04 ADULTS/01 CHILD.", "D2:D71": "EURAIL SELECT PASS T1 IS ONLY VALID WITH THIS CONTROL VOUCHER",
        "G14:G51": "TRAVEL ONLY PERMITTED ON PRESENTATION", "H14:H51": "OF THE EURAILPASS AND CONTROL VOUCHER",
        "I2:I7": "NAMES:", "I23:I34": "PASSPORT-NO:", "I36:I45": "COUNTRY OF", "J36:J45": "RESIDENCE:",
        "J2:J34": "-" * 33, "K57:K71": "03/03/2027", "N53:N71": "*" * 19, "O53:O71": "*" * 19,
    }  # fmt: skip
    assert printed("eurail-control-voucher", facts) == drawn(BASE | STAMP | rows)


@pytest.mark.parametrize(("template", "page"), [("eurail-pass", "1/1"), ("eurail-control-voucher", "2/2")])
def test_eurail_documents_have_a_page_number_and_a_stamp_area(template, page):
    face = face_of(design_of(template))
    assert face.rows()[17][63:71] == f"PAGE {page}"
    assert any(figure.at == parse_range("I55:L71") for figure in face.figures)


@pytest.mark.parametrize(
    ("template", "carriers"),
    [
        ("travel-voucher-v1", {"N2:N51": "1187 1080"}),
        ("travel-voucher-v2", dict.fromkeys(("N2:N51", "O2:O51"), "/".join(["...."] * 10))),
    ],
)
def test_travel_voucher_names_its_carriers_in_part_2_alone(template, carriers):
    facts = HOLDER | {"terms": "Terms", "carriers.1": "1187", "carriers.2": "1080"}
    assert printed(template, facts | {"file_copy": "no"}, {"agency": True}) == drawn(VOUCHER)
    assert printed(template, facts | {"file_copy": "yes"}) == drawn(
        VOUCHER | carriers | {"M2:M51": "CARRIERS"}
    )


def test_travel_voucher_has_its_conditions_in_english_too():
    rows = printed("travel-voucher-v1", {"language": "de"})
    assert (rows["I"][:10], rows["K"][:13]) == (" EINLÖSBAR", " THIS VOUCHER")


@pytest.mark.parametrize(
    "template", ["railcard", "euro-domino", "interrail", "eurail-pass", "travel-voucher-v1"]
)
def test_preprinted_stock_keeps_the_labels_of_field_3(template):
    labels = {cells: text for cells, text in the.LABELS.items() if cells[0] == "E"}
    assert printed(template, settings={"stock": "preprinted"}, rows="E") == drawn(labels, "E")
