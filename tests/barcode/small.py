"""Orders for the fixed-width formats, made from facts alone."""

import json
import subprocess
from datetime import UTC, date, datetime
from functools import cache

from hypothesis import strategies as st

from designer.barcode.contract import Order
from designer.barcode.keys import KeyRing, KeyStore
from designer.models.design.design import Design
from designer.models.face.compose import compose
from designer.support.data_folders import home

ISSUED = date(2027, 3, 3)
JOURNEY = {
    "issued_at": "2027-03-03T09:15+01:00",
    "issuer": "9990",
    "ticket_number": "QX7K2M",
    "adults": "2",
    "children": "1",
    "travel_class": "2",
    "from_code": "8503000",
    "to_code": "8101003",
    "from_alpha": "CHAJD",
    "to_alpha": "ATVIE",
}
RESERVATION = JOURNEY | {"departure": "2027-03-10T08:40", "train": "163", "coach": "23", "seats": "45"}
TICKET = JOURNEY | {"valid_from": "2027-03-10", "valid_until": "2027-03-13"}

# The days around New Year and 29 February, and any other.
issue_days = st.one_of(
    st.sampled_from(["2027-12-31", "2028-01-01", "2028-02-28", "2028-02-29", "2028-03-01", "2028-12-31"]).map(
        date.fromisoformat
    ),
    st.dates(date(2020, 1, 1), date(2040, 12, 31)),
)


def edges(most):
    return st.sampled_from([0, 1, most - 1, most]) | st.integers(0, most)


def order(facts, document="reservation", template="", specimen=True, **barcode):
    layout = {"document": document, "template": template}
    return order_for(
        Design.checked({"facts": facts, "barcode": barcode, "coupon": [{"layout": layout}]}), specimen
    )


def order_for(design, specimen=True):
    [face] = compose(design, datetime(2027, 3, 3, 8, 15, tzinfo=UTC))
    return Order(face, design.barcode, store(), specimen)


_store = cache(KeyStore)


def store():
    return _store(home("keys"))


def ring(name):
    return KeyRing([store().signing_key(name)])


def bits(payload, start, length):
    """Counted as the standard's tables do, and without the product's."""
    return int("".join(f"{byte:08b}" for byte in payload)[start : start + length], 2)


def sixbit(payload, start, characters):
    return "".join(chr(32 + bits(payload, start + 6 * place, 6)) for place in range(characters))


def errors(written):
    return {finding.where: finding.message for finding in written.findings if finding.severity == "error"}


def sample(corpus, name):
    """A sample's bytes, and what the manifest expects of it."""
    manifest = json.loads((corpus / "manifest.json").read_text("utf-8"))
    [entry] = (each for each in manifest["samples"] if each["file"].startswith(f"samples/{name}."))
    return (corpus / entry["file"]).read_bytes(), entry["expected"]


def flipped(payload, at):
    return payload[:at] + bytes([payload[at] ^ 1]) + payload[at + 1 :]


def openssl_verifies(tool, folder, key, data, r, s):
    """Of two numbers as they stand in the payload. OpenSSL itself makes the DER."""
    (folder / "data").write_bytes(data)
    (folder / "key.pem").write_text(key.public_pem)
    (folder / "seal.txt").write_text(
        f"asn1=SEQUENCE:seal\n[seal]\nr=INTEGER:0x{r.hex()}\ns=INTEGER:0x{s.hex()}\n"
    )
    lines = "asn1parse -genconf seal.txt -out seal", f"dgst -{key.hash} -verify key.pem -signature seal data"
    runs = [
        subprocess.run([tool("openssl"), *line.split()], cwd=folder, capture_output=True) for line in lines
    ]
    assert runs[0].returncode == 0
    return runs[1].returncode == 0
