"""From plain facts, today's products give the elements of issued tickets. A plain asn1tools decodes both."""

import pytest

from designer.issuing import IssuingContext, issue
from designer.models.design.samples import clear_samples
from designer.models.edits.edits import set_facts
from designer.support.findings import errors_in
from tests.faces import design_of
from tests.outside import flex_in

OF_THE_OFFICE = dict.fromkeys(
    ("stock_number", "serial_number", "office_name", "office_number", "office_code"), "1"
)
# Who seals the ticket, whether it is a specimen, and what only the issuer can read.
ISSUERS_OWN = ("securityProviderNum", "specimen", "extension")
OF_ALL = {"issuer": "1080", "issuer_name": "DB AG", "currency": "EUR", "travel_class": "2"}
MONTHLY = {
    "issued_at": "2025-02-27T10:14+01:00", "ticket_number": "QWXY3BTA", "booking_number": "76Q9LHJL",
    "first_name": "Max", "last_name": "Mustermann", "birth_date": "2001-01-01", "adults": "1",
    "product_code": "Fahrkarte", "product_number": "9999", "valid_from": "2025-02-27T10:14+01:00",
    "tariffs.1.name": "Deutschland-Ticket", "price": "58",
    "add_ons.1.product_owner": "VDV6263", "add_ons.1.product_number": "9999", "add_ons.1.issuer_number": "6260",
    "add_ons.1.authorisation": "577069218", "add_ons.1.network": "VDV5000", "add_ons.1.zone_numbers": "1",
}  # fmt: skip
PRESOLD = MONTHLY | {
    "issued_at": "2023-04-01T10:00+02:00", "ticket_number": "J7EJ5KNN", "booking_number": "HWPBQVY5",
    "first_name": "Leia", "last_name": "Organa", "birth_date": "1977-05-25", "valid_from": "2023-05-01T00:00+02:00",
    "area_code": "DE", "tariffs.1.name": "Deutschlandticket", "price": "49", "add_ons.1.product_owner": "VDV39031",
    "add_ons.1.issuer_number": "39028", "add_ons.1.authorisation": "191869608", "add_ons.1.start": "2023-04-01",
}  # fmt: skip
RETURN = {
    "issued_at": "2022-10-06T16:15+02:00", "ticket_number": "0ZH2EWKX", "booking_number": "3KP3DXK7",
    "first_name": "Last", "last_name": "Schrift", "birth_date": "1960-01-01", "adults": "3",
    "product_code": "ICE Fahrkarte", "tariffs.1.name": "Super Sparpreis",
    "from_name": "Hamburg", "from_code": "8001090", "to_name": "Rosenheim", "to_code": "8020174",
    "via": "<1080>HAR*(UE/NI)*H*FD*(N/A)*M", "legs.2.via": "<1080>M*(A/N)*FD*H*(NI/UE)*HAR",
    "valid_from": "2022-11-04T00:00+01:00", "valid_until": "2022-11-05T10:00",
    "train": "ICE591", "departure": "2022-11-04T03:20+01:00",
    "connections.1.train": "ICE781", "connections.1.departure": "2022-11-04T06:56+01:00",
    "connections.2.train": "ICE1121", "connections.2.departure": "2022-11-04T09:17+01:00",
    "legs.2.train": "ICE1120", "legs.2.departure": "2022-11-04T17:35+01:00",
    "return_connections.1.train": "ICE782", "return_connections.1.departure": "2022-11-04T18:53+01:00",
}  # fmt: skip
CARD = {
    "issued_at": "2024-01-18", "first_name": "Maxime", "last_name": "Mustermann", "card_number": "7081411245312661",
    "product_name": "Probe BahnCard 25 (2. Klasse)", "valid_from": "2024-01-18", "valid_until": "2024-02-17",
    "card_services": "1",
}  # fmt: skip


def comparable(value):
    """The issuer's word "Via:" before a route is its own too."""
    if isinstance(value, dict):
        return {name: comparable(each) for name, each in value.items() if name not in ISSUERS_OWN}
    if isinstance(value, list | tuple):
        return list(map(comparable, value))
    return value.removeprefix("Via: ") if isinstance(value, str) else value


@pytest.mark.parametrize(
    ("sample", "template", "version", "facts"),
    [
        ("ut1-db-dticket-fcb3", "monthly-pass", "3", MONTHLY),
        ("ut1-db-dticket-tt-flex-only", "monthly-pass", "1.3", PRESOLD),
        ("ut2-db-return-3-adults", "train-bound-ticket", "1.3", RETURN),
        ("ut1-db-bahncard-row15", "customer-card", "1.3", CARD),
    ],
)
def test_plain_facts_give_the_issued_elements(corpus, sample, template, version, facts):
    start = clear_samples(design_of(template, {"barcode.fcb_version": version}))
    design = set_facts(start, OF_THE_OFFICE | OF_ALL | facts).design
    [ticket] = issue(design, IssuingContext())
    assert not errors_in(ticket.findings)
    issued = flex_in((corpus / "samples" / f"{sample}.bin").read_bytes())
    assert comparable(flex_in(ticket.payload)) == comparable(issued)
