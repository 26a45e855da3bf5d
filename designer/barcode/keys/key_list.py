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
            keys.append(replace(_read_entry(values), product_owners=_product_owners(entry)))
        except ValueError as cause:
            problems.append(
                f"key {values.get('issuerCode', '?')}/{values.get('id', '?')}: {der.damage_of(cause)}"
            )
    return keys, problems


def _product_owners(entry: ElementTree.Element) -> tuple[str, ...]:
    """The schema has an element for each code or name. Some lists have plain numbers."""
    found = []
    for owners in entry.findall("{*}allowedProductOwnerCodes"):
        found += re.findall(r"[^\s,;]+", owners.text or "") + [(each.text or "").strip() for each in owners]
    return tuple(dict.fromkeys(filter(None, found)))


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
    named = next((name for name in HASHES if name in listed and key.kind != "eddsa"), "")
    start, end, last_sale = (values.get(name) for name in ("startDate", "endDate", "lastDayOfSale"))
    return replace(
        key,
        provider=values["issuerCode"].zfill(4),
        id=values["id"].upper(),
        hash=named or key.hash,
        is_hash_listed=bool(named),
        last_day_of_sale=date.fromisoformat(last_sale[:10]) if last_sale else None,
        first_day=date.fromisoformat(start[:10]) if start else key.first_day,
        last_day=date.fromisoformat(end[:10]) if end else key.last_day,
        forged=values.get("keyForged", "").lower() not in ("", "0", "false", "no"),
        owner=values.get("issuerName", ""),
    )


def write_key_list(keys: Iterable[Key]) -> bytes:
    """A key that can sign goes in as a self-signed certificate, as most railways' do."""
    root = ElementTree.Element("keys")
    for key in keys:
        entry = ElementTree.SubElement(root, "key")
        values = {
            "issuerName": key.owner,
            "issuerCode": key.provider,
            "versionType": "FCB",
            # Java's names. Zuegli knows no other for a 224-bit key.
            "signatureAlgorithm": "Ed25519"
            if key.kind == "eddsa"
            else f"{key.hash.upper()}with{key.kind.upper()}",
            "id": key.id,
            "publicKey": base64.b64encode(self_signed(key) if key.can_sign else key.public_der).decode(),
            "barcodeVersion": "1" if key.numbers.bits == 160 else "2",
            "startDate": str(key.first_day or _NO_START),
            "endDate": str(key.last_day or _NO_END),
            "barcodeXsd": "",
            "allowedProductOwnerCodes": "",
            **({"lastDayOfSale": str(key.last_day_of_sale)} if key.last_day_of_sale else {}),
            "keyForged": "true" if key.forged else "",
            "commentForEncryptionType": "",
        }
        for name, text in values.items():
            element = _add(entry, name, text)
            if name == "allowedProductOwnerCodes":
                for owner in sorted(key.product_owners, key=str.isdigit, reverse=True):
                    _add(element, "productOwnerCode" if owner.isdigit() else "productOwnerName", owner)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add(parent: ElementTree.Element, name: str, text: str) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, name)
    element.text = "".join(filter(str.isprintable, text))
    return element
