"""`import` chooses the template of today's products."""

import pytest

from designer.issuing import IssuingContext, issue
from designer.jobs.testing.inspect import import_ticket
from designer.support.findings import errors_in
from tests.barcode.orders import write
from tests.faces import NOW, face_of
from tests.templates.test_own_layouts import BERN_TO_GENEVA, OWN


@pytest.mark.parametrize(
    ("file", "template", "printed"),
    [
        ("inputs/uic-library/CustomerCardTestTicketV2", "customer-card", "CUSTOMER CARD"),
        ("inputs/uic-library/DelayTestTicketV3", "delay-confirmation", "+31 MIN"),
        ("inputs/uic-library/FipTimeZoneTestTicketV3", "fip", "1080 1181"),
        *(
            (
                f"inputs/uic-library/ParkingTestTicketV{number}",
                "parking",
                "P47623 PARKING FRANKFURT MAIN WEST",
            )
            for number in "123"
        ),
        ("corpus/samples/ut1-db-dticket-tt-flex-only", "monthly-pass", "01.06 03:00"),
        ("corpus/samples/ut2-db-return-3-adults", "train-bound-ticket", "ICE1121 09:17"),
    ],
)
def test_a_strangers_ticket_gets_its_template(shared, file, template, printed):
    design = import_ticket(shared / f"{file}.bin").design
    [ticket] = issue(design, IssuingContext(now=NOW))
    assert design.coupons[0].layout.template == template
    assert printed in "\n".join(ticket.face.rows())
    assert ticket.payload
    assert not errors_in(ticket.findings)


@pytest.mark.parametrize(
    ("template", "kind", "version"),
    [(each.id, *barcode) for each in OWN for barcode in (("fcb", "1.3"), ("tlb+fcb", "3"))],
)
def test_our_own_comes_back_as_itself_in_plain_facts(template, kind, version):
    design = import_ticket(write(template, {"language": "de"}, kind=kind, fcb_version=version).payload).design
    assert design.coupons[0].layout.template == template
    assert not design.flex


def test_a_single_journey_stays_one():
    design = import_ticket(write("train-bound-ticket", BERN_TO_GENEVA, kind="dosipas").payload).design
    assert design.coupons[0].layout.template == "train-bound-ticket"
    assert "legs.2.from_name" not in face_of(design).facts
