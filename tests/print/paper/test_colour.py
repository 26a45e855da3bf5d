"""The brand's colours on paper: findings, plates, one-colour printers, and the SPECIMEN mark on any ground."""

from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image, ImageChops, ImageMath

from designer.models.design.colours import contrast
from designer.models.design.page import PageDesign
from designer.models.edits.edits import set_options
from designer.models.edits.page_edits import with_page
from designer.models.library.issuer_profiles import IssuerProfile, apply_profile, example_names, load_profile
from designer.models.library.templates import load_template, templates
from designer.print.outputs import zpl
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.raster import raster
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Path
from tests.print.making import LARGE, design_of, noise, output_of, printed, reservation, rules, scan, texts
from tests.print.page.test_logos import saved
from tests.print.page.test_vector import letterhead

NAVY = "#0b2a5b"


def covered(design, **frame):
    """With one more frame over the whole of every page."""
    page = design.own_page or PageDesign(size="coupon")
    cover = {"name": "cover", "kind": "box", "width": 220, "height": 300, "repeat": "every"} | frame
    return with_page(design, page.changed(frames=(*page.frames, cover)))


def test_contrast_is_wcags():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#777777", "#ffffff") < 4.5 < contrast("#767676", "#ffffff")


@pytest.mark.parametrize(
    ("colours", "found"),
    [
        ({"colour": "white", "fill": NAVY}, []),
        ({"fill": NAVY}, [("warning", "contrast")]),
        ({"colour": "white"}, [("warning", "contrast")]),
        ({"colour": "gould"}, [("error", "unknown-colour")]),
    ],
)
def test_a_fields_colours_are_checked(colours, found):
    assert rules(printed(design_of({"at": "G2:G20", "text": "NIGHT TRAIN"} | colours))) == found


@pytest.mark.parametrize(
    ("rgb", "cmyk", "agrees"),
    [
        ("#ec008c", [0, 100, 0, 0], True),
        ("#00a651", [100, 0, 100, 0], True),
        ("#231f20", [60, 40, 40, 100], True),
        ("#7a1020", [100, 80, 20, 35], False),
        ("#eeeeee", [0, 0, 0, 90], False),
    ],
)
def test_cmyk_of_another_colour_is_a_finding(rgb, cmyk, agrees):
    design = design_of(brand={"colours": {"own": {"rgb": rgb, "cmyk": cmyk}}})
    assert rules(printed(design)) == ([] if agrees else [("warning", "colour-inks")])


def test_black_text_on_a_navy_picture_is_a_finding():
    shapes = [{"name": "sky", "kind": "logo", "picture": "sky", "at": "C2:L40"}]
    design = design_of(
        {"at": "G15:G25", "text": "NIGHT"}, shapes=shapes, pictures={"sky": saved("PNG", NAVY)}
    )
    [finding] = printed(design).findings
    assert (finding.rule, finding.where) == ("contrast", "f1") and "lighter" in finding.message


@pytest.mark.parametrize("page", ["", "journey"])
def test_colour_in_the_quiet_zone_is_a_finding_and_is_left_out(page):
    result = printed(covered(reservation(options={"page": page} if page else {}), fill=NAVY))
    assert ("warning", "quiet-zone") in rules(result)
    assert scan(raster(result.pages[0], 200)) == [noise(800)]


@pytest.mark.parametrize("accent", [*example_names(), "#ffe600"])
def test_a_profile_restyles_every_template_and_page_legibly(accent):
    profile = IssuerProfile(colours={"accent": accent}) if accent[0] == "#" else load_profile(accent)
    designs = [load_template(each.id) for each in templates() if each.kind == "document"]
    designs += [reservation(options={"page": page}) for page in ("journey", "international", "pocket")]
    for design in designs:
        plain, branded = printed(design), printed(apply_profile(design, profile))
        assert set(rules(branded)) <= set(rules(plain)), design.title
        assert branded.pages[0].items != plain.pages[0].items, design.title


def test_a_press_gets_the_brands_own_inks(tool, tmp_path):
    coupon = printed(apply_profile(reservation(), load_profile("luna-rail")))
    (tmp_path / "shop.pdf").write_bytes(render_file(".pdf", [coupon], OutputOptions(shop=PrintShop())))
    output_of(tool("gs"), "-q", "-sDEVICE=tiffsep", "-r100", "-o", tmp_path / "p.tif", tmp_path / "shop.pdf")
    plates = [Image.open(tmp_path / f"p({name}).tif") for name in ("Cyan", "Magenta", "Yellow", "Black")]
    inks = {
        tuple(round(100 - level / 2.55) for level in dot)
        for _, dot in Image.merge("CMYK", plates).getcolors(10**6)
    }
    assert (100, 80, 20, 35) in inks
    assert Image.open(tmp_path / "p(Luna Gold).tif").getextrema() == (0, 255)


@pytest.mark.parametrize(
    "colours", [{"colour": "white", "fill": NAVY}, {"colour": "#ffe600"}, {"fill": "#f2b632"}]
)
def test_a_one_colour_printer_prints_any_text_black_on_white(colours):
    def dots(**given):
        coupon = printed(design_of({"at": "G2:G20", "text": "NIGHT TRAIN"} | given), specimen=False)
        [label] = zpl.labels([render_file(".zpl", [coupon])])
        picture, page = zpl.picture_of(label), coupon.pages[0]
        picture = picture if picture.width > picture.height else picture.rotate(90, expand=True)
        box, scale = page.grid.box(texts(page, "f1")[0].cells).grown(-0.4), picture.width / page.width
        return picture.convert("L").crop([round(at * scale) for at in (box.x, box.y, box.right, box.bottom)])

    assert dots(**colours).tobytes() == dots().tobytes() and dots().getextrema() == (0, 255)


GROUNDS = {
    **{fill: {"fill": fill} for fill in ("#000000", "#ffffff", "#808080", "#bdbdbd", NAVY)},
    "picture": {"kind": "picture", "picture": "night", "fit": "stretch"},
    "pdf": {"kind": "picture", "picture": "head", "fit": "stretch"},
    "line": {"kind": "line", "weight": 20, "stroke": "black", "y": -105},
}


@pytest.mark.parametrize("ground", GROUNDS)
@pytest.mark.parametrize("page", ["", "journey"])
def test_nothing_hides_the_specimen_mark_on_any_page(page, ground, tool):
    design = load_template("ticket").changed(pictures={"night": saved("PNG", "black"), "head": letterhead()})
    if page:
        design = set_options(design.changed(conditions="Terms of use. " * 1500), {"page": page})
    else:
        design = design.changed(coupons=(design.coupons[0].changed(reverse="Terms"),))
    marked = printed(covered(design, **GROUNDS[ground]), LARGE)
    bare = replace(
        marked, pages=tuple(each.keeping(lambda item: item.layer != "mark") for each in marked.pages)
    )
    assert len(marked.pages) > 1
    for number in (1, len(marked.pages)):
        with_mark, without = (
            Image.open(
                BytesIO(
                    output_of(tool("pdftoppm"), "-gray", "-r", 50, "-f", number, "-l", number, "-", given=pdf)
                )
            )
            for pdf in (render_file(".pdf", [marked]), render_file(".pdf", [bare]))
        )
        seen = sum(ImageChops.difference(with_mark, without).histogram()[12:])
        assert seen > 200 * (50 / 25.4) ** 2  # mm²


@pytest.mark.parametrize("level", [153, 215])
def test_a_picture_made_to_cancel_the_specimen_mark_leaves_its_outline(level):
    def marked(picture):
        picture.save(stream := BytesIO(), "PNG")
        design = load_template("ticket").changed(pictures={"ground": stream.getvalue()})
        frame = {"name": "ground", "kind": "picture", "picture": "ground", "fit": "stretch"}
        page = PageDesign.checked({"frame": [frame | {"x": 0, "y": 0, "width": 210, "height": 297}]})
        return printed(with_page(set_options(design, {"barcode.kind": "none"}), page), None).pages[0]

    def seen(picture, keep=lambda item: True):
        return raster(marked(picture).keeping(keep), 150).convert("L")

    def translucent(item):
        return not isinstance(item, Path)

    # What the mark makes of black and of white gives, dot for dot, the ground that it turns into `level`.
    dark, light = (seen(Image.new("L", (8, 8), each), translucent) for each in (0, 255))
    ground = ImageMath.lambda_eval(
        lambda its: its["convert"]((level - its["dark"]) * 255 / (its["light"] - its["dark"]), "L"),
        dark=dark.convert("F"),
        light=light.convert("F"),
    )

    def stands_out(picture):
        return sum(ImageChops.difference(picture, Image.new("L", picture.size, level)).histogram()[25:])

    assert stands_out(seen(ground)) > 3000 + 5 * stands_out(seen(ground, translucent))


def test_a_logo_leaves_the_specimen_mark_without_an_outline():
    design = apply_profile(load_template("ticket"), load_profile("luna-rail"))
    assert len(printed(design).pages[0].artwork.marks) == 1


def test_a_letterhead_that_is_blank_under_the_specimen_mark_leaves_the_text_there_black():
    design = load_template("ticket").changed(pictures={"paper": saved("PNG", "white")})
    design = set_options(design, {"page": "journey"})
    [page] = printed(with_page(design, design.page.changed(letterhead="paper")), LARGE).pages
    assert len([item for item in page.items if item.layer == "mark"]) == 1
