"""One set of test keys for a team."""

import os

import pytest

import designer
from designer.barcode.keys import TEST_KEYS, KeyStore
from designer.barcode.keys.team import SEED_FILE, VARIABLE, team_of
from designer.cli.app import run
from designer.support.errors import InputError

PHRASE = "Zürich quality team"
PINNED = [
    "8f104d85fdb3",
    "ca2ea25a80f1be02",
    "1f55dfdea027b9b2",
    "168d8bb293031ff4",
    "91adec96026af9fc",
    "2e9ba0f029e56c7b",
    "3150900bfb23fc38",
]


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """Moves to the computer of that name."""
    return lambda name: monkeypatch.setenv("RCT2_DESIGNER_HOME", str(tmp_path / name))


def payload(kind="tlb+fcb", **options):
    template = "rmv-efs" if kind == "vdv" else "ticket"
    design = designer.edit(template, {"issued_at": "2027-03-03T09:15+01:00"}, settings={"barcode.kind": kind})
    return designer.payloads(design, **options)[0]


def refusal(payload, **options):
    (barcode,) = designer.inspect(payload, **options)
    return " ".join(each["message"] for each in barcode["findings"] if each["severity"] == "error")


def test_what_a_phrase_gives_never_changes():
    team = team_of(PHRASE)
    assert [team.name, *(team.key(name).fingerprint for name in TEST_KEYS)] == PINNED


def test_blanks_and_the_form_of_accents_do_not_count():
    assert team_of(" Zu\u0308rich  quality\tteam\n") == team_of(PHRASE) != team_of(PHRASE.lower())


@pytest.mark.parametrize("phrase", ["short", " " * 9, "x" * 1001, "a bell \a rings"])
def test_an_unfit_phrase_is_refused(phrase):
    with pytest.raises(InputError, match="8 to 1,000"):
        team_of(phrase)


def test_two_computers_make_and_accept_the_same_bytes(desk, monkeypatch):
    kinds = ("tlb+fcb", "dosipas", "ssb", "vdv")
    desk("first")
    assert run(["keys", "new", "--phrase", PHRASE]) == 0
    golden = list(map(payload, kinds))
    desk("ci")
    monkeypatch.setenv(VARIABLE, PHRASE)
    assert [designer.inspect(each)[0]["signature"] for each in golden] == ["valid"] * len(kinds)
    assert list(map(payload, kinds)) == golden
    assert b"TT006" not in designer.public_keys()


def test_existing_keys_stay_as_they_are(own_home, capsys):
    before, own = payload(), KeyStore().make_test_key("TT001")
    stored = own.read_bytes()
    assert run(["keys", "new", "--phrase", PHRASE]) == 0
    assert team_of(PHRASE).name in capsys.readouterr().out
    assert payload() != before and own.read_bytes() == stored
    assert designer.inspect(before)[0]["signature"] == "valid"
    assert not any(b"quality" in path.read_bytes() for path in own_home.rglob("*.*"))
    assert os.name == "nt" or (own_home / "keys" / SEED_FILE).stat().st_mode & 0o077 == 0
    assert run(["keys", "new", "--phrase", ""]) == 0
    assert payload() == before


@pytest.mark.parametrize("kind", ["tlb+fcb", "dosipas", "ssb"])
def test_a_colleagues_specimen_is_explained(kind, desk, tmp_path):
    desk("colleague")
    specimen, changed = payload(kind), payload(kind, fault="content-changed")
    (keys := tmp_path / "keys.xml").write_bytes(designer.public_keys())
    desk("mine")
    payload(kind)
    assert "another computer" in refusal(specimen) and "--phrase" in refusal(specimen)
    assert refusal(specimen, keys=keys) == ""
    assert "content was changed, or" in refusal(changed, keys=keys)


def test_a_test_key_that_was_never_made_here_is_explained(desk):
    desk("colleague")
    specimen = payload()
    desk("mine")
    assert "a specimen from another computer" in refusal(specimen)


def test_wrong_calls_name_the_way_out(own_home, monkeypatch, capsys):
    assert [run(["keys", "new", *more]) for more in ([], ["1080/2", "--phrase", PHRASE])] == [2, 2]
    monkeypatch.setenv(VARIABLE, PHRASE)
    assert run(["keys", "new", "--phrase", ""]) == 0
    assert f"{VARIABLE} is set" in capsys.readouterr().err
    monkeypatch.delenv(VARIABLE)
    (own_home / "keys" / SEED_FILE).write_bytes(b"cut")
    with pytest.raises(InputError, match="phrase again"):
        payload()
