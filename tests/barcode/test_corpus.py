"""Tickets that railways and UIC's reference library made, against what other readers found in them."""

import json

import pytest

from designer.barcode import formats
from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.dosipas.frame import frame, read_frame
from designer.barcode.fcb.versions import labelled, version
from designer.barcode.keys import KeyRing, KeyStore
from designer.barcode.ut.head import WIDTHS


@pytest.fixture(scope="module")
def samples(corpus):
    """For each kind, the name, bytes and expected values of its samples."""
    by_kind = {}
    for entry in json.loads((corpus / "manifest.json").read_text(encoding="utf-8"))["samples"]:
        path = corpus / entry["file"]
        by_kind.setdefault(entry["kind"], []).append((path.stem, path.read_bytes(), entry.get("expected")))
    return by_kind


@pytest.fixture(scope="module")
def readings(samples, corpus):
    """The same with each sample's reading, under the key that the manifest names for it."""

    def of(*kinds):
        for name, payload, expected in (sample for kind in kinds for sample in samples[kind]):
            key = expected.get("signature", {}).get("key")
            ring = KeyStore().ring([corpus / key]) if key else KeyRing()
            yield name, formats.read(payload, ring), expected, ring

    return of


def test_ut_frames_and_records_match_the_manifest(readings):
    seen = 0
    for name, reading, expected, _ in readings("ut"):
        seen += 1
        assert (reading.kind, reading.version) == ("ut", str(expected["version"])), name
        assert (reading.provider, reading.key_id) == (expected["provider"], expected["keyId"]), name
        assert [f"{record.id}:{record.version}" for record in reading.records] == expected["records"], name
        assert [finding for finding in reading.findings if finding.severity == "error"] == [], name
        if raw := expected.get("headRaw"):
            parts = (
                raw["issuer"],
                raw["ticketKey"],
                raw["time"],
                raw["flags"],
                raw["languages"][:2],
                raw["languages"][2:],
            )
            assert [reading.details["head"][each] for each in WIDTHS] == [
                str(p).strip(" \0") for p in parts
            ], name
        if declared := expected.get("layoutDeclared"):
            assert reading.layout_standard == declared["standard"], name
    assert seen >= 21


def test_seals_verify_and_fail_with_one_byte_changed(readings):
    verified = 0
    for name, reading, expected, ring in readings("ut", "dosipas"):
        if not expected["signature"]["verifies"]:
            assert reading.signature == "unknown-key", name
            continue
        verified += 1
        assert (reading.signature, reading.details["seal"]["hash"]) == (
            "valid",
            expected["signature"]["hash"],
        ), name
        changed = bytearray(reading.payload)
        changed[100 if reading.kind == "ut" else 40] ^= 1
        assert formats.read(bytes(changed), ring).signature == "invalid", name
    assert verified >= 14


def pairs(theirs, ours):
    """The values of each element that both know: the reference library spells a few names its own way."""
    if isinstance(theirs, dict):
        return [pair for name in theirs.keys() & ours.keys() for pair in pairs(theirs[name], ours[name])]
    if isinstance(theirs, list):
        return [pair for both in zip(theirs, ours, strict=True) for pair in pairs(*both)]
    return [(str(theirs).lower(), str(ours).lower())]


def test_layouts_and_fcb_match_the_reference_librarys_readings(readings, corpus):
    compared = 0
    for name, reading, expected, _ in readings("ut", "dosipas", "fcb"):
        theirs = json.loads((corpus / expected["uicJava"]["fullDecode"]).read_text(encoding="utf-8"))
        if theirs.get("layout") and "dsb" not in name:  # it counts DSB's lengths as bytes, and derails
            elements = [(e["line"], e["column"], e.get("text", "")) for e in theirs["layout"]["elements"]]
            assert [(f.at.row, f.at.column, f.text) for f in reading.layout] == elements, name
        if summary := expected["uicJava"].get("fcb"):
            kinds = [next(iter(each["ticket"])) for each in reading.flex["transportDocument"]]
            assert kinds == summary.pop("documents"), name
            assert summary.items() <= reading.flex["issuingDetail"].items(), name
            values = pairs(theirs["fcb"], reading.flex)
            compared += len(values)
            assert [pair for pair in values if pair[0] != pair[1]] == [], name
    assert compared > 1400


def test_every_fcb_and_dosipas_encodes_to_its_own_bytes(readings):
    count = 0
    for name, reading, expected, _ in readings("ut", "dosipas", "fcb"):
        contents = [
            (labelled(r.version), r.data) for r in reading.records if r.id.startswith(("U_FLEX", "FCB"))
        ]
        if reading.kind == "fcb":
            assert reading.flex_version.replace(".", "") == str(expected["fcbVersion"]), name
            contents = [(version(reading.flex_version), reading.payload)]
        if reading.kind == "dosipas":
            assert frame(read_frame(reading.payload).value) == reading.payload, name
        for known, data in contents:
            count += 1
            assert encode(known.schema, decode(known.schema, data).value) == data, name
    assert count >= 29


def test_dosipas_levels_match_the_manifest(readings):
    for name, reading, expected, _ in readings("dosipas"):
        level1, level2 = reading.details["level1"], reading.details["level2"]
        assert reading.version == expected["format"], name
        assert expected["level1"].items() <= level1.items(), name
        assert [record.id for record in reading.records] == expected["dataFormats"], name
        assert len(level1.get("level2PublicKey", "")) == 2 * expected["level2PublicKeyBytes"], name
        assert level2.get("format") == expected["level2DataFormat"], name
        assert {"valid": True, "invalid": False}.get(level2["signature"]) == expected["level2Verifies"], name


def test_bare_dynamic_content_is_read(readings):
    [(_, reading, expected, _)] = readings("fdc1")
    dynamic = reading.details["dynamic"]
    assert dynamic["dynamicContentMobileAppId"] == expected["appId"]
    assert dynamic["dynamicContentTimeStamp"] == {"day": expected["day"], "time": expected["time"]}


def test_facts_match_what_kitinerary_finds(readings):
    for name, reading, expected, _ in readings("ut", "dosipas"):
        theirs, facts = expected.get("kitineraryUpstreamExpected", {}), reading.facts
        ours = {
            "traveller": f"{facts.get('first_name')} {facts.get('last_name')}",
            "departureStation": facts.get("from_name"),
            "arrivalStation": facts.get("to_name"),
            "validFrom": reading.valid_from and reading.valid_from.start.isoformat(),
            "price": float(facts.get("price", 0)),
        }
        for key in ours.keys() & theirs.keys():
            assert ours[key] == (theirs[key][:19] if key == "validFrom" else theirs[key]), (name, key)
        if "validUntil" in theirs and "bahncard" not in name:  # there it names the midnight that follows
            assert reading.valid_until.end.isoformat()[:16] == theirs["validUntil"][:16], name


RCT2_ATTRIBUTES = {
    "passengerName": "name",
    "outboundDepartureStation": "from_name",
    "outboundArrivalStation": "to_name",
    "outboundClass": "travel_class",
    "returnDepartureStation": "legs.2.from_name",
    "returnArrivalStation": "legs.2.to_name",
    "coachNumber": "coach",
    "currency": "currency",
}


def test_rct2_positions_match_what_kitinerary_finds(readings):
    for name, reading, expected, _ in readings("u_tlay-record"):
        [theirs], facts = expected["kitineraryUpstreamExpected"], reading.facts
        assert (reading.kind, reading.signature) == ("tlay", "unsigned")
        for attribute in RCT2_ATTRIBUTES.keys() & theirs.keys():
            assert facts[RCT2_ATTRIBUTES[attribute]] == str(theirs[attribute]), (name, attribute)
        if "trainNumber" in theirs:
            assert f"{facts['train_category']} {facts['train']}" == theirs["trainNumber"]
            assert theirs["seatNumber"].endswith(facts["seats"])
            assert facts["arrival"][5:] == theirs["outboundArrivalTime"][5:16]
        if "price" in theirs:
            assert float(facts["price"]) == theirs["price"]
