"""Our PER codec against asn1tools, which compiles the same modules, and against hostile bytes."""

import random
from functools import cache

import asn1tools
import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.schema import _Parser, load
from designer.models.errors import InputError
from designer.models.resources import shipped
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
    read = decode(_Parser(LATER % ("", "", "")).module(), data)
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
