"""Against a real CUPS server of the test's own, on loopback, with a backend that stores each job or jams."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from hypothesis import given

from designer.jobs import printing
from designer.jobs.printing.links import ipp
from designer.print.outputs.printer_profiles import generic, save_profile
from designer.print.outputs.registry import render_file
from tests.barcode.damage import damaged
from tests.jobs.printing.test_jobs import blanks, states

BACKEND = """#!/bin/sh
[ $# = 0 ] && exit 0
case $DEVICE_URI in
*jam) echo "STATE: +media-jam-error" >&2; exec sleep 60;;
*fail) echo "ERROR: The cover is open" >&2; exit 4;;
*) cat ${6:+"$6"} > FOLDER/out/"$PRINTER";;
esac
"""
SETTINGS = """Listen 127.0.0.1:{port}
Browsing No
WebInterface No
<Policy default>
<Limit All>
Order deny,allow
</Limit>
</Policy>
"""
PLACES = "ServerRoot RequestRoot CacheDir StateDir TempDir"


class Server:
    def __init__(self, folder, address, tool):
        self.folder, self.address, self.tool = folder, address, tool

    def run(self, program, *arguments):
        command = [self.tool(program), "-h", self.address, *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def add(self, name, device="keep", *options):
        self.run("/usr/sbin/lpadmin", "-p", name, "-v", f"tray:/{device}", *options, "-E")
        return f"queue:{name}"

    def printed(self, name):
        return (self.folder / "out" / name).read_bytes()


@pytest.fixture(scope="module")
def server(tool):
    program = tool("/usr/sbin/cupsd")
    folder = Path(tempfile.mkdtemp())  # pytest's own folders are closed to the user that filters run as
    folder.chmod(0o755)
    for name in (*PLACES.split(), "out", "bin", "bin/backend"):
        (folder / name).mkdir()
    for name in ("out", "TempDir"):
        (folder / name).chmod(0o777)
    for name in ("filter", "daemon", "driver", "notifier"):
        (folder / "bin" / name).symlink_to(f"/usr/lib/cups/{name}")
    (folder / "bin/backend/tray").write_text(BACKEND.replace("FOLDER", str(folder)))
    (folder / "bin/backend/tray").chmod(0o755)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    places = [
        f"{name} {folder / name}"
        for name in (*PLACES.split(), "ErrorLog", "AccessLog", "PageLog", "Printcap")
    ]
    (folder / "files.conf").write_text("\n".join([*places, f"ServerBin {folder}/bin", ""]))
    (folder / "cupsd.conf").write_text(SETTINGS.format(port=port))
    process = subprocess.Popen([program, "-f", "-c", folder / "cupsd.conf", "-s", folder / "files.conf"])
    try:
        while process.poll() is None:
            with socket.socket() as probe:
                if not probe.connect_ex(("127.0.0.1", port)):
                    break
            time.sleep(0.05)
        assert process.poll() is None, "cupsd has ended"
        yield Server(folder, f"127.0.0.1:{port}", tool)
    finally:
        process.terminate()
        process.wait()
        shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def cups(server, monkeypatch):
    monkeypatch.setenv("CUPS_SERVER", server.address)
    return server


def test_a_job_counts_as_printed_when_the_queue_has_finished_it(cups, monkeypatch):
    monkeypatch.setenv("LC_ALL", "de_DE.UTF-8")
    job = printing.start(blanks(3), "atb", cups.add("desk"))
    assert job.send()[:3] == (3, True, "")
    assert (cups.printed("desk"), states(job)) == (
        render_file(".atb", blanks(3).coupons()),
        {"printed": [(1, 3)]},
    )
    assert "desk" in printing.queues()


def test_a_stopped_queue_gets_no_job(cups):
    job = printing.start(blanks(3), "zpl", cups.add("stopped"))
    cups.run("/usr/sbin/cupsdisable", "-r", "Paper jam", "stopped")
    assert "doesn't print: paused (Paper jam)" in job.send().problem
    assert (states(job), cups.run("lpstat", "-o", "stopped")) == ({"due": [(1, 3)]}, "")
    cups.run("/usr/sbin/cupsenable", "stopped")
    assert printing.resume(job.path).send()[:3] == (3, True, "")


@pytest.mark.parametrize("device, words", [("jam", "media jam"), ("fail", "The cover is open")])
def test_a_jam_leaves_the_coupons_in_doubt_and_no_job_to_print_them_again(cups, device, words):
    job = printing.start(blanks(3), "zpl", cups.add(device, device))
    outcome = job.send()
    assert words in outcome.problem
    assert (outcome.sent, outcome.failed, states(job)) == (0, (1, 2, 3), {"doubtful": [(1, 3)]})
    assert device not in {line.split("-")[0] for line in cups.run("lpstat", "-o").splitlines()}


def test_a_job_that_never_began_is_withdrawn_and_stays_due(cups):
    save_profile(generic("zpl").changed(queue={"options": ["job-hold-until=indefinite"]}), "held")
    job = printing.start(blanks(2), "held", cups.add("holding"))
    assert "it is held" in job.send().problem
    assert (states(job), cups.run("lpstat", "-o", "holding")) == ({"due": [(1, 2)]}, "")


def test_a_label_driver_gets_the_coupon_turned_to_fit_its_head(cups):
    address = cups.add("zebra", "keep", "-m", "drv:///sample.drv/zebra.ppd")
    assert printing.start(blanks(1), "pdf", address).send()[:3] == (1, True, "")
    dots = int(re.search(rb"\^PW(\d+)", cups.printed("zebra"))[1])
    assert dots == pytest.approx(82.55 * 203 / 25.4, abs=2)


STATE = b"\1\1\0\0\0\0\0\1\4\x23\0\x0dprinter-state\0\4\0\0\0\5\x44\0\1r\0\6paused\x44\0\0\0\1x\3"


def test_an_attribute_may_have_several_values():
    assert ipp.parse_reply(STATE) == {"printer-state": [5], "r": ["paused", "x"]}
    assert ipp.parse_reply(STATE[:-3]) is None


@given(damaged(STATE))
def test_a_damaged_reply_is_read_or_dropped(data):
    assert all(
        isinstance(each, int | str) for values in (ipp.parse_reply(data) or {}).values() for each in values
    )


pytestmark = pytest.mark.skipif(os.name != "posix", reason="CUPS needs POSIX")
