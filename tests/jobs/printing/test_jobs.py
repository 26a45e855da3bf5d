import shutil
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import pytest
from hypothesis import given

from designer.issuing import IssuingContext
from designer.jobs import printing
from designer.jobs.printing.job_file import open_log
from designer.jobs.runs.run import Run
from designer.jobs.stock import StockOrder
from designer.models.tables import TableOptions, read_table
from designer.print.outputs.atb.virtual import print_stream
from designer.support.errors import InputError, TicketError
from tests.barcode.damage import damaged
from tests.faces import NOW, design_of
from tests.print.making import scan

FIXTURE = Path(__file__).parents[2] / "fixtures/format-1/print-job.toml"
PLAIN = {"barcode.kind": "none"}


def blanks(count, first="1"):
    return StockOrder(Run(design_of()), count, first, blank=True, background=False)


def coupons_of(printer):
    return [answer.coupon for _, answer in printer.heard if answer.coupon]


def numbers_of(coupons):
    return [int(coupon.rows[16][1:12]) for coupon in coupons]


def states(job):
    return {state: numbers for state, numbers in printing.read_job(job.path).summary().items() if numbers}


@pytest.mark.parametrize(
    "failure, words, state",
    [
        ("jam", "ERR5", "spoilt"),
        ("drop", "closed the line", "doubtful"),
        ("silence", "no answer in 1 s", "doubtful"),
    ],
)
def test_it_stops_at_the_first_failure_and_never_sends_that_coupon_again_by_itself(
    virtual, failure, words, state
):
    printer = virtual(f"{failure}:3", timeout=1 if failure == "silence" else 60)
    job = printing.start(blanks(5, "1001"), "desk")
    outcome = job.send()
    assert words in outcome.problem
    assert (outcome.sent, outcome.failed, outcome.next_number) == (2, (1003,), 1004)
    assert states(job) == {"printed": [(1001, 1002)], state: [(1003, 1003)], "due": [(1004, 1005)]}
    assert printing.resume(job.path).send()[:3] == (2, True, "")
    assert printing.resume("last").send().sent == 0
    assert numbers_of(coupons_of(printer)) == [1001, 1002, 1004, 1005]
    assert [message[:2] for message, _ in printer.heard].count(b"CP") == 5


def test_one_coupon_printed_again_leaves_the_others_alone(virtual):
    printer = virtual()
    job = printing.start(blanks(4), "desk")
    assert job.send().next_free == 5
    assert job.send(2, until=2).next_number is None
    assert job.send().sent == 0
    assert numbers_of(coupons_of(printer)) == [1, 2, 3, 4, 2]
    assert states(job) == {"printed": [(1, 4)], "spoilt": [(2, 2)]}
    with pytest.raises(InputError, match="its numbers are 1 to 4"):
        job.send(5)


def test_a_job_freezes_the_time_the_numbers_and_the_table(virtual, tmp_path):
    printer, design, table = virtual("jam:2"), design_of(), tmp_path / "rows.csv"
    table.write_text(
        "last_name;birth_date;desk\nAlt;03/04/1990;1\nØrsted;05/06/1991;2\nNeu;07/08/1992;3\n", "utf-8"
    )
    rows = read_table(table, design.catalogue, TableOptions(dates="mdy", ignore=("desk",)))
    run = Run(design, IssuingContext(now=NOW), table=rows)
    job = printing.start(run, "desk", path=tmp_path / "job.toml")
    assert job.send().failed == (2,)
    table.unlink()
    printing.resume(job.path, context=IssuingContext(now=NOW + timedelta(400))).send(2)
    assert [scan(coupon.picture()) for coupon in coupons_of(printer)] == [
        [each.payload] for each in run.tickets()
    ]
    assert [message[:2] for message, _ in printer.heard].count(b"PT") == 2  # once for each attempt


def test_a_coupon_that_the_printer_cant_take_stops_the_job_before_it_begins(virtual, tmp_path):
    printer, design = virtual(), design_of(settings=PLAIN)
    (tmp_path / "rows.csv").write_text("last_name\nAlt\nŁukasz\n", "utf-8")
    with pytest.raises(TicketError, match="cp1252 lacks"):
        printing.start(Run(design, table=read_table(tmp_path / "rows.csv", design.catalogue)), "desk")
    assert (printer.heard, printing.job_files()) == ([], [])


def test_cancelling_stops_between_two_coupons(virtual):
    printer, seen = virtual(), []

    def progress(done, total):
        seen.append((done, total))
        if done == 2:
            raise printing.Cancelled

    job = printing.start(Run(design_of(settings=PLAIN), count=4), "desk")
    outcome = job.send(progress=progress)
    assert (outcome.cancelled, outcome.next_number, seen) == (True, 3, [(0, 4), (1, 4), (2, 4)])
    job.send()
    assert numbers_of(coupons_of(printer)) == [1, 2, 3, 4]


def test_after_a_kill_the_coupon_under_way_stays_in_doubt(tmp_path):
    job = printing.start(blanks(3), "atb", "file:out.atb")
    job.send(until=2)
    job.path.write_bytes(job.path.read_bytes()[:-9])  # the entry "sent" of coupon 2 is torn
    assert states(job) == {"sent": [(1, 1)], "doubtful": [(2, 2)], "due": [(3, 3)]}
    printing.resume(job.path).send()
    assert numbers_of(print_stream([(tmp_path / "out.atb").read_bytes()])) == [1, 2, 3]
    assert states(job)["sent"] == [(1, 1), (3, 3)]


def test_two_programs_cant_send_one_job(tmp_path):
    job = printing.start(blanks(1), "atb", "file:out.atb")
    with open_log(job.path), pytest.raises(InputError, match="another program"):
        job.send()
    assert not (tmp_path / "out.atb").exists()


def test_stock_numbers_count_as_used_once_a_job_has_begun():
    first = printing.start(blanks(3, "10"), "atb", "file:out.atb")
    second = printing.start(blanks(3, "12"), "atb", "file:out.atb")
    assert (printing.next_stock_number(), second.findings) == (1, ())
    first.send(until=10)
    assert printing.next_stock_number() == 13
    assert [finding.rule for finding in printing.resume(second.path).findings] == ["stock-number-used"]


def test_a_format_1_job_from_elsewhere_goes_on_only_to_a_printer_that_the_user_names(tmp_path):
    path = Path(shutil.copy(FIXTURE, tmp_path))
    with pytest.raises(InputError, match="--printer"):
        printing.resume(path)
    assert printing.resume(path, "atb", "file:out.atb").send().next_free == 215
    assert numbers_of(print_stream([(tmp_path / "out.atb").read_bytes()])) == [213, 214]


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ('kind = "tickets"', 'kind = "tickets"\nmarking = "live"', "with --live"),
        ("Mustermann", "Anders", "no longer come out"),
        ("format = 2", "format = 3", "Update"),
        ("[log]", "", "no print job"),
    ],
)
def test_a_changed_job_file_is_refused(old, new, cause):
    job = printing.start(Run(design_of(settings=PLAIN)), "atb", "file:out.atb")
    job.path.write_text(job.path.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=cause):
        printing.resume(job.path)


def test_a_job_file_is_never_replaced_and_a_job_has_a_limit(tmp_path):
    (tmp_path / "job.toml").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        printing.start(blanks(1), "atb", "file:out.atb", tmp_path / "job.toml")
    with pytest.raises(InputError, match="at most 20000"):
        printing.start(blanks(20_001), "atb", "file:out.atb")


@given(damaged(FIXTURE.read_bytes()))
def test_a_damaged_job_raises_only_our_errors(data_folder, data):
    (data_folder / "damaged-job.toml").write_bytes(data)
    with suppress(InputError):
        assert printing.resume(data_folder / "damaged-job.toml", "atb", "file:out.atb").file.kind == "stock"
