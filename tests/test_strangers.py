"""A stranger's text stays text in every output, and a stranger's file names no other that is read or written."""

import csv
import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
import tomli_w

from designer.cli.app import run
from designer.print.outputs.atb.virtual import print_stream
from tests.excess import design

MARKUP = ["</title><script>&x\"'", ")Tj ET \\) (", "^XZ~JR^XA", "=1+1"]
ESCAPE = "\x1b]0;x\x07\x9b2J\u202e\r"


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("RCT2_DESIGNER_DEBUG", "1")


def write_design(texts):
    shown = [
        {"name": text, "at": f"{row}2:{row}40", "text": text}
        for row, text in zip("BCDE", texts, strict=False)
    ]
    Path("d.rct2").write_bytes(design(shown, {"remark": texts[-1]}, title=texts[0]))


def test_markup_is_printed_as_it_stands():
    write_design(MARKUP)
    for suffix in ("svg", "pdf", "zpl", "atb"):
        assert run(["export", "d.rct2", "-o", f"t.{suffix}", "--manifest", "list.csv"]) == 0
    drawing = list(ElementTree.parse("t.svg").iter())
    assert {each.get("aria-label") for each in drawing} >= {*MARKUP}
    assert not [each for each in drawing if "script" in each.tag]
    text = pypdfium2.PdfDocument("t.pdf")[0].get_textpage().get_text_range()
    assert all(each in text for each in MARKUP)
    assert [Path("t.zpl").read_text("utf-8").count(command) for command in ("^XA", "^XZ", "~")] == [1, 1, 0]
    (coupon,) = print_stream([Path("t.atb").read_bytes()])
    assert [row.strip() for row in coupon.rows[1:5]] == MARKUP
    assert run(["sheet", "d.rct2", "-o", "sheet.csv"]) == 0
    for name in ("list.csv", "sheet.csv"):
        cells = {cell for row in csv.reader(Path(name).read_text("utf-8-sig").splitlines()) for cell in row}
        assert "'=1+1" in cells
        assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_text_adds_no_element_to_a_printers_command(capsys):
    write_design(["A#02B#CP#"])
    assert run(["export", "d.rct2", "-o", "t.atb"]) == 1
    assert "#" in capsys.readouterr().err
    if run(["export", "d.rct2", "-o", "t.atb", "--force"]) == 0:
        assert b"#02B#CP#" not in Path("t.atb").read_bytes()


def with_each_text(content, new):
    """The content with one text at a time replaced, be it a key or a value."""
    for key, value in content.items() if isinstance(content, dict) else enumerate(content):
        inner = (
            with_each_text(value, new) if isinstance(value, dict | list) else [new] * isinstance(value, str)
        )
        for changed in inner:
            copy = content.copy()
            copy[key] = changed
            yield copy
        if isinstance(content, dict):
            yield {new if name == key else name: each for name, each in content.items()}


def every_attribute():
    field = {
        "name": "a",
        "at": "B2:B9",
        "text": "x",
        "when": "",
        "clause": "",
        "picture": "",
        "pictogram": "",
    }
    layout = {"title": "", "template": "", "clause": "", "language": "", "allows": {"adults": [2]}}
    layout |= {"field": [field], "obligations": [{"name": "b", "at": "C2"}]}
    barcode = {
        "key": "",
        "provider": "",
        "layout_standard": "RCT2",
        "record": [{"id": "9990AB", "hex": "00"}],
    }
    tables = {"title": "", "flex": {"issuingDetail.issuerName": "x"}, "barcode": barcode}
    tables |= {
        "own_facts": {"a": {"label": ""}},
        "wording": {"en": {"a": ""}},
        "waiver": [{"rule": "", "reason": "x"}],
    }
    return tomllib.loads(
        design((), {"language": "en"}, {"layout": layout, "continues": ""}, **tables).decode()
    )


def test_no_control_character_reaches_the_terminal(capsys):
    Path("plain.rct2").write_text(tomli_w.dumps(every_attribute()))
    for content in with_each_text(every_attribute(), ESCAPE):
        Path("d.rct2").write_text(tomli_w.dumps(content), encoding="utf-8")
        if run(["export", "d.rct2", "--force", "-o", "t.bin"]) == 0:
            run(["inspect", "t.bin", "--full"])
            run(["diff", "plain.rct2", "d.rct2"])
    Path("t.csv").write_text(f'last_name,"{ESCAPE}"\n"{ESCAPE}",x', encoding="utf-8")
    assert run(["check", "ticket", "--data", "t.csv"]) in (1, 2)
    assert run(["check", f"{ESCAPE}.rct2"]) == run([f"--{ESCAPE}"]) == 2
    said = "".join(capsys.readouterr())
    assert "\\u001b" in said
    assert not re.search("[\x1b\x07\x9b\u202e\r]", said)


WATCHED = """
import json, sys
import Crypto.PublicKey.DSA  # older releases run ldconfig as they load
from designer.cli.app import run
def watch(event, arguments):
    if event.startswith(("socket.", "subprocess.", "os.system", "os.exec")) or (
        event.startswith(("open", "os.")) and "marker." in str(arguments[:1])
    ):
        print("REACHED", event, arguments)
commands = json.load(sys.stdin)
sys.addaudithook(watch)
for command in commands:
    run(command)
"""


def test_a_name_in_a_file_reaches_no_other_file(tmp_path):
    markers = [tmp_path / f"marker{suffix}" for suffix in (".png", ".rct2", ".toml")]
    for marker in markers:
        marker.write_text("mine")
    commands = []
    for number, content in enumerate(with_each_text(every_attribute(), "../marker.png")):
        Path(f"{number}.rct2").write_text(tomli_w.dumps(content))
        commands.append(["export", f"{number}.rct2", "--force", "-o", "out/{template}{language}{key}.svg"])
    for name in ("logo_file", "logo", "key", "language"):
        Path(f"{name}.toml").write_text(tomli_w.dumps({"format": 1, name: str(markers[0])}))
        commands.append(["check", "ticket", "--issuer-profile", f"{name}.toml"])
    for name in ("template", "key", "fault", "language", "remark", "#note"):
        Path(f"{name}.csv").write_text("\n".join([name, *map(str, markers), "../marker", "..\\marker"]))
        commands.append(["check", "ticket", "--data", f"{name}.csv"])
    Path("names.csv").write_text("remark\n../../up\n/root\n..\nCON\n")
    commands.append(["export", "ticket", "--data", "names.csv", "--force", "-o", "named/{remark}.txt"])
    Path("printer.toml").write_text('format = 1\nlanguage = "atb"\naddress = "file:../marker.toml"')
    commands.append(["print", "ticket", "--printer", "printer.toml"])
    done = subprocess.run(
        [sys.executable, "-c", WATCHED], input=json.dumps(commands), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "REACHED" not in done.stdout
    assert "give it with --to" in done.stderr
    assert {path.name for path in Path("named").iterdir()} == {"up.txt", "root.txt", "_.txt", "_CON.txt"}
    assert {path: path.read_text("utf-8") for path in tmp_path.iterdir() if path.is_file()} == dict.fromkeys(
        markers, "mine"
    )
