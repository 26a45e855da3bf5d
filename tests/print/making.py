"""Pages and symbols for the tests, and other people's readers for them."""

import random
import subprocess
from datetime import UTC, datetime
from io import BytesIO

import zxingcpp
from PIL import Image, ImageOps

from designer.models.design.design import Design
from designer.models.edits.edits import set_facts, set_options
from designer.models.face.compose import compose
from designer.models.library.templates import load_template
from designer.print.outputs.raster import symbol_picture
from designer.print.page.display_list import Lettering, Text
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import make_symbol

NOW = datetime(2027, 3, 3, 9, 15, tzinfo=UTC)


def noise(length, seed=0):
    return random.Random(seed).randbytes(length)


LARGE = make_symbol(noise(800), "aztec", "tlb+fcb")
SSB = make_symbol(noise(114), "aztec", "ssb")


def reservation(facts=None, options=None):
    return set_options(set_facts(load_template("ticket-reservation"), facts or {}).design, options or {})


def design_of(*fields, shapes=(), reverse="", **more):
    named = [{"name": f"f{index}"} | field for index, field in enumerate(fields, 1)]
    return Design.checked(
        {"coupon": [{"reverse": reverse, "layout": {"field": named, "shape": shapes}}]} | more
    )


def printed(design=None, symbol=LARGE, specimen=True, **paper):
    design = design or reservation()
    return lay_out(compose(design, NOW)[0], symbol, design.paper.changed(**paper), specimen)


def texts(page, field=None):
    return [item for item in page.items if isinstance(item, Text) and field in (None, item.field)]


def rules(result):
    return [(finding.severity, finding.rule) for finding in result.findings]


def scan(picture):
    picture = Image.open(BytesIO(picture)) if isinstance(picture, bytes) else picture
    # Asked for every kind, zxing now and then sees a linear barcode in a row of modules.
    kinds = (zxingcpp.BarcodeFormat.AztecCode, zxingcpp.BarcodeFormat.PDF417, zxingcpp.BarcodeFormat.QRCode)
    return [code.bytes for code in zxingcpp.read_barcodes(picture.convert("L"), kinds)]


def decode(symbol, **options):
    picture = ImageOps.expand(symbol_picture(symbol, 2).convert("L"), 10, 255)
    return zxingcpp.read_barcode(picture, **options)


def output_of(*command, given=None):
    return subprocess.run(
        [str(part) for part in command], input=given, capture_output=True, check=True
    ).stdout


def ink_box(picture, below=128):
    return picture.convert("L").point(lambda level: 255 * (level < below)).getbbox()


def lettering(page, frame=None):
    return [item for item in page.items if isinstance(item, Lettering) and frame in (None, item.frame)]
