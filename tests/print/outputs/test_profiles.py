from contextlib import suppress
from pathlib import Path

import pypdfium2
import pytest
from hypothesis import given
from PIL import ImageChops

from designer.print.outputs import zpl
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import generic, load_profile, profile_names, save_profile
from designer.print.outputs.registry import render_file
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.making import printed
from tests.print.outputs.atb.streams import COUPON, atb_profile, specimen, stream_of, through_atb, tickets_of

FIXTURE = Path(__file__).parents[2] / "fixtures/format-1/printer.toml"
OFFSETS = {"offset_x": 1.5, "offset_y": -0.5}


def test_a_format_1_profile_opens_and_is_saved_as_it_is(own_home):
    profile = load_profile(str(FIXTURE))
    assert (profile.dpi, profile.offset_x, profile.atb.code_page, profile.atb.fonts.bold) == (
        300,
        1.5,
        "cp850",
        "W",
    )
    save_profile(profile, "zpl")
    assert load_profile("zpl") == profile  # the user's own takes the place of a shipped one


def test_each_language_has_a_generic_profile_and_none_has_an_address(own_home):
    assert [load_profile(language).language for language in ("atb", "zpl", "pdf")] == ["atb", "zpl", "pdf"]
    assert {load_profile(name).address for name in profile_names()} == {""}


def test_offsets_move_every_character_of_a_pdf():
    def boxes(profile):
        # Without the slanted mark, whose place the reader gives in other units.
        pdf = render_file(".pdf", [printed(specimen=False)], OutputOptions(printer=profile))
        text = pypdfium2.PdfDocument(pdf)[0].get_textpage()
        return [
            text.get_charbox(at) for at in range(text.count_chars()) if text.get_text_range(at, 1).strip()
        ]

    moves = {
        (round((new[0] - old[0]) * 25.4 / 72, 2), round((old[1] - new[1]) * 25.4 / 72, 2))
        for old, new in zip(boxes(None), boxes(generic("pdf").changed(**OFFSETS)), strict=True)
    }
    assert moves == {(1.5, -0.5)}


@pytest.mark.parametrize("language", ["atb", "zpl"])
def test_offsets_move_the_dots_within_a_twentieth_of_a_millimetre(language):
    def edges(**offsets):
        tickets = tickets_of(settings=COUPON)
        if language == "atb":
            picture = through_atb(
                tickets, atb_profile({"text": "fonts" if offsets else "graphics"}, **offsets)
            )[0].picture()
        else:
            stream = stream_of(tickets, generic("zpl").changed(zpl={"rotation": 0}, **offsets), ".zpl")
            picture = zpl.picture_of(stream)
        dark = ImageChops.invert(picture.convert("L")).point(lambda level: level > 127)
        return [edge * 203.2 / picture.width for edge in dark.getbbox()]

    moved = [new - old for old, new in zip(edges(), edges(**OFFSETS), strict=True)]
    assert moved == pytest.approx([1.5, -0.5, 1.5, -0.5], abs=0.05)


@pytest.mark.parametrize(
    "lines, cause",
    [
        ("", "language is missing"),
        ('language = "escpos"', "atb, zpl, pdf"),
        ('language = "atb"\nofset_x = 1', 'Did you mean "offset_x"'),
        ('language = "atb"\ndpi = 0', "dpi"),
        ('language = "zpl"\nduplex = true', "one side"),
        ('language = "atb"\natb.code_page = "utf-16"', "no code page"),
        ('language = "atb"\natb.code_page = "cp932"', "no code page"),
        ('language = "atb"\natb.code_page = "rot13"', "no code page"),
        ('language = "atb"\natb.separator = "@"', "three different"),
        ('language = "atb"\natb.fonts.bold = "#"', "one capital letter"),
        ('language = "pdf"\nqueue.options = ["-h host"]', "NAME=VALUE"),
    ],
)
def test_a_wrong_profile_names_its_cause(tmp_path, lines, cause):
    (tmp_path / "p.toml").write_text(f"format = 1\n{lines}")
    with pytest.raises(InputError, match=cause):
        load_profile(str(tmp_path / "p.toml"))


def test_a_profile_of_another_language_is_refused():
    with pytest.raises(InputError, match=r"end the file's name with \.zpl"):
        stream_of(specimen("ticket"), generic("zpl"), ".atb")


@given(damaged(FIXTURE.read_bytes()))
def test_a_damaged_profile_raises_only_our_errors(data_folder, data):
    (data_folder / "damaged.toml").write_bytes(data)
    with suppress(InputError):
        assert load_profile(str(data_folder / "damaged.toml")).language == "atb"
