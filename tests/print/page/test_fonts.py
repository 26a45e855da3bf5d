"""A team's fonts: other people's real files, as Poppler reads them back, and files that must be refused."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path
from string import printable

import pymupdf_fonts
import pytest
from fontTools import subset
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st

import designer
from designer.models.design.brand import Brand, Fonts
from designer.print.outputs.registry import render_file
from designer.print.page import font_files
from designer.print.page.font_rebuilding import rebuilt
from designer.print.page.fonts import Font, font_of
from designer.print.page.lettering import lettering_of
from designer.support import limits
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.conftest import missing
from tests.print.making import output_of, printed, reservation, rules, texts

DEBIAN = {
    "DejaVuSerif": "truetype/dejavu/DejaVuSerif.ttf",
    "Cantarell": "opentype/cantarell/Cantarell-Regular.otf",  # CFF outlines
    "Inter": "truetype/inter-vf/Inter.var.ttf",  # variable in weight and slant
}


def installed(name):
    path = Path("/usr/share/fonts", DEBIAN[name])
    return path.read_bytes() if path.exists() else missing(f"{path} is not installed")


def cut_down(data, letters=printable + "Üü", **os2):
    font, cutter = TTFont(BytesIO(data)), subset.Subsetter(subset.Options(layout_features=[], hinting=False))
    cutter.populate(text=letters)
    cutter.subset(font)
    for name, value in os2.items():
        setattr(font["OS/2"], name, value)
    font.save(stream := BytesIO())
    return stream.getvalue()


def in_font(data, facts=None):
    return reservation(facts).changed(brand=Brand(fonts=Fonts(text=data)))


@pytest.mark.parametrize("name", DEBIAN)
def test_a_font_is_embedded_as_a_subset_and_its_text_can_be_copied(name, tool, tmp_path):
    data, path = installed(name), tmp_path / "ticket.pdf"
    coupon = printed(in_font(data, {"from_name": "Łódź Fabryczna"}))
    assert not [each for each in coupon.findings if each.severity != "note"]
    path.write_bytes(render_file(".pdf", [coupon]))
    listed = [
        line.split() for line in output_of(tool("pdffonts"), path).decode().splitlines() if name in line
    ]
    assert listed and all(row[0][6] == "+" and row[-5:-2] == ["yes"] * 3 for row in listed)
    assert "ŁÓDŹ FABRYCZNA" in output_of(tool("pdftotext"), path, "-").decode()
    assert path.stat().st_size < 60_000


@pytest.mark.parametrize("name", DEBIAN)
def test_the_widths_are_the_fonts_own(name):
    source, font = TTFont(BytesIO(installed(name))), font_of(Brand(fonts=Fonts(text=installed(name))))
    for letter in "iWß7":
        width = source["hmtx"][source.getBestCmap()[ord(letter)]][0] / source["head"].unitsPerEm
        assert font.width(letter) == pytest.approx(width, abs=0.001)


def test_one_variable_font_gives_bold_and_italic():
    brand = Brand(fonts=Fonts(text=cut_down(installed("Inter"))))
    regular, bold, italic = font_of(brand), font_of(brand, bold=True), font_of(brand, italic=True)
    assert bold.width("Hamburg") > 1.03 * regular.width("Hamburg")
    assert italic.is_italic and not italic.slant and not regular.is_italic


def test_text_starts_in_its_cell_and_the_barcode_is_unchanged():
    facts = {"from_name": "W" * 17, "from_code": "8503000", "issued_at": "2027-03-03 09:15"}
    plain, branded = reservation(facts), in_font(installed("DejaVuSerif"), facts)
    assert designer.payloads(plain) == designer.payloads(branded)
    page = printed(branded).pages[0]
    [line] = texts(page, "from")
    [piece], cells = lettering_of(line), page.grid.box(line.cells)
    assert piece.box.x == pytest.approx(cells.x) and piece.box.right <= cells.right + 0.01


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda font: cut_down(font, fsType=0x0002), "forbids embedding,"),
        (lambda font: cut_down(font, fsType=0x0100), "forbids embedding a subset"),
        (lambda font: font[: len(font) // 3], "damaged"),
        (lambda font: b"wOF2" + font[4:], "web font"),
        (lambda font: b"%PDF-1.7", "no TrueType"),
    ],
    ids=range(5),
)
def test_a_font_that_cannot_be_used_is_an_error_with_the_cause(make, cause):
    [finding] = printed(in_font(make(bytes(pymupdf_fonts.myfont("spacemo"))))).findings
    assert (finding.severity, finding.rule, finding.where) == ("error", "font", "fonts.text")
    assert cause in finding.message


def test_a_letter_that_the_font_lacks_is_named_with_its_field():
    coupon = printed(in_font(cut_down(installed("Cantarell")), {"from_name": "Plzeň"}))
    assert rules(coupon) == [("error", "missing-glyph"), ("note", "font-style")]
    assert coupon.findings[0].where == "from" and '"Ň" (U+0147)' in coupon.findings[0].message


def test_fonts_are_held_to_their_limits(monkeypatch):
    with pytest.raises(InputError, match="larger than 6 MB"):
        Fonts.checked({"text": bytes(limits.FONT_BYTES + 1)})
    with pytest.raises(InputError, match="larger than 9 MB"):
        Fonts.checked(dict.fromkeys(("text", "text_bold"), bytes(5 * limits.MB)))
    monkeypatch.setattr(limits, "FONT_SECONDS", 0.01)
    with pytest.raises(InputError, match=r"within 0\.01 seconds"):
        font_files.plain_truetype(installed("DejaVuSerif") + b"not in the cache")
    monkeypatch.setattr(limits, "FONT_LETTERS", 100)
    with pytest.raises(InputError, match="over 100 letters"):
        rebuilt(installed("Cantarell"))


@pytest.mark.parametrize("name", DEBIAN)
def test_a_damaged_font_is_refused_or_prints(name):
    @settings(max_examples=max(settings().max_examples // 2, 50))
    @given(st.one_of(damaged(cut_down(installed(name), "HÜa "))))
    def check(data):
        with suppress(InputError):
            font = Font(rebuilt(data), 0)
            assert font.width("HÜa") >= 0 and font.cap_height and isinstance(font.outline("H"), str)
            assert min(font.reach("HÜa")) >= 0 and font._face.makeSubset([72, 220, 97])

    check()
