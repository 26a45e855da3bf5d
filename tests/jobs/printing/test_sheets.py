"""Several coupons a sheet from a print job."""

import pytest

from designer.jobs import printing
from designer.jobs.printing import encoder
from designer.jobs.printing.links import PrinterError
from designer.print.outputs.printer_profiles import generic, save_profile
from designer.support.errors import InputError
from tests.jobs.printing.test_jobs import blanks, states
from tests.print.making import output_of


class Queue:
    """Keeps what it prints, and jams at one of its jobs."""

    confirms, unconfirmed = True, ""

    def __init__(self, jam=0):
        self.jam, self.jobs, self.count = jam, [], 0

    def connect(self, address, profile, page):
        self.paper = page.width, page.height
        return self

    def prepare(self, messages):
        return b"".join(messages)

    def send(self, data, coupons, waiting):
        self.count += 1
        if self.count == self.jam:
            raise PrinterError("Jam")
        self.jobs.append(data)

    def close(self):
        return ""

    def sheets(self, tool):
        texts = (output_of(tool("pdftotext"), "-raw", "-", "-", given=job).decode() for job in self.jobs)
        sides = (side for text in texts for side in text.split("\f")[:-1])
        return [[int(word) for word in side.split() if word.isdecimal()] for side in sides]


@pytest.fixture
def queue(monkeypatch):
    monkeypatch.setattr("designer.jobs.printing.job.connect", (made := Queue()).connect)
    monkeypatch.setattr(encoder, "_SPOOLED", 7)
    return made


def test_a_queue_gets_whole_sheets(queue, tool):
    assert printing.start(blanks(8), "pdf", "queue:q", sheet="a4").send().sent == 8
    assert (queue.paper, queue.sheets(tool)) == ((210, 297), [[1, 2, 3], [4, 5, 6], [7, 8]])


def test_a_pile_goes_on_after_a_jam_with_every_coupon_in_its_place(queue, tool):
    queue.jam = 2
    job = printing.start(blanks(13, "101"), "pdf", "queue:q", sheet="a4", cut_and_stack=True)
    outcome = job.send()
    assert (outcome.failed, outcome.next_number) == ((103, 104, 108, 109, 113), 105)
    printing.resume(job.path).send(outcome.failed[0])
    pile = [[101, 106, 111], [102, 107, 112], [103, 108, 113], [104, 109], [105, 110]]
    assert (queue.sheets(tool), states(job)) == (pile, {"printed": [(101, 113)]})
    queue.jobs.clear()
    printing.resume(job.path).send(110, until=111)
    assert queue.sheets(tool) == [pile[0], pile[4]]


def test_in_duplex_every_sheet_has_a_reverse(queue, tool):
    save_profile(generic("pdf").changed(duplex=True), "both")
    printing.start(blanks(7), "both", "queue:q", sheet="sra3", cut_and_stack=True).send()
    assert (queue.paper, queue.sheets(tool)) == ((450, 320), [[1, 3, 5, 7], [], [2, 4, 6], []])


def test_a_ticket_printer_takes_no_sheets():
    with pytest.raises(InputError, match="one coupon at a time"):
        printing.start(blanks(3), "zpl", "queue:q", sheet="a4")
    assert not printing.job_files()
