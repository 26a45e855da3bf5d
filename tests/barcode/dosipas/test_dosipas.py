"""DOSIPAS as we write it: asn1tools takes the frame apart, and OpenSSL checks both seals."""

import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import designer
from designer.barcode import formats
from designer.barcode.dosipas.frame import LEVEL_2, frame, read_frame
from designer.barcode.keys import KeyRing, bare_key
from designer.barcode.keys.files import load_ring
from designer.cli.app import run
from tests.barcode.asn1.test_codec import compiled
from tests.barcode.damage import damaged
from tests.barcode.orders import der_halves, read, said, write
from tests.barcode.small import flipped, openssl_verifies


@pytest.mark.parametrize(
    ("key", "algorithm"),
    [("TT004", "1.2.840.10045.4.3.2"), ("TT002", "1.2.840.10040.4.3"), ("TT003", "2.16.840.1.101.3.4.3.1")],
)
def test_openssl_verifies_both_levels(tool, tmp_path, key, algorithm):
    written, module = write(kind="dosipas", key=key, level2=True), compiled("dosipas-2")
    header = module.decode("UicBarcodeHeader", written.payload)
    signed = header[LEVEL_2]
    data = signed["level1Data"]
    assert (header["format"], data["keyId"], data["level1SigningAlg"]) == ("U2", int(key[2:]), algorithm)
    assert (data["level2KeyAlg"], len(data["level2PublicKey"])) == ("1.2.840.10045.3.1.7", 33)
    for signer, name, value, signature in (
        (written.key, "Level1DataType", data, signed["level1Signature"]),
        (bare_key(data["level2PublicKey"]), "Level2DataType", signed, header["level2Signature"]),
    ):
        message = module.encode(name, value)
        assert openssl_verifies(tool, tmp_path, signer, message, *der_halves(signature))
        assert not openssl_verifies(tool, tmp_path, signer, message + b"\0", *der_halves(signature))


@pytest.mark.parametrize(("version", "name"), [("3", "FCB3"), ("2", "FCB2"), ("1.3", "FCB1")])
def test_level_1_alone(version, name):
    reading = read(write(kind="dosipas", fcb_version=version).payload)
    assert (reading.records[0].id, reading.flex_version, reading.facts["train"]) == (name, version, "163")
    assert (reading.signature, reading.details["level2"], reading.findings) == (
        "valid",
        {"signature": "absent"},
        [],
    )


def test_dynamic_content_and_an_early_end():
    dynamic = {"dynamicContentMobileAppId": "app", "validityDuration": "300"}
    dynamic |= {"endOfValidityYear": "2027", "endOfValidityDay": "63", "endOfValidityTime": "60"}
    reading = read(write(kind="dosipas", dynamic=dynamic).payload)
    content = {"dynamicContentMobileAppId": "app", "dynamicContentTimeStamp": {"day": 62, "time": 29700}}
    assert (reading.details["level2"]["dynamic"], reading.details["level2"]["signature"]) == (
        content,
        "valid",
    )
    assert (reading.details["level1"]["validityDuration"], str(reading.valid_until)) == (
        300,
        "2027-03-04T01:00+00:00",
    )


def test_a_misspelt_dynamic_element_is_an_error():
    assert 'Did you mean "dynamicContentMobileAppId"' in said(
        write(kind="dosipas", dynamic={"dynamicContentMobileApp": "x"})
    )


@pytest.fixture(scope="module")
def payload():
    return write(kind="dosipas", level2=True).payload


def test_a_stripped_or_changed_level_is_reported(payload):
    stripped, changed, bare = (read_frame(payload).value for _ in range(3))
    del stripped["level2Signature"], bare[LEVEL_2]["level1Signature"]
    changed[LEVEL_2]["level2Data"]["dataFormat"] = "_9990"
    assert "the level 2 signature is missing" in said(read(frame(stripped)), "error")
    assert "The level 2 signature doesn't verify" in said(read(frame(changed)), "error")
    assert [read(frame(each)).signature for each in (stripped, changed, bare)] == [
        "valid",
        "valid",
        "unsigned",
    ]


def test_a_cut_frame_keeps_its_ticket(payload):
    reading = read(payload[:-120])
    assert "is cut off by the end of the data" in said(reading, "error")
    assert (reading.signature, reading.facts["from_name"]) == ("invalid", "Zürich HB")


@settings(max_examples=200)
@given(st.data())
def test_a_damaged_frame_gives_a_reading(payload, data):
    assert formats.read(payload[:3] + data.draw(damaged(payload[3:])), KeyRing()).kind == "dosipas"


def test_the_frame_u1_follows_its_own_module(tool, tmp_path):
    written, module = write(kind="dosipas", dosipas_version="1", level2=True), compiled("dosipas-1")
    header = module.decode("UicBarcodeHeader", written.payload)
    signed = header[LEVEL_2]
    assert (header["format"], module.encode("UicBarcodeHeader", header)) == ("U1", written.payload)
    message = module.encode("Level1DataType", signed["level1Data"])
    assert openssl_verifies(tool, tmp_path, written.key, message, *der_halves(signed["level1Signature"]))
    reading = read(written.payload)
    assert (reading.version, reading.signature, reading.details["level2"]["signature"]) == (
        "U1",
        "valid",
        "valid",
    )
    assert designer.import_ticket(written.payload).barcode.dosipas_version == "1"
    limited = write(kind="dosipas", dosipas_version="1", dynamic={"validityDuration": "60"})
    assert "no place for validityDuration" in said(limited, "error")


@pytest.mark.parametrize("frame_version", ["1", "2"])
def test_openssl_makes_the_same_ed25519_seal_with_its_own_key(tool, tmp_path, own_home, frame_version):
    def openssl(line):
        return subprocess.run([tool("openssl"), *line.split()], cwd=tmp_path, capture_output=True, check=True)

    openssl("genpkey -algorithm ed25519 -out 9990_8.pem")
    assert run(["keys", "import", str(tmp_path / "9990_8.pem")]) == 0
    written = write(kind="dosipas", key="9990/8", dosipas_version=frame_version)
    module = compiled(f"dosipas-{frame_version}")
    signed = module.decode("UicBarcodeHeader", written.payload)[LEVEL_2]
    (tmp_path / "data").write_bytes(module.encode("Level1DataType", signed["level1Data"]))
    assert openssl("pkeyutl -sign -inkey 9990_8.pem -rawin -in data").stdout == signed["level1Signature"]
    assert signed["level1Data"]["level1SigningAlg"] == "1.3.101.112"
    for form in ("pem", "der", "crt", "xml"):
        (tmp_path / form).mkdir()
        path = tmp_path / form / f"9990_8.{form}"
        assert run(["keys", "export", "9990/8", "-o", str(path)]) == 0
        ring = load_ring([path])
        assert formats.read(written.payload, ring).signature == "valid"
        assert formats.read(flipped(written.payload, 40), ring).signature == "invalid"
    openssl("verify -check_ss_sig -no_check_time -CAfile crt/9990_8.crt crt/9990_8.crt")
