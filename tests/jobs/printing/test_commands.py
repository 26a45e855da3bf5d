import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from designer.print.outputs.printer_profiles import load_profile
from tests.jobs.printing.test_jobs import coupons_of, numbers_of

ELB = "ticket-reservation --barcode elb"


def corner_of(coupon):
    """The outer edges of the heavy corner in mm, found as the first lines of three dots or more."""
    ink = ImageChops.invert(coupon.picture().convert("L"))
    across, down = (ink.crop(box).resize(size, Image.Resampling.BOX).tobytes() for box, size in _STRIPS)
    return [(strip.index(b"\xff" * 3) + 2 + start) / 8 for strip, start in ((across, 130), (down, 100))]


_STRIPS = ((130, 150, 200, 220), (70, 1)), ((190, 100, 260, 170), (1, 70))


def test_a_print_room_calibrates_prints_500_blanks_and_goes_on_after_a_jam(virtual, call):
    printer = virtual("jam:214")
    call("calibrate --printer desk")
    assert "offset_x = 1.5 and offset_y = -0.5" in call("calibrate --printer desk --x 18.8 --y 16.4")
    call("calibrate --printer desk")
    before, after = map(corner_of, coupons_of(printer))
    assert (before, after) == (pytest.approx([20.3, 15.9], abs=0.15), pytest.approx([21.8, 15.4], abs=0.15))
    call(
        "calibrate --printer desk --x 21.8 --y 15.4"
    )  # back to the printer's own fonts, which the test reads

    said = call("print --stock --count 500 --printer desk", 2)
    assert "ERR5" in said and "--from 212" in said and "To go on with 213" in said
    assert "next free stock number is 501" in call("print --resume last --from 212")
    assert numbers_of(coupons_of(printer)[2:]) == list(range(1, 501))
    (job,) = json.loads(call("jobs --json"))["jobs"]
    assert (job["printed"], job["spoilt"], job["due"]) == ([[1, 500]], [[212, 212]], [])
    assert "spoilt   212" in call("jobs last")
    assert "coupons 501 to 501" in call("print ticket --stock --printer desk")


def test_calibrating_keeps_a_profiles_comments_and_leaves_a_shipped_one_alone(call, own_home):
    Path("p.toml").write_text('format = 1\nLanguage = "zpl" # by the window\noffset_x = 1 # March\n')
    call("calibrate --printer p.toml --x 20 --y 16 -o check.zpl")
    assert (
        Path("p.toml").read_text("utf-8").endswith("by the window\noffset_y = -0.1\noffset_x = 1.3 # March\n")
    )
    assert str(own_home) in call("calibrate --printer pdf --x 21.3 --y 15.9")
    assert load_profile("pdf").offset_x == -1


def test_printers_lists_and_makes_profiles(call):
    call("printers --new label --like zpl-300 --to file:out.zpl")
    listed = {each["name"]: (each["dpi"], each["address"]) for each in json.loads(call("printers --json"))}
    assert (listed["label"], listed["atb"]) == ((300, "file:out.zpl"), (203, ""))
    assert "already" in call("printers --new label --like atb", 2)
    assert "Sent 1 coupon" in call(f"print {ELB} --printer label")
    assert "ACCEPT" in call("inspect out.zpl")


@pytest.mark.parametrize(
    "line, status, words",
    [
        ("print ticket", 2, "--printer"),
        ("print ticket --printer atb", 2, "no address"),
        ("print ticket --printer abt --to out.atb", 2, 'Did you mean "atb"'),
        ("print ticket --printer atb --to out.atb --first 7", 2, "--stock"),
        (
            "print ticket --printer atb --to out.atb --barcode none --set last_name=A#B",
            1,
            "would break the stream",
        ),
        ("print --resume last", 2, "no print job"),
        ("print --resume last --set price=1", 2, "frozen"),
        ("calibrate --printer atb --x 20", 2, "--y"),
        ("calibrate --printer atb --x 200 --y 16", 2, "offset_x"),
        ("virtual-printer --fail fire:1", 2, "jam, drop, silence"),
        ("virtual-printer --printer zpl", 2, "language"),
        ("stock -o out.stripe", 2, "Only a ticket"),
    ],
)
def test_a_wrong_call_says_what_to_do_and_sends_nothing(call, line, status, words):
    assert words in call(line, status)
    assert not list(Path().glob("out.*"))


def test_export_proves_a_stream_and_inspect_opens_it(call):
    assert "2 coupons, 2 proved" in call(f"export {ELB} --count 2 -o t.atb")
    assert "Printed 2 coupons" in call("virtual-printer t.atb -o drawn")
    assert "ACCEPT" in call("inspect drawn/coupon-0002.png")
    barcodes = json.loads(call("inspect t.atb --json"))["barcodes"]
    assert [(each["kind"], each["page"], each["stripe"]["facts"]["stock_number"]) for each in barcodes] == [
        ("elb", 1, "00000000001"),
        ("elb", 2, "00000000002"),
    ]


@pytest.mark.parametrize("language", ["atb", "zpl"])
def test_a_stream_whose_symbol_doesnt_scan_is_not_handed_over(call, language):
    Path("p.toml").write_text(f'format = 1\nlanguage = "{language}"\noffset_x = 30')
    assert "doesn't scan" in call(f"export {ELB} --printer p.toml --force -o t.{language}", 1)
    assert "error: symbol" in call(f"print {ELB} --printer p.toml --to t.{language}", 1)
    assert not Path(f"t.{language}").exists()


def test_inspect_reports_stripe_copies_that_differ(call):
    call(f"export {ELB} -o t.stripe")
    assert json.loads(call("inspect t.stripe --json"))["barcodes"][0]["facts"]["price"] == "89.90"
    Path("t.stripe").write_text(Path("t.stripe").read_text("utf-8").replace("8990", "0990", 1))
    assert "copies of element 190" in call("inspect t.stripe", 1)


def test_the_virtual_printer_serves_another_system():
    command = [sys.executable, "-m", "designer", "virtual-printer", "-o", "out", "--stop-after", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as printer:
        host, port = printer.stdout.readline().split("//")[1].split(". ")[0].split(":")
        with socket.create_connection((host, int(port)), 60) as line:
            line.sendall(b"\x02PT##?R1Z#@;#A#B#C#0101#0205B03#\x03\x02CP#1C01#01R#02HELLO#\x03\x02XX\x03")
            line.shutdown(socket.SHUT_WR)
            replies = b"".join(iter(lambda: line.recv(100), b""))
        assert "Printed 1 coupon" in printer.communicate()[0]
    assert (host, replies) == ("127.0.0.1", b"\x02PTOKR1\x03\x02PROK\x03\x02ERR2\x03")
    assert Path("out/coupon-0001.txt").read_text("utf-8").startswith("\n  HELLO\n")
    assert Image.open("out/coupon-0001.png").size == (1624, 660)
