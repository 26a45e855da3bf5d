"""The user's keys: one owner-only file each in one folder, with the test keys made on first use."""

import os
import re
import secrets
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from designer.barcode.keys.key import SPECIMEN_PROVIDER, Key, plain
from designer.barcode.keys.making import TEST_KEYS, make_key
from designer.barcode.keys.passphrase import VARIABLE
from designer.barcode.keys.ring import KeyRing
from designer.barcode.keys.stored import StoredKey
from designer.barcode.keys.team import SEED_FILE, Team, team_in
from designer.support import data_folders, storage
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding, warning
from designer.support.remedies import Remedy

_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


class KeyStore:
    """The keys in one folder, read on demand. It pickles with its unlocked keys, for worker processes."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folders.home("keys")
        self._opened: dict[str, Key] = {}

    @property
    def team(self) -> Team | None:
        return team_in(self.folder)

    def join(self, team: Team | None) -> None:
        """Use that team's test keys, or the folder's own again. No key's file is changed."""
        path = self.folder / SEED_FILE
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if team:
                storage.write_bytes(path, team.seed, private=True)
            else:
                path.unlink(missing_ok=True)
        except OSError as cause:
            raise _unwritable(path, cause) from cause
        self._opened = {name: key for name, key in self._opened.items() if key.label not in TEST_KEYS}

    def signing_key(self, name: str) -> Key:
        """The key that "TT001", "1080/2" or, where only one provider has it, "2" names.

        A key under a passphrase raises PassphraseError, unless the environment gives that.
        """
        if name not in self._opened:
            stored = self.find(name)
            self._opened[name] = self._opened.get(stored.key.label) or stored.open(os.environ.get(VARIABLE))
        return self._opened[name]

    def stored_key(self, name: str) -> Key:
        """The same, also in a store that seals with another key on purpose."""
        return self.signing_key(name)

    def unlock(self, name: str, passphrase: str) -> Key:
        """Open a key for as long as this store lives."""
        key = self.find(name).open(passphrase)
        self._opened[key.label] = key
        return key

    def find(self, name: str) -> StoredKey:
        provider, _, key_id = name.strip().upper().replace("_", "/").rpartition("/")
        if key_id in TEST_KEYS and provider in ("", SPECIMEN_PROVIDER):
            # Read, even when just made: another process may have been quicker.
            return StoredKey.read(self.make_test_key(key_id))
        stored, problems = self.contents()
        matches = [
            each
            for each in stored
            if plain(each.key.id) == plain(key_id) and plain(provider) in ("", plain(each.key.provider))
        ]
        if len(matches) > 1:
            labels = " and ".join(each.key.label for each in matches)
            message = f'"{name}" may be any of the keys {labels}. Name it with its provider.'
            raise InputError(message, where="barcode.key")
        if not matches:
            hint = suggest(name, [*TEST_KEYS, *(each.key.label for each in stored)])
            damage = "".join(f" {problem.message}" for problem in problems[:1])
            raise InputError(
                f'There is no key "{name}".{hint}{damage}', remedy=Remedy.LIST_KEYS, where="barcode.key"
            )
        return matches[0]

    def contents(self) -> tuple[list[StoredKey], list[Finding]]:
        """The keys that exist now, test keys first, and a warning for each file that can't be read."""
        stored, problems, paths = [], [], sorted(self.folder.glob("*.toml"))
        if self.team:
            paths = [path for path in paths if path not in self._own_test_files]
            paths += [path for path in map(self._test_file, TEST_KEYS) if path.exists()]
        for path in paths:
            try:
                stored.append(StoredKey.read(path))
            except InputError as cause:
                problems.append(warning("key-file", str(cause)))
        return sorted(stored, key=lambda each: each.key.label not in TEST_KEYS), problems

    def ring(self, paths: Iterable[Path] = ()) -> KeyRing:
        """The public halves of the stored keys, and the keys in those files and folders."""
        stored, problems = self.contents()
        own = [each.key for each in stored]
        if team := self.team:
            own += self._unlisted_test_keys(team, {key.label for key in own})
        else:
            own = [replace(key, is_local=True) if key.label in TEST_KEYS else key for key in own]
        if paths := list(paths):
            from designer.barcode.keys.files import load_ring

            return load_ring(paths, own, problems)
        return KeyRing(own, findings=problems)

    def _unlisted_test_keys(self, team: Team, listed: set[str]) -> list[Key]:
        """A colleague may have used any of the team's keys, and specimens from before the team still verify."""
        keys = [
            # Only RSA is slow enough to be stored. A stored Ed25519 key would enter every exported key list.
            self.find(key_id).key if kind == "vdv" else team.key(key_id)
            for key_id, kind in TEST_KEYS.items()
            if key_id not in listed
        ]
        for path in self._own_test_files:
            with suppress(InputError):
                keys.append(replace(StoredKey.read(path).key, is_local=True))
        return keys

    def add(self, stored: StoredKey) -> StoredKey:
        """A different key of the same name is never replaced, and a private half is never dropped."""
        path = self._path(stored.key)
        if stored.key.label in TEST_KEYS:
            path = self.make_test_key(stored.key.id)  # Its name is taken, even before its first use.
        if self._create(path, stored):
            return stored
        old = StoredKey.read(path)
        if old.key.numbers != stored.key.numbers:
            raise InputError(f"Another key is already stored as {old.key.label}. Give this one another id.")
        key = replace(
            stored.key,
            first_day=stored.key.first_day or old.key.first_day,
            last_day=stored.key.last_day or old.key.last_day,
            forged=stored.key.forged or old.key.forged,
            owner=stored.key.owner or old.key.owner,
            last_day_of_sale=stored.key.last_day_of_sale or old.key.last_day_of_sale,
            product_owners=stored.key.product_owners or old.key.product_owners,
        )
        keeps_lock = old.is_locked and not stored.is_locked
        halves = old.secrets if keeps_lock else stored.secrets or old.secrets
        merged = StoredKey(key, halves)
        storage.write_bytes(path, merged.encode(), private=True)
        self._opened = {name: each for name, each in self._opened.items() if each.numbers != key.numbers}
        return merged

    def make_test_key(self, key_id: str) -> Path:
        path = self._test_file(key_id)
        if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises in a folder that is closed)
            team = self.team
            key = team.key(key_id) if team else make_key(TEST_KEYS[key_id], SPECIMEN_PROVIDER, key_id)
            self._create(path, StoredKey.of(replace(key, owner="Specimen Rail")))
        return path

    def _test_file(self, key_id: str) -> Path:
        folder = self.folder / f"team-{team.name}" if (team := self.team) else self.folder
        return folder / f"{SPECIMEN_PROVIDER}_{key_id}.toml"

    @property
    def _own_test_files(self) -> list[Path]:
        return [self.folder / f"{SPECIMEN_PROVIDER}_{key_id}.toml" for key_id in TEST_KEYS]

    def _path(self, key: Key) -> Path:
        if not re.fullmatch(r"[0-9A-Z]{1,16}", key.id):
            raise InputError(f'A key\'s id is 1 to 16 capital letters and digits, and "{key.id}" is not.')
        if not re.fullmatch(r"[0-9]{0,5}", key.provider):
            raise InputError(f'A provider is a company code of up to 5 digits, and "{key.provider}" is not.')
        return self.folder / f"{replace(key, provider=plain(key.provider), id=plain(key.id)).file_stem}.toml"

    def _create(self, path: Path, stored: StoredKey) -> bool:
        """Create a key's file atomically, and only if it doesn't exist. A hard link does both in one step."""
        draft = path.with_name(f".{secrets.token_hex(8)}.part")
        try:
            for folder in (self.folder, path.parent):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with os.fdopen(os.open(draft, _NEW_FILE, 0o600), "wb") as stream:
                stream.write(stored.encode())
                stream.flush()
                os.fsync(stream.fileno())
            try:
                os.link(draft, path)
            except OSError:
                if path.exists():
                    return False
                draft.rename(path)  # a file system without links
        except OSError as cause:
            raise _unwritable(path, cause) from cause
        finally:
            with suppress(OSError):
                draft.unlink()
        return True


def _unwritable(path: Path, cause: OSError) -> InputError:
    reason = str(cause.strerror).lower()
    return InputError(f"Can't write {path}: {reason}. Set RCT2_DESIGNER_HOME to another folder.")
