"""Short ways from a template to a payload, and back."""

from functools import cache

from designer.barcode import formats
from designer.barcode.contract import Order
from designer.barcode.keys import TEST_KEYS, KeyRing
from designer.models.edits.edits import set_facts
from designer.support.data_folders import home
from tests.barcode.small import store
from tests.faces import design_of, face_of


def order_of(template="ticket-reservation", facts=None, *, specimen=True, **barcode):
    design = set_facts(design_of(template), facts or {}).design
    design = design.model_copy(update={"barcode": design.barcode.changed(**barcode)})
    return Order(face_of(design), design.barcode, store(), specimen)


def write(template="ticket-reservation", facts=None, **barcode):
    return formats.write(order_of(template, facts, **barcode))


@cache
def _ring(_folder):
    return KeyRing(map(store().signing_key, TEST_KEYS))


def read(payload):
    return formats.read(payload, _ring(home("keys")))


def said(result, severity=None):
    """All findings of a `Written` or a `Reading` as one text."""
    return "\n".join(str(finding) for finding in result.findings if severity in (None, finding.severity))


def document(flex, number=1):
    [node] = flex["transportDocument"][number - 1]["ticket"].values()
    return node


def der_halves(field):
    """r and s, taken from a DER signature by hand."""
    r_end = 4 + field[3]
    assert (field[0], field[2], field[r_end], field[1]) == (0x30, 2, 2, r_end + field[r_end + 1])
    return field[4:r_end], field[r_end + 2 : 2 + field[1]]
