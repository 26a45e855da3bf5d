import io
import json
import subprocess
from dataclasses import replace

import pytest

from designer.issuing import IssuingContext, finish, issue
from designer.jobs.exporting.export import export
from designer.jobs.runs.run import Run
from designer.models.library.templates import templates
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import WHITE, Rect
from designer.print.paper import papers
from designer.qa.judge.acceptance import review
from designer.qa.judge.proof import expected_symbol, prove_pdf
from designer.support.findings import errors_in
from tests.faces import NOW, design_of
from tests.qa.tickets import issued, ticket_of

LANGUAGES = ("en", "de", "fr", "it", "nl", "pl")
PAPERS = (
    {"paper.kind": "compact"},
    {"paper.kind": "a4"},
    {"paper.kind": "coupon", "paper.symbol_side": "reverse"},
)


@pytest.mark.parametrize(("number", "template"), list(enumerate(each.id for each in templates())))
def test_every_template_passes_on_every_paper(number, template, tmp_path):
    for shift, paper in enumerate(PAPERS):
        design = design_of(template, paper, language=LANGUAGES[(number + shift) % len(LANGUAGES)])
        if len(design.coupons) > 1 and shift != number % len(PAPERS):
            continue  # a set is made of the documents, which have each been on every paper
        done = export(Run(design, IssuingContext(now=NOW)), tmp_path / "t.pdf")
        assert done.proved == done.coupons > 0


@pytest.mark.parametrize("header", ["1", "2"])
def test_kitinerary_finds_the_journey_in_our_pdf(header, tmp_path, command, tool):
    facts = ("from_name=Zürich HB", "from_code=8503000", "issued_at=2027-03-03T09:15+01:00", "language=de")
    options = [part for fact in facts for part in ("--set", fact)]
    for barcode in ("tlb", "tlb+fcb"):
        pdf = tmp_path / f"{barcode}.pdf"
        assert (
            command(
                "export", "ticket-reservation", "--barcode", barcode, "--header", header, *options, "-o", pdf
            )[0]
            == 0
        )
        read = subprocess.run(
            [tool("kitinerary-extractor"), "-c", "2027-03-03T12:00:00", pdf], capture_output=True
        )
        (booking,) = json.loads(read.stdout)
        trip, seat = booking["reservationFor"], booking["reservedTicket"]["ticketedSeat"]
        assert (trip["departureStation"]["name"], trip["arrivalStation"]["name"]) == ("ZÜRICH HB", "WIEN HBF")
        assert "2027-03-10T08:40" in str(trip["departureTime"]) and "2027-03-10T16:30" in str(
            trip["arrivalTime"]
        )
        assert trip["trainNumber"] == "EC 163"
        assert (seat["seatSection"], seat["seatNumber"], seat["seatingType"]) == ("23", "45", "2")
        assert booking["underName"]["name"] == "MUSTERMANN ERIKA"


@pytest.mark.parametrize("suffix", [".pdf", ".png"])
def test_a_symbol_that_doesnt_scan_leaves_no_file_even_when_forced(suffix, tmp_path, command, monkeypatch):
    def spoilt(face, symbol, *others):
        return papers.lay_out(face, replace(symbol, bits=symbol.bits[::-1]), *others)

    monkeypatch.setattr("designer.issuing.lay_out", spoilt)
    (old := tmp_path / f"t{suffix}").write_bytes(b"earlier")
    status, said = command("export", "ticket", "-o", old, "--force")
    assert (status, "doesn't scan" in said) == (1, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]


@pytest.mark.parametrize(
    "options",
    [
        ("-o", "t.png", "--paper", "coupon"),
        ("-o", "t.png", "--dpi", "203", "--mono"),
        ("-o", "t.pdf", "--barcode", "elb"),
        ("-o", "t.pdf", "--barcode", "ssb", "--symbol", "pdf417", "--paper", "coupon"),
        ("-o", "t.pdf", "--symbol", "qr", "--print-shop"),
        ("-o", "t.pdf", "--fault", "truncated"),
        ("-o", "t.pdf", "--set", "to_name=Budapest-Keleti pályaudvar", "--force"),
    ],
    ids=" ".join,
)
def test_each_kind_of_file_is_proved(options, tmp_path, command, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, said = command("export", "ticket-reservation", *options)
    assert (status, "1 proved" in said) == (0, True), said


def read_back_errors(ticket):
    return list(errors_in(review(design_of(), IssuingContext(), [ticket]).findings))


@pytest.mark.parametrize(
    ("other", "complaint"),
    [
        ({"barcode": "tlb", "seats": "46"}, "row I of U_TLAY"),
        ({"barcode": "fcb", "price": "1.00"}, '"1.00" for price'),
    ],
)
def test_records_that_differ_from_the_face_fail(other, complaint):
    design = design_of()
    swapped = finish(design, issued(design).face, ticket_of(**other).written, IssuingContext())
    assert [complaint in finding.message for finding in read_back_errors(swapped)] == [True]


def test_a_seal_that_doesnt_verify_fails():
    ticket = ticket_of()
    written = replace(ticket.written, payload=ticket.payload[:20] + b"\x01\x02" + ticket.payload[22:])
    assert read_back_errors(ticket) == []
    assert "seal doesn't verify" in read_back_errors(replace(ticket, written=written))[0].message


@pytest.mark.parametrize("shop", [None, PrintShop("a4")], ids=["pages", "sheets"])
def test_a_sample_of_a_long_file_finds_the_covered_symbol(shop):
    tickets = [issue(design_of(ticket_number=f"N{number}"), IssuingContext())[0] for number in range(4)]
    page = tickets[3].printed.pages[0]
    covered = replace(page, own=(*page.own, Rect(next(page.barcodes).box, "", WHITE)))
    printed = [each.printed for each in tickets[:3]] + [replace(tickets[3].printed, pages=(covered,))]
    options = OutputOptions(shop=shop)
    file, claims = (
        io.BytesIO(render_file(".pdf", printed, options)),
        [expected_symbol(tickets[n], n) for n in (0, 2, 3)],
    )
    assert prove_pdf(file, claims[:2], 4, options) == []
    assert ["page 4" in finding.message for finding in prove_pdf(file, claims, 4, options)] == [True]
