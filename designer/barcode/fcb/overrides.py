"""Elements of U_FLEX that a design sets by path, on top of what the facts give."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from designer.barcode.asn1.paths import apply, parse, resolve
from designer.barcode.asn1.schema import Type, Value
from designer.barcode.fcb.links import CLAUSE
from designer.barcode.fcb.versions import VERSIONS, Version
from designer.support.errors import InputError
from designer.support.findings import Finding, Fix, error, warning

PREFIX = "flex"


def check_overrides(overrides: Mapping[str, str]) -> None:
    """Refuse a path or a value that no version of FCB has."""
    for path, text in overrides.items():
        if all(_objection(each, path, text) for each in VERSIONS):
            knowing = [each for each in VERSIONS if not _objection(each, path, "")]
            raise InputError(_objection((knowing or VERSIONS)[0], path, text))


def override(value: Value, overrides: Mapping[str, str], version: Version) -> list[Finding]:
    """Set the elements in place. One that can't be set is left out, with a finding."""
    findings, usable = [], {}
    for path, text in overrides.items():
        if not (objection := _objection(version, path, text)):
            usable[path] = text
            continue
        where = f"{PREFIX}.{path}"
        able = next((each for each in VERSIONS if not _objection(each, path, text)), None)
        if able is None:
            findings.append(error("fcb-override", objection, clause=CLAUSE, where=where))
        elif not _objection(version, path, ""):
            findings.append(too_old(objection, able, where))
        elif text:
            message = f"FCB {version.name} has no such element, so it is left out. FCB {able.name} has it."
            findings.append(warning("fcb-version", message, clause=CLAUSE, where=where, fix=_use(able)))
    try:
        apply(version.schema, value, usable, PREFIX)
    except InputError as cause:
        findings.append(error("fcb-override", str(cause), clause=CLAUSE, where=PREFIX))
    _complete(version.schema, value)
    return findings


def too_old(message: str, able: Version, where: str) -> Finding:
    return error(
        "fcb-version", f"{message} FCB {able.name} holds it.", clause=CLAUSE, where=where, fix=_use(able)
    )


def _use(version: Version) -> Fix:
    return Fix(f"Use FCB {version.name}", "barcode", "fcb_version", version.name)


@lru_cache(maxsize=4096)
def _objection(version: Version, path: str, text: str) -> str:
    try:
        parse(resolve(version.schema, path, PREFIX)[-1][1], text, f"{PREFIX}.{path}")
    except InputError as cause:
        return str(cause)
    return ""


def _complete(kind: Type, value: Any) -> None:
    """A mandatory flag that nobody has set is false: a new document would otherwise need them all."""
    if isinstance(value, list):
        for item in value:
            _complete(kind.item, item)
    elif isinstance(value, dict):
        for name, member in kind.members.items():
            if name in value:
                _complete(member.type, value[name])
            elif member.required and member.type.kind == "BOOLEAN":
                value[name] = False
