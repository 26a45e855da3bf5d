"""The public surface. A name or parameter listed here stays in every later release."""

import inspect
from datetime import datetime

import pytest
from Crypto.Hash import SHA256
from Crypto.PublicKey import DSA
from Crypto.Signature import DSS

import designer

PARAMETERS = {
    "templates": "",
    "load": "source",
    "edit": "design facts settings issuer_profile samples",
    "save": "design path",
    "check": "design data",
    "payloads": "design force fault data",
    "export": "design path data count force fault live",
    "inspect": "source keys at gate production",
    "deck": "design folder data at days seed checks production force",
    "score": "deck results earlier report junit save",
    "public_keys": "names format",
    "import_ticket": "source",
    "verify": "sources design keys tolerances report junit",
}
CLASSES = ["Design", "DesignerError", "Finding", "InputError", "TicketError"]


@pytest.fixture
def design():
    return designer.edit(designer.load("ticket-reservation"), {"issued_at": "2027-03-03T09:15+01:00"})


def test_the_names_and_parameters_are_pinned():
    assert sorted(designer.__all__) == sorted([*PARAMETERS, *CLASSES])
    for name, parameters in PARAMETERS.items():
        assert list(inspect.signature(getattr(designer, name)).parameters) == parameters.split()
    assert all(getattr(designer, name).__doc__ for name in designer.__all__)
    assert all(issubclass(getattr(designer, name), designer.DesignerError) for name in CLASSES[3:])


def test_a_design_goes_to_a_pdf_and_back(design, tmp_path):
    design = designer.edit(design, {"carriers": [1185, 1080], "price": 49}, settings={"barcode.header": 1})
    designer.save(design, tmp_path / "t.rct2")
    assert designer.export(designer.load(tmp_path / "t.rct2"), tmp_path / "t.pdf") == []
    (good,) = designer.inspect(tmp_path / "t.pdf", at=datetime(2027, 3, 10, 9))
    assert (good["verdict"], good["facts"]["price"], good["facts"]["carriers.2"]) == (
        "accept",
        "49.00",
        "1080",
    )
    assert designer.inspect(designer.payloads(design)[0], at="2027-03-11")[0]["verdict"] == "reject"
    assert designer.import_ticket(tmp_path / "t.pdf").facts["to_code"] == "8101003"


def test_a_table_gives_a_ticket_for_each_row(design, tmp_path):
    (tmp_path / "rows.csv").write_text("last_name\nOne\nTwo\n")
    designer.export(design, tmp_path / "t.pdf", data=tmp_path / "rows.csv")
    assert [each["facts"]["last_name"] for each in designer.inspect(tmp_path / "t.pdf")] == ["One", "Two"]


def test_errors_carry_their_findings(design):
    broken = designer.edit(design, {"coach": "1234"})
    with pytest.raises(designer.TicketError) as raised:
        designer.payloads(broken)
    assert raised.value.findings[0].rule == designer.check(broken)[0].rule == "overflow"
    assert designer.payloads(broken, force=True)[0].startswith(b"#UT02")


def test_a_fact_that_follows_is_a_warning(design):
    with pytest.warns(UserWarning, match="arrival has moved"):
        designer.edit(designer.edit(design, {"arrival": "today+7 17:00"}), {"departure": "2027-05-01T08:40"})


def test_rows_come_from_memory(design, tmp_path):
    rows = [{"last_name": "Nováková", "price": 1.25}, {"seats": [11, 12], "adults": 2, "barcode": "fcb"}]
    first, second = (
        designer.inspect(each)[0]["facts"] for each in designer.payloads(design, data=iter(rows))
    )
    assert (first["last_name"], first["price"], second["seats"]) == ("Nováková", "1.25", "11 12")
    designer.export(design, tmp_path / "t.pdf", data=rows)
    assert len(designer.inspect(tmp_path / "t.pdf")) == 2
    wrong = [*rows, {"last_name": "X" * 50}]
    assert {each.row for each in designer.check(design, data=wrong) if each.severity == "error"} == {3}
    with pytest.raises(designer.TicketError, match="row 3"):
        designer.payloads(design, data=wrong)
    with pytest.raises(designer.InputError, match="row 1"):
        designer.payloads(design, data=["Muster"])


def test_inspect_takes_a_gate(design):
    def rules(**options):
        (barcode,) = designer.inspect(designer.payloads(design)[0], **options)
        return [each["rule"] for each in barcode["findings"] if each["severity"] == "error"]

    assert rules(gate={"at": datetime(2027, 3, 10, 9), "station": "Wien Hbf", "train": 163, "class": 2}) == []
    assert rules(gate={"train": 9001, "class": 1}) == ["wrong-train", "wrong-class"]
    assert rules(production=True) == ["test-key"]
    with pytest.raises(designer.InputError, match="station"):
        rules(gate={"staton": "Bern"})


def test_a_public_key_checks_the_seal_in_another_library(design):
    payload = designer.payloads(design)[0]
    r, s = (int.from_bytes(payload[at : at + 32]) for at in (14, 46))
    key = DSA.import_key(designer.public_keys("TT001"))
    assert not key.has_private()
    DSS.new(key, "fips-186-3").verify(SHA256.new(payload[82:]), r.to_bytes(32) + s.to_bytes(32))
    assert b"<id>TT004</id>" in designer.public_keys()


def test_a_page_without_the_grid_asks_for_no_fact_that_it_would_lose():
    facts = {
        "last_name": "Ng",
        "valid_from": "today",
        "adults": 1,
        "travel_class": 2,
        "price": 3,
        "currency": "EUR",
    }

    def missing(page, facts):
        design = designer.edit("monthly-pass", facts, settings={"page": page}, samples=False)
        return {each.where for each in designer.check(design) if each.severity != "note"}

    assert missing("journey", facts) == set()
    assert missing("journey", facts | {"travel_class": ""}) == {"class"}
    assert {"stock_number", "office_code"} <= missing("classic", facts)
