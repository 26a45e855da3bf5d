import hashlib
import random
from dataclasses import replace
from datetime import date

import pytest

from designer.barcode.keys import KeyRing, KeyStore, bare_key, check_seal, encode_der, encode_raw
from designer.barcode.keys.crypto.algorithms import P256, Ecdsa
from designer.barcode.keys.key import Key
from designer.barcode.keys.making import make_key
from designer.barcode.keys.variants import derive_key, short_signing
from designer.support.errors import InputError

SIGNING = {
    "TT001": "DSA-2048/256 with SHA-256",
    "TT002": "DSA-1024/160 with SHA-1",
    "TT003": "DSA-2048/224 with SHA-224",
    "TT004": "ECDSA P-256 with SHA-256",
}


def key(name):
    return KeyStore().signing_key(name)


@pytest.mark.parametrize("name", SIGNING)
@pytest.mark.parametrize("short", [None, "r", "s"])
def test_openssl_verifies_what_a_test_key_signs(name, short, openssl, tmp_path):
    signer = short_signing(key(name), short) if short else key(name)
    r, s = signer.sign(b"ticket")
    assert signer.algorithm == SIGNING[name]
    assert (r, s) == signer.sign(b"ticket") != signer.sign(b"tickets")
    if short:
        assert (r if short == "r" else s).to_bytes(signer.size)[0] == 0
    (tmp_path / "data").write_bytes(b"ticket")
    (tmp_path / "seal").write_bytes(encode_der(r, s))
    (tmp_path / "key.pem").write_text(signer.public_pem)
    assert "Verified OK" in openssl(f"dgst -{signer.hash} -verify key.pem -signature seal data")


def test_signatures_are_those_of_rfc_6979():
    secret = 0xC9AFA9D845BA75166B5C215767B1D6934E50C3DB36E89B127B8A622B120F6721  # A.2.5
    assert Key("", "", Ecdsa.from_secret(P256, secret), "sha256").sign(b"sample") == (
        0xEFD48B2AACB6A8FD1140DD9CD45E81D69D2C877B56AAF991C34D0EA84EAF3716,
        0xF7CB1C942D657C41D436C7A1B6E29F65F3E900DBB9AFF4064DC4AB2F843ACDA8,
    )


def test_a_seal_is_found_in_every_layout_that_issuers_use():
    signer = key("TT002")
    r, s = signer.sign(b"data")
    fields = {
        "der": encode_der(r, s).ljust(56, b"\0"),
        "raw": encode_raw(r, s, 28),
        "packed": encode_raw(r, s, 20).ljust(56, b"\0"),
        "right-padded": r.to_bytes(20).ljust(28, b"\0") + s.to_bytes(20).ljust(28, b"\0"),
    }
    ring = KeyRing([signer])
    for form, field in fields.items():
        assert check_seal(ring, "9990", "2", b"data", field).form == form
        assert check_seal(ring, "9990", "2", b"date", field).status == "invalid"
    assert check_seal(ring, "9990", "2", b"data", bytes(56)).status == "invalid"


def test_a_key_that_is_listed_with_the_wrong_hash_still_verifies():
    signer = replace(key("TT001"), hash="sha224")
    seal = check_seal(KeyRing([key("TT001")]), "9990", "TT001", b"x", encode_der(*signer.sign(b"x")))
    assert (seal.status, seal.hash) == ("valid", "sha224")


def test_a_test_key_signs_for_any_provider_but_never_accuses_anothers_key():
    ring = KeyRing([key("TT001")])
    ours, theirs = (
        encode_der(*each.sign(b"x")) for each in (key("TT001"), derive_key(key("TT001"), "TT001"))
    )
    assert check_seal(ring, "1080", "TT001", b"x", ours).status == "valid"
    assert check_seal(ring, "1080", "TT001", b"x", theirs).status == "unknown-key"
    assert check_seal(ring, "9990", "TT001", b"x", theirs).status == "invalid"


def test_a_key_is_good_from_its_first_day_through_its_last():
    dated = replace(key("TT004"), first_day=date(2027, 1, 1), last_day=date(2027, 12, 31))
    days = date(2026, 12, 31), date(2027, 1, 1), date(2027, 12, 31), date(2028, 1, 1), None
    rules = [getattr(dated.objection(day), "rule", None) for day in days]
    assert rules == ["key-not-yet-valid", None, None, "key-expired", None]
    assert replace(dated, forged=True).objection(None).rule == "key-forged"
    assert dated.signing_findings(days[1], days[2]) == []
    [outlived] = dated.signing_findings(days[2], days[3])
    assert (outlived.severity, "only until 2027-12-31" in outlived.message) == ("warning", True)


def test_a_key_that_is_both_listed_as_forged_and_given_as_pem_counts_as_forged():
    ring = KeyRing([key("TT004"), replace(key("TT004"), forged=True)])
    assert ring.find("9990", "TT004").forged


def test_a_key_in_a_barcode_is_read_as_a_point_or_with_its_algorithm():
    signer = key("TT004")
    for data in (signer.numbers.compressed, signer.numbers.point, signer.public_der):
        assert bare_key(data).verify(b"x", *signer.sign(b"x"))
    assert bare_key(b"\x02short") is None


def test_a_public_key_says_why_it_cannot_sign():
    with pytest.raises(InputError, match="private half"):
        key("TT001").public().sign(b"x")


def test_a_key_never_shows_its_secret():
    signer = key("TT001")
    assert str(signer.numbers.secret) not in repr(signer) + repr(KeyStore().find("TT001"))
    assert "PRIVATE" not in repr(KeyStore().find("TT001"))


@pytest.mark.parametrize(
    ("kind", "derived", "signed"),
    [
        ("dsa-2048", "b89d9cbd052960e1", "a994cc459fc28c2b"),
        ("dsa-1024", "87df66e813dd2cf9", "6cc61c8b5a41cff5"),
        ("dsa-2048-224", "f53b091acb8b1560", "5c35810529a7b807"),
        ("ecdsa-p256", "d2edc31385cbbcb0", "20255b09b036db29"),
    ],
)
def test_signatures_and_derived_keys_are_those_of_release_1_0(kind, derived, signed):
    made = make_key(kind, "9990", "TT009", random.Random(1).randbytes)
    assert derive_key(made, "TT010").fingerprint == derived
    assert hashlib.sha256(encode_der(*made.sign(b"ticket"))).hexdigest().startswith(signed)
