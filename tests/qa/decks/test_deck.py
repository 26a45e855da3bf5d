import json
import subprocess
import zlib
from dataclasses import replace
from datetime import time

import pytest

from designer.barcode.keys import KeyRing, KeyStore
from designer.cli.app import run
from designer.issuing import IssuingContext
from designer.jobs.testing.inspect import import_ticket, inspect
from designer.models.facts.moments import Moment
from designer.qa.decks.deck import DeckOptions, make_deck
from designer.qa.decks.faults import FAULTS, issue_with_fault
from designer.qa.judge.gate import Gate, parse_instant
from designer.qa.judge.inspection import inspect_payload
from designer.support.errors import InputError
from tests.faces import NOW, design_of
from tests.qa.tickets import reasons, ticket_of

AT = "2027-03-10T12:00+01:00"
# The one rule by which a bad case must fall, where it isn't the case's own id.
RULES = {
    "seal-invalid": ("content-changed", "wrong-key"),
    "seal-missing": ("no-seal", "ssb-no-seal"),
    "level2-seal": ("level-2-stripped", "level-2-wrong", "renewed-stamp"),
    "stale-stamp": ("replayed-stamp", "future-stamp"),
    "not-yet-valid": ("minute-before",),
    "expired": ("minute-after",),
    "face-flex": ("face-flex-station", "face-flex-class", "face-flex-price"),
    "damaged": ("message-length", "record-length", "field-length", "broken-compression", "broken-flex"),
}
RULE_OF = {case: [rule] for rule, cases in RULES.items() for case in cases}
CUT = ("truncated", "unknown-header")  # damaged, and the seal with it


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks") / "deck"
    assert (
        run(["deck", "ticket-reservation", "-o", str(folder), "--at", AT, "--seed", "7", "--days", "5"]) == 0
    )
    return folder


@pytest.fixture(scope="module")
def manifest(folder):
    return json.loads((folder / "manifest.json").read_text("utf-8"))


def deck_of(template, barcode, **options):
    design = design_of(template, {"barcode.kind": barcode})
    return make_deck(design, IssuingContext(), DeckOptions(parse_instant(AT), **options))


def test_the_manifest_keeps_its_contract(manifest):
    cases = manifest["cases"]
    assert (manifest["at"], manifest["until"]) == (AT, "2027-03-14")
    assert len({case["id"] for case in cases}) == len(cases) > 60
    for case in cases:
        assert (case["fault"] is None) == (case["expect"] == "accept")
        assert "(B.12 " in case["reason"] or "(918-2 " in case["reason"]


def test_a_reader_with_the_decks_keys_alone_agrees_with_every_answer(folder, manifest, own_home, inspected):
    ring = KeyStore().ring([folder / "keys"])
    for case in manifest["cases"]:
        gate = {"at": manifest["at"]} | case.get("gate", {})
        if "gate" in case:
            options = [part for name, value in gate.items() for part in (f"--{name}", value)]
            (read,) = inspected(folder / case["payload"], "--keys", folder / "keys", *options)
            verdict = read["verdict"]
        else:
            verdict = inspect(folder / case["picture"], ring, Gate(parse_instant(AT))).barcodes[0].verdict
        assert case["expect"] in (verdict, "either"), case


@pytest.mark.parametrize(
    ("template", "barcode", "least"),
    [
        ("ticket-reservation", "tlb+fcb", 70),
        ("ticket", "tlb", 55),
        ("interrail", "fcb", 50),
        ("ticket-reservation-berth", "dosipas", 40),
        ("vehicle-v1", "dosipas", 35),
        ("ticket-reservation", "ssb", 30),
        ("ticket", "ssb2", 25),
        ("ticket-reservation", "elb", 20),
        ("rmv-efs", "vdv", 25),
    ],
)
def test_each_case_has_its_own_fault_and_no_other_until_the_last_day(template, barcode, least):
    deck = deck_of(template, barcode)
    ring = KeyRing(deck.keys)
    assert len(deck.cases) >= least
    for card in deck.cases:
        gate = card.gate or Gate()
        for at in [gate.at] if gate.at else [deck.at, Moment(deck.until, time(23, 59))]:
            findings = inspect_payload(card.ticket.payload, ring, replace(gate, at=at)).findings
            rules = sorted({each.rule for each in findings if each.severity == "error"})
            if card.id in CUT:
                assert "damaged" in rules
            else:
                assert rules == (RULE_OF.get(card.id, [card.id]) if card.expect == "reject" else []), card.id


def test_openssl_agrees_about_the_seals(folder, tool, tmp_path):
    def verifies(case):
        payload = (folder / f"payloads/{case}.bin").read_bytes()
        r, s = payload[14:46], payload[46:78]
        integers = b"".join(
            b"\x02" + bytes([len(n)]) + n
            for n in (int.from_bytes(x).to_bytes(int.from_bytes(x).bit_length() // 8 + 1) for x in (r, s))
        )
        (tmp_path / "seal").write_bytes(b"\x30" + bytes([len(integers)]) + integers)
        call = ["dgst", "-sha256", "-verify", folder / "keys/9990_TT001.pem", "-signature", tmp_path / "seal"]
        return (
            subprocess.run([tool("openssl"), *call], input=payload[82:], capture_output=True).returncode == 0
        )

    assert all(map(verifies, ("plain", "short-r", "short-s", "expired", "broken-compression")))
    assert not any(map(verifies, ("content-changed", "wrong-key", "unknown-key")))
    assert (
        (folder / "payloads/short-r.bin").read_bytes()[14]
        == (folder / "payloads/short-s.bin").read_bytes()[46]
        == 0
    )
    with pytest.raises(zlib.error):
        zlib.decompress((folder / "payloads/broken-compression.bin").read_bytes()[82:])


def test_the_papers_label_each_case_and_say_until_when(folder, manifest, tool):
    def pages(name):
        text = subprocess.run([tool("pdftotext"), folder / name, "-"], capture_output=True, text=True).stdout
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]

    for case, page in zip(manifest["cases"], pages("deck.pdf"), strict=True):
        assert f" {case['id']} " in page and "2027-03-14" in page.replace("- ", "-")
    answers = " ".join(pages("answers.pdf"))
    assert "until 2027-03-14" in answers and all(case["id"] in answers for case in manifest["cases"])


def test_the_same_seed_gives_the_same_files_and_replaces_an_earlier_deck(tmp_path, command):
    def files(name, barcode, seed):
        assert (
            command(
                "deck",
                "ticket-reservation",
                "--barcode",
                barcode,
                "-o",
                tmp_path / name,
                "--at",
                AT,
                "--seed",
                seed,
            )[0]
            == 0
        )
        return {
            path.relative_to(tmp_path / name).as_posix(): path.read_bytes()
            for path in (tmp_path / name).rglob("*.*")
        }

    other = files("a", "elb", 2)
    assert files("a", "ssb2", 1) == files("b", "ssb2", 1)
    assert files("b", "elb", 1)["payloads/plain.bin"] != other["payloads/plain.bin"]


def test_a_reader_in_service_must_refuse_every_test_key():
    deck = deck_of("ticket", "dosipas", production=True)
    assert {card.expect for card in deck.cases} == {"reject"}
    assert "11.5.11" in deck.cases[0].reason
    assert all(reasons(card.ticket.payload, ring=KeyRing(deck.keys), production=True) for card in deck.cases)


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (("--barcode", "none"), 2, "no barcode"),
        (("--days", "0"), 2, "use 1 to 700"),
        (("--days", "60"), 1, "arrival"),
        (("--barcode", "ssb", "--days", "5"), 2, "day of departure alone"),
        (("--set", "flex.issuingDetail.activated=false"), 2, "must move them"),
        (("--at", "soon"), 2, "no date"),
    ],
)
def test_a_deck_whose_answers_wouldnt_hold_is_refused(options, status, cause, tmp_path, command):
    result, said = command("deck", "ticket-reservation", "-o", tmp_path / "deck", *options)
    assert (result, cause in said) == (status, True), said
    assert not (tmp_path / "deck").exists()


def test_an_imported_ticket_is_freed_from_its_days_and_offsets(corpus):
    design = import_ticket(corpus / "samples/ut2-db-cityticket.bin").design
    deck = make_deck(design, IssuingContext(), DeckOptions(parse_instant("2027-03-10T12:00Z")))
    edges = [card for card in deck.cases if "minute" in card.id]
    assert len(edges) == 4
    for card in edges:
        assert inspect_payload(card.ticket.payload, KeyRing(deck.keys), card.gate).verdict == card.expect


def test_another_programs_manifest_is_left_alone(tmp_path, command):
    (tmp_path / "manifest.json").write_text('{"name": "my app"}')
    assert command("deck", "ticket", "-o", tmp_path)[0] == 2
    assert [path.name for path in tmp_path.iterdir()] == ["manifest.json"]


def test_every_listed_fault_applies_to_one_ticket(command):
    listed = json.loads(command("faults", "--json")[1])
    assert [each["id"] for each in listed] == list(FAULTS)
    for case in (each for each in FAULTS.values() if not each.products):
        design = design_of(settings={"barcode.kind": case.kinds[0]})
        (ticket,) = issue_with_fault(design, IssuingContext(now=NOW), case.id)
        plain = ticket_of(barcode=case.kinds[0])
        assert ((ticket.payload, ticket.symbol) == (plain.payload, plain.symbol)) == case.gate_only, case.id
        assert not [each for each in ticket.findings if each.severity == "error"], case.id
        if case.expect == "reject" and not case.gate_only:
            assert reasons(ticket.payload, "2027-03-10T09:00"), case.id


def test_a_fault_that_doesnt_exist_or_apply_is_refused():
    with pytest.raises(InputError, match='Did you mean "wrong-key"'):
        issue_with_fault(design_of(), IssuingContext(), "wrongkey")
    with pytest.raises(InputError, match="not for the barcode elb"):
        issue_with_fault(design_of(settings={"barcode.kind": "elb"}), IssuingContext(), "wrong-key")


def test_score_names_what_a_reader_got_wrong(folder, manifest, tmp_path, command):
    answers = {case["id"]: case["expect"].replace("either", "reject") for case in manifest["cases"]}

    def score(verdicts, *options):
        rows = "".join(f"{name};{verdict.title()}\r\n" for name, verdict in verdicts.items())
        (tmp_path / "results.csv").write_text(f"ID;Verdict\r\n{rows}", encoding="utf-8-sig")
        return command("score", folder, tmp_path / "results.csv", *options)

    assert score(answers)[0] == 0
    status, said = score(answers | {"wrong-key": "accept", "greek": ""})
    assert (status, "wrong-key: wrongly accepted" in said, "No verdict for greek" in said) == (1, True, True)
    assert json.loads(score(answers | {"plain": "reject"}, "--json")[1])["wrong"] == 1
    status, said = score(answers | {"plian": "accept", "greek": "maybe"})
    assert (status, 'Did you mean "plain"' in said, "is no verdict" in said) == (2, True, True)


@pytest.mark.parametrize(
    "text", ["[]", "{", '{"cases": [1]}', '{"cases": {"a": 1}}', '{"format": 2, "cases": []}', "[" * 9999]
)
def test_a_broken_manifest_is_refused(text, tmp_path, command):
    (tmp_path / "manifest.json").write_text(text)
    status, said = command("score", tmp_path, "-")
    assert (status, "manifest.json" in said) == (2, True)


def test_a_deck_of_the_first_release_is_scored(command, tmp_path, request):
    (tmp_path / "results.jsonl").write_text(
        '{"id": "plain", "verdict": "accept"}\n{"id": "wrong-train", "verdict": "reject"}'
    )
    status, said = command(
        "score", request.config.rootpath / "tests/fixtures/format-1/deck", tmp_path / "results.jsonl"
    )
    assert (status, "2 of 2 right" in said) == (0, True)
