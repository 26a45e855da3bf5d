"""An edit of an imported ticket reaches all its parts, or a finding names the part that keeps the old value."""

import pytest

from designer.barcode.contract import LayoutField, Record
from designer.barcode.ut.head import Head
from designer.barcode.ut.records import pack
from designer.barcode.ut.tlay import tlay_record
from designer.jobs.testing.inspect import import_ticket
from designer.models.design.grid import parse_range
from designer.models.edits.edits import set_elements, set_facts, set_options
from designer.models.library.design_files import design_bytes, parse_design
from tests.faces import design_of
from tests.qa.tickets import inspection_of, issued

FACTS = {
    "first_name": "Jörg",
    "last_name": "Grünewald",
    "valid_from": "2027-03-04T06:05",
    "valid_until": "2027-03-04T22:30",
    "issued_at": "2027-03-01T09:15+00:00",
    "ticket_number": "K7Q2ZP",
    "price": "1250.00",
}


def strangers(*lines, records=(), flex=None, head_key="K7Q2ZP"):
    """A design, saved and opened again, of a ticket whose U_TLAY has these lines beside our U_FLEX."""
    design = design_of("ticket", {"barcode.kind": "fcb"}, **FACTS)
    ours = issued(set_facts(design, flex or {}).design).written.records
    fields = [
        LayoutField(parse_range(f"{row}1:{row}60"), 0, line)
        for row, line in zip("ABCDEF", lines, strict=False)
    ]
    head = Head("9990", head_key, "010320271015", "4", "EN", "").record()
    payload = pack([head, tlay_record(fields, "PLAI"), ours[-1], *records])
    return parse_design(design_bytes(import_ticket(payload).design), "saved")


def edited(design, **facts):
    ticket = issued(set_facts(design, facts).design)
    return ticket, inspection_of(ticket.payload).reading


def old_values(ticket):
    return [each for each in ticket.findings if each.rule == "old-value" and each.severity != "note"]


def sample(corpus, name):
    return import_ticket(corpus / f"samples/{name}.bin").design


@pytest.mark.parametrize(
    ("line", "changes", "wanted"),
    [
        ("Grünewald, Jörg", {"last_name": "Roth"}, "Roth, Jörg"),
        ("Herr JOERG GRUENEWALD", {"first_name": "Ute", "last_name": "Roth"}, "Herr UTE ROTH"),
        ("jorg grunewald", {"first_name": "Ute", "last_name": "Roth"}, "Ute Roth"),
        ("Name: Grünew.", {"last_name": "Roth"}, "Name: Roth."),
        ("2027-03-04 to 2027-03-04", {"valid_until": "2027-04-09"}, "2027-03-04 to 2027-04-09"),
        ("04/03/27-04/03/27", {"valid_until": "2027-04-09"}, "04/03/27-09/04/27"),
        ("03/04/2027 - 03/04/2027", {"valid_until": "2027-04-09"}, "03/04/2027 - 04/09/2027"),
        ("Bis 4. März 2027", {"valid_until": "2027-04-09"}, "Bis 09.04.2027"),
        ("until Mar 4th, 2027", {"valid_until": "2027-04-09"}, "until 09.04.2027"),
        ("bis 4.3.2027 22:30", {"valid_until": "2027-04-09T08:00"}, "bis 09.04.2027 08:00"),
        ("Total 1'250.00", {"price": "80.50"}, "Total 80.50"),
        ("Jörg      K7Q2ZP", {"first_name": "Annika", "ticket_number": "N1"}, "Annika    N1"),
    ],
)
def test_the_face_follows_however_the_railway_wrote_the_fact(line, changes, wanted):
    design = strangers(line)
    assert edited(design)[1].layout[0].text == line
    ticket, reading = edited(design, **changes)
    assert (reading.layout[0].text, old_values(ticket)) == (wanted, [])
    assert all(reading.facts[name].startswith(text) for name, text in changes.items())


def test_the_railways_spelling_gives_way_to_a_text_that_the_user_types():
    design = strangers("GRUENEWALD")
    field = design.coupons[0].layout.fields[0]
    assert (
        edited(set_elements(design, 0, {field.name: field.changed(text="{first_name}")}))[1].layout[0].text
        == "JÖRG"
    )


def test_a_date_that_could_be_either_of_two_facts_is_named():
    ticket, _ = edited(strangers("04.03.2027 - 04.03.2027", "Stamp 04.03.2027"), valid_until="2027-03-09")
    (finding,) = old_values(ticket)
    assert (finding.where, finding.cells, '"04.03.2027"' in finding.message) == (
        "valid_until",
        "B1:B60",
        True,
    )


def test_u_head_follows_but_for_an_element_that_the_user_sets():
    design = strangers("x", head_key="K7Q2ZP-1")
    head = edited(design, ticket_number="NEW1", issued_at="2027-03-02T11:00Z")[1].details["head"]
    assert (head["ticket_key"], head["time"]) == ("NEW1", "020320271100")
    ticket, reading = edited(
        set_options(design, {"barcode.head_elements.ticket_key": "OWN"}), ticket_number="NEW1"
    )
    assert reading.details["head"]["ticket_key"] == "OWN" and "U_HEAD" in old_values(ticket)[0].message


def test_an_imported_override_gives_way_to_its_fact_and_the_users_own_does_not():
    path = "flex.transportDocument.1.ticket.openTicket.validRegionDesc"
    design = strangers("x", flex={path: "Via: ULM"})
    assert edited(design, via="HOF")[1].facts["via"] == "HOF"
    assert edited(design, via="HOF", **{path: "AUE"})[1].facts["via"] == "AUE"


def test_an_override_that_repeats_the_old_value_is_named():
    path = "flex.transportDocument.1.ticket.openTicket.productIdIA5"
    ticket, _ = edited(strangers("x", flex={path: "Pass of GRUENEWALD"}), last_name="Roth")
    assert [(each.where, path in each.message) for each in old_values(ticket)] == [("last_name", True)]


@pytest.mark.parametrize(
    ("data", "changes"),
    [(b"\x01KJ009GRUENEWALD004", {"last_name": "Roth"}), (b"OD12202703040605", {"valid_from": "2027-03-02"})],
)
def test_a_carriers_record_that_has_the_old_value_is_named(data, changes):
    design = strangers("x", records=[Record("1154UT", "01", data)])
    named = {each.where for each in old_values(edited(design, **changes)[0]) if "1154UT" in each.message}
    assert named >= changes.keys()
    assert not old_values(edited(design, first_name="Ute")[0])


def test_the_deutschlandticket_changes_on_the_face_and_in_u_flex(corpus):
    changes = {"last_name": "Meier", "valid_from": "2025-03-01T00:00", "valid_until": "2025-04-01T03:00"}
    ticket, reading = edited(sample(corpus, "ut1-db-dticket-fcb3"), **changes)
    rows = ticket.face.rows()
    assert "Meier" in rows[0] and rows[6].split()[:4] == ["01.03", "00:00", "01.04", "03:00"]
    assert rows[12].strip() == "Gültig vom 01.03.2025 bis 01.04.2025"
    assert changes.items() <= reading.facts.items()
    (add_on,) = reading.flex["transportDocument"][0]["ticket"]["openTicket"]["includedAddOns"]
    assert (add_on["validFromDay"], add_on["validUntilDay"], add_on["validUntilTime"]) == (2, 31, 180)
    assert [each for each in ticket.findings if each.severity != "note"] == []


def test_record_0080bl_follows(corpus):
    changes = {"last_name": "Müller", "to_name": "Ulm", "travel_class": "1", "valid_until": "2021-01-20"}
    ticket, reading = edited(sample(corpus, "ut1-db-918-3-city"), **changes)
    data = next(record.data for record in reading.records if record.id == "0080BL")
    for part in (
        "1301202120012021",
        "S0140002S1",
        "S0160003Ulm",
        "S0230012Müller Last",
        "S0280012Last#Müller",
    ):
        assert part.encode() in data
    assert b"S032001020.01.2021" in data and b"Schrift" not in data
    named = {(each.where, each.message.split()[1]) for each in old_values(ticket)}
    assert named == {("to_name", "0080BL"), ("to_name", "0080VU"), ("valid_until", "0080VU")}


@pytest.mark.parametrize("name", ["ut1-eurail-tt-masked", "tlay-rpt-interrail"])
def test_of_two_equal_dates_the_second_is_the_end(corpus, name):
    design = sample(corpus, name)
    facts = edited(design, valid_until="2023-02-28")[1].facts
    assert (facts["valid_from"], facts["valid_until"]) == (design.facts["valid_from"], "2023-02-28")


def test_a_longer_station_leaves_the_rest_of_its_row_in_place(corpus):
    facts = edited(sample(corpus, "tlay-irt-oebb"), to_name="Innsbruck Hbf")[1].facts
    assert (facts["to_name"], facts["arrival"][-5:], facts["travel_class"]) == ("INNSBRUCK HBF", "02:37", "2")


def test_an_import_that_was_saved_without_its_original_names_the_field():
    design = strangers("GRUENEWALD")
    field = design.coupons[0].layout.fields[0]
    design = set_elements(design, 0, {field.name: field.changed(text="GRUENEWALD")}).changed(original={})
    saved = b"format = 1\n" + design_bytes(design).partition(b"\n")[2]
    (finding,) = old_values(edited(parse_design(saved, "old"), last_name="Roth")[0])
    assert (finding.severity, finding.where, field.name in finding.message) == ("error", "last_name", True)


def test_a_name_in_the_other_form_replaces_the_imported_one_or_is_named(corpus):
    ticket, _ = edited(sample(corpus, "ut1-eurail-tt-masked"), first_name="Jo", last_name="Meier")
    assert "Meier Jo" in ticket.face.rows()[0]
    (finding,) = old_values(edited(strangers("Jörg Grünewald"), name="Ute Roth")[0])
    assert (finding.where, "Grünewald" in finding.message) == ("name", True)


def test_the_price_in_a_second_currency_is_named(corpus):
    (finding,) = old_values(edited(sample(corpus, "tlay-irt-mav"), price="999")[0])
    assert (finding.where, "123.00" in finding.message) == ("price", True)
