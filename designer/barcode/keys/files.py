"""Keys from other people's files. The content tells the form, and the name tells whose key it is."""

import base64
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from designer.barcode.keys.certificates import read_certificate
from designer.barcode.keys.crypto import der, pkcs
from designer.barcode.keys.crypto.algorithms import Numbers
from designer.barcode.keys.key import SPECIMEN_PROVIDER, Key, usual_hash
from designer.barcode.keys.key_list import read_key_list
from designer.barcode.keys.passphrase import VARIABLE, PassphraseError, open_pkcs12, unlock
from designer.barcode.keys.ring import KeyRing
from designer.barcode.keys.vdv_certificates import CERTIFICATE, read_authority
from designer.support import limits, storage
from designer.support.errors import InputError
from designer.support.findings import Finding, warning

SUFFIXES = (".pem", ".der", ".crt", ".cer", ".pub", ".key", ".p8", ".p12", ".pfx", ".xml", ".vdv-cert")
_LARGEST_DER = 200_000
_FORMS = "Give PEM, DER, PKCS #12, a certificate, a UIC key list or a VDV certificate."
_NAME = re.compile(r"(?:([0-9]{1,5})_([0-9A-Z]{1,16})|(TT[0-9A-Z]{3}))(?:\.[0-9A-Z-]+)*", re.IGNORECASE)


@dataclass
class KeyFile:
    keys: list[Key] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)  # about entries that gave no key


def load_ring(paths: Iterable[Path], own: Iterable[Key] = (), findings: Iterable[Finding] = ()) -> KeyRing:
    """A named file must hold a key. In a folder, a file that doesn't is a warning."""
    keys, spares, found = list(own), list[Key](), list(findings)
    passphrase = os.environ.get(VARIABLE)
    for path in paths:
        is_folder = os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        for file in _key_files(path) if is_folder else [path]:
            try:
                read = read_key_file(file, passphrase, keys)
            except InputError as cause:
                if not is_folder:
                    raise
                found.append(warning("key-file", str(cause)))
                continue
            found += read.findings
            for key in read.keys:
                (spares if is_folder and not key.id else keys).append(key)
    return KeyRing(keys, spares, found)


def _key_files(folder: Path) -> list[Path]:
    try:
        files = [path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES and path.is_file()]
    except OSError as cause:
        raise InputError(f"Can't read the folder {folder}: {cause.strerror}.") from cause
    if not files:
        raise InputError(f"The folder {folder} holds no key file ({', '.join(SUFFIXES)}).")
    # VDV's root (EUVDV) opens the certificates of its authorities (DEVDV), so it must come first.
    return sorted(files, reverse=True)


def read_key_file(path: Path, passphrase: str | None = None, known: Iterable[Key] = ()) -> KeyFile:
    data = storage.read_bytes(path, limits.KEY_FILE_BYTES)
    read = parse_keys(data, str(path), passphrase, known)
    if (name := _NAME.fullmatch(path.name)) and not read.keys[0].id:
        provider, key_id = name[1] or SPECIMEN_PROVIDER, name[2] or name[3]
        read.keys[0] = replace(read.keys[0], provider=provider.zfill(4), id=key_id.upper())
    return read


def parse_keys(data: bytes, name: str, passphrase: str | None = None, known: Iterable[Key] = ()) -> KeyFile:
    """At least one key, with a private one first."""
    problems: list[str] = []
    try:
        if data.startswith(CERTIFICATE.to_bytes(2)):
            keys = [read_authority(data, list(known))]
        elif _is_der(data):
            keys = _from_der(data, name, passphrase)
        elif (text := _text(data)).startswith("<"):
            keys, problems = read_key_list(data.lstrip())
        else:
            keys = _from_text(text, name, passphrase)
    except PassphraseError:
        raise
    except ValueError as cause:
        raise InputError(f"{name} holds no key that can be used: {der.damage_of(cause)}. {_FORMS}") from cause
    if not keys:
        raise InputError(f"{name} holds no key{''.join(f' ({each})' for each in problems[:1])}. {_FORMS}")
    skipped = [warning("key-file", f"{name}: left out {problem}.") for problem in problems]
    return KeyFile(_merged(keys), skipped)


def _is_der(data: bytes) -> bool:
    return data[:1] == b"\x30" and not data.isascii()


def _text(data: bytes) -> str:
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return data.decode(encoding, errors="replace").strip()


def _from_text(text: str, name: str, passphrase: str | None) -> list[Key]:
    blocks = pkcs.pem_blocks(text)
    if not blocks:
        with suppress(ValueError):
            if _is_der(data := base64.b64decode("".join(text.split()), validate=True)):
                return _from_der(data, name, passphrase)
    keys = []
    for label, body in blocks:
        if "Proc-Type:" in body:
            block = f"-----BEGIN {label}-----{body}-----END {label}-----\n".encode()
            keys.append(_unnamed(pkcs.decode_private(unlock(block, passphrase, name))))
        elif label.endswith(("KEY", "CERTIFICATE")):
            keys += _from_der(base64.b64decode(body), name, passphrase)
    return keys


def _from_der(data: bytes, name: str, passphrase: str | None) -> list[Key]:
    if len(data) > _LARGEST_DER:
        raise InputError(f"a key or certificate has up to {_LARGEST_DER:,} bytes")
    members = der.sequence(data)
    match [member.tag for member in members]:
        case [der.SEQUENCE, der.BIT_STRING]:
            return [_unnamed(pkcs.decode_public(data))]
        case [der.SEQUENCE, der.SEQUENCE, der.BIT_STRING]:
            return [read_certificate(data)]
        case [der.SEQUENCE, der.OCTET_STRING]:
            data = unlock(data, passphrase, name)
        case [der.INTEGER, der.SEQUENCE, *_] if members[0].value == b"\x03":
            private, certificates = open_pkcs12(data, passphrase, name)
            if private is None:
                return list(map(read_certificate, certificates))
            return [_unnamed(pkcs.decode_private(private)), *map(read_certificate, certificates[:1])]
    return [_unnamed(pkcs.decode_private(data))]


def _unnamed(numbers: Numbers) -> Key:
    return Key("", "", numbers, usual_hash(numbers))


def _merged(keys: list[Key]) -> list[Key]:
    """A private key and its certificate in one file are one key, with the certificate's days."""
    private = {key.numbers: key.numbers for key in keys if key.can_sign}
    described = {key.numbers for key in keys if not key.can_sign}
    merged = [
        replace(key, numbers=private.get(key.numbers, key.numbers))
        for key in keys
        if not (key.can_sign and key.numbers in described)
    ]
    return sorted(merged, key=lambda key: not key.can_sign)
