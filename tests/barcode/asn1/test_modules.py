"""The shipped ASN.1 modules against the published tables of their fields."""

import csv

import pytest

from designer.barcode.asn1.schema import load

MODULES = ["fcb-1.3", "fcb-2", "fcb-3", "dosipas-1", "dosipas-2", "dynamic-content-1"]


def named_types(kind, found):
    if kind.name in found:
        return found
    if kind.name:
        found[kind.name] = kind
    for inner in [kind.item] if kind.kind == "SEQUENCE OF" else [m.type for m in kind.members.values()]:
        named_types(inner, found)
    return found


def member_row(path, member):
    kind, label = member.type, ""
    if kind.kind == "SEQUENCE OF":
        kind, label = kind.item, "SEQUENCE OF "
    presence = (
        "" if member.required else "optional" if member.default is None else f"default {member.default}"
    )
    bounds = "..".join(map(str, dict.fromkeys(kind.bounds or ())))
    limits = (bounds, "") if kind.kind == "INTEGER" else ("", bounds)
    return (path, label + (kind.name or kind.kind), presence, *limits)


def inner_rows(path, kind):
    for number, choice in enumerate(kind.choices):
        yield f"{path}.{choice}", "value", "", str(number), ""
    for name, member in kind.members.items():
        yield member_row(f"{path}.{name}", member)
        if not member.type.name:
            yield from inner_rows(f"{path}.{name}", member.type)
    if kind.extensible:
        yield path, "extension marker", "", "", ""


@pytest.mark.parametrize("module", MODULES)
def test_module_has_every_row_of_its_table_in_order(shared, module):
    with (shared / "formats/schemas" / f"{module}.tsv").open(encoding="utf-8", newline="") as stream:
        expected = [tuple(row) for row in csv.reader(stream, delimiter="\t")][1:]
    types = named_types(load(module), {})
    order = [row[0] for row in expected if "." not in row[0] and row[1] != "extension marker"]
    assert sorted(order) == sorted(types)
    rows = []
    for name in order:
        rows += [(name, types[name].kind, "", "", ""), *inner_rows(name, types[name])]
    assert rows == expected
