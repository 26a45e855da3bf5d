"""What a print room meets: rows that the printer can't take, two people at once, a killed job, a slow line."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from designer.jobs import printing
from designer.jobs.printing.job_file import open_log
from designer.jobs.runs.run import Run
from designer.print.outputs.atb.language import Splitter
from designer.print.outputs.atb.virtual import VirtualPrinter, print_stream
from designer.print.outputs.printer_profiles import generic, save_profile
from designer.support import drafts
from tests.faces import design_of
from tests.jobs.printing.test_jobs import blanks, numbers_of

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def started(line):
    return subprocess.Popen([sys.executable, "-m", "designer", *line.split()], stdout=subprocess.DEVNULL)


def test_a_row_outside_the_code_page_is_named_and_skipped_and_stays_out_on_resume(call):
    Path("rows.csv").write_text("Last name\nMeier\nWiśniewski\nHuber\n", "utf-8")
    line = "print ticket --data rows.csv --printer atb --to file:x.atb"
    assert "row 3" in call(line, 1).lower()
    assert "Skipped 1 row: 3." in call(f"{line} --skip-bad-rows")
    call("print --resume last --from 2")
    names = [coupon.rows[0][52:].split()[0] for coupon in print_stream([Path("x.atb").read_bytes()])]
    assert names == ["MEIER", "HUBER", "HUBER"]


def test_two_stock_jobs_at_once_take_different_numbers():
    jobs = [started(f"print --stock --count 20 --printer atb --to file:{name}.atb") for name in "ab"]
    assert [job.wait() for job in jobs] == [0, 0]
    numbers = sorted(numbers_of(print_stream([Path(f"{name}.atb").read_bytes()])) for name in "ab")
    assert numbers == [list(range(1, 21)), list(range(21, 41))]


def test_numbers_are_held_from_the_start_of_a_job_and_given_back_if_it_never_prints():
    first = printing.start(blanks(20), "atb", "file:nowhere/a.atb", next_free=True)
    second = printing.start(blanks(5), "atb", "file:nowhere/b.atb", next_free=True)
    assert (first.file.first, second.file.first) == (1, 21)
    assert first.send().problem and second.send().problem
    assert printing.next_stock_number() == 1


def test_after_a_kill_the_doubtful_coupons_are_named(call):
    job = printing.start(blanks(3), "atb", "file:x.atb")
    job.send(until=2)
    with open_log(job.path) as log:
        log.add([3], "doubtful")  # as the log stands while a coupon is under way
    said = call("print --resume last")
    assert "Coupon 3 is in doubt" in said and "--from 3 --until 3" in said
    assert "No coupon is due" not in said


@pytest.mark.parametrize("baud, severities", [(9600, ["warning"]), (230_400, [])])
def test_a_slow_line_is_told_before_the_job(baud, severities):
    save_profile(generic("atb").changed(serial={"baud": baud}), "line")
    job = printing.start(Run(design_of("ticket-reservation")), "line", "serial:COM3")
    found = [each for each in job.findings if each.rule == "slow-line"]
    assert [each.severity for each in found] == severities
    assert all("9,600 baud" in each.message and "ssb" in each.message for each in found)


@posix
def test_a_serial_port_is_opened_with_the_profiles_settings():
    import termios
    from threading import Thread

    far, near = os.openpty()
    printer, splitter, seen = VirtualPrinter(), Splitter(), []

    def serve():
        while not seen:
            for answer in map(printer.answer, splitter.feed(os.read(far, 4096))):
                seen.extend([termios.tcgetattr(near)] if answer.coupon else [])
                os.write(far, b"\x02%b\x03" % answer.reply.encode())

    Thread(target=serve, daemon=True).start()
    save_profile(generic("atb").changed(serial={"baud": 38_400, "stop_bits": 2}), "line")
    assert printing.start(blanks(1), "line", f"serial:{os.ttyname(near)}").send()[:3] == (1, True, "")
    ((inputs, _, control, _, speed, *_),) = seen
    assert (speed, bool(control & termios.CSTOPB), bool(inputs & termios.IXON)) == (
        termios.B38400,
        True,
        True,
    )
    os.close(near)
    os.close(far)


@posix
@pytest.mark.parametrize("name, left", [("SIGHUP", 0), ("SIGTERM", 0), ("SIGKILL", 1)])
def test_an_ended_export_leaves_no_draft_and_that_of_a_killed_one_is_cleared(call, tmp_path, name, left):
    export = started("export ticket --barcode none --count 20000 --jobs 1 -o big.pdf")
    while export.poll() is None and not any(tmp_path.glob(".*.part")):
        time.sleep(0.01)
    call("export ticket --barcode none -o beside.svg")
    assert len(list(tmp_path.glob(".*.part"))) == 1  # a draft in use stays
    export.send_signal(getattr(signal, name))
    export.wait()
    assert len(list(tmp_path.glob(".*.part"))) == left
    drafts._clear_stale.cache_clear()
    call("export ticket --barcode none -o beside.svg")
    assert [each.name for each in tmp_path.iterdir()] == ["beside.svg"]
