import errno
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.library import issuer_profiles
from designer.models.library.design_files import design_bytes, parse_design, read_design, write_design
from designer.models.library.templates import load_template, save_template, template_folders, templates
from designer.models.rules import check_face
from designer.support import limits
from designer.support.errors import InputError
from tests.faces import NOW, cells, design_of, face_of

FIXTURES = Path(__file__).parents[2] / "fixtures" / "format-1"
BY_HAND = """Format = 1
[Facts]
From_Name = "Łódź Kaliska"
adults = 2
departure = 2027-03-10T08:40:00
carriers = ["1251", "1080"]
legs.2.from_name = "Berlin"
[settings]
Field8 = 2
[[Coupon]]
[[Coupon.Layout.Field]]
Name = "from"
At = "g14:g45"
Text = "{FROM_NAME} {departure:time} {carriers}"
Need = "Obligatory"
"""


def test_a_design_survives_its_file():
    design = design_of(language="de").changed(pictures={"extra": bytes(range(256))})
    data = design_bytes(design)
    opened = parse_design(data, "t")
    assert data.startswith(b"format = 2\n")
    assert design_bytes(opened) == data
    assert opened.model_dump(exclude={"wording"}) == design.model_dump(exclude={"wording"})


def test_saved_wording_outlasts_a_change_of_the_installed_one(own_home):
    data = design_bytes(design_of("ticket"))
    (own_home / "wording").mkdir(parents=True)
    (own_home / "wording" / "en.toml").write_text('format = 1\nname = "English"\n[words]\nticket = "OTHER"')
    assert cells(parse_design(data, "t"), "A19:A24") == "TICKET"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_design_written_by_hand_opens(encoding):
    design = parse_design(BY_HAND.replace("\n", "\r\n").encode(encoding), "t")
    assert cells(design, "G14:G41") == "ŁÓDŹ KALISKA 08:40 1251 1080"
    assert (design.settings.field8, design.facts["legs.2.from_name"]) == ("2", "Berlin")


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("Need =", "Ned =", r'line 15: .*Did you mean "need"'),
        ("Obligatory", "Must", r"line 15: .*obligatory, conditional, optional"),
        ("g14:g45", "14G", r"line 13: .*no range of cells"),
        ("adults = 2", "adlts = 2", r'line 4: .*"adults"'),
        ("adults = 2", "adults = ", r"line 4"),
        (":time}", ":tme}", r'line 14: .*"time"'),
        ('At = "g14:g45"', "", r"field 1 at is missing"),
        ("Format = 1", "format = 3", "Update rct2-designer"),
        ("Format = 1", "", "format = 2"),
    ],
)
def test_a_broken_design_gets_the_line_and_the_cause(old, new, says):
    with pytest.raises(InputError, match=says):
        parse_design(BY_HAND.replace(old, new).encode(), "t")


@given(st.data())
def test_a_damaged_design_opens_or_is_refused(data):
    lines = (FIXTURES / "design.rct2").read_text(encoding="utf-8").split("\n")
    values = st.sampled_from(
        ['""', "[]", "{}", "-1", "1e99", "true", '"Z999"', '"{"', '"*"', '["x"]', '"legs.9.train"']
    )
    for index in data.draw(
        st.lists(st.sampled_from([n for n, line in enumerate(lines) if " = " in line]), max_size=3)
    ):
        lines[index] = f"{lines[index].partition(' = ')[0]} = {data.draw(values)}"
    try:
        design = parse_design("\n".join(lines).encode(), "t")
        assert all(face.rows() and check_face(design, face) is not None for face in compose(design, NOW))
    except InputError as refusal:
        assert str(refusal)


def test_too_large_or_too_deep_is_refused(tmp_path):
    with (tmp_path / "big.rct2").open("wb") as stream:
        stream.truncate(limits.STORED_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_design(tmp_path / "big.rct2")
    with pytest.raises(InputError, match="nests"):
        parse_design(b"format = 1\nfacts = " + b"[" * 9000 + b"]" * 9000, "t")


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "t.rct2").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_design(design_of(), path)
    assert [each.read_text("utf-8") for each in tmp_path.iterdir()] == ["old"]


def test_a_team_s_template_is_listed_and_a_broken_one_is_named(own_home, tmp_path):
    save_template(design_of(to_name="Graz Hbf").changed(title="Night"), "night", tmp_path / "team")
    (tmp_path / "team" / "broken.rct2").write_text("?")
    team = {template.id: template for template in templates() if template.kind == "team"}
    assert (team["night"].title, load_template("night").facts["to_name"]) == ("Night", "Graz Hbf")
    assert "not valid TOML" in team["broken"].problem


def test_a_profile_applies_to_any_template(own_home):
    ours = design_of(settings={"field8": "2"}, issuer="9991", issuer_name="Night Rail", language="de")
    issuer_profiles.save_profile(issuer_profiles.profile_of(ours), "night")
    design = issuer_profiles.apply_profile(design_of("ticket"), issuer_profiles.load_profile("night"))
    assert (cells(design, "A2:A28"), cells(design, "C6:C9")) == ("NIGHT RAIL       FAHRSCHEIN", "9991")
    assert design.settings.field8 == "2"


def test_a_profile_takes_the_office_that_was_entered_and_no_sample():
    ours = set_facts(load_template("ticket"), {"office_name": "Graz Hbf"}).design
    assert issuer_profiles.profile_of(ours).facts == {"office_name": "Graz Hbf"}


def test_a_profile_reads_no_file_outside_its_folder(tmp_path):
    (tmp_path / "p.toml").write_text('format = 1\nlogo_file = "../secret.png"')
    with pytest.raises(InputError, match="own folder"):
        issuer_profiles.load_profile(str(tmp_path / "p.toml"))


def test_a_design_of_format_1_opens_whole():
    design = read_design(FIXTURES / "design.rct2")
    faces = compose(design, NOW)
    assert [face.facts.text("ticket_number") for face in faces] == ["NT0001", "NT0001-2"]
    assert cells(design, "A19:A51").rstrip() == "BILET NOCNY"
    assert (cells(design, "B2:B18"), cells(design, "M2:N14")) == (
        "BREAKFAST: COFFEE",
        ["DOROSŁY 59.00", "DZIECKO 19.50"],
    )
    assert (faces[1].reverse, face_of(design).flex) == ("Cites NT0001", {"issuingDetail.activated": "true"})
    assert (design.barcode.header, design.paper.kind, design.waivers[0].rule) == ("1", "a4", "tear-off")
    assert design.pictures["logo"].startswith(b"<svg")


def test_the_other_files_of_format_1_open(own_home):
    (own_home / "wording").mkdir(parents=True)
    (own_home / "wording" / "sv.toml").write_bytes((FIXTURES / "wording.toml").read_bytes())
    (own_home / "template-folders.toml").write_bytes((FIXTURES / "template-folders.toml").read_bytes())
    design = issuer_profiles.apply_profile(
        design_of("ticket", adults=2), issuer_profiles.load_profile(str(FIXTURES / "issuer.toml"))
    )
    assert (cells(design, "A2:A25"), cells(design, "B53:B60")) == ("NIGHT RAIL       BILJETT", "*2 VUXNA")
    assert template_folders()[1].name == "team-templates"
