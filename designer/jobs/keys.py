"""List, make, import and export keys. Nothing here ever hands out a private half."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from designer.barcode.keys import TEST_KEYS, Key, KeyStore, PassphraseError
from designer.barcode.keys.certificates import self_signed
from designer.barcode.keys.crypto import pkcs
from designer.barcode.keys.crypto.algorithms import HASHES
from designer.barcode.keys.key import SPECIMEN_PROVIDER
from designer.barcode.keys.making import make_key
from designer.barcode.keys.passphrase import VARIABLE
from designer.barcode.keys.stored import StoredKey
from designer.barcode.keys.team import VARIABLE as TEAM_VARIABLE
from designer.barcode.keys.team import team_of
from designer.barcode.keys.variants import with_numbers
from designer.barcode.keys.vdv_certificates import reference_of, write_authority
from designer.support import storage
from designer.support.errors import InputError, choose
from designer.support.findings import Finding, warning
from designer.support.remedies import Remedy

FORMS = ("pem", "der", "certificate", "xml", "vdv")
_SUFFIXES = {".der": "der", ".crt": "certificate", ".cer": "certificate", ".xml": "xml", ".vdv-cert": "vdv"}


@dataclass(frozen=True)
class KeyEntry:
    key: Key  # the public half
    can_sign: bool
    is_locked: bool

    @property
    def use(self) -> str:
        if self.key.forged:
            return "forged"
        if not self.can_sign:
            return "checks only"
        use = "signs specimens" if self.key.is_test else "signs"
        return f"{use}, under a passphrase" if self.is_locked else use

    def as_json(self) -> dict[str, object]:
        key = self.key
        return {
            "name": key.label,
            "provider": key.provider,
            "id": key.id,
            "owner": key.owner,
            "algorithm": key.algorithm,
            "fingerprint": key.fingerprint,
            "first_day": key.first_day and str(key.first_day),
            "last_day": key.last_day and str(key.last_day),
            "last_day_of_sale": key.last_day_of_sale and str(key.last_day_of_sale),
            "product_owners": list(key.product_owners),
            "test": key.is_test,
            "forged": key.forged,
            "private": self.can_sign,
            "passphrase": self.is_locked,
        }


@dataclass(frozen=True)
class Keys:
    entries: tuple[KeyEntry, ...]
    findings: tuple[Finding, ...] = ()
    team: str = ""  # whose test keys are in use


@dataclass(frozen=True)
class Details:
    """A key's name and days as the user gives them. They override those in a file."""

    name: str = ""  # "1080/2", "TT010", or a bare id
    provider: str = ""
    owner: str = ""
    hash: str = ""
    first_day: date | None = None
    last_day: date | None = None

    def apply(self, key: Key) -> Key:
        provider, _, key_id = self.name.strip().upper().rpartition("/")
        provider = provider or self.provider.strip() or key.provider
        key = replace(
            key,
            provider=provider and provider.zfill(4),
            id=key_id or key.id,
            owner=self.owner or key.owner,
            hash=choose("The hash", self.hash.replace("-", ""), HASHES) if self.hash else key.hash,
            first_day=self.first_day or key.first_day,
            last_day=self.last_day or key.last_day,
        )
        if key.kind == "eddsa" and key.hash != "sha512":
            raise InputError("An Ed25519 key always hashes with SHA-512. Give no hash.")
        if key.first_day and key.last_day and key.last_day < key.first_day:
            raise InputError(f"The key's last day, {key.last_day}, lies before its first, {key.first_day}.")
        if not key.provider and key.id and (key.is_test or key.kind != "rsa"):
            return replace(key, provider=SPECIMEN_PROVIDER)
        return key


def list_keys(store: KeyStore) -> Keys:
    for key_id, kind in TEST_KEYS.items():
        if kind != "ed25519":  # made on its first use, as few readers can load a list that holds one
            store.make_test_key(key_id)
    stored, problems = store.contents()
    return Keys(tuple(map(_entry, stored)), tuple(problems), team.name if (team := store.team) else "")


def join_team(store: KeyStore, phrase: str) -> Keys:
    """The test keys that this phrase gives, from now on. An empty phrase returns to the store's own."""
    store.join(team := team_of(phrase) if phrase else None)
    listed = list_keys(store)
    message = f"{TEAM_VARIABLE} is set, and its team's keys are used until you unset it."
    overruled = (warning("team-phrase", message),) if store.team != team else ()
    tests = tuple(entry for entry in listed.entries if entry.key.label in TEST_KEYS)
    return Keys(tests, (*overruled, *listed.findings), listed.team)


def signing_keys(store: KeyStore) -> list[Key]:
    """The user's own keys that can sign. Unlike `list_keys`, it makes no test key."""
    entries = map(_entry, store.contents()[0])
    return [entry.key for entry in entries if entry.can_sign and not entry.key.is_test]


def new_key(store: KeyStore, kind: str, details: Details, passphrase: str | None = None) -> KeyEntry:
    return _add(store, details.apply(make_key(kind, "", "")), passphrase)


def lock_key(store: KeyStore, name: str, passphrase: str) -> KeyEntry:
    """Keep a private key under a new passphrase. One that is locked must have been unlocked."""
    return _add(store, store.signing_key(name), passphrase)


def import_keys(
    store: KeyStore,
    path: Path,
    details: Details | None = None,
    passphrase: str | None = None,
    new_passphrase: str | None = None,
) -> Keys:
    """A private key that came under a passphrase stays under it, unless there is a new one.

    Raises PassphraseError when the file needs `passphrase`.
    """
    from designer.barcode.keys.files import read_key_file

    details = details or Details()
    try:
        read = read_key_file(path, None, store.ring())
    except PassphraseError:
        passphrase = passphrase or os.environ.get(VARIABLE)
        read = read_key_file(path, passphrase)
        new_passphrase = new_passphrase or passphrase
    first, *others = read.keys
    if not (others and others[0].id):  # Further unnamed keys are the chain of the first one's certificate.
        key = details.apply(first)
        if not key.id:
            raise InputError(
                f'{path} does not say whose key it holds. Name the file, as in "1080_2{path.suffix}".',
                remedy=Remedy.KEY_ID,
            )
        findings = read.findings
        if others:
            findings.append(
                warning("key-file", f"{path} holds {len(read.keys)} keys. Only the first is taken.")
            )
        return Keys((_add(store, key, new_passphrase),), tuple(findings))
    if details != Details():
        raise InputError(f"{path} lists {len(read.keys)} keys with their own names and days. Give none.")
    entries = []
    for key in read.keys:
        try:
            entries.append(_add(store, key, None))
        except InputError as cause:
            read.findings.append(warning("key-file", f"{path}: left out key {key.label}. {cause}"))
    if not entries:
        raise InputError(read.findings[-1].message)
    return Keys(tuple(entries), tuple(read.findings))


def export_keys(store: KeyStore, names: Sequence[str], form: str = "pem", as_name: str = "") -> bytes:
    """Public halves, for a reader. A key list without names holds every key that can sign.

    `as_name` publishes one key under the provider and id that a barcode gives it, such as "1080/3".
    """
    form = choose("The form of a key", form, FORMS)
    if form == "xml" and not names and not as_name:
        signing = (entry.key for entry in list_keys(store).entries if entry.can_sign)
        keys = [_for_export(store, key.label, form) for key in signing if key.kind != "rsa"]
        return _encode(with_numbers(keys), form)
    if not names or (len(names) > 1 and (form != "xml" or as_name)):
        raise InputError('Name one key, such as "TT001". Only a key list (XML) holds several.')
    keys = [Details(as_name).apply(_for_export(store, name, form)) for name in names]
    return _encode(keys, form)


def save_export(store: KeyStore, names: Sequence[str], path: Path, form: str = "", as_name: str = "") -> None:
    """Without a form, the file's suffix decides."""
    form = form or _SUFFIXES.get(path.suffix.lower(), "pem")
    storage.write_bytes(path, export_keys(store, names, form, as_name))


def _for_export(store: KeyStore, name: str, form: str) -> Key:
    stored = store.find(name)
    if form not in ("pem", "der") and (stored.key.kind == "rsa") != (form == "vdv"):
        suited = "vdv" if stored.key.kind == "rsa" else "certificate or xml"
        raise InputError(f"Key {stored.key.label} can't be exported as {form}. Use pem, der, {suited}.")
    # A certificate is signed by its own key; a key list and a VDV reader can do without.
    signs = form == "certificate" or (form in ("xml", "vdv") and stored.can_sign and not stored.is_locked)
    return store.signing_key(name) if signs else stored.key


def _encode(keys: list[Key], form: str) -> bytes:
    from designer.barcode.keys.key_list import write_key_list

    key = keys[0]
    match form:
        case "xml":
            return write_key_list(keys)
        case "certificate":
            return pkcs.to_pem("CERTIFICATE", self_signed(key)).encode()
        case "vdv":
            try:
                return write_authority(key)
            except ValueError as cause:
                raise InputError(f"Key {key.label} can't be exported for VDV: {cause}.") from cause
    return key.public_der if form == "der" else key.public_pem.encode()


def _add(store: KeyStore, key: Key, passphrase: str | None) -> KeyEntry:
    if key.kind == "rsa":
        try:
            reference_of(key.id)
        except ValueError as cause:
            raise InputError(f"An RSA key seals VDV barcodes only, and {cause}.") from cause
    return _entry(store.add(StoredKey.of(key, passphrase)))


def _entry(stored: StoredKey) -> KeyEntry:
    return KeyEntry(stored.key, stored.can_sign, stored.is_locked)
