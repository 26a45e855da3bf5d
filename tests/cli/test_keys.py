import json
import re
import subprocess
import sys
from datetime import date

import pytest
import typer

from designer.barcode.keys import KeyStore
from designer.barcode.keys.files import load_ring
from designer.cli.app import run


@pytest.fixture
def keys(own_home, tmp_path, monkeypatch, capsys):
    """Runs `keys ...` in an empty folder, and returns what it printed."""
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert run(["keys", *line.split()]) == status, capsys.readouterr()
        out, err = capsys.readouterr()
        assert "PRIVATE" not in out + err and "sesame" not in out + err
        return err if status else out

    return call


@pytest.fixture
def locked_bundle(tool, tmp_path):
    for line in (
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout k.pem -subj /O=Rail -out c.pem",
        "pkcs12 -export -inkey k.pem -in c.pem -passout pass:sesame -out 1185_4.p12",
    ):
        subprocess.run([tool("openssl"), *line.split()], cwd=tmp_path, check=True, capture_output=True)
    return "1185_4.p12"


def test_a_new_key_is_listed_after_the_test_keys(keys):
    keys("new 1080/2 --kind ecdsa-p256 --owner Bahn --first-day 2027-01-01 --last-day 2028-06-30")
    listed = json.loads(keys("list --json"))
    assert [key["name"] for key in listed] == ["TT001", "TT002", "TT003", "TT004", "TT005", "1080/2"]
    assert (
        listed[-1].items()
        >= {"last_day": "2028-06-30", "test": False, "private": True, "owner": "Bahn"}.items()
    )
    assert "ECDSA P-256 with SHA-256" in keys("list").splitlines()[-1]


def test_every_form_of_export_gives_a_reader_the_same_key(keys, tmp_path):
    assert keys("export TT003") == (key := KeyStore().signing_key("TT003")).public_pem
    for name in ("9990_3.pem", "9990_3.der", "9990_3.crt", "list.xml"):
        keys(f"export TT003 --as 9990/3 -o {name}")
        assert load_ring([tmp_path / name]).find("9990", "3").numbers == key.numbers
    assert "BEGIN CERTIFICATE" in (tmp_path / "9990_3.crt").read_text("utf-8")
    ids = re.findall("<id>(.*?)</id>", keys("export --format xml"))
    assert ids == ["TT001", "TT002", "TT003", "TT004", "1", "2", "3", "4"]  # an SSB names a key by number
    keys("export TT005 -o test.vdv-cert")
    assert load_ring([tmp_path / "test.vdv-cert"]).find("9990", "TT005").kind == "rsa"


def test_a_key_list_is_imported_whole_and_twice_without_harm(keys, corpus):
    for _ in range(2):
        assert len(json.loads(keys(f"import {corpus}/samples/keys/uic-publickeys-trimmed.xml --json"))) == 6
    keys(f"import {corpus}/samples/keys/3703_7.pem")
    keys(f"import {corpus}/samples/keys/vdv-4445564456110216.vdv-cert")
    assert KeyStore().ring().find("3703", "7").last_day == date(2027, 8, 12)
    assert "--id 1080/2" in keys(f"import {corpus}/samples/keys/ref_p256.pem", 2)
    assert "4711/1" in keys(f"import {corpus}/samples/keys/ref_p256.pem --id 4711/1")
    assert "private half" in keys("export 4711/1 --format certificate", 2)


def test_a_key_that_came_under_a_passphrase_stays_under_it(keys, locked_bundle, monkeypatch, own_home):
    assert "RCT2_DESIGNER_PASSPHRASE" in keys(f"import {locked_bundle}", 2)
    monkeypatch.setenv("RCT2_DESIGNER_PASSPHRASE", "sesame")
    assert "under a passphrase" in keys(f"import {locked_bundle}")
    stored = (own_home / "keys/1185_4.toml").read_text("utf-8")
    assert "ENCRYPTED PRIVATE KEY" in stored and "sesame" not in stored
    monkeypatch.setenv("RCT2_DESIGNER_PASSPHRASE", "wrong")
    assert "BEGIN PUBLIC KEY" in keys("export 1185/4")
    assert "does not open" in keys("export 1185/4 --format certificate", 2)


@pytest.mark.parametrize(
    "line",
    [
        "new d.rct2 --set price=5 -o e.rct2",
        "sheet d.rct2 -o s.pdf",
        "stock d.rct2 -o s.pdf",
        "templates save d.rct2 ours",
        "issuers save d.rct2 ours",
    ],
)
def test_what_signs_nothing_needs_neither_the_passphrase_nor_the_key(keys, line, monkeypatch, own_home):
    with monkeypatch.context() as locking:
        locking.setenv("RCT2_DESIGNER_PASSPHRASE", "sesame")
        keys("new 1185/4 --kind ecdsa-p256 --passphrase")
    assert run(["new", "ticket", "--key", "1185/5", "-o", "d.rct2"]) == 2
    assert run(["new", "ticket", "--key", "1185/4", "-o", "d.rct2"]) == 0
    assert run(["export", "d.rct2", "-o", "t.bin"]) == 2
    (own_home / "keys/1185_4.toml").unlink()
    assert run(line.split()) == 0


def test_a_terminal_is_asked_for_the_passphrase_unseen(keys, monkeypatch):
    assert "no terminal" in keys("new 1185/4 --passphrase", 2)
    asked = []
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr(typer, "prompt", lambda _, **options: asked.append(options["hide_input"]) or "sesame")
    keys("new 1185/4 --passphrase")
    assert "BEGIN CERTIFICATE" in keys("export 1185/4 --format certificate")
    assert asked == [True, True]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("new 1080/2 --kind dsa-2084", 'Did you mean "dsa-2048"'),
        ("new 1080/2 --first-day 2027-02-30", "doesn't exist"),
        ("new 1080/2 --first-day 2027-02-02 --last-day 2027-02-01", "lies before"),
        ("new 1080/2 --hash md5", "sha256"),
        ("new 1080/2 --kind vdv", "16 hex digits"),
        ("new TT001", "already stored"),
        ("export", "Name one key"),
        ("export TT009", "There is no key"),
        ("export TT001 --format vdv", "certificate or xml"),
        ("import missing.pem", "no such file"),
    ],
)
def test_a_wrong_call_gets_one_line_with_the_cause(keys, line, cause):
    [message] = keys(line, 2).splitlines()
    assert cause in message
