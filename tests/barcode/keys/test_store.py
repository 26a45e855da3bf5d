import errno
import os
import pickle
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from designer.barcode.keys import KeyStore, PassphraseError
from designer.barcode.keys.making import make_key
from designer.barcode.keys.stored import StoredKey
from designer.support.errors import InputError

ROOT = Path(__file__).parents[3]


@pytest.fixture
def store(tmp_path):
    return KeyStore(tmp_path / "keys")


def python(code, folder):
    start = "import os, sys, pathlib; from designer.barcode.keys import KeyStore\n"
    start += "store = KeyStore(pathlib.Path(sys.argv[1]))\n"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", start + code, folder], cwd=ROOT, text=True, **pipes)


@pytest.mark.skipif(os.name != "posix", reason="file modes")
def test_a_test_key_is_made_once_and_for_its_owner_only(store):
    assert not store.folder.exists()
    assert store.signing_key("tt001") == KeyStore(store.folder).signing_key("9990/TT001")
    [file] = store.folder.iterdir()
    assert (file.stat().st_mode & 0o777, store.folder.stat().st_mode & 0o777) == (0o600, 0o700)


def test_two_processes_that_both_find_no_key_end_up_with_the_same(store):
    code = (
        "link = os.link\n"
        "os.link = lambda *paths: (print(flush=True), input(), link(*paths))\n"
        "print(store.signing_key('TT002').fingerprint)"
    )
    both = [python(code, store.folder) for _ in range(2)]
    for process in both:  # Each has now made a key of its own.
        process.stdout.readline()
    first, second = (process.communicate("\n")[0].strip() for process in both)
    assert first == second == store.signing_key("TT002").fingerprint


def test_a_kill_while_a_key_is_made_loses_nothing(store):
    kept = store.signing_key("TT003")
    process = python("os.fsync = lambda _: os._exit(9)\nstore.signing_key('TT002')", store.folder)
    process.communicate()
    assert process.returncode == 9
    assert store.contents() == ([store.find("TT003")], [])
    assert KeyStore(store.folder).signing_key("TT003") == kept
    assert store.signing_key("TT002").can_sign


def test_a_full_disk_leaves_no_file(store, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"9990_TT002.toml: no space left"):
        store.signing_key("TT002")
    assert list(store.folder.iterdir()) == []


def test_a_file_system_without_links_keeps_keys_too(store, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    assert store.signing_key("TT002") == KeyStore(store.folder).signing_key("TT002")


def test_a_damaged_key_is_reported_and_never_made_anew(store):
    path = store.make_test_key("TT002")
    path.write_text(damaged := path.read_text("utf-8").replace("sha1", "md5"))
    with pytest.raises(InputError, match=r"TT002.toml is damaged"):
        store.signing_key("TT002")
    assert path.read_text("utf-8") == damaged
    assert [finding.rule for finding in store.ring().findings] == ["key-file"]


def test_a_locked_key_checks_without_its_passphrase_and_signs_with_it(tmp_path, store, monkeypatch, openssl):
    key = make_key("dsa-1024", "1080", "2")
    pem = store.add(StoredKey.of(key, "Sésame")).secrets["private"]
    assert store.ring().find("1080", "00002").verify(b"x", *key.sign(b"x"))
    with pytest.raises(PassphraseError, match="RCT2_DESIGNER_PASSPHRASE"):
        store.signing_key("1080/2")
    with pytest.raises(PassphraseError, match="does not open"):
        store.unlock("2", "sesame")
    store.unlock("2", "Sésame")
    assert pickle.loads(pickle.dumps(store)).signing_key("1080/2").sign(b"x") == key.sign(b"x")
    monkeypatch.setenv("RCT2_DESIGNER_PASSPHRASE", "Sésame")
    assert KeyStore(store.folder).signing_key("2").can_sign
    (store.folder / "locked.pem").write_text(pem)
    (tmp_path / "phrase").write_text("Sésame", "utf-8")  # as an argument, Windows would recode it
    assert openssl("pkey -in keys/locked.pem -passin file:phrase -pubout") == key.public_pem


def test_adding_never_replaces_a_key_or_drops_its_private_half(store):
    key = make_key("dsa-1024", "1080", "2")
    store.add(StoredKey.of(key))
    with pytest.raises(InputError, match="already stored as 1080/2"):
        store.add(StoredKey.of(make_key("dsa-1024", "1080", "00002")))
    with pytest.raises(InputError, match="already stored as TT001"):
        store.add(StoredKey.of(make_key("dsa-1024", "9990", "TT001")))
    store.add(StoredKey.of(key.public()))
    assert store.signing_key("1080/2").sign(b"x") == key.sign(b"x")


@pytest.mark.parametrize(("provider", "key_id"), [("1080", "../2"), ("../1", "2"), ("1080", "")])
def test_a_name_cannot_lead_out_of_the_folder(store, provider, key_id):
    with pytest.raises(InputError, match="is not"):
        store.add(StoredKey.of(make_key("dsa-1024", provider, key_id)))


def test_an_unknown_or_ambiguous_name_gets_help(store):
    for provider in ("1080", "0080"):
        store.add(StoredKey.of(make_key("dsa-1024", provider, "2")))
    with pytest.raises(InputError, match="1080/2 and 0080/2"):
        store.find("2")
    with pytest.raises(InputError, match='Did you mean "TT00'):
        store.find("TT01")


def test_a_key_file_of_format_1_opens(store):
    store.folder.mkdir()
    shutil.copy(ROOT / "tests/fixtures/format-1/key.toml", store.folder / "9990_7.toml")
    key = store.find("9990/7").key
    assert (key.algorithm, key.owner) == ("ECDSA P-256 with SHA-256", "Specimen Rail")
    assert (key.first_day, key.last_day, key.forged) == (date(2027, 1, 1), date(2028, 6, 30), True)
