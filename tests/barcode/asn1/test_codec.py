"""The codec against a plain asn1tools without cache or wrappers, and against hostile bytes."""

import random
from functools import cache

import asn1tools
import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.schema import load, root_type
from designer.support.data_folders import shipped
from designer.support.errors import InputError
from tests.barcode.asn1.test_modules import MODULES
from tests.barcode.asn1.values import random_value


@cache
def compiled(module):
    return asn1tools.compile_files(str(shipped("resources", "asn1", f"{module}.asn")), "uper")


def theirs(kind, value):
    """A value as asn1tools writes it."""
    if kind.kind == "SEQUENCE OF":
        return [theirs(kind.item, item) for item in value]
    if kind.kind == "OCTET STRING":
        return bytes.fromhex(value)
    if kind.is_leaf:
        return value
    members = {name: theirs(kind.members[name].type, item) for name, item in value.items()}
    return members.popitem() if kind.kind == "CHOICE" else members


@pytest.mark.parametrize("module", MODULES)
def test_asn1tools_writes_and_reads_the_same(module):
    root, chance = load(module), random.Random(module)
    for _ in range(60):
        value = random_value(root, chance)
        data = encode(root, value)
        assert data == compiled(module).encode(root.name, theirs(root, value), check_constraints=True)
        read = decode(root, data)
        assert (read.damage, read.tolerated, read.trailing) == (None, [], b"")
        assert theirs(root, read.value) == compiled(module).decode(root.name, data)


LATER = """M DEFINITIONS AUTOMATIC TAGS ::= BEGIN
Root ::= SEQUENCE { a Inner, b Colour, c Either, last INTEGER }
Inner ::= SEQUENCE { x BOOLEAN, ... %s }
Colour ::= ENUMERATED { red (0), green (1), ... %s }
Either ::= CHOICE { x BOOLEAN, y BOOLEAN, ... %s }
END"""


def test_additions_of_a_later_version_are_skipped_and_reported():
    later = asn1tools.compile_string(LATER % (", y UTF8String OPTIONAL", ", blue (2)", ", z INTEGER"), "uper")
    data = later.encode("Root", {"a": {"x": True, "y": "new"}, "b": "blue", "c": ("z", 5), "last": 77})
    read = decode(root_type(LATER % ("", "", "")), data)
    assert read.value == {"a": {"x": True}, "last": 77}
    assert [problem.path for problem in read.tolerated] == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"issuingDay": 600}, "issuingDay takes a whole number from 1 to 366, not 600"),
        ({"currency": "EU"}, "currency takes ASCII text of 3 characters"),
        ({"issuerPNR": "Zürich"}, "issuerPNR takes ASCII text"),
        ({"issuerNme": "x"}, 'Did you mean "issuerName"'),
        ({"specimen": 1}, "specimen takes true or false"),
    ],
)
def test_what_would_corrupt_its_neighbours_is_refused(change, said):
    flags = dict.fromkeys(("specimen", "securePaperTicket", "activated"), True)
    detail = {"issuingYear": 2027, "issuingDay": 1, "issuingTime": 0} | flags | change
    with pytest.raises(InputError, match=said):
        encode(load("fcb-3"), {"issuingDetail": detail})


def test_a_cut_names_its_element_and_keeps_what_came_before(corpus):
    read = decode(load("fcb-3"), (corpus / "samples/fcb3-open-complex.bin").read_bytes()[:45])
    assert read.value["issuingDetail"]["issuerPNR"] == "issuerTestPNR"
    assert read.damage.path.startswith("travelerDetail")
    assert "cut off" in read.damage.message


@given(st.sampled_from(MODULES), st.binary(max_size=300))
def test_any_bytes_give_a_result(module, data):
    assert decode(load(module), data).end <= 8 * len(data)


def small(members):
    return root_type(f"M DEFINITIONS AUTOMATIC TAGS ::= BEGIN Root ::= SEQUENCE {{ {members} }} END")


@pytest.mark.parametrize(
    ("kind", "data", "said"),
    [
        ("INTEGER", "00", "is a number of 0 bytes"),
        ("INTEGER", "21" + "7f" * 33, "is a number of 33 bytes"),
        ("OCTET STRING", "c1", "claims a length of more than 16383"),
        ("SEQUENCE OF BOOLEAN", "ff", "claims a length of more than 16383"),
        ("OBJECT IDENTIFIER", "00", "is no object identifier"),
        ("OBJECT IDENTIFIER", "022a86", "is no object identifier"),
        ("ENUMERATED { a (0), b (1), c (2) }", "c0", "picks none of its 3 alternatives"),
        ("CHOICE { a BOOLEAN, b BOOLEAN, c BOOLEAN }", "c0", "picks none of its 3 alternatives"),
        ("SEQUENCE { a BOOLEAN, ... }", "ffff", "claims more than 127 additions"),
    ],
)
def test_damage_is_named_and_spares_what_came_before(kind, data, said):
    read = decode(small(f"first INTEGER (0..255), second {kind}"), bytes.fromhex("07" + data))
    assert (read.value["first"], str(read.damage)) == (7, f"second {said}.")


def test_a_cut_keeps_the_defaults_and_list_entries_before_it_and_invents_none_after():
    root = small("a INTEGER DEFAULT 1, b SEQUENCE OF INTEGER (0..255), c INTEGER DEFAULT 2")
    read = decode(root, encode(root, {"b": [10, 20, 30]})[:-1])
    assert (read.value, read.damage.path) == ({"a": 1, "b": [10, 20]}, "b.3")


def test_odd_values_are_read_and_reported():
    root = small("name UTF8String, oid OBJECT IDENTIFIER, day INTEGER (0..200)")
    read = decode(root, b"\x02Z\xfc" + b"\x03\x81\x34\x03" + b"\xff")  # the identifier is X.690's example
    assert read.value == {"name": "Zü", "oid": "2.100.3", "day": 255}
    assert [problem.path for problem in read.tolerated] == ["name", "day"]


def test_endless_nesting_is_damage():
    read = decode(small("inner SEQUENCE OF Root"), b"\x01" * 5000)
    assert read.damage.message == "is nested more than 40 deep."
