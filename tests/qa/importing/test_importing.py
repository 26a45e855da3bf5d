from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from designer.barcode.keys import KeyRing
from designer.barcode.ssb.tables import DATA_BYTES
from designer.barcode.ut.records import pack
from designer.issuing import IssuingContext, issue
from designer.jobs.testing.inspect import import_ticket
from designer.models.edits.edits import set_facts
from designer.models.library.design_files import read_design, write_design
from designer.print.outputs.registry import render_file
from designer.qa.importing.barcode_import import design_from
from designer.support.errors import InputError
from designer.support.findings import errors_in
from tests.barcode.damage import damaged
from tests.qa.tickets import inspection_of, issued, ticket_of

OURS = ("securityProviderNum", "securityProviderIA5", "issuerNum", "issuerIA5", "specimen")


def content(read):
    """All that an import must keep."""
    flex = read.get("flex", {"issuingDetail": {}})
    head = read.get("details", {}).get("head", {})
    return {
        "flex": flex | {"issuingDetail": {k: v for k, v in flex["issuingDetail"].items() if k not in OURS}},
        "rows": read.get("layout", {}).get("rows"),
        "standard": read.get("layout", {}).get("standard"),
        "fields": [field for field in read.get("layout", {}).get("fields", ()) if field["text"]],
        "head": head and head | {"issuer": "", "flags": int(head["flags"]) & 3},
        "dynamic": read.get("details", {}).get("level2", {}).get("dynamic"),
    }


def test_every_sample_is_exported_again_as_it_was_but_as_a_specimen(
    corpus, samples, tmp_path, command, inspected
):
    design, again, keys = tmp_path / "t.rct2", tmp_path / "t.bin", corpus / "samples/keys"
    tickets = [sample for sample in samples if sample["kind"] not in ("fdc1", "image", "pdf")]
    for sample in tickets:
        name = sample["file"]
        assert command("import", corpus / name, "-o", design, "--force", "--keys", keys)[0] == 0, name
        forced = ["--force"] * ("all-elements" in name)  # no symbol holds it
        status, said = command("export", design, "-o", again, *forced)
        assert status == 0, (name, said)
        (old,), (new,) = inspected(corpus / name, "--keys", keys), inspected(again)
        assert new["verdict"] == "accept" and new["specimen"], name
        if old["kind"] not in ("elb", "vdv"):
            assert (new["provider"], new["facts"]["issuer"], new["signature"]) == ("9990", "9990", "valid"), (
                name
            )
        COMPARE[sample["kind"]](old, new, name)
    assert len(tickets) > 50


def same_records(old, new, name):
    kept = content(old)
    made = content(new) | {
        part: kept[part] for part in ("head", "dynamic") if not kept[part] and old["kind"] != "ut"
    }
    assert made == kept, name
    if old["kind"] in ("ut", "dosipas"):
        assert new["records"] == old["records"], name
    if old["kind"] == "ut":
        before, after = (inspection_of(bytes.fromhex(each["payload"])).reading for each in (old, new))
        assert after.version == before.version
        assert [r for r in after.records if r.id[:2] != "U_"] == [
            r for r in before.records if r.id[:2] != "U_"
        ]


def same_bits(old, new, name):
    """But for issuer and key (bits 4 to 21) and the specimen flag (bit 41)."""
    if "keycard" in name:  # its stations break the format, and are written as they should be
        assert all(
            new["facts"][fact] == old["facts"][fact] for fact in ("from_code", "ticket_number", "valid_until")
        )
        return
    before, after = (
        f"{int(each['payload'][: 2 * DATA_BYTES], 16):0{8 * DATA_BYTES}b}" for each in (old, new)
    )
    assert before[22:41] + before[42:] == after[22:41] + after[42:], name


def same_characters(old, new, name):
    before, after = (bytes.fromhex(each["payload"]) for each in (old, new))
    assert before[:19] + before[20:85] == after[:19] + after[20:], name


def same_entitlement(old, new, name):
    for fact in ("ticket_number", "valid_from", "valid_until", "last_name", "vdv.product"):
        assert new["facts"].get(fact) == old["facts"].get(fact), (name, fact)
    assert new["provider"] != old["provider"]


COMPARE = dict.fromkeys(("ut", "dosipas", "fcb", "u_tlay-record"), same_records)
COMPARE |= {"ssb3": same_bits, "elb": same_characters, "vdv": same_entitlement, "vdv-body": same_entitlement}


@pytest.mark.parametrize(
    ("sample", "template"),
    [
        ("tlay-irt-oebb", "ticket-reservation"),
        ("tlay-nrt-sbb", "ticket"),
        ("tlay-rpt-interrail", "interrail"),
        ("ut1-dsb-length-in-chars", "reservation"),
        ("ut1-eurail-tt-masked", "eurail-pass"),
        ("ut1-db-bahncard-row15", "customer-card"),
        ("ut1-db-plai-bayern", ""),
    ],
)
def test_the_nearest_template_is_recognised(corpus, sample, template):
    assert import_ticket(corpus / f"samples/{sample}.bin").design.coupons[0].layout.template == template


@pytest.mark.parametrize(
    ("template", "barcode", "language"),
    [
        ("ticket-reservation", "tlb+fcb", "de"),
        ("ticket-reservation-berth", "tlb", "fr"),
        ("ticket-return", "tlb+fcb", "pl"),
        ("group-ticket-v2", "tlb+fcb", "it"),
        ("vehicle-v1", "tlb", "nl"),
        ("upgrade", "dosipas", "en"),
        ("rmv-efs", "vdv", "de"),
    ],
)
def test_our_own_ticket_comes_back_to_the_byte(template, barcode, language):
    payload = ticket_of(template, barcode, language=language).payload
    design = import_ticket(payload).design
    assert design.coupons[0].layout.template == template
    assert issue(design, IssuingContext())[0].payload == payload


def test_an_old_ssb_keeps_its_way_back():
    payload = ticket_of("ticket-return", "ssb2").payload
    reading = inspection_of(payload, "2027-03-10").reading
    assert issued(design_from(reading).design).payload == payload


def test_facts_stay_editable_in_a_strangers_fields_and_in_u_flex(corpus):
    design = import_ticket(corpus / "samples/tlay-irt-oebb.bin").design
    rows = issued(
        set_facts(design, {"to_name": "Innsbruck", "coach": "281", "price": "12.50"}).design
    ).face.rows()
    assert "->  INNSBRUCK" in rows[6] and "WAGEN   281" in rows[8] and "EUR 12,50" in rows[13]
    design = import_ticket(corpus / "samples/ut1-db-dticket-tt-rct2.bin").design
    edited = inspection_of(issued(set_facts(design, {"last_name": "Muster"}).design).payload)
    assert edited.facts["last_name"] == "Muster" and "Muster" in edited.rows[0]


def test_waivers_cover_the_import_and_no_later_mistake(corpus):
    design = import_ticket(corpus / "samples/ut1-eurail-tt-masked.bin").design
    assert design.waivers and not errors_in(issued(design).findings)
    assert errors_in(issued(set_facts(design, {"currency": "euro"}).design).findings)


def test_a_pdf_of_several_tickets_gives_the_one_asked_for(tmp_path, command):
    pages = [ticket_of(ticket_number=number).printed for number in ("FIRST", "SECOND")]
    (pdf := tmp_path / "two.pdf").write_bytes(render_file(".pdf", pages))
    status, said = command("import", pdf, "--number", 2, "-o", tmp_path / "t.rct2")
    assert (status, "barcode 2 of 2" in said) == (0, True)
    assert command("import", pdf, "-o", tmp_path / "t.rct2")[0] == 2
    assert read_design(tmp_path / "t.rct2").facts["ticket_number"] == "SECOND"


def test_a_vdv_needs_its_key(corpus):
    with pytest.raises(InputError, match="key of authority"):
        import_ticket(corpus / "samples/vdv-vrr-deutschlandticket.bin")


@pytest.fixture(scope="module")
def payloads():
    records = ticket_of().written.records
    return [
        pack(records),
        pack(records[1:2]),
        *(ticket_of(barcode=kind).payload for kind in ("dosipas", "ssb", "elb")),
    ]


@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_any_payload_gives_a_design_that_opens_or_our_own_error(payloads, data, tmp_path):
    found = inspection_of(data.draw(st.sampled_from(payloads).flatmap(damaged)), ring=KeyRing())
    design = None
    with suppress(InputError):
        design = found and design_from(found.reading).design
    if design:
        write_design(design, tmp_path / "t.rct2")
        assert issued(read_design(tmp_path / "t.rct2")).payload == issued(design).payload
