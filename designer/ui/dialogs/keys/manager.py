"""The test keys and the user's own."""

from designer.barcode.formats import key_name
from designer.barcode.keys import TEST_KEYS
from designer.jobs.keys import KeyEntry, Keys, list_keys
from designer.support.text import counted
from designer.ui.common.icons import icon
from designer.ui.common.widgets import for_editor
from designer.ui.dialogs.keys.forms import (
    ExportKeyDialog,
    ImportKeyDialog,
    LockKeyDialog,
    NewKeyDialog,
    TeamDialog,
)
from designer.ui.dialogs.parts.dialog import Dialog, unlock
from designer.ui.dialogs.parts.lists import FindingsList, Rows
from designer.ui.document import Document
from designer.ui.hosting import HostWindow

_HEADERS = ("Key", "Use", "Algorithm", "First day", "Last day", "Fingerprint", "Owner")


class KeysDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Keys", (1040, 480), document.keys)
        self._document, self._editing, store = document, window.editing, document.keys
        self._entries: tuple[KeyEntry, ...] = ()
        self._new = Keys(())
        self.side.hide()
        self.rows, self.problems = Rows("Keys", _HEADERS), FindingsList()
        self.rows.setSelectionMode(Rows.SelectionMode.ExtendedSelection)
        self._export = self.tool("Export…", "export-variant", self._export_chosen)
        self._lock = self.tool("Passphrase…", "lock-outline", self._lock_chosen)
        self._unlock = self.tool("Unlock…", "lock-open-variant-outline", self._unlock_chosen)
        self.add_strip(
            self.tool("New…", "plus", lambda: NewKeyDialog(self, store, self._stored).open()),
            self.tool("Import…", "import", lambda: ImportKeyDialog(self, store, self._stored).open()),
            self._export,
            None,
            self._unlock,
            self._lock,
        )
        self.main.addWidget(self.rows, 1)
        self.main.addWidget(self.problems)
        self._use = self.add_button("Use for this design", self._use_chosen, primary=True)
        self._use.setVisible(self._editing)
        self.rows.itemSelectionChanged.connect(self._adapt)
        self.rows.setFocus()
        self._adapt()

    def refresh(self) -> None:
        store = self._document.keys
        if not self._entries:
            self.say("Reading the keys…")
        self.follow(lambda _: list_keys(store), self._show)

    @property
    def _chosen(self) -> list[KeyEntry]:
        return [self._entries[index] for index in self.rows.chosen]

    def _show(self, listed: Keys) -> None:
        in_use = key_name(self._document.design.barcode) if self._editing else ""
        if not self._entries:
            team = f" The test keys are those of team {listed.team}." if listed.team else ""
            self.say(f"Whatever a test key signs is a specimen.{team}")
        self.rows.clear()
        self._entries = listed.entries
        wanted = self._new.entries[0].key.label if self._new.entries else in_use
        for entry, item in zip(listed.entries, self.rows.fill(map(_cells, listed.entries)), strict=True):
            name = "lock-outline" if entry.is_locked else "key-variant" if entry.can_sign else "eye-outline"
            item.setIcon(0, icon(name, "muted" if entry.key.is_test else "accent_text"))
            if entry.key.label == in_use:
                item.setText(0, f"{in_use}, this design's")
            if entry.key.label == wanted or not self.rows.currentItem():
                self.rows.setCurrentItem(item)
        self.rows.fit()
        self.problems.show_findings((*self._new.findings, *listed.findings))

    def _adapt(self) -> None:
        chosen = self._chosen
        signing = chosen[0] if len(chosen) == 1 and chosen[0].can_sign else None
        self._export.setEnabled(bool(chosen))
        self._use.setEnabled(bool(signing) and self._editing)
        self._lock.setEnabled(bool(signing and signing.key.label not in TEST_KEYS))
        self._unlock.setEnabled(bool(signing and signing.is_locked))

    def _stored(self, made: Keys) -> None:
        self._new, count = made, len(made.entries)
        self.refresh_now()
        self.say(
            f"Stored {f'key {made.entries[0].key.label}' if count == 1 else counted(count, 'key')}.", "good"
        )
        self._document.refresh()

    def _export_chosen(self) -> None:
        ExportKeyDialog(self, self._document.keys, self._chosen, lambda text: self.say(text, "good")).open()

    def _lock_chosen(self) -> None:
        LockKeyDialog(self, self._document.keys, self._chosen[0].key.label, self._stored).open()

    def _unlock_chosen(self) -> None:
        name = self._chosen[0].key.label

        def unlocked() -> None:
            self.say(f"Key {name} is open until this window is closed.", "good")
            self._document.refresh()

        unlock(self, self._document.keys, name, unlocked)

    def _use_chosen(self) -> None:
        document, name = self._document, self._chosen[0].key.label

        def use(_: object) -> None:
            is_usual = name == key_name(document.design.barcode.changed(key=""))
            document.end_gesture()
            document.set_options({"barcode.key": "" if is_usual else name})
            document.refresh()
            document.message.emit(f"Key {name} seals this design.")
            self.accept()

        self.work("Opening", lambda _: document.keys.signing_key(name), use)


def _cells(entry: KeyEntry) -> tuple[object, ...]:
    key = entry.key
    days = key.first_day or "", key.last_day or ""
    return key.label, entry.use.capitalize(), key.algorithm, *days, key.fingerprint, key.owner


def show_keys(document: Document, window: HostWindow) -> None:
    KeysDialog(document, window).open()


def show_team(document: Document, window: HostWindow) -> None:
    def joined(made: Keys) -> None:
        document.refresh()
        whose = f"those of team {made.team}" if made.team else "your own"
        document.message.emit(" ".join([f"The test keys are {whose}.", *map(for_editor, made.findings)]))

    TeamDialog(window, document.keys, joined).open()
