import json
import os
import subprocess
import sys

import pypdfium2
import pytest

from designer.cli.app import run

FIXED = ["--set", "issued_at=2027-03-03T09:15+01:00"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_a_process(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("export tiket -o t.pdf", 'Did you mean "ticket"'),
        ("export ticket --set form_name=X -o t.pdf", 'Did you mean "from_name"'),
        ("export ticket --set from=X -o t.pdf", 'Did you mean "from_name"'),
        ("export ticket --set barcode=ssb -o t.pdf", "Use --barcode"),
        ("export ticket --set field8=2 -o t.pdf", "Use --setting"),
        ("export ticket --setting price=2 -o t.pdf", "use --set"),
        ("export theirs.pdf -o t.pdf", "import"),
        ("export ticket --set from_name -o t.pdf", "NAME=VALUE"),
        ("export ticket --set valid_from=2027-02-30 -o t.pdf", "doesn't exist"),
        ("export ticket --set language=xx -o t.pdf", "de, en"),
        ("export ticket --paper a5 -o t.pdf", "compact, coupon, a4"),
        ("export ticket --barcode dosipass -o t.pdf", 'Did you mean "dosipas"'),
        ("export ticket --key TT009 -o t.pdf", "TT00"),
        ("export ticket --issuer-profile none -o t.pdf", "no issuer profile"),
        ("export ticket --live -o t.pdf", "your own key"),
        ("export ticket -o t.pfd", ".pdf"),
        ("export ticket -o missing/t.pdf", "Can't write"),
        ("export broken.rct2 -o t.pdf", "line 2"),
        ("export missing.rct2 -o t.pdf", "Can't read"),
        ("export ticket", "--output"),
        ("exprot ticket", "export"),
        ("new ticket -o broken.rct2", "exists already"),
        ("missing.rct2", "no file"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(arguments, says, capsys, tmp_path):
    (tmp_path / "broken.rct2").write_text("format = 1\nfacts =\n")
    assert run(arguments.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert says in line
    assert [path.name for path in tmp_path.iterdir()] == ["broken.rct2"]


def test_a_failed_export_leaves_the_old_file(tmp_path, capsys):
    (tmp_path / "t.pdf").write_text("old")
    arguments = ["export", "ticket-reservation", "--set", "coach=1234", "-o", "t.pdf"]
    assert (run(arguments), (tmp_path / "t.pdf").read_text("utf-8")) == (1, "old")
    assert '"1234" is 4 characters; 3 fit' in capsys.readouterr().err
    assert (run([*arguments, "--force"]), (tmp_path / "t.pdf").read_bytes()[:4]) == (0, b"%PDF")


def test_check_prints_the_findings_as_json(capsys):
    assert run(["check", "ticket", "--set", "valid_until=today", "--json"]) == 1
    finding = json.loads(capsys.readouterr().out)["findings"][0]
    assert {"severity", "rule", "clause", "where", "message"} <= set(finding)


def test_a_new_design_exports_as_its_template_does(tmp_path):
    assert run(["new", "ticket", *FIXED, "-o", "t.rct2"]) == run(["export", "t.rct2", "-o", "a.bin"]) == 0
    assert run(["export", "ticket", *FIXED, "-o", "b.bin"]) == 0
    assert (tmp_path / "a.bin").read_bytes() == (tmp_path / "b.bin").read_bytes()


def test_a_team_s_template_and_profile_are_listed(own_home, capsys):
    assert run(["templates", "save", "ticket", "night", "--title", "Night"]) == 0
    assert run(["issuers", "save", "ticket", "ours", "--set", "issuer=9991"]) == 0
    capsys.readouterr()
    assert run(["templates", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)[-1]["title"] == "Night"
    assert run(["facts", "night"]) == run(["settings"]) == run(["issuers"]) == 0
    assert {"from_name", "barcode.header", "ours"} <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize("command", [[], ["export"], ["keys"], ["keys", "new"]])
def test_the_help_shows_a_switch_without_a_value(command, capsys):
    assert run([*command, "-h"]) == 0
    shown = capsys.readouterr().out
    assert "--help" in shown and "bool" not in shown.lower()


def test_the_payload_is_the_same_in_any_zone_and_no_command_loads_qt(tmp_path):
    for name, zone in (("a", "Pacific/Kiritimati"), ("b", "America/Adak")):
        arguments = ["export", "ticket-reservation", *FIXED, "-o", f"{name}.bin"]
        code = f"import sys; from designer.cli.app import run; run({arguments}); run(['--help']); print([*sys.modules])"
        assert "PySide6" not in in_a_process(code, TZ=zone)
    assert (tmp_path / "a.bin").read_bytes() == (tmp_path / "b.bin").read_bytes()


@pytest.mark.parametrize(("option", "bleed"), [("--bleed=5", 5), ("--bleed=0", 0), ("--flip=long", 3)])
def test_an_option_of_the_print_shop_makes_a_pdf_for_one(option, bleed):
    assert run(["export", "ticket", option, "-o", "t.pdf"]) == 0
    with pypdfium2.PdfDocument("t.pdf") as pdf:
        page = pdf[0]
        assert page.get_trimbox()[0] > 0
        assert page.get_trimbox()[0] - page.get_bleedbox()[0] == pytest.approx(bleed * 72 / 25.4, abs=0.01)
