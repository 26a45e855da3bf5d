"""What a tester types without having read the manual."""

import csv
import json
import re
from base64 import b64encode
from binascii import hexlify
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import designer
from designer.barcode.contract import LayoutField
from designer.barcode.ut.positions import layout_facts
from designer.cli.app import run
from designer.models.design.grid import parse_range


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def called(line, *more, status=0):
        assert run([*line.split(), *more]) == status
        return capsys.readouterr()

    return called


def payload(kind):
    return designer.payloads(designer.edit(designer.load("ticket"), settings={"barcode.kind": kind}))[0]


def test_a_table_keeps_its_own_headers(call):
    Path("t.csv").write_text(
        "Case,Origin,Train No,Day,Fare (EUR),Format\nA,Bern,00123,today+3,19.90,dosipas\n"
    )
    names = ["--column", "day=departure date", "--column", "Fare (EUR)=price", "--column", "Format=barcode"]
    call("export ticket-reservation --data t.csv -o t.bin --ignore-column case", *names)
    (barcode,) = designer.inspect(next(Path().glob("*.bin")))
    ticket = barcode["flex"]["transportDocument"][0]["ticket"]["reservation"]
    assert barcode["kind"] == "dosipas"
    assert (ticket["fromStationNum"], ticket["trainIA5"], ticket["price"]) == (8507000, "00123", 1990)
    refusal = call("check ticket --data t.csv --column Dai=valid_from", status=2).out
    assert 'no column "Dai". Did you mean "Day"' in refusal


@pytest.mark.parametrize(
    ("table", "facts"),
    [
        ("departure,arrival\n2027-03-31 22:00,06:00", {"arrival": "2027-04-01T06:00"}),
        (
            "arrival time,departure time\n2310,6.30",
            {"departure": "2027-03-10T06:30", "arrival": "2027-03-10T23:10"},
        ),
        (
            "departure date,arrival time\ntoday+1,0700",
            {"departure": "2027-03-04T08:40", "arrival": "2027-03-05T07:00"},
        ),
        ("issuer,currency,class\n80,chf,First", {"issuer": "0080", "currency": "CHF", "travel_class": "1"}),
        ("from_code,header,fault\n85 07000,1.0,none", {"from_name": "Bern"}),
        ('{"adults": 2, "seats": [11, 12]}', {"seats": "11 12"}),
    ],
)
def test_cells_as_testers_fill_them(call, table, facts):
    Path("table").write_text(table)
    call("export ticket-reservation --set issued_at=2027-03-03 --data table -o t.bin")
    assert facts.items() <= designer.inspect("t.bin")[0]["facts"].items()


def test_a_live_ticket_of_the_made_up_issuer_is_warned_of(call, own_home):
    call("keys new 1185/9 --kind ecdsa-p256")
    assert "live-issuer" in call("check ticket --key 9 --live").out
    assert "live-issuer" not in call("check ticket --key 9 --live --set issuer=1185").out


def test_python_values_need_no_respelling():
    facts = {"price": Decimal("12.500"), "seats": [1, 2]}
    design = designer.edit("ticket-reservation", facts, settings={"barcode": "ssb"})
    assert (design.facts["price"], design.facts["seats"], design.barcode.kind) == ("12.50", "1 2", "ssb")


def test_a_fact_that_goes_nowhere_is_noted(call):
    findings = json.loads(call("check ticket --set coach=3 --set birth_date=2000-01-01 --json").out)[
        "findings"
    ]
    assert [each["where"] for each in findings if each["rule"] == "unused-fact"] == ["coach"]


@pytest.mark.parametrize(
    ("fact", "says"),
    [
        ("departure=2025-03-10T08:40", "from the day of issue, 2027-03-03. Change it or issued_at"),
        ("to_name=Frankfurt (Main) Hbf", "--fit shortens it."),
    ],
)
def test_an_error_names_the_way_out(call, fact, says):
    assert says in call("check ticket-reservation --set issued_at=2027-03-03 --set", fact, status=1).out


def test_dynamic_content_is_a_setting(call):
    settings = (
        "--setting barcode.dynamic.dynamicContentMobileAppId=app --setting barcode.dynamic.validityDuration=9"
    )
    call(f"export ticket --barcode dosipas {settings} -o t.bin")
    details = designer.inspect("t.bin")[0]["details"]
    assert details["level2"]["dynamic"]["dynamicContentMobileAppId"] == "app"
    assert details["level1"]["validityDuration"] == 9


def test_the_sheet_puts_into_u_tlay_only_rows_a_to_o(call):
    call("sheet ticket-reservation -o s.csv")
    rows = csv.DictReader(Path("s.csv").read_text("utf-8-sig").splitlines())
    carried = {row["range"][0] for row in rows if "U_TLAY" in row["into"]}
    assert {"A", "G", "N"} <= carried
    assert not carried & set("EFPQRS")


@pytest.mark.parametrize(
    ("text", "currency", "price"),
    [
        ("PRICE EUR ****89.90", "EUR", "89.90"),
        ("CZK ****1 250", "CZK", "1250.00"),
        ("CHF 1'250.--", "CHF", "1250.00"),
        ("EUR*1.234,5", "EUR", "1234.50"),
        ("PRIX 129.00 EUR", "EUR", "129.00"),
        ("ZUS 12,00 PLN", "PLN", "12.00"),
        ("€ 7,10", "EUR", "7.10"),
        ("EUR 12.3456", None, None),
    ],
)
def test_prices_as_other_railways_print_them(text, currency, price):
    facts = layout_facts([LayoutField(parse_range("N53:N71"), 0, text)], "RCT2", date(2027, 3, 3)).facts
    assert (facts.get("currency"), facts.get("price")) == (currency, price)


@pytest.mark.parametrize("kind", ["tlb", "dosipas", "ssb2"])
def test_what_a_scanner_adds_is_taken_off(kind):
    sent = payload(kind)
    for scanned in (b"]z0" + sent, b"]z3\\000899" + sent.replace(b"\\", b"\\\\"), sent + b"\r\n"):
        assert designer.inspect(scanned)[0]["signature"] == "valid"


@pytest.mark.parametrize("spell", [hexlify, b64encode])
def test_every_line_of_a_log_is_judged(spell):
    good, other = payload("tlb"), payload("ssb")
    log = b"\r\n".join(map(spell, (good, good[:-9], other, b"")))
    assert [each["verdict"] for each in designer.inspect(log)] == ["accept", "reject", "accept"]
    for width in (64, 228, 400):
        wrapped = b"\n".join(re.findall(b".{1,%d}" % width, spell(good)))
        assert [each["verdict"] for each in designer.inspect(wrapped)] == ["accept"]


def test_the_files_of_a_set_are_inspected_in_one_call(call):
    call("export ticket-with-reservations -o t.bin")
    Path("notes.txt").write_text("no ticket")
    files = ["t-1.bin", "t-2.bin", "t-3.bin"]
    assert "3 accepted" in call("inspect", *files).out
    report = json.loads(call("inspect --json notes.txt", *files, status=1).out)
    assert [(each["file"], each["verdict"]) for each in report["barcodes"]] == [
        (each, "accept") for each in files
    ]
    assert "notes.txt holds no ticket" in report["findings"][0]["message"]


def test_a_result_may_name_the_file_that_was_shown(call):
    cases = [{"id": "plain", "expect": "accept"}, {"id": "expired", "expect": "reject"}]
    Path("manifest.json").write_text(json.dumps({"cases": cases}))
    Path("r.csv").write_text(
        "id,verdict\nC:\\deck\\pictures\\plain.png,accept\npayloads/expired.bin,accept\n"
    )
    marks = json.loads(call("score . r.csv --json", status=1).out)["cases"]
    assert [each["outcome"] for each in marks] == ["right", "wrong"]


def test_an_import_says_which_quirks_it_drops(call, corpus):
    notes = call("import -o t.rct2", str(corpus / "samples/ut1-dsb-length-in-chars.bin")).err
    assert "counts 600 characters, not its 601 bytes. The design is written to the standard" in notes


def test_a_price_that_no_fact_can_take_is_named():
    design = designer.edit(
        "ticket", {"flex.transportDocument.1.ticket.openTicket.price": -5}, settings={"barcode.kind": "fcb"}
    )
    (read,) = designer.inspect(designer.payloads(design)[0])
    assert "price" not in read["facts"]
    assert "'-0.05'" in next(each["message"] for each in read["findings"] if each["rule"] == "fact-unfit")
