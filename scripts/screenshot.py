"""Takes the pictures of the editor: python scripts/screenshot.py [FOLDER]"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from designer.models.edits.edits import set_facts
from designer.models.library.examples import load_example
from designer.ui.frame.window import Window, open_window
from designer.ui.launch import start_application

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
_COLOURS = 96


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def grab(widget: QWidget) -> Image.Image:
    shot = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    return Image.frombytes("RGBX", shot.size().toTuple(), bytes(shot.constBits())).convert("RGB")


def save(picture: Image.Image, path: Path) -> None:
    """With few colours, at a third of the size."""
    few = picture.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    few.save(path, optimize=True)


def take(path: Path, example: str, pose: Callable[[Window], None]) -> None:
    window = open_window()
    window.files.open_unsaved(
        set_facts(load_example(example), {"issued_at": "2027-03-03T09:15+01:00"}).design
    )
    window.showNormal()
    window.resize(1500, 900)
    wait(500)
    pose(window)
    while not window.document.settled:
        wait(100)
    wait(3000)  # for the page designs' cards
    save(grab(window), path)
    window.leave()


def on_page(window: Window) -> None:
    window.workspace.show_panel("page")
    window.document.select_frames(["itinerary"])


def on_coupon(window: Window) -> None:
    window.workspace.show_panel("facts")
    window.workspace.show_panel("records")
    window.document.select(["from"])


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"RCT2_DESIGNER_HOME": home, "QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "1.5"}
        start_application()
        take(folder / "editor-page.png", "verda-journey", on_page)
        take(folder / "editor.png", "luna-coupon", on_coupon)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else IMAGES)
