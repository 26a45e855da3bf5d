"""The XML list in which UIC publishes the railways' public keys. Malformed input raises ValueError."""

import base64
import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from xml.etree import ElementTree

from designer.barcode.keys.certificates import read_certificate, self_signed
from designer.barcode.keys.crypto import der, pkcs
from designer.barcode.keys.crypto.algorithms import HASHES
from designer.barcode.keys.key import Key, usual_hash
from designer.support import limits
from designer.support.errors import InputError

_NO_START, _NO_END = date(2000, 1, 1), date(2099, 12, 31)
_TAGS_A_KEY = 40


class _WithoutEntities(ElementTree.TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise InputError("a key list has no DOCTYPE")


def read_key_list(data: bytes) -> tuple[list[Key], list[str]]:
    """The keys, and what is wrong with each entry that gave none."""
    if data.count(b"<") > _TAGS_A_KEY * limits.KEYS:
        raise InputError(f"it is longer than a list of {limits.KEYS:,} keys")
    try:
        root = ElementTree.fromstring(data, ElementTree.XMLParser(target=_WithoutEntities()))
    except (ElementTree.ParseError, LookupError) as cause:
        raise InputError(f"it is not well-formed XML ({cause})") from cause
    keys, problems, entries = [], [], root.findall(".//{*}key")
    if len(entries) > limits.KEYS:
        raise InputError(f"it lists more than {limits.KEYS:,} keys")
    for entry in entries:
        values = {child.tag.rpartition("}")[2]: (child.text or "").strip() for child in entry}
        try:
            keys.append(_read_entry(values))
        except ValueError as cause:
            problems.append(
                f"key {values.get('issuerCode', '?')}/{values.get('id', '?')}: {der.damage_of(cause)}"
            )
    return keys, problems


def _read_entry(values: dict[str, str]) -> Key:
    if not (values.get("issuerCode") and values.get("id")):
        raise InputError("it lacks issuerCode or id")
    text = values.get("publicKey", "")
    data = pkcs.from_pem(text) if "-----" in text else base64.b64decode(text)
    if data.startswith(b"-----"):
        data = pkcs.from_pem(data.decode())
    try:
        key = read_certificate(data)
    except ValueError:
        numbers = pkcs.decode_public(data)
        key = Key("", "", numbers, usual_hash(numbers))
    listed = re.sub(r"\W", "", values.get("signatureAlgorithm", "").lower())
    start, end = values.get("startDate"), values.get("endDate")
    return replace(
        key,
        provider=values["issuerCode"].zfill(4),
        id=values["id"].upper(),
        hash=next((name for name in HASHES if name in listed), key.hash),
        first_day=date.fromisoformat(start[:10]) if start else key.first_day,
        last_day=date.fromisoformat(end[:10]) if end else key.last_day,
        forged=values.get("keyForged", "").lower() not in ("", "0", "false", "no"),
        owner=values.get("issuerName", ""),
    )


def write_key_list(keys: Iterable[Key]) -> bytes:
    """A key that can sign goes in as a self-signed certificate, as most railways' do."""
    root = ElementTree.Element("keys")
    for key in keys:
        sizes = key.numbers.name.removeprefix("DSA-").replace("/", ",")
        entry = ElementTree.SubElement(root, "key")
        values = {
            "issuerName": key.owner,
            "issuerCode": key.provider,
            "versionType": "FCB",
            "signatureAlgorithm": f"{key.hash.upper()}with"
            + (f"DSA({sizes})" if key.kind == "dsa" else "ECDSA"),
            "id": key.id,
            "publicKey": base64.b64encode(self_signed(key) if key.can_sign else key.public_der).decode(),
            "barcodeVersion": "1" if key.numbers.bits == 160 else "2",
            "startDate": str(key.first_day or _NO_START),
            "endDate": str(key.last_day or _NO_END),
            "barcodeXsd": "",
            "allowedProductOwnerCodes": "",
            "keyForged": "true" if key.forged else "",
            "commentForEncryptionType": "",
        }
        for name, text in values.items():
            ElementTree.SubElement(entry, name).text = "".join(filter(str.isprintable, text))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
