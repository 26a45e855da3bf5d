import pytest
from Crypto.PublicKey import ECC
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from designer.barcode.keys import KeyStore, PassphraseError
from designer.barcode.keys.team import team_of
from designer.jobs.keys import Details, list_keys, new_key
from designer.jobs.testing.inspect import inspect
from tests.ui.dialogs.visit import Visit


@pytest.fixture(autouse=True, scope="module")
def shared_test_keys(data_folder):
    list_keys(KeyStore(data_folder / "keys"))


@pytest.fixture(autouse=True)
def quick_locks(monkeypatch):
    monkeypatch.setattr("designer.barcode.keys.passphrase._ROUNDS", 1000)


def test_a_new_key_is_locked_and_used(user, visit):
    keys = visit("keys")
    keys.press("New…")
    new = keys.next("New key")
    new.fill("Key id", "1080/2")
    new.fill("Passphrase", "sesame")
    new.press("Make the key")
    assert "differ" in new.status
    new.fill("Once more", "sesame")
    new.key("Return", "Once more")
    keys.settle()
    assert ["1080/2", "Signs, under a passphrase"] in [row[:2] for row in keys.rows("Keys")]
    with pytest.raises(PassphraseError):
        KeyStore().signing_key("1080/2")
    keys.press("Use for this design")
    asked = keys.next("Passphrase")
    asked.fill("Passphrase", "barley")
    asked.press("Unlock")
    assert "not its passphrase" in asked.status
    asked.fill("Passphrase", "sesame")
    asked.press("Unlock")
    keys.settle()
    user.settle()
    assert user.document.issued.ticket.written.key.label == "1080/2"


def test_a_key_is_imported_relocked_and_only_its_public_half_exported(visit, tmp_path):
    made, path = ECC.generate(curve="p256"), tmp_path / "theirs.pem"
    locked = {"passphrase": "old", "protection": "PBKDF2WithHMAC-SHA1AndAES128-CBC"}
    path.write_text(made.export_key(format="PEM", **locked))
    keys = visit("keys")
    keys.press("Import…")
    form = keys.next("Import")
    form.fill("File", path)
    form.fill("Key id", "1080/7")
    form.press("Import")
    assert form.status == "Enter the file's passphrase."
    form.fill("Opens with", "old")
    form.press("Import")
    keys.settle()
    keys.press("Passphrase…")
    form = keys.next("Protect key 1080/7")
    form.fill("Passphrase", "new")
    form.fill("Once more", "new")
    form.press("Protect")
    asked = form.next("Passphrase")
    asked.fill("Passphrase", "old")
    asked.press("Unlock")
    form.settle()
    keys.settle()
    assert KeyStore().unlock("1080/7", "new").label == "1080/7"
    keys.press("Export…")
    keys.next("Export").save_as("Export…", tmp_path / "public.pem")
    assert ECC.import_key((tmp_path / "public.pem").read_text("utf-8")) == made.public_key()


def test_several_keys_make_a_key_list(visit, tmp_path):
    keys = visit("keys")
    QTest.keyClick(keys["Keys"], Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    keys.press("Export…")
    keys.next("Export").save_as("Export…", tmp_path / "keys.xml")
    assert (tmp_path / "keys.xml").read_text("utf-8").count("<key>") == 2


def test_a_locked_key_is_unlocked_from_the_problems(user):
    new_key(KeyStore(), "dsa-2048", Details("9990/2"), "sesame")
    user.document.set_options({"barcode.key": "9990/2"})
    assert "is locked" in user.errors()[0]
    user.window.workspace.show_panel("problems")
    user.settle()
    user.press("Unlock…")
    asked = Visit(user, "Passphrase")
    asked.fill("Passphrase", "sesame")
    asked.press("Unlock")
    assert not user.errors()


def test_export_asks_for_the_passphrase_and_only_an_own_key_goes_live(user, visit, tmp_path):
    export = visit("export")
    assert export["Issue as"].findText("Live", Qt.MatchFlag.MatchStartsWith) < 0
    export.key("Escape")
    new_key(KeyStore(), "dsa-2048", Details("9990/2"), "sesame")
    user.document.set_options({"barcode.key": "9990/2"})
    user.window.commands["export"].trigger()
    asked = export.next("Passphrase")
    asked.fill("Passphrase", "sesame")
    asked.press("Unlock")
    export = export.next("Export")
    export.choose("Format", "The barcode")
    export.choose("Issue as", "Live")
    export.save_as("Export…", tmp_path / "live.bin")
    reading = inspect(tmp_path / "live.bin").barcodes[0].reading
    assert (reading.signature, reading.specimen) == ("valid", False)


def test_a_teams_phrase_seals_the_open_design(user, visit):
    own = user.document.keys.signing_key("TT001")
    team = visit("team_keys")
    team.fill("Phrase", "luna rail quality team")
    team.press("Use the team's keys")
    assert (
        user.document.keys.signing_key("TT001").numbers
        == team_of("luna rail quality team").key("TT001").numbers
    )
    visit("team_keys").press("Leave the team")
    assert user.document.keys.signing_key("TT001") == own
