import os
import socket
import struct
from contextlib import suppress
from threading import Thread

import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.jobs import printing
from designer.jobs.printing.addresses import parse_address
from designer.jobs.runs.run import Run
from designer.print.outputs import zpl
from designer.print.outputs.atb.language import Splitter
from designer.print.outputs.atb.virtual import VirtualPrinter
from designer.print.outputs.printer_profiles import generic, save_profile
from designer.print.outputs.registry import render_file
from designer.support.errors import InputError, TicketError
from tests.faces import design_of
from tests.jobs.printing.test_jobs import PLAIN, blanks, numbers_of, states

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX devices and scripts")


def answering(reply):
    def behave(line):
        printer, splitter = VirtualPrinter(), Splitter()
        with suppress(ConnectionError):
            while data := line.recv(65536):
                for message in splitter.feed(data):
                    line.sendall(reply(message, printer.answer(message).reply.encode()))

    return behave


@pytest.mark.parametrize(
    "text, address",
    [
        ("tcp://desk.example:9101", "tcp://desk.example:9101"),
        ("TCP://desk.example", "tcp://desk.example:9100"),
        ("[::1]:9100", "tcp://[::1]:9100"),
        ("queue:Office_2", "queue:Office_2"),
        ("/dev/usb/lp0", "file:/dev/usb/lp0"),
        ("file:///tmp/x", "file:/tmp/x"),
        ("out.zpl", "file:out.zpl"),
        (r"C:\out\a.prn", r"file:C:\out\a.prn"),
    ],
)
def test_addresses(text, address):
    assert str(parse_address(text)) == address


@pytest.mark.parametrize(
    "text", ["", "desk.example", "tcp://", "tcp://a:70000", "http://a/b", "queue:-h", "queue:"]
)
def test_what_is_no_address_is_refused(text):
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        parse_address(text)


@given(st.from_regex(r"(tcp://|queue:|file:)?.{0,12}", fullmatch=True))
def test_an_address_is_written_as_it_is_read(text):
    with suppress(InputError):
        assert parse_address(str(address := parse_address(text))) == address


def test_replies_may_have_a_prefix_and_status_reports_between_them(scripted):
    address = scripted(answering(lambda _, reply: b"\x02SQNI#OS=0\x03\x02HDC" + reply + b"\x03"))
    assert printing.start(blanks(2), "atb", address).send()[:3] == (2, True, "")


def test_a_refused_table_spoils_no_coupon(scripted):
    job = printing.start(blanks(2), "atb", scripted(answering(lambda *_: b"\x02HDCERR8\x03")))
    assert "ERR8: the table is wrong" in job.send().problem
    assert states(job) == {"due": [(1, 2)]}


def test_an_error_after_the_confirmation_stops_the_next_coupon(scripted):
    late = answering(lambda message, reply: reply + b"\x03\x02ERR5" * message.startswith(b"CP"))
    job = printing.start(blanks(2), "atb", scripted(late))
    assert "ERR5" in job.send().problem
    assert states(job)["due"] == [(2, 2)]


def test_a_printer_that_is_off_costs_no_coupon():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        job = printing.start(blanks(2), "zpl", f"127.0.0.1:{closed.getsockname()[1]}")
        assert "Can't reach" in job.send().problem
    assert (states(job), printing.next_stock_number()) == ({"due": [(1, 2)]}, 1)


def test_zpl_goes_to_a_raw_port_as_the_file_has_it(scripted):
    received = bytearray()
    address = scripted(lambda line: received.extend(b"".join(iter(lambda: line.recv(65536), b""))))
    save_profile(generic("zpl").changed(dpi=300, zpl={"status": False}), "silent")
    job = printing.start(blanks(3), "silent", address)
    assert job.send()[:3] == (3, False, "")
    assert (received, states(job)) == (render_file(".zpl", blanks(3).coupons()), {"sent": [(1, 3)]})


def test_a_line_that_breaks_under_zpl_is_reported(scripted):
    def reset(line):
        line.recv(10)
        line.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))

    assert printing.start(blanks(1), "zpl", scripted(reset)).send().problem


@posix
def test_a_serial_printer_is_heard():
    far, near = os.openpty()
    printer, splitter, coupons = VirtualPrinter(), Splitter(), []

    def serve():
        while len(coupons) < 2:
            for answer in map(printer.answer, splitter.feed(os.read(far, 4096))):
                coupons.extend(filter(None, [answer.coupon]))
                os.write(far, b"\x02%b\x03" % answer.reply.encode())

    Thread(target=serve, daemon=True).start()
    assert printing.start(blanks(2), "atb", os.ttyname(near)).send()[:3] == (2, True, "")
    assert numbers_of(coupons) == [1, 2]
    os.close(near)
    os.close(far)


@posix
def test_a_device_that_takes_nothing_times_out(tmp_path):
    os.mkfifo(tmp_path / "stuck")
    reader = os.open(tmp_path / "stuck", os.O_RDONLY | os.O_NONBLOCK)
    save_profile(generic("zpl").changed(timeout=0.1, zpl={"compression": "none"}), "slow")
    outcome = printing.start(blanks(2), "slow", "file:stuck").send()
    os.close(reader)
    assert (outcome.problem, outcome.failed) == ("The printer took no data for 0.1 s.", (1,))


def test_a_file_grows_but_a_pdf_is_not_overwritten(tmp_path):
    for _ in range(2):
        printing.start(blanks(1), "zpl", "out.zpl").send()
    assert len(list(zpl.labels([(tmp_path / "out.zpl").read_bytes()]))) == 2
    printing.start(blanks(60), "pdf", "out.pdf").send()
    with pytest.raises(InputError, match="exists already"):
        printing.start(blanks(1), "pdf", "out.pdf").send()
    assert len(pypdfium2.PdfDocument(tmp_path / "out.pdf")) == 60


@posix
@pytest.mark.parametrize("paper, media", [("compact", "Custom.82.55x203.2mm"), ("a4", "A4")])
def test_the_queue_gets_the_very_pdf_and_may_not_fit_it_between_its_margins(lp, paper, media):
    run = Run(design_of(settings=PLAIN | {"paper.kind": paper}))
    printing.start(run, "pdf", "queue:office").send()
    ((arguments, document),) = lp()
    assert arguments[:2] == ["-d", "office"]
    assert {f"media={media}", "print-scaling=none", "fit-to-page=false", "sides=one-sided"} <= set(arguments)
    assert document == render_file(".pdf", [ticket.printed for ticket in run.tickets()])


@posix
def test_duplex_keeps_in_step_and_a_reverse_needs_it(lp):
    save_profile(generic("pdf").changed(duplex=True), "both")
    printing.start(blanks(51), "both", "queue:office").send()
    assert [len(pypdfium2.PdfDocument(document)) for _, document in lp()] == [100, 2]
    assert "sides=two-sided-short-edge" in lp()[0][0]
    with pytest.raises(TicketError, match="prints one side"):
        printing.start(Run(design_of(settings={"paper.kind": "coupon"})), "pdf", "queue:office")


@posix
def test_a_printers_language_passes_the_queue_raw_and_a_refusal_leaves_it_due(lp, tmp_path):
    job = printing.start(blanks(2), "atb", "queue:lost")
    assert "does not exist" in job.send().problem
    printing.resume(job.path, address="queue:desk").send()
    ((arguments, document),) = lp()
    assert (arguments[-2:], document) == (["-o", "raw"], render_file(".atb", blanks(2).coupons()))
    (tmp_path / "spool/lp").unlink()
    with pytest.raises(InputError, match="export a PDF"):
        job.send(1)
