import csv
import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import openpyxl
import pypdfium2
import pytest

from designer.cli.app import run
from designer.issuing import IssuingContext
from designer.jobs.exporting.export import export
from designer.jobs.runs import workers
from designer.jobs.runs.check import check, require_good
from designer.jobs.runs.run import Run
from designer.jobs.testing.inspect import inspect
from designer.models.edits.edits import set_facts
from designer.models.tables import read_table
from designer.models.tables.counters import ticket_number_after
from designer.print.outputs.contract import OutputOptions
from designer.support.errors import RowsError, TicketError
from designer.support.findings import errors_in
from tests.faces import NOW, design_of
from tests.print.making import scan

TEMPLATE = "ticket-reservation"
BAD = "last_name,to_name,price\nGood,Bern,1\nLong,Budapest-Keleti palyaudvar,2\nOdd,Bern,cheap\nFine,Chur,4\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def batch(table, *options, source=TEMPLATE, command="export"):
    Path("t.csv").write_text(table, encoding="utf-8")
    return run([command, source, "--data", "t.csv", *options])


def run_of(table, template=TEMPLATE, **options):
    Path("t.csv").write_text(table, encoding="utf-8")
    design = design_of(template)
    return Run(design, IssuingContext(now=NOW), table=read_table("t.csv", design.catalogue), **options)


def values(tickets, name):
    return [ticket.face.facts.text(name) for ticket in tickets]


def files():
    return sorted(path.as_posix() for path in Path().rglob("*"))


def listed():
    return json.loads(Path("m.json").read_text("utf-8"))["coupons"]


def test_three_rows_from_a_pipe_without_a_display():
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "designer", "export", TEMPLATE, "--data", "-", "-o", "t.txt"]
    subprocess.run(command, input=b"last_name,coach\nAa,007\nBb,\nCc,9\n", env=environment, check=True)
    coupons = [each.splitlines() for each in Path("t.txt").read_text(encoding="utf-8").split("\f")]
    assert [(rows[0][52:54], rows[8][26:29]) for rows in coupons] == [
        ("AA", "007"),
        ("BB", " 23"),
        ("CC", "  9"),
    ]


def test_a_workbook_in_three_formats_scans_page_by_page_as_its_manifest_says():
    book = openpyxl.Workbook()
    book.active.append(["Last name", "Barcode", "Key", "Paper", "# Case"])
    for row in (
        ["Aa", "tlb+fcb", "TT004", None, "=cmd"],
        ["Bb", "SSB", None, "coupon"],
        ["Cc", "dosipas", None, "a4"],
    ):
        book.active.append(row)
    book.active["E2"].data_type = "s"
    book.save("t.xlsx")
    assert run(["export", TEMPLATE, "--data", "t.xlsx", "-o", "t.pdf", "--manifest", "m.csv"]) == 0
    with Path("m.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert [(row["row"], row["barcode"], row["last_name"]) for row in rows] == [
        ("2", "tlb+fcb", "Aa"),
        ("3", "ssb", "Bb"),
        ("4", "dosipas", "Cc"),
    ]
    assert (rows[0]["key"], rows[0]["#Case"], rows[0]["stock_number"]) == ("TT004", "'=cmd", "'00000000001")
    with pypdfium2.PdfDocument("t.pdf") as pdf:
        for row in rows:
            pages = range(int(row["page"]) - 1, min(int(row["page"]) + (row["barcode"] == "ssb"), len(pdf)))
            found = [each.hex() for page in pages for each in scan(pdf[page].render(scale=4).to_pil())]
            assert row["payload"] in found


def test_counters_go_on_and_pass_over_the_tables_own_numbers():
    tickets = list(run_of("last_name,ticket_number,stock_number\nA,,\nB,QX7K2P,77\nC,,\nD,,\n").tickets())
    assert values(tickets, "ticket_number") == ["QX7K2M", "QX7K2P", "QX7K2N", "QX7K2Q"]
    assert values(tickets, "stock_number") == ["00000000001", "77", "00000000003", "00000000004"]
    assert values(tickets, "serial_number")[-1] == "00000004714"


@pytest.mark.parametrize(
    ("first", "later"), [("000999", "001000"), ("T-09", "T-10"), ("QX7KZZ", "QX7L00"), ("ab", "ab1")]
)
def test_ticket_numbers_keep_their_shape(first, later):
    assert ticket_number_after(first, 1) == later
    assert len({ticket_number_after(first, steps) for steps in range(3000)}) == 3000


@pytest.mark.parametrize("template", ["group-set-v1", "ticket-with-reservations", "travel-voucher-set-v1"])
def test_no_two_coupons_of_several_sets_share_a_number(template):
    tickets = list(run_of(f"template\n{template}\nticket\n{template}\n").tickets())
    assert len(tickets) > 3
    for name in ("ticket_number", "stock_number"):
        assert len(set(values(tickets, name))) == len(tickets)


def test_a_rows_template_takes_the_runs_changes_and_is_never_a_file(capsys):
    options = ("--set", "language=de", "--barcode", "fcb", "-o", "t.txt", "--manifest", "m.json")
    assert batch("template,language\nticket,\nreservation,fr\n", *options) == 0
    chosen = [(each["template"], each["barcode"], each["facts"]["language"]) for each in listed()]
    assert chosen == [("ticket", "fcb", "de"), ("reservation", "fcb", "fr")]
    assert run(["new", "ticket", "-o", "own.rct2"]) == 0
    assert batch("template\nown.rct2\n", "-o", "t.txt") == 2
    assert "row 2, column template: There is no template" in capsys.readouterr().err


def test_errors_come_together_with_row_and_column_and_nothing_is_lost(capsys):
    Path("t.pdf").write_text("earlier")
    assert batch(BAD, "-o", "t.pdf", "--manifest", "m.json") == 2
    said = capsys.readouterr().err
    assert "row 3, column to_name, G35:G51 to:" in said
    assert 'row 4, column price: "cheap" is no amount' in said
    assert (files(), Path("t.pdf").read_text("utf-8")) == (["t.csv", "t.pdf"], "earlier")
    assert batch(BAD.replace("cheap", "3"), "-o", "t.pdf") == 1
    assert batch(BAD.replace("cheap", "3"), "-o", "t.txt", "--force") == 0
    assert batch(BAD, "-o", "t.txt", "--force") == 2


def test_check_lists_rows_and_columns_as_json(capsys):
    assert batch(BAD + "Key,Bern,5\n", "--json", command="check") == 2
    errors = [each for each in json.loads(capsys.readouterr().out)["findings"] if each["severity"] == "error"]
    assert [(each["row"], each["column"]) for each in errors] == [(3, "to_name"), (4, "price")]
    [finding] = [each for each in check(run_of("key\nTT001\nNOKEY\n")) if each.severity == "error"]
    assert (finding.row, finding.column) == (3, "key")


def test_bad_rows_can_be_skipped_and_are_listed(capsys):
    assert batch(BAD, "-o", "t.pdf", "--manifest", "m.json", "--skip-bad-rows") == 0
    assert "Skipped 2 rows: 3, 4." in capsys.readouterr().err
    assert [(each["row"], each["page"]) for each in listed()] == [(2, 1), (5, 2)]
    assert json.loads(Path("m.json").read_text("utf-8"))["skipped"] == [3, 4]
    assert values(run_of(BAD, skip_bad=True).tickets(), "last_name") == ["Good", "Fine"]
    assert batch("price\nx\ny\n", "-o", "none.pdf", "--skip-bad-rows") == 2
    with pytest.raises(RowsError):
        require_good(run_of(BAD))


def test_what_all_rows_say_is_said_once_and_warnings_are_counted():
    findings = check(Run(design_of(to_name="Budapest-Keleti palyaudvar"), count=5))
    assert [(each.rule, each.row) for each in findings if each.severity == "error"] == [("overflow", 0)]
    crowds = check(run_of("adults\n" + "".join(f"{count}\n" for count in range(6, 14))))
    moved = [each for each in crowds if each.rule == "party-size"]
    assert [each.row for each in moved] == [2, 3, 4]
    assert moved[-1].message.endswith("Likewise 5 more times.")


def test_a_cell_that_every_coupon_overrides_is_told():
    batch_run = run_of("price\n5\n")
    design = set_facts(batch_run.design, {"price": "9"}, coupon=0).design
    assert [(each.rule, each.column) for each in check(replace(batch_run, design=design))] == [
        ("table-hidden", "price"),
        ("samples", ""),
    ]


def test_a_fault_column_spoils_its_rows_alone():
    tickets = list(run_of("last_name,fault\nGood,\nBad,wrong-key\n").tickets())
    assert [inspect(ticket.payload).accepted for ticket in tickets] == [True, False]
    [finding] = [each for each in check(run_of("fault\nno-such\n")) if each.severity == "error"]
    assert (finding.row, finding.column) == (2, "fault")


def test_files_named_from_facts_stay_in_their_folder():
    Path("out").mkdir()
    Path("outside").write_text("mine")
    Path("out/link.bin").symlink_to("../outside")
    names = ["../up", "/etc/x", "C:\\y", "..", "nul", "Łódź", "Same", "same", "link", "x" * 300]
    assert batch("# id,price\n" + "".join(f"{name},1\n" for name in names), "-o", "out/{id}.bin") == 0
    wanted = ["up", "etc_x", "C_y", "_", "_nul", "Łódź", "Same", "same-2", "link", "x" * 180]
    assert files() == sorted(["out", "outside", "t.csv", *(f"out/{name}.bin" for name in wanted)])
    assert Path("outside").read_text("utf-8") == "mine"
    assert Path("out/link.bin").read_bytes().startswith(b"#UT")


def test_a_file_for_each_ticket_is_proved_and_numbered(capsys):
    assert (
        run(
            [
                "export",
                TEMPLATE,
                "--count",
                "2",
                "-o",
                "new/{row}-{ticket_number}.pdf",
                "--manifest",
                "new/m.json",
            ]
        )
        == 0
    )
    assert run(["export", TEMPLATE, "--count", "2", "-o", "t.svg"]) == 0
    assert "2 coupons, 2 proved" in capsys.readouterr().out
    assert files() == ["new", "new/1-QX7K2M.pdf", "new/2-QX7K2N.pdf", "new/m.json", "t-1.svg", "t-2.svg"]
    assert run(["export", TEMPLATE, "-o", "{last_nmae}.pdf"]) == 2
    assert batch("price\n1\n", "-o", "t.pdf", "--manifest", "t.csv") == 2


@pytest.mark.parametrize("name", ["t.pdf", "out/{row}.txt"])
def test_cancelling_leaves_no_file(name):
    def cancel(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        export(Run(design_of(), count=9), Path(name), manifest=Path(name).with_name("m.csv"), progress=cancel)
    assert files() == []


@pytest.mark.skipif(os.name != "posix", reason="Windows kills at once, and the next run clears the draft")
def test_being_ended_leaves_no_file():
    process = subprocess.Popen(
        [
            sys.executable,
            "-m",
            "designer",
            "export",
            TEMPLATE,
            "--count",
            "99999",
            "--jobs",
            "2",
            "-o",
            "t.pdf",
        ]
    )
    while process.poll() is None and not any(path.stat().st_size > 100_000 for path in Path().iterdir()):
        time.sleep(0.05)
    process.terminate()
    assert (process.wait(), files()) == (130, [])


def test_workers_write_the_same_file_as_one_process(monkeypatch):
    monkeypatch.setitem(workers._ROWS_A_WORKER, "spawn", 20)
    table = "last_name\n" + "".join(f"Name{row}\n" for row in range(45))
    done = [export(run_of(table, jobs=jobs), Path(f"{jobs}.pdf")) for jobs in (1, 2)]
    assert [(each.coupons, each.proved) for each in done] == [(45, 10)] * 2
    assert Path("1.pdf").read_bytes() == Path("2.pdf").read_bytes()


def test_the_proof_can_cover_all_and_stops_even_a_forced_export():
    assert export(Run(design_of(), count=12), Path("t.pdf"), prove_all=True).proved == 12
    tiny = design_of(settings={"paper.symbol_size": "12"})
    with pytest.raises(TicketError):
        export(Run(tiny, force=True), Path("tiny.png"), OutputOptions(dpi=150))
    assert files() == ["t.pdf"]


def test_every_variant_goes_into_one_pdf_with_its_caption(tool):
    options = ["--vary", "language=de,pl", "--vary", "labels=words,pictograms", "--captions", "-o", "t.pdf"]
    assert run(["export", TEMPLATE, *options]) == 0
    pages = subprocess.run(
        [tool("pdftotext"), "t.pdf", "-"], capture_output=True, text=True, check=True
    ).stdout.split("\f")
    assert "FAHRSCHEIN" in pages[0]
    assert "BILET" in pages[3]
    assert "language=pl · labels=pictograms" in pages[3]


@pytest.mark.parametrize(
    "call",
    [
        f"export {TEMPLATE} --count 0 -o t.pdf",
        f"export {TEMPLATE} --count 2 --vary language=de -o t.pdf",
        f"export {TEMPLATE} --data missing.csv -o t.pdf",
        f"export {TEMPLATE} --vary colour=red -o t.pdf",
        f"export {TEMPLATE} --count 2 -o t.pdf --manifest m.xml",
        f"new {TEMPLATE} --count 2 -o t.rct2",
    ],
)
def test_a_call_that_cannot_be_used_writes_nothing(call):
    assert (run(call.split()), files()) == (2, [])


@pytest.mark.parametrize(("column", "cell"), [("key", "1080/77"), ("fault", "no-such-fault")])
def test_an_unknown_key_or_fault_is_blamed_on_its_column(column, cell):
    (refusal,) = errors_in(run_of(f"last_name,{column}\nBad,{cell}\n").issue(0).findings)
    assert (refusal.row, refusal.column) == (2, column)
