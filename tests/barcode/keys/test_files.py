import base64
import shutil
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

import pytest
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs12
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.keys import KeyStore, PassphraseError, check_seal
from designer.barcode.keys.certificates import self_signed
from designer.barcode.keys.crypto import der, pkcs
from designer.barcode.keys.files import load_ring, parse_keys, read_key_file
from designer.barcode.keys.key_list import write_key_list
from designer.barcode.keys.stored import StoredKey
from designer.barcode.keys.vdv_certificates import Certificate, reference_of, write_authority
from designer.support.errors import InputError
from tests.barcode.damage import damaged

SECRET = "-passout pass:secret"
FORMS = {
    "pkey -in k.pem -pubout": False,
    "pkey -in k.pem -pubout -outform DER": False,
    "x509 -in c.pem": False,
    "x509 -in c.pem -text": False,
    "x509 -in c.pem -outform DER": False,
    "pkey -in k.pem": True,
    "pkey -in k.pem -traditional": True,
    "pkey -in k.pem -outform DER": True,
    f"pkey -in k.pem -aes256 {SECRET}": True,
    f"pkey -in k.pem -traditional -aes128 {SECRET}": True,
    f"pkcs8 -topk8 -in k.pem -outform DER {SECRET}": True,
    f"pkcs8 -topk8 -scrypt -in k.pem {SECRET}": True,
    f"pkcs12 -export -inkey k.pem -in c.pem {SECRET}": True,
    "pkcs12 -export -inkey k.pem -in c.pem -passout pass:": True,
}


def drop_dsa(monkeypatch, refusal):
    """Makes cryptography refuse DSA keys, as it has announced it will."""

    def refusing(load):
        def load_without_dsa(*arguments, **options):
            loaded = load(*arguments, **options)
            if "DSA" in type(loaded[0] if isinstance(loaded, tuple) else loaded).__name__:
                raise refusal("Unknown key type")
            return loaded

        return load_without_dsa

    for name in ("load_der_private_key", "load_pem_private_key"):
        monkeypatch.setattr(serialization, name, refusing(getattr(serialization, name)))
    monkeypatch.setattr(pkcs12, "load_key_and_certificates", refusing(pkcs12.load_key_and_certificates))


def test_a_stored_dsa_key_opens_without_cryptographys_dsa(monkeypatch):
    drop_dsa(monkeypatch, UnsupportedAlgorithm)
    key = KeyStore().signing_key("TT002")
    stored = StoredKey.of(key, "secret")
    assert stored.open("secret").sign(b"ticket") == key.sign(b"ticket")
    with pytest.raises(PassphraseError, match="does not open"):
        stored.open("wrong")


@pytest.mark.parametrize(
    "line", ["pkcs8 -topk8 -v1 PBE-SHA1-3DES -in", "pkcs12 -export -nocerts -keypbe PBE-SHA1-3DES -inkey"]
)
def test_a_cipher_that_only_cryptography_has_is_not_blamed_on_the_passphrase(
    line, openssl, tmp_path, monkeypatch
):
    key = KeyStore().signing_key("TT002")
    (tmp_path / "k.pem").write_text(StoredKey.of(key).secrets["private"])
    openssl(f"{line} k.pem {SECRET} -out old.key")
    assert read_key_file(tmp_path / "old.key", "secret").keys[0].numbers == key.numbers
    drop_dsa(monkeypatch, UnsupportedAlgorithm)
    with pytest.raises(InputError, match="lock it anew with AES"):
        read_key_file(tmp_path / "old.key", "secret")


@pytest.mark.parametrize(
    ("kind", "refusal"), [("dsa", None), ("dsa", UnsupportedAlgorithm), ("dsa", ValueError), ("ecdsa", None)]
)
def test_every_form_that_openssl_writes_is_read(kind, refusal, openssl, tmp_path, monkeypatch):
    if refusal:
        drop_dsa(monkeypatch, refusal)
    if kind == "dsa":
        openssl("dsaparam -genkey -noout -out k.pem 1024")
    else:
        openssl("ecparam -genkey -name prime256v1 -out k.pem")
    openssl("req -x509 -key k.pem -subj /O=Rail/CN=x -days 30 -out c.pem")
    public = openssl("pkey -in k.pem -pubout")
    for line, is_private in FORMS.items():
        openssl(f"{line} -out 1080_2.key")
        [key] = read_key_file(tmp_path / "1080_2.key", "secret" if SECRET in line else None).keys
        assert (key.label, key.kind, key.public_pem, key.can_sign) == ("1080/2", kind, public, is_private)
        if "c.pem" in line:
            assert (key.owner, key.last_day - key.first_day) == ("Rail", timedelta(30))
        for wrong in (None, "wrong") if SECRET in line else ():
            with pytest.raises(PassphraseError):
                read_key_file(tmp_path / "1080_2.key", wrong)


@pytest.mark.parametrize("name", ["TT001", "TT002", "TT003", "TT004"])
def test_openssl_accepts_our_certificate(name, openssl, tmp_path):
    key = replace(KeyStore().signing_key(name), first_day=date(2027, 1, 1), last_day=date(2051, 2, 3))
    (tmp_path / "c.pem").write_text(pkcs.to_pem("CERTIFICATE", self_signed(key)))
    assert "OK" in openssl("verify -check_ss_sig -no_check_time -auth_level 0 -CAfile c.pem c.pem")
    text = openssl("x509 -in c.pem -noout -dates -pubkey")
    assert "Jan  1 00:00:00 2027" in text and "Feb  3 23:59:59 2051" in text and key.public_pem in text


def test_the_uic_key_list_is_read_with_all_its_oddities(corpus):
    ring = load_ring([corpus / "samples/keys/uic-publickeys-trimmed.xml"])
    assert (len(list(ring)), ring.findings) == (6, ())
    grand_est = ring.find("3703", "00007")
    assert grand_est.public_pem == (corpus / "samples/keys/3703_7.pem").read_text("utf-8")
    assert (grand_est.owner, grand_est.last_day) == ("Région Grand Est", date(2027, 8, 12))
    assert ring.find("3634", "DTX02").kind == "dsa"
    assert ring.find("1184", "22").algorithm == "DSA-1024/160 with SHA-1"
    assert ring.find("1187", "1") and ring.find("3703", "6") and not ring.find("3703", "8")


def test_a_key_list_keeps_days_and_forgery_and_survives_one_broken_entry():
    keys = [KeyStore().signing_key(name) for name in ("TT002", "TT004")]
    keys[1] = replace(keys[1].public(), owner="A <&> B", forged=True, last_day=date(2027, 5, 6))
    text = write_key_list(keys).decode()
    assert "<signatureAlgorithm>SHA1withDSA<" in text
    read = parse_keys(text.replace("<publicKey>MI", "<publicKey>M", 1).encode(), "list.xml")
    assert read.keys == [replace(keys[1], first_day=date(2000, 1, 1))]
    assert "left out key 9990/TT002" in read.findings[0].message


def test_a_key_list_with_entities_is_refused():
    with pytest.raises(InputError, match="DOCTYPE"):
        parse_keys(b'<!DOCTYPE k [<!ENTITY a "b">]><keys><key><id>&a;</id></key></keys>', "list.xml")


def test_a_folder_gives_named_keys_and_spares_and_warns_of_the_rest(corpus, tmp_path):
    folder = shutil.copytree(corpus / "samples/keys", tmp_path / "keys", copy_function=shutil.copyfile)
    folder.chmod(0o700)
    (folder / "broken.pem").write_text("nothing")
    ring = load_ring([folder])
    assert ring.find("1080", "00002").algorithm == "DSA-2048/256 with SHA-256"
    assert ring.find("0080", "2") is None
    assert ring.find("", "4445564456110216").last_day == date(2026, 12, 1)
    assert check_seal(ring, "4711", "1", b"x", b"\1" * 56).status == "unknown-key"
    assert ["broken.pem" in finding.message for finding in ring.findings] == [True]
    with pytest.raises(InputError, match=r"broken\.pem holds no key"):
        load_ring([folder / "broken.pem"])


def test_a_signed_vdv_certificate_is_opened_with_its_issuers_key():
    root = KeyStore().signing_key("TT005")
    reference = bytes.fromhex("4445564456110217")
    body = Certificate(reference_of("TT005"), bytes(4) + reference, 0x30, date(2030, 1, 2), root.sam).encode()
    signature, rest = root.numbers.seal(body)
    data = der.encode(0x7F21, der.encode(0x5F37, signature), der.encode(0x5F38, rest))
    [key] = parse_keys(data, "ca", known=[root]).keys
    assert (key.id, key.numbers, key.last_day) == ("4445564456110217", root.sam, date(2030, 1, 2))
    with pytest.raises(InputError, match="issuer's certificate"):
        parse_keys(data, "ca")


def test_a_bundle_that_would_take_hours_to_open_is_refused():
    check = der.encode(der.SEQUENCE, der.encode(der.OCTET_STRING, b"salt"), der.integer(2**31))
    with pytest.raises(InputError, match="rounds"):
        parse_keys(der.encode(der.SEQUENCE, der.integer(3), der.encode(der.SEQUENCE), check), "slow.p12")


@pytest.fixture(scope="module")
def key_files():
    dsa, ecdsa, rsa = (KeyStore().signing_key(name) for name in ("TT002", "TT004", "TT005"))
    files = [form for key in (dsa, ecdsa, rsa) for form in (key.public_der, pkcs.encode_private(key.numbers))]
    files += [self_signed(ecdsa), write_authority(rsa), write_key_list([ecdsa.public()])]
    return [*files, ecdsa.public_pem.encode(), base64.b64encode(ecdsa.public_der)]


@pytest.mark.parametrize("index", range(11))
@given(data=st.data())
def test_a_damaged_key_file_gives_a_usable_key_or_our_error(key_files, index, data):
    with suppress(InputError):
        key = parse_keys(data.draw(damaged(key_files[index])), "file", "secret").keys[0]
        assert not key.verify(b"x", 5, 7)
        assert StoredKey.of(key).encode().startswith(b"format = ")


@given(data=st.data())
def test_a_damaged_stored_key_opens_or_gives_our_error(tmp_path, data):
    path = tmp_path / "key.toml"
    path.write_bytes(data.draw(damaged(KeyStore().make_test_key("TT004").read_bytes())))
    with suppress(InputError):
        assert StoredKey.read(path).open(None).can_sign
