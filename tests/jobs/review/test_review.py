import csv
import json
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from designer.cli.app import run
from designer.jobs.review.diff import diff
from designer.jobs.review.specification import write_sheet
from designer.models.edits.edits import set_elements
from designer.models.library.design_files import write_design
from designer.models.library.run_changes import Changes
from designer.models.library.templates import load_template, templates
from tests.faces import design_of, with_field

AT = "2027-03-03T09:15+01:00"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def changes(compared, section):
    return {each.name: (each.before, each.after) for each in compared.differences if each.section == section}


def test_a_saved_copy_of_a_template_has_no_differences(capsys):
    assert run(["new", "group-set-v1", "-o", "a.rct2"]) == 0
    assert run(["diff", "group-set-v1", "a.rct2", "--exit-code"]) == 0
    assert capsys.readouterr().out.endswith("No differences.\n")


def test_fields_facts_face_and_records_of_two_designs():
    after = with_field(
        design_of(price="129", settings={"barcode.key": "1080/7"}), "service_name", at="C22:C51"
    )
    after = set_elements(with_field(after, "own", at="J2:J9", text="NEW"), 0, {"remark": None})
    compared = diff(design_of(), after)
    assert changes(compared, "design") == {"barcode.key": (None, "1080/7")}
    assert changes(compared, "facts") == {"price": ("89.90", "129")}
    assert changes(compared, "fields") == {
        "service_name.at": ("C19:C51", "C22:C51"),
        "remark": ("D53:D71 {remark}", None),
        "own": (None, "J2:J9 NEW"),
    }
    assert list(changes(compared, "face")) == ["C", "J", "N"]
    assert changes(compared, "records")["U_FLEX.transportDocument.1.ticket.reservation.price"] == (
        "8990",
        "12900",
    )


def test_two_tickets_are_compared_by_what_their_barcodes_say(capsys):
    for name, coach in (("a.pdf", "23"), ("b.bin", "24")):
        assert (
            run(["export", "reservation", "--set", f"issued_at={AT}", "--set", f"coach={coach}", "-o", name])
            == 0
        )
    capsys.readouterr()
    assert run(["diff", "a.pdf", "b.bin", "--json", "--exit-code"]) == 1
    found = json.loads(capsys.readouterr().out)["differences"]
    assert found[0] == {"section": "facts", "coupon": 1, "name": "coach", "before": "23", "after": "24"}
    assert [each["section"] for each in found] == ["facts", "fields", "face", "records"]
    assert not diff(
        "reservation", "a.pdf", changes=Changes(facts={"issued_at": AT, "coach": "23"})
    ).differences
    assert run(["diff", "a.pdf", "b.bin", "-o", "a.pdf"]) == 2


def test_tickets_of_different_formats_from_the_corpus(corpus):
    names = (
        "ut1-db-dticket-fcb3.bin",
        "ssb3-sz-nrt.bin",
        "elb-eurostar-one-segment.txt",
        "dosipas-u2-cts-dynamic.bin",
    )
    for a, b in zip(names, (*names[1:], names[0]), strict=True):
        compared = diff(corpus / "samples" / a, corpus / "samples" / b)
        assert len(set(changes(compared, "records")["kind"])) == 2
        compared.write_picture(Path("d.svg"))


def test_the_picture_marks_the_changed_row_in_both_faces():
    write_design(design_of(price="129"), Path("b.rct2"))
    assert run(["diff", "ticket-reservation", "b.rct2", "-o", "d.png"]) == 0
    picture = Image.open("d.png").convert("RGB")
    strip = [picture.getpixel((picture.width * 88 // 100, y)) for y in range(picture.height)]
    red, green = (
        [y for y, colour in enumerate(strip) if colour == wanted]
        for wanted in ((253, 217, 215), (205, 240, 214))
    )
    assert red[-1] - red[0] < 30 > green[-1] - green[0]  # one row of 4.5 mm at 150 dpi
    assert red[-1] < green[0]


def test_the_sheet_lists_every_field_as_the_leaflet_has_it():
    design = with_field(design_of(settings={"time_style": "hh.mm"}), "own", at="J2:J9", text="=1+1")
    assert write_sheet(design, Path("s.csv")) == len(design.coupons[0].layout.fields)
    with Path("s.csv").open(encoding="utf-8-sig") as stream:
        rows = {row["name"]: row for row in csv.DictReader(stream)}
    assert rows.keys() == {each.name for each in design.coupons[0].layout.elements}
    described = [rows["from"][name] for name in ("range", "size", "source", "obligation", "clause")]
    assert described == ["G14:G30", "17", "from_name", "obligatory", "918-2 2.1.5"]
    assert (rows["departure_time"]["format"], rows["own"]["text"]) == ("hh.mm", "'=1+1")


def test_every_templates_sheet_is_a_pdf_that_names_its_ranges(tool):
    for template in templates()[::6]:
        assert run(["sheet", template.id, "-o", "s.pdf"]) == 0
        text = subprocess.run(
            [tool("pdftotext"), "s.pdf", "-"], capture_output=True, text=True, check=True
        ).stdout
        assert all(
            field.at in text
            for coupon in load_template(template.id).coupons
            for field in coupon.layout.fields
        )
    assert run(["sheet", "ticket", "-o", "s.doc"]) == 2
