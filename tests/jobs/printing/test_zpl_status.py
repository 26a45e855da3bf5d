"""A label printer on loopback that answers ~HS as ZPL's manual describes."""

from contextlib import suppress

import pytest
from hypothesis import given

from designer.jobs import printing
from designer.print.outputs.printer_profiles import generic, save_profile
from designer.print.outputs.zpl import parse_status
from tests.barcode.damage import damaged
from tests.jobs.printing.test_jobs import blanks, states


def reply(paper_out=0, paused=0, waiting=0, head_open=0, ribbon_out=0, left=0):
    return (
        f"\x02030,{paper_out},{paused},1245,{waiting:03},0,0,0,000,0,0,0\x03\r\n"
        f"\x02001,0,{head_open},{ribbon_out},1,2,6,0,{left:08},1,000\x03\r\n\x021234,0\x03\r\n"
    ).encode()


def printer(status):
    """`status` takes the number of labels so far and of requests since the last, and gives the reply."""

    def behave(line):
        heard = b""
        with suppress(ConnectionError):
            while data := line.recv(65536):
                heard += data
                if heard.endswith(b"~HS"):
                    line.sendall(status(heard.count(b"^XZ"), heard.rpartition(b"^XZ")[2].count(b"~HS")))

    return behave


def test_a_label_counts_as_printed_once_none_is_waiting(scripted):
    address = scripted(printer(lambda labels, asked: reply(waiting=int(labels > 0 and asked == 1))))
    job = printing.start(blanks(3), "zpl", address)
    assert job.send()[:3] == (3, True, "")
    assert states(job) == {"printed": [(1, 3)]}


@pytest.mark.parametrize(
    "field, words",
    [
        ("paper_out", "out of labels"),
        ("paused", "paused"),
        ("head_open", "head open"),
        ("ribbon_out", "ribbon"),
    ],
)
def test_a_fault_stops_the_job_at_its_label(scripted, field, words):
    address = scripted(
        printer(lambda labels, _: reply(**{field: int(labels >= 2), "left": int(labels >= 2)}))
    )
    job = printing.start(blanks(4), "zpl", address)
    assert words in job.send().problem
    assert states(job) == {"printed": [(1, 1)], "doubtful": [(2, 2)], "due": [(3, 4)]}


def test_a_printer_that_is_not_ready_gets_nothing_and_uses_no_number(scripted):
    job = printing.start(blanks(2), "zpl", scripted(printer(lambda *_: reply(head_open=1))), next_free=True)
    assert job.send().problem == "The printer reports: head open."
    assert (states(job), printing.next_stock_number()) == ({"due": [(1, 2)]}, 1)


@pytest.mark.parametrize("later, words", [(b"", "no status"), (reply(waiting=1), "has not printed")])
def test_a_printer_that_falls_silent_or_stands_still_is_noticed(scripted, later, words):
    save_profile(generic("zpl").changed(timeout=1), "quick")
    job = printing.start(
        blanks(2), "quick", scripted(printer(lambda labels, _: later if labels else reply()))
    )
    assert words in job.send().problem
    assert states(job) == {"doubtful": [(1, 1)], "due": [(2, 2)]}


def test_a_printer_that_never_answers_gets_its_labels_and_the_user_a_warning(scripted):
    save_profile(generic("zpl").changed(timeout=1), "quick")
    job = printing.start(blanks(2), "quick", scripted(printer(lambda *_: b"")))
    outcome = job.send()
    assert (outcome[:3], states(job)) == ((2, False, ""), {"sent": [(1, 2)]})
    assert "a jam would go unseen" in outcome.unconfirmed


@given(damaged(reply(paused=1, left=3)))
def test_a_damaged_reply_is_a_status_or_none(data):
    status = parse_status(data)
    assert status is None or status.waiting >= 0
