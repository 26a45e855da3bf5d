import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.paths import apply, flatten, get
from designer.barcode.asn1.schema import load
from designer.support.errors import InputError
from tests.barcode.asn1.values import random_value

TICKET = "transportDocument.1.ticket"


def built(texts, value=None):
    value = {} if value is None else value
    apply(load("fcb-3"), value, texts, "flex")
    return value


@pytest.mark.parametrize("module", ["fcb-1.3", "fcb-2", "fcb-3"])
def test_flat_texts_rebuild_the_same_bytes(module):
    root, chance = load(module), random.Random(1)
    for _ in range(20):
        value, rebuilt = random_value(root, chance), {}
        apply(root, rebuilt, dict(reversed(flatten(root, value).items())))
        assert encode(root, rebuilt) == encode(root, value)


def test_entries_are_removed_by_their_old_numbers():
    value = built({f"{TICKET}.openTicket.carrierNum": "1, 2 3 4"})
    built({f"{TICKET}.openTicket.carrierNum.{n}": "" for n in (1, 3)}, value)
    assert get(value, f"{TICKET}.openTicket.carrierNum") == [2, 4]


def test_another_alternative_replaces_the_first():
    value = built({f"{TICKET}.openTicket.price": "1"})
    assert get(built({f"{TICKET}.pass.price": "2"}, value), TICKET) == {"pass": {"price": 2}}


@pytest.mark.parametrize(
    ("path", "text", "said"),
    [
        ("issuingDetail.isuerName", "x", 'Did you mean "issuerName"'),
        ("issuingDetail.issuingDay", "400", "from 1 to 366"),
        ("issuingDetail", "x", "is a group"),
        ("transportDocument.0.ticket.pass.price", "1", "counts from 1"),
        ("transportDocument.3.ticket.pass.price", "1", "no gaps"),
        (f"{TICKET}.pass.classCode", "frist", 'Did you mean "first"'),
        (f"{TICKET}.extension.extensionData", "xyz", "bytes in hex"),
    ],
)
def test_a_wrong_path_or_value_says_what_would_do(path, text, said):
    with pytest.raises(InputError, match=said):
        built({path: text})


WORDS = ["transportDocument", "1", "2", "ticket", "pass", "price", "countries", "issuingDetail", "²", ""]


@given(st.dictionaries(st.lists(st.sampled_from(WORDS), max_size=6).map(".".join), st.text(max_size=4)))
def test_any_texts_are_set_or_refused(texts):
    try:
        assert set(built(texts)) <= {"transportDocument", "issuingDetail"}
    except InputError as refusal:
        assert "flex" in str(refusal)
