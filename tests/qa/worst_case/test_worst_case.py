"""The worst case finds what the design's own facts hide."""

import json

import pytest

from designer.cli.app import run
from designer.issuing import IssuingContext
from designer.models.edits.customise import set_word
from designer.models.library.design_files import write_design
from designer.models.library.templates import load_template, templates
from designer.qa.worst_case.trial import worst_case
from tests.faces import NOW, design_of, findings_of, with_field


def tried(design):
    return worst_case(design, IssuingContext(now=NOW), lambda done, total: None)


@pytest.mark.parametrize("template", [each.id for each in templates() if each.kind == "document"])
def test_our_templates_hold(template):
    found = tried(load_template(template)).findings
    # 918-2 2.11.5.1 gives a segment 25 columns, which hold Polish adults and their price but no comment.
    beyond_the_clause = {"segment_1"} if template == "group-ticket-v2" else set()
    assert {each.where for each in found} == beyond_the_clause, [str(each) for each in found]


def test_an_overlap_that_needs_two_conditions_at_once():
    design = with_field(design_of("ticket"), "one", at="P53:P60", text="FIRST", when="payment=card, field8=1")
    design = with_field(design, "two", at="P55:P62", text="SECOND", when="exchanged")
    design = with_field(
        design, "never", at="P53:P60", text="THIRD", when="payment=cash, !exchanged, field8=1"
    )
    assert not findings_of(design)
    (found,) = tried(design).findings
    assert (found.severity, found.rule, {found.where, found.other}) == ("error", "overlap", {"one", "two"})
    assert 'when "Paid by" is card, and "Field 8 version" is 1, and "Exch' in found.message


def test_a_label_that_overflows_in_one_language():
    design = set_word(design_of(), "it", "coach", ("CARROZZA NUMERO",))
    assert not findings_of(design)
    result = tried(design)
    assert [(each.rule, each.where) for each in result.findings] == [("overflow", "coach_label")]
    assert ([each.label for each in result.failing], len(result.passing)) == (["language it"], 3)


def test_a_narrowed_station_breaks_with_the_lists_names():
    result = tried(with_field(design_of("ticket"), "to", at="G35:G46"))
    assert {each.where for each in result.findings} == {"to"}
    (room,) = (each for each in result.rooms if each.field == "to")
    assert (room.characters, len(room.breaking_value)) == (12, 13)


def test_a_field_that_meets_another_before_it_is_full():
    design = with_field(design_of("ticket", remark="OK"), "mark", at="D65:D71", text="MARK")
    result = tried(design)
    assert [(each.severity, each.where, each.other) for each in result.findings] == [
        ("warning", "remark", "mark")
    ]
    assert [each.characters for each in result.rooms if each.field == "remark"] == [12]


def test_the_command_reports_and_draws(tmp_path, capsys):
    write_design(set_word(design_of(), "de", "coach", ("REISEZUGWAGEN",)), tmp_path / "t.rct2")
    sheet = tmp_path / "sheet.pdf"
    assert run(["check", str(tmp_path / "t.rct2"), "--worst-case", "--json", "-o", str(sheet)]) == 1
    report = json.loads(capsys.readouterr().out)
    assert "With language de" in report["findings"][0]["message"]
    assert report["largest_payload"] > 750
    assert {each["field"]: each["characters"] for each in report["rooms"]}["from"] == 17
    assert sheet.read_bytes().startswith(b"%PDF")
    assert run(["check", "ticket", "-o", str(sheet)]) == 2
