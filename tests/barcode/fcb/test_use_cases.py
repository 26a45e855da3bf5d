"""B.12 11.2.1 to 11.2.3: names alone, codes alone, or a reference."""

import zlib

import pytest

from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.library.templates import templates
from tests.barcode.orders import said, write
from tests.faces import NOW, design_of
from tests.outside import flex_in

CODED = {"tariffs.1.code": "12", "service_brand": "51", "product_number": "7"}
NAMES = {"fromStationNameUTF8", "toStationNameUTF8", "serviceBrandAbrUTF8", "productIdIA5", "tariffDesc"}
CODES = {"fromStationNum", "toStationNum", "serviceBrand", "productIdNum", "tariffIdNum"}


def node_of(written):
    return flex_in(written.payload)["transportDocument"][0]["ticket"][1]


@pytest.mark.parametrize(
    ("use_case", "kept"), [("everything", NAMES | CODES), ("names", NAMES), ("codes", CODES)]
)
def test_a_reservation_keeps_the_wanted_form(use_case, kept):
    written = write("ticket-reservation", CODED, use_case=use_case)
    node = node_of(written)
    assert {*node, *node["tariffs"][0]} & (NAMES | CODES) == kept
    assert "U_FLEX keeps" not in said(written)


def test_a_route_is_text_or_structure():
    route = {"via": "<1185>Olten=8500218"}
    forms = [node_of(write("ticket", route, use_case=case)).keys() for case in ("names", "codes")]
    assert [keys & {"validRegion", "validRegionDesc"} for keys in forms] == [
        {"validRegionDesc"},
        {"validRegion"},
    ]


@pytest.mark.parametrize("template", ["train-bound-ticket", "local-ticket"])
def test_trains_and_zones_stay_as_they_limit_the_ticket(template):
    regions = [
        node_of(write(template, use_case=case))["validRegion"] for case in ("everything", "names", "codes")
    ]
    assert regions[0] == regions[1] == regions[2]


def test_what_has_no_code_keeps_its_name_with_a_note():
    written = write("ticket", {"from_name": "Nowhere"}, use_case="codes")
    assert node_of(written)["fromStationNameUTF8"] == "Nowhere"
    assert "U_FLEX keeps the name of a station" in said(written, "note")


def test_a_reference_says_nothing_of_person_or_journey_in_any_record():
    payload = write("ticket-reservation", use_case="reference").payload
    flex = flex_in(payload)
    assert flex.keys() == {"issuingDetail", "controlDetail"}
    assert (flex["issuingDetail"]["issuerPNR"], flex["controlDetail"]["onlineValidationRequired"]) == (
        "QX7K2M",
        True,
    )
    assert b"U_TLAY" not in zlib.decompress(payload[82:])


def test_a_reference_needs_a_number_and_a_use_case_needs_u_flex():
    assert "has no number" in said(write("ticket", {"ticket_number": ""}, use_case="reference"), "error")
    assert "barcode.use_case" in said(write("ticket", kind="tlb", use_case="codes"))


@pytest.mark.parametrize("use_case", ["names", "codes", "reference"])
def test_every_document_is_read_back_without_complaint(use_case):
    for template in (each.id for each in templates() if each.kind == "document" and each.id != "rmv-efs"):
        row = Run(design_of(template, {"barcode.use_case": use_case}), IssuingContext(now=NOW)).issue(0)
        assert [str(each) for each in row.findings if each.severity != "note"] == [], template
