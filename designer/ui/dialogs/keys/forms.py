"""The small dialogs that make, import, lock and export a key."""

from collections.abc import Callable, Sequence
from datetime import date

from PySide6.QtWidgets import QLineEdit, QWidget

from designer.barcode.keys import KINDS, KeyStore, PassphraseError
from designer.barcode.keys.crypto.algorithms import HASHES
from designer.barcode.keys.files import SUFFIXES
from designer.jobs import keys
from designer.jobs.keys import Details, KeyEntry, Keys
from designer.models.facts.moments import parse_moment
from designer.support.errors import InputError
from designer.support.text import counted
from designer.ui.common.widgets import ask_open, ask_save, file_kinds
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.form import Form, path_in

Stored = Callable[[Keys], object]
_KINDS = {
    "dsa-2048": "DSA 2048, for TLB and FCB",
    "dsa-1024": "DSA 1024, for header 1 and the old SSB",
    "dsa-2048-224": "DSA 2048/224, for SSB",
    "ecdsa-p256": "ECDSA P-256, for DOSIPAS",
    "vdv": "RSA, for VDV",
    "ed25519": "Ed25519, for DOSIPAS",
}
_FORMS = {
    "pem": ("PEM", ".pem"),
    "der": ("DER", ".der"),
    "certificate": ("Self-signed certificate", ".crt"),
    "xml": ("UIC key list", ".xml"),
    "vdv": ("VDV certificate", ".vdv-cert"),
}


class DetailsForm(Form):
    def __init__(self, example: str) -> None:
        super().__init__()
        self._name = self.text("Key id", "", example, hint="An id such as TT010 makes it a test key.")
        self._owner = self.text("Owner", example="Optional")
        self._first = self.text("First day", example="Any", hint="Of travel, as in 2027-01-01.")
        self._last = self.text("Last day", example="Any", hint="Of travel, as in 2029-12-31.")
        self._hash = self.choice(
            "Hash", {"": "The one that suits the key"} | {each: each.upper() for each in HASHES}
        )

    def details(self) -> Details:
        name, owner = self._name.text().strip(), self._owner.text().strip()
        return Details(name, "", owner, self._hash.value, _day(self._first), _day(self._last))


class LockForm(Form):
    def __init__(self, example: str = "") -> None:
        super().__init__()
        self._once, self._again = self.secret("Passphrase", example), self.secret("Once more")
        self.hint("Without its passphrase, nobody can use the key again.")

    def passphrase(self) -> str | None:
        if self._once.text() != self._again.text():
            raise InputError("The two passphrases differ.")
        return self._once.text() or None


class _Storing(Dialog):
    def __init__(self, parent: QWidget, title: str, store: KeyStore, stored: Stored) -> None:
        super().__init__(parent, title, keys=store)
        self._store, self._stored = store, stored

    def _finish(self, made: Keys | KeyEntry) -> None:
        self.accept()
        self._stored(made if isinstance(made, Keys) else Keys((made,)))


class NewKeyDialog(_Storing):
    def __init__(self, parent: QWidget, store: KeyStore, stored: Stored) -> None:
        super().__init__(parent, "New key", store, stored)
        self._kind = self.form.choice("Kind", {kind: _KINDS.get(kind, kind) for kind in KINDS})
        self._details = self.form.add(DetailsForm("Your RICS code and a number, as in 1080/2"))
        self.form.heading("Protection")
        self._lock = self.form.add(LockForm("None"))
        self.add_button("Make the key", self._make, primary=True)

    def _make(self) -> None:
        kind, details, passphrase = self._kind.value, self._details.details(), self._lock.passphrase()
        if not details.name:
            raise InputError("Give the key an id, such as 1080/2.")
        self.work("Making", lambda _: keys.new_key(self._store, kind, details, passphrase), self._finish)


class TeamDialog(_Storing):
    def __init__(self, parent: QWidget, store: KeyStore, stored: Stored) -> None:
        super().__init__(parent, "Team test keys", store, stored)
        self.form.hint(
            "All who enter the same phrase get the same test keys, so their specimens verify for each other. "
            "Your present keys are kept, and still check what they have sealed."
        )
        self._phrase = self.form.text("Phrase", example="A few words, but no password")
        self._whose = self.form.hint("")
        self._leave = self.add_button("Leave the team", lambda: self._join(""))
        self.add_button("Use the team's keys", self._join_typed, primary=True)

    def refresh(self) -> None:
        team = self._store.team
        self._leave.setEnabled(bool(team))
        self._whose.setText(
            f"You have those of team {team.name}." if team else "You have test keys of your own."
        )

    def _join_typed(self) -> None:
        if not (phrase := self._phrase.text()):
            raise InputError("Enter the team's phrase.")
        self._join(phrase)

    def _join(self, phrase: str) -> None:
        self.work("Deriving", lambda _: keys.join_team(self._store, phrase), self._finish)


class ImportKeyDialog(_Storing):
    def __init__(self, parent: QWidget, store: KeyStore, stored: Stored) -> None:
        super().__init__(parent, "Import keys", store, stored)
        form = self.form
        form.hint("A private key to sign with, or public keys to check with.")
        example = "PEM, DER, PKCS #12, certificate or key list"
        self._file = form.path(
            "File", lambda: ask_open(self, "Import keys", file_kinds("Keys", SUFFIXES)), "", example
        )
        self._old = form.secret("Opens with", "The file's passphrase, if it has one")
        self._details = form.add(DetailsForm("Such as 1080/2, unless the file tells"))
        form.heading("Protection")
        self._lock = form.add(LockForm("As in the file"))
        self._keys = None  # a passphrase that is wanted here is the file's
        self.add_button("Import", self._import, primary=True)

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, PassphraseError):
            self.say(
                "That is not the file's passphrase." if cause.tried else "Enter the file's passphrase.",
                "error",
            )
            self._old.setFocus()
            self._old.selectAll()
        else:
            super().fail(cause)

    def _import(self) -> None:
        if not (path := path_in(self._file)):
            raise InputError("Choose the file with the key.")
        details, old, new = self._details.details(), self._old.text() or None, self._lock.passphrase()
        self.work("Importing", lambda _: keys.import_keys(self._store, path, details, old, new), self._finish)


class LockKeyDialog(_Storing):
    def __init__(self, parent: QWidget, store: KeyStore, name: str, stored: Stored) -> None:
        super().__init__(parent, f"Protect key {name}", store, stored)
        self._name, self._lock = name, self.form.add(LockForm())
        self.add_button("Protect", self._protect, primary=True)

    def _protect(self) -> None:
        if not (passphrase := self._lock.passphrase()):
            raise InputError("Enter a passphrase.")
        self.work("Locking", lambda _: keys.lock_key(self._store, self._name, passphrase), self._finish)


class ExportKeyDialog(Dialog):
    def __init__(
        self, parent: QWidget, store: KeyStore, entries: Sequence[KeyEntry], wrote: Callable[[str], object]
    ) -> None:
        super().__init__(parent, "Export for a reader", keys=store)
        chosen, entries = entries, [each for each in entries if each.key.kind != "rsa"] or entries[:1]
        self._store, self._entries, self._wrote = store, entries, wrote
        first, one = entries[0].key, len(entries) == 1
        forms = ["pem", "der", "vdv"] if first.kind == "rsa" else ["pem", "der", "xml"]
        if entries[0].can_sign and first.kind != "rsa":
            forms.append("certificate")
        which = f"half of {first.label}" if one else f"halves of {len(entries)} keys"
        self.form.hint(f"The public {which}. A private key never leaves the store.")
        if apart := [each.key.label for each in chosen if each not in entries]:
            self.form.hint(f"A key list holds no VDV key. Export alone: {', '.join(apart)}.")
        elif one and "xml" in forms:
            self.form.hint("For one list of several keys, select them all first.")
        self._form = self.form.choice(
            "Format", {each: _FORMS[each][0] for each in (forms if one else ["xml"])}
        )
        hint = "The provider and id that a barcode gives the key, as in 1080/3."
        self._as = self.form.text("Publish as", example=first.label, hint=hint)
        self.form.show_rows(one, self._as)
        self.add_button("Export…", self._export, primary=True)

    def _export(self) -> None:
        names, form, as_name = (
            [each.key.label for each in self._entries],
            self._form.value,
            self._as.text().strip(),
        )
        title, suffix = _FORMS[form]
        stem = Details(as_name).apply(self._entries[0].key).file_stem if len(names) == 1 else "keys"

        def finish(_: None) -> None:
            self.accept()
            self._wrote(f"Wrote {path}: {counted(len(names), 'public key')}.")

        if path := ask_save(self, "Export for a reader", stem + suffix, file_kinds(title, [suffix])):
            self.work(
                "Exporting", lambda _: keys.save_export(self._store, names, path, form, as_name), finish
            )


def _day(box: QLineEdit) -> date | None:
    return parse_moment(text, date.today()).day if (text := box.text().strip()) else None
