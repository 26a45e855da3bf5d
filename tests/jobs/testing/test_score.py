"""Scoring a reader: programs, tables, reports and the run before."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import designer
from designer.cli.app import run
from designer.jobs.testing.reader_program import ReaderProgram
from designer.support.errors import InputError

AT = "2027-03-10T12:00+01:00"
PYTHON = f'"{sys.executable}" -S'
ROWS = [
    {"last_name": "Nováková", "to_name": "Praha hl.n.", "fault": "none"},
    {"last_name": "Muster", "fault": "content-changed"},
    {"last_name": "Rossi", "fault": "wrong-train"},
    {"last_name": "Dupont", "fault": "expired"},
    {"last_name": "Kowalski", "fault": "worn-blot"},
]
IDS = ["row-1", "row-2-content-changed", "row-3-wrong-train", "row-4-expired", "row-5-worn-blot"]
RIGHT = dict(zip(IDS, ["accept", "reject", "reject", "reject", "accept"], strict=True))


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks") / "a deck; $(of) `rows`"
    cases = designer.deck("ticket-reservation", folder, data=ROWS, at=AT)
    assert [case["id"] for case in cases] == IDS
    assert designer.inspect(cases[0]["picture"])[0]["facts"]["last_name"] == "Nováková"
    return folder


@pytest.fixture
def scored(deck, tmp_path, monkeypatch, capsys):
    """Runs a Python script as the reader, and gives the JSON of its score."""
    monkeypatch.chdir(tmp_path)

    def score(script, *options, arguments="{}"):
        Path("reader.py").write_text(f"import os, sys, time\nname = os.path.basename(sys.argv[1])\n{script}")
        status = run(["score", str(deck), "--reader", f"{PYTHON} reader.py {arguments}", "--json", *options])
        result = json.loads(capsys.readouterr().out)
        assert status == (not result["passed"])
        return result

    return score


def outcomes(result):
    return [case["outcome"] for case in result["cases"]]


def pages(tool, pdf):
    return (
        subprocess.run([tool("pdftotext"), "-layout", pdf, "-"], capture_output=True)
        .stdout.decode()
        .split("\f")
    )


def test_a_deck_is_scored_against_kitinerary_with_one_command(tool, tmp_path, capsys):
    """KItinerary reads journeys and judges neither seals nor dates, so it passes only where it needn't."""
    designer.deck("ticket-reservation", tmp_path, at=AT)
    reader = f'"{tool("kitinerary-extractor")}" -c {{at}} {{}}'
    assert run(["score", str(tmp_path), "--reader", reader, "--accept", "TrainTrip", "--json"]) == 1
    cases = {case["id"]: case for case in json.loads(capsys.readouterr().out)["cases"]}
    for name in (
        "plain",
        "header-1",
        "ecdsa",
        "fcb-1.3",
        "greek",
        "short-r",
        "truncated",
        "broken-compression",
    ):
        assert cases[name]["outcome"] == "right", name
    for name in ("content-changed", "wrong-key", "no-seal", "expired"):
        assert (cases[name]["outcome"], cases[name]["verdict"]) == ("wrong", "accept"), name


def test_the_file_and_the_gate_are_arguments_that_no_shell_sees(scored, deck):
    scored("print(sys.argv[1:], file=open('calls', 'a'))", arguments="{} {gate} train={train} {keys}")
    calls = Path("calls").read_text("utf-8").splitlines()
    payloads, keys = deck / "payloads", str(deck / "keys")
    assert calls[0] == repr([str(payloads / "row-1.bin"), "--at", AT, "train=", keys])
    assert calls[2] == repr(
        [str(payloads / f"{IDS[2]}.bin"), "--at", AT, "--train", "9001", "train=9001", keys]
    )


def test_the_exit_status_or_the_output_is_the_verdict(scored):
    assert outcomes(scored("sys.exit(name != 'row-1.bin')")) == ["right"] * 4 + ["either"]
    script = "print({'row-1.png': 'GREEN', 'row-5-worn-blot.png': 'nothing'}.get(name, 'RED'))"
    result = scored(script, "--pictures", "--accept", "^GREEN$", "--no-read", "nothing")
    assert result["passed"] and outcomes(result) == ["right"] * 4 + ["no-read"]


def test_no_read_a_crash_and_a_time_out_are_outcomes_of_their_own(scored, deck):
    fault = "os.abort()" if os.name == "posix" else "os._exit(-0x3FFFFFFB)"  # an access violation's status
    ends = ("sys.exit(3)", fault, "1 / 0", "time.sleep(60)", "sys.exit(9)")
    script = "\n".join(f"if 'row-{row}' in name: {end}" for row, end in enumerate(ends, 1))
    started = time.monotonic()
    options = ("--no-read", "3", "--reject", "1", "--timeout", "2", "--junit", "r.xml", "--save", "r.csv")
    result = scored(script, *options)
    assert time.monotonic() - started < 50
    assert outcomes(result) == ["no-read", "crash", "crash", "time-out", "crash"]
    assert "ZeroDivisionError" in result["cases"][2]["note"]
    assert designer.score(deck, "r.csv") == result
    assert [case[0].tag for case in ElementTree.parse("r.xml").iter("testcase")] == ["failure"] + [
        "error"
    ] * 4


def test_a_testers_words_for_those_outcomes(deck, tmp_path):
    words = ["No read", "crashed", "Timeout", "skip", "NO_READ"]
    (table := tmp_path / "r.csv").write_text(
        "id,verdict\n" + "\n".join(map(",".join, zip(IDS, words, strict=True)))
    )
    result = designer.score(deck, table)
    assert outcomes(result) == ["no-read", "crash", "time-out", "skipped", "no-read"]
    assert [case["failed"] for case in result["cases"]] == [True, True, True, False, False]
    assert not designer.score(deck, dict.fromkeys(IDS, "skip"))["passed"]


def test_a_function_is_a_reader(deck):
    def reader(payload, gate):
        return designer.inspect(payload, keys=deck / "keys", gate=gate)[0]["verdict"] == "accept"

    assert designer.score(deck, reader)["passed"]
    assert designer.score(deck, lambda payload, gate: gate["train"] and None)["crash"] == 4


def test_the_first_page_is_for_a_manager_and_says_what_changed(deck, tmp_path, tool):
    before, pdf = tmp_path / "before.csv", tmp_path / "r.pdf"
    designer.score(deck, RIGHT | {IDS[1]: "accept"}, save=before)
    result = designer.score(deck, RIGHT | {IDS[3]: "accept"}, earlier=before, report=pdf)
    assert [case.get("change") for case in result["cases"]] == [None, "mended", None, "broken", None]
    first, second, *_ = pages(tool, pdf)
    assert all(
        words in first for words in ("Failed", "failed 1 of 5", "1 broken, 1 mended", "validity ended")
    )
    assert "B.12" not in first and "B.12" in second and all(name in second for name in IDS)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ((), "either a table"),
        (("--reader", "reader"), "needs {}"),
        (("--reader", "no-such-reader {}"), "no program"),
        (("--reader", "reader {} | grep ok"), "without a shell"),
        (("--reader", "reader {} {staton}"), "{station}"),
        (("--reader", "'reader {}"), "never closed"),
        (("--reader", "reader {}", "--accept", "("), "no regular expression"),
        (("--reader", "reader {}", "--timeout", "0"), "time-out"),
        (("--reader", "reader {}", "--report", "r.txt"), ".pdf"),
        (("r.csv", "--pictures"), "go with --reader"),
        (("r.csv", "--save", "r.csv"), "would be replaced"),
    ],
)
def test_a_wrong_call_names_the_way_out(deck, options, says, capsys):
    assert run(["score", str(deck), *options]) == 2
    assert says in " ".join(capsys.readouterr().err.split())


@given(st.lists(st.sampled_from([*" '\"\\{}|\n\0é", "{}", "{gate}", "{at}", "reader"])).map("".join))
def test_any_command_is_taken_or_refused(command):
    try:
        arguments = ReaderProgram(f"{PYTHON} {command}").arguments(Path("FILE"), Path("keys"), {"at": AT})
    except InputError as cause:
        assert str(cause).endswith((".", "?", "{}"))
    else:
        assert any("FILE" in each for each in arguments)


@pytest.mark.parametrize(
    ("checks", "present", "absent"),
    [
        ("seal", {"plain", "content-changed"}, {"expired", "wrong-train", "minute-after"}),
        ("dates,gate", {"plain", "expired", "wrong-train"}, {"content-changed", "key-expired"}),
    ],
)
def test_a_deck_is_limited_to_what_a_reader_checks(checks, present, absent, tmp_path):
    assert (
        run(["deck", "ticket-reservation", "--barcode", "ssb", "--checks", checks, "-o", str(tmp_path)]) == 0
    )
    ids = {case["id"] for case in json.loads((tmp_path / "manifest.json").read_text("utf-8"))["cases"]}
    assert present <= ids and not absent & ids


def test_rows_without_faults_take_the_usual_cases_in_turn(tmp_path, capsys):
    (table := tmp_path / "t.csv").write_text("train,to_name\n163,Bern\n57," + "X" * 40 + "\n9,Chur\n")
    command = [
        "deck",
        "ticket-reservation",
        "--barcode",
        "elb",
        "--data",
        str(table),
        "-o",
        str(tmp_path / "d"),
    ]
    assert run(command) == 1 and "row 3" in capsys.readouterr().err
    assert run([*command, "--skip-bad-rows"]) == 0 and "row 3" in capsys.readouterr().err
    cases = json.loads((tmp_path / "d" / "manifest.json").read_text("utf-8"))["cases"]
    assert [case["id"] for case in cases[:3]] == ["row-2", "row-4", "plain"]
    assert {case["row"] for case in cases[2:]} == {2, 4}
