"""Draws the manual's pictures of testing a reader: python scripts/testing_pictures.py"""

import os
import tempfile
from datetime import datetime
from pathlib import Path

import pypdfium2
from PIL import ImageOps
from screenshot import wait

import designer
from designer.barcode.keys import KeyStore
from designer.jobs.presenting.presentation import Presentation
from designer.jobs.presenting.slides import deck_slides
from designer.ui.common.theme import apply_theme
from designer.ui.launch import start_application
from designer.ui.presenting.window import PresentWindow

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
AT = "2027-03-10T12:00+01:00"


def screen(deck: Path) -> None:
    start_application()
    apply_theme("light")
    presentation = Presentation(deck_slides(deck, KeyStore()), clock=lambda: datetime.fromisoformat(AT))
    for _ in range(11):
        presentation.record("accept")
    window = PresentWindow(presentation, phone=True)
    window.resize(1280, 780)
    window.show()
    wait(300)
    window.status.clear()
    window.grab().save(str(IMAGES / "present.png"))
    window.reject()


def report(deck: Path, answers: dict[str, str]) -> None:
    """Of a made-up reader, whose new version checks the key's days and has lost Greek."""
    stamps = dict.fromkeys(("stale-stamp", "replayed-stamp"), "accept")
    before, pdf = deck / "version-4.1.csv", deck / "report.pdf"
    designer.score(deck, answers | stamps | {"key-expired": "accept"}, save=before)
    designer.score(deck, answers | stamps | {"greek": "crash"}, earlier=before, report=pdf)
    page = pypdfium2.PdfDocument(pdf)[0].render(1.3, crop=(0, 190, 0, 0)).to_pil()
    ImageOps.expand(page, 1, "#d1d5db").save(IMAGES / "reader-report.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"RCT2_DESIGNER_HOME": home, "QT_QPA_PLATFORM": "offscreen"}
        design = designer.edit("ticket-reservation", settings={"barcode": "dosipas", "barcode.level2": True})
        cases = designer.deck(design, deck := Path(home, "deck"), at=AT)
        report(deck, {case["id"]: case["expect"].replace("either", "accept") for case in cases})
        screen(deck)


if __name__ == "__main__":
    main()
