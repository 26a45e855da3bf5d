"""What we print conforms to its own design, and a changed page does not."""

import os
import re

import pytest

import designer
from designer.models.design.page import Frame
from designer.models.design.page_files import page_files

TEMPLATES = [each["id"] for each in designer.templates()]
PAPERS = {
    "compact": {},
    "coupon": {"paper.kind": "coupon"},
    "atb": {},
    **{name: {"page": name} for name in ("classic", "journey", "international", "pocket")},
}
EVERY = [(template, paper) for template in TEMPLATES for paper in PAPERS]
SAMPLE = [*EVERY[::41], ("group-ticket-v1", "compact"), ("rmv-efs", "compact"), ("vehicle-v2", "pocket")]
OTHER_PASSENGER = {
    "first_name": "Zsófia",
    "last_name": "Szabó",
    "from_name": "Budapest-Keleti",
    "from_code": "5510017",
    "to_name": "Praha hl.n.",
    "to_code": "5457076",
    "from_platform": "11a",
    "train": "280",
    "carriers.1": "1155",
    "price": "1234.50",
    "ticket_number": "HU77120",
    "office_name": "Budapest",
}


def faults(tickets):
    found = (each for ticket in tickets for each in ticket["findings"] if each["severity"] == "error")
    return sorted({(each["rule"], each["where"]) for each in found})


def printed(design, path):
    designer.export(design, path)
    return path


def test_the_cases_have_every_page_design(own_home):
    assert set(page_files()) <= set(PAPERS)


@pytest.mark.parametrize(("template", "paper"), EVERY if os.environ.get("RCT2_EVERY_CASE") else SAMPLE)
def test_a_template_conforms_to_its_own_design(template, paper, tmp_path):
    design = designer.edit(template, settings=PAPERS[paper])
    tickets = designer.verify(
        printed(design, tmp_path / f"t.{'atb' if paper == 'atb' else 'pdf'}"), design=design
    )
    assert faults(tickets) == []
    assert [each["verdict"] for each in tickets] == ["conforms"] * len(designer.payloads(design))


@pytest.mark.parametrize("paper", ["coupon", "classic", "journey", "international", "pocket"])
def test_another_passenger_is_no_difference(paper, tmp_path):
    design = designer.edit("ticket-reservation", settings=PAPERS[paper])
    path = printed(designer.edit(design, OTHER_PASSENGER), tmp_path / "t.pdf")
    assert [faults(designer.verify(path, design=each)) for each in (design, None)] == [[], []]


@pytest.mark.parametrize("issued", ["2027-02-01T00:15+01:00", "2027-02-01T21:40-05:00"])
@pytest.mark.parametrize("page", ["classic", "journey"])
def test_a_page_prints_the_time_of_issue_on_the_issuers_clock(page, issued, tmp_path):
    design = designer.edit("ticket", settings={"page": page})
    path = printed(designer.edit(design, {"issued_at": issued}), tmp_path / "t.pdf")
    assert faults(designer.verify(path, design=design)) == []


def with_frame(design, name, **changes):
    frames = (each.changed(**changes) if each.name == name else each for each in design.page.frames)
    return design.changed(page=design.page.changed(frames=tuple(frames)))


@pytest.mark.parametrize(
    ("frame", "changes", "fault"),
    [
        ("issuer", {"x": 19}, ("frame-moved", "issuer")),
        ("passenger", {"gap": 8}, ("frame-moved", "passenger")),
        ("journey", {"text": "{shown.from_name} – Budapest"}, ("frame-text", "journey")),
        ("journey", {"text": "{shown.to_name} – {shown.from_name}"}, ("frame-text", "journey")),
        ("conditions", {"when": "logo"}, ("frame-missing", "conditions")),
        ("grid", {"y": 85}, ("grid-shifted", "grid")),
        ("symbol", {"y": 15}, ("symbol-moved", "symbol")),
    ],
)
def test_a_changed_frame_is_found(frame, changes, fault, tmp_path):
    design = designer.edit("ticket-reservation", settings={"page": "classic"})
    path = printed(with_frame(designer.edit(design, OTHER_PASSENGER), frame, **changes), tmp_path / "t.pdf")
    assert fault in (found := faults(designer.verify(path, design=design))) and len(found) == 1


def test_a_page_without_a_grid_is_held_against_its_barcode(tmp_path):
    design = designer.edit("ticket-reservation", settings={"page": "journey"})
    frames = tuple(
        Frame.model_validate_json(re.sub(r"\{(tariffs\.\*\.)?price:", "{euro_price:", each.model_dump_json()))
        if each.over != "remainder"  # which would print the true price after all
        else each.changed(when="logo")
        for each in design.page.frames
    )
    forged = designer.edit(design.changed(page=design.page.changed(frames=frames)), {"euro_price": "9.90"})
    path = printed(forged, tmp_path / "t.pdf")
    assert faults(designer.verify(path)) == [("ink-barcode", "price")]
    assert ("frame-text", "receipt") in faults(designer.verify(path, design=design))


def test_import_parts_a_trains_category_from_its_number(tmp_path):
    design = designer.import_ticket(printed("train-bound-ticket", tmp_path / "t.pdf"))
    assert design.facts["connections.1.train_category"] == "ICE"


def test_another_paper_is_no_page_design(tmp_path):
    design = designer.edit("ticket", settings={"page": "classic"})
    assert faults(designer.verify(printed("ticket", tmp_path / "t.pdf"), design=design)) == [
        ("paper-size", "")
    ]


def test_a_batch_conforms_and_a_second_copy_repeats_its_numbers(tmp_path):
    designer.export("ticket", tmp_path / "a.pdf", count=2)
    designer.export("ticket", tmp_path / "b.atb", count=2)
    assert [faults([each]) for each in designer.verify(tmp_path)] == [
        [],
        [],
        *[[("repeated-number", "ticket_number")]] * 2,
    ]


def test_a_railways_own_page_is_read_and_held_against_its_barcode(corpus):
    (ticket,) = designer.verify(corpus / "samples" / "images" / "db-2012-probe.pdf")
    assert ticket["pages"] == [1, 2] and "grid" not in ticket
    assert [each["rule"] for each in ticket["findings"] if each["severity"] != "note"] == [
        "unknown-key",
        "no-grid",
    ]
    assert ticket["symbol"]["kind"] == "aztec" and ticket["symbol"]["correction"] >= 0.23
