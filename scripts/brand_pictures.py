"""Draws the manual's pictures of the brand and of an update: python scripts/brand_pictures.py"""

import os
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image
from screenshot import wait

from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.design.design import Design
from designer.models.edits.customise import set_word
from designer.models.edits.edits import set_facts
from designer.models.library.design_files import write_design
from designer.models.library.issuer_profiles import apply_profile, example_names, load_profile, save_profile
from designer.models.library.templates import load_template
from designer.print.outputs import zpl
from designer.print.outputs.registry import render_file
from designer.ui.family.update import UpdateDialog
from designer.ui.frame.window import open_window
from designer.ui.launch import start_application

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
COUPON, GAP = (800, 325), 16  # dots
FAMILY = ("ticket-reservation", "reservation", "ticket", "ticket-return", "supplement-1", "upgrade")


def branded(template: str, profile: str) -> Design:
    design = set_facts(load_template(template), {"issued_at": "2027-03-03T09:15+01:00"}).design
    return apply_profile(design, load_profile(profile))


def draw_brand() -> None:
    across, down = (side + GAP for side in COUPON)
    sheet = Image.new("RGB", (2 * across + GAP, 2 * down + GAP), "#e9ebef")
    for row, name in enumerate(example_names()):
        coupon = Run(branded("ticket-reservation", name), IssuingContext()).issue(0).tickets[0].printed
        [label] = zpl.labels([render_file(".zpl", [coupon])])
        for column, picture in enumerate(
            (Image.open(BytesIO(render_file(".png", [coupon]))), zpl.picture_of(label))
        ):
            upright = picture if picture.width > picture.height else picture.rotate(90, expand=True)
            small = upright.convert("RGB").resize(COUPON, Image.Resampling.LANCZOS)
            sheet.paste(small, (GAP + column * across, GAP + row * down))
    sheet.quantize(256, Image.Quantize.MAXCOVERAGE).save(IMAGES / "brand.png", optimize=True)


def draw_update(folder: Path) -> None:
    save_profile(luna := load_profile("luna-rail"), "luna")
    for name in FAMILY:
        design = branded(name, "luna")
        write_design(
            set_word(design, "en", "from", ("START",)) if name == FAMILY[0] else design,
            folder / f"{name}.rct2",
        )
    changes = {"wording": {"en": {"from": "DEPARTS"}}, "fields": [{"name": "logo", "at": "A4:B14"}]}
    save_profile(luna.changed(colours=luna.colours | {"accent": "#7a1f5c"}, **changes), "luna")
    start_application()
    window = open_window(folder / f"{FAMILY[0]}.rct2")
    dialog = UpdateDialog(window.document, window)
    dialog.open()
    while not dialog.settled:
        wait(100)
    wait(300)
    dialog.grab().save(str(IMAGES / "update.png"))
    dialog.reject()
    window.leave()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"RCT2_DESIGNER_HOME": home, "QT_QPA_PLATFORM": "offscreen"}
        draw_brand()
        draw_update(Path(home))
