"""Draws the manual's picture of a verification report: python scripts/verify_picture.py"""

import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import designer  # noqa: E402
from tests.qa.verifying.supplier import delivery  # noqa: E402


def main() -> None:
    """The first two pages, for the tests' made-up supplier."""
    with tempfile.TemporaryDirectory() as home, chdir(home):
        os.environ["RCT2_DESIGNER_HOME"] = home
        delivery(Path("delivery"))
        designer.verify("delivery", report="report.pdf")
        report = pypdfium2.PdfDocument(Path("report.pdf").read_bytes())
    pages = [ImageOps.expand(report[index].render(1.25).to_pil(), 1, "#d1d5db") for index in (0, 1)]
    both = Image.new("RGB", (2 * pages[0].width + 12, pages[0].height), "white")
    for index, page in enumerate(pages):
        both.paste(page, (index * (page.width + 12), 0))
    both.save(ROOT / "docs" / "images" / "verify-report.png", optimize=True)


if __name__ == "__main__":
    main()
