"""The ASN.1 modules, parsed and compiled by asn1tools.

Parsing one takes over half a second, so its parsed form is kept as JSON in the user's cache folder.
"""

import hashlib
import json
from contextlib import suppress
from typing import Any

import asn1tools
from asn1tools.codecs import uper
from platformdirs import user_cache_path

from designer.support import limits, storage
from designer.support.errors import InputError

Definitions = dict[str, dict[str, Any]]  # by the type's name, in the form of asn1tools.parse_string
Changes = dict[str, dict[str, Any]]  # to members, by "Type.member", in the same form; None removes an entry


def compile_module(text: str, changes: Changes | None = None) -> tuple[Definitions, dict[str, Any]]:
    """The definition and the UPER codec of each type, in the module's order."""
    parsed = json.loads(_parsed(text), object_hook=_with_tuples)
    for path, change in (changes or {}).items():
        owner, name = path.split(".")
        members = next(iter(parsed.values()))["types"][owner]["members"]
        if not (member := next((each for each in members if each and each["name"] == name), None)):
            members.insert(members.index(None), member := {"name": name})  # before the extension marker
        member |= change
        for dropped in (key for key, value in change.items() if value is None):
            del member[dropped]
    # asn1tools.compile_dict would also build two checkers, which `values.check` makes needless.
    [(name, compiled)] = uper.compile_dict(parsed).items()
    return parsed[name]["types"], compiled


def _parsed(text: str) -> bytes:
    """A cache file begins with a checksum. One that is missing, damaged or can't be written only costs time."""
    key = _checksum(f"{asn1tools.__version__} {text}".encode())
    path = user_cache_path("rct2-designer", appauthor=False) / "asn1" / key.decode()
    with suppress(InputError):
        checksum, _, content = storage.read_bytes(path, limits.STORED_FILE_BYTES).partition(b"\n")
        if checksum == _checksum(key + content):
            return content
    content = json.dumps(asn1tools.parse_string(text)).encode()
    with suppress(InputError, OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        storage.write_bytes(path, _checksum(key + content) + b"\n" + content)
    return content


def _checksum(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def _with_tuples(definition: dict[str, Any]) -> dict[str, Any]:
    """JSON has no tuples, and asn1tools needs them for ranges and the values of an ENUMERATED."""
    for name in ("restricted-to", "size", "values"):
        if isinstance(definition.get(name), list):
            definition[name] = [tuple(each) if isinstance(each, list) else each for each in definition[name]]
    return definition
