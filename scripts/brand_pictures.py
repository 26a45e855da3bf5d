"""Draws the manual's picture of the brand: python scripts/brand_pictures.py"""

import os
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image

from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.design.design import Design
from designer.models.edits.edits import set_facts
from designer.models.library.issuer_profiles import apply_profile, example_names, load_profile
from designer.models.library.templates import load_template
from designer.print.outputs import zpl
from designer.print.outputs.registry import render_file

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
COUPON, GAP = (800, 325), 16  # dots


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["RCT2_DESIGNER_HOME"] = home
        draw_brand()
