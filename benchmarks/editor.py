"""The editor's speed on the fullest template and the fullest page: typing, dragging, launch and the station search.

    python benchmarks/editor.py [--stations FILE]

It uses the display if there is one, and else Qt's offscreen platform. It exits with 1 if a target is missed.
"""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from designer.jobs.stations import import_stations
from designer.models.design.design import Design
from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.facts.moments import current_minute
from designer.models.facts.stations import search_stations
from designer.models.library.design_files import write_design
from designer.models.library.examples import load_example
from designer.models.library.templates import load_template, templates
from designer.ui.canvas.scene import Scene
from designer.ui.frame.window import Window, open_window
from designer.ui.launch import start_application

SHARED = Path(os.environ.get("RCT2_SHARED", Path(__file__).resolve().parents[2] / "shared"))
FRAME_MS, SYMBOL_MS, LAUNCH_RATIO = 16, 100, 4
ROUNDS, LAUNCHES = 100, 7
EMPTY_WINDOW = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
class Empty(QMainWindow):
    def paintEvent(self, event):
        os._exit(0)
application = QApplication([])
window = Empty()
window.show()
application.exec()
"""
# The real command, which ends as soon as the canvas has painted the ticket.
EDITOR = """
import os, sys
from designer.cli.app import run
from designer.ui import launch
start = launch.start_application
def start_and_watch():
    application = start()
    from designer.ui.canvas.scene import Scene
    paint = Scene.paintEvent
    def paint_and_leave(canvas, event):
        paint(canvas, event)
        if canvas.sheet.barcode or sys.argv[2] == "face":
            os._exit(0)
    Scene.paintEvent = paint_and_leave
    return application
launch.start_application = start_and_watch
sys.exit(run(sys.argv[1:2]))
"""


class Taken(NamedTuple):
    """Milliseconds for each input. `work` is the UI thread's own, which other programs don't lengthen."""

    face: list[float]
    work: list[float]
    symbol: list[float]


class Stopwatch:
    """Times from an input to the end of the paint that shows it, and to the paint with its signed symbol."""

    def __init__(self, canvas: Scene) -> None:
        self.document, self.loop = canvas.document, QEventLoop()
        self.paints: list[tuple[float, float]] = []
        canvas.painted.connect(self.note)
        self.rest(2000)
        while not self.document.settled:
            self.rest(200)

    def note(self) -> None:
        self.paints.append((time.perf_counter(), time.thread_time()))
        if self.document.settled:
            self.loop.quit()

    def measure(self, act: Callable[[int], None]) -> Taken:
        taken = Taken([], [], [])
        for number in range(ROUNDS):
            self.rest(40)
            before, self.paints = self.document.design, []
            start, worked = time.perf_counter(), time.thread_time()
            act(number)
            assert self.document.design != before, "the input changed nothing"
            self.loop.exec()
            taken.face.append(1000 * (self.paints[0][0] - start))
            taken.work.append(1000 * (self.paints[0][1] - worked))
            taken.symbol.append(1000 * (self.paints[-1][0] - start))
        return taken

    def rest(self, milliseconds: int) -> None:
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()


def fullest() -> str:
    def texts(name: str) -> int:
        return len(compose(load_template(name), current_minute())[0].texts)

    return max((each.id for each in templates() if each.kind == "document"), key=texts)


def fullest_page() -> Design:
    """The page with the grid and every table, for six legs, five travellers and 1,200 words of terms."""
    stations = ("München Hbf", "Salzburg Hbf", "Villach Hbf", "Udine", "Bologna Centrale", "Firenze", "Roma")
    facts = {
        f"travellers.{n}.{part}": f"Name {n}" for n in range(2, 6) for part in ("first_name", "last_name")
    }
    facts |= {"adults": "5", "carriers.1": "1080"}
    for leg, (start, end) in enumerate(pairwise(stations), 1):
        own = {"from_name": start, "to_name": end, "train": f"{leg}07", "coach": "12", "seats": "41 45"}
        own |= {"departure": f"today+7 {10 + leg}:10", "arrival": f"today+7 {10 + leg}:55"}
        facts |= {f"legs.{leg}.{name}": value for name, value in own.items()}
    clause = "a ticket is **refunded** in full until the day before travel, and by half on that very day."
    terms = "\n".join(
        f"## Part {n}\n" + " ".join(f"In case {n}.{m} {clause}" for m in range(3)) for n in range(19)
    )
    return set_facts(load_example("luna-international"), facts).design.changed(conditions=terms)


def opened(path: Path) -> Window:
    window = open_window(path)
    window.showNormal()
    window.resize(1680, 1020)
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    return window


def key(number: int) -> None:
    """Each text is new, so that no cache has seen it."""
    box = QApplication.focusWidget()
    if number % 5 == 0:
        box.selectAll()
    QTest.keyClick(box, chr(ord("a") + (number // 5 + number % 5) % 26))


def focus_fact(window: Window, fact: str) -> None:
    boxes = window.workspace.show_panel("facts").findChildren(QLineEdit)
    next(box for box in boxes if box.text() == window.document.fact_text(fact)).setFocus()


def on_coupon(path: Path) -> dict[str, Taken]:
    window = opened(path)
    document, canvas = window.document, window.workspace.canvas
    watch = Stopwatch(canvas)
    place = next(place for place in canvas.sheet.places if place.facts == ("issuer_name",))
    document.select([place.element.name])
    canvas.type_in()
    times = {"key on the canvas": watch.measure(key)}
    canvas.end_input()
    focus_fact(window, "issuer_name")
    times["key in the form"] = watch.measure(key)
    start, grid = canvas.pixels(canvas.sheet.grid.box(place.at)).center(), canvas.sheet.grid

    def move(number: int) -> None:
        way = QPointF((1 + number % 50) * grid.pitch, (1 + number // 50) * grid.row_height) * canvas.scale
        QTest.mouseMove(canvas.viewport(), (start + way).toPoint())

    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=start.toPoint())
    times["drag by a cell"] = watch.measure(move)
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton)
    print(f"Qt platform {QApplication.platformName()}, canvas {canvas.width()} x {canvas.height()}")
    window.leave()
    return times


def on_page(path: Path) -> dict[str, Taken]:
    window = opened(path)
    document, canvas = window.document, window.workspace.canvas
    watch = Stopwatch(canvas)
    focus_fact(window, "to_name")
    times = {"page: key in the form": watch.measure(key)}
    canvas.setFocus()
    document.set_highlight("")
    document.select_frames(["conditions"])
    canvas.type_in()
    editor = canvas.frames.editor
    for move in (QTextCursor.MoveOperation.Start, QTextCursor.MoveOperation.NextBlock):
        editor.moveCursor(move)  # so that all the terms after it flow anew

    def write(number: int) -> None:
        QTest.keyClick(editor, " " if number % 6 == 5 else chr(ord("a") + number * number % 26))

    times["page: key in the terms"] = watch.measure(write)
    canvas.end_input()
    document.select_frames(["symbol"])
    canvas.setFocus()
    times["page: move a frame"] = watch.measure(lambda _: QTest.keyClick(canvas, Qt.Key.Key_Up))
    print(
        f"The page: {canvas.sheet.printed_pages} sheets, {len(document.design.conditions.split())} words of terms"
    )
    window.leave()
    return times


def station_search(path: Path) -> dict[str, list[float]]:
    count, times = import_stations(path).count, []
    search_stations("load")
    for name in ("zurich hb", "Münch", "lodz", "paris gare de", "st p", "xq", "8503", "a"):
        for end in range(1, len(name) + 1):
            start = time.perf_counter()
            search_stations(name[:end])
            times.append(1000 * (time.perf_counter() - start))
    return {f"search in {count} stations": times}


def launches(path: Path) -> list[float]:
    """Seconds to an empty window, to the drawn ticket, and to its signed symbol. They take turns."""
    runs = ([EMPTY_WINDOW], [EDITOR, str(path), "face"], [EDITOR, str(path), "symbol"])
    times: list[list[float]] = [[] for _ in runs]
    # Both sides get compiled modules, as an installation has. The first round makes them.
    settings = os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(path.with_name("compiled")),
    }
    for _ in range(1 + LAUNCHES):
        for arguments, taken in zip(runs, times, strict=True):
            start = time.perf_counter()
            subprocess.run([sys.executable, "-c", *arguments], env=settings, check=True, capture_output=True)
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=Path, default=SHARED / "data" / "stations.csv")
    stations = parser.parse_args().stations
    if not stations.is_file():
        parser.error(f"there is no station list {stations}: name one with --stations")
    if sys.platform == "linux" and not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RCT2_DESIGNER_HOME"] = folder
        name, path = fullest(), Path(folder, "ticket.rct2")
        write_design(load_template(name), path)
        print(f"{name} on {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
        write_design(fullest_page(), page := path.with_name("page.rct2"))
        start_application()
        times = []
        for title, (wall, work, signed) in (on_coupon(path) | on_page(page)).items():
            times += [(title, wall), ("  the UI thread's work", work), ("  its signed symbol", signed)]
        times += station_search(stations).items()
        empty, face, symbol = launches(path)
    met = []
    print(f"\n{'':28}{'median':>8}{'95 %':>8}{'target':>8}")
    for title, taken in times:
        high, target = statistics.quantiles(taken, n=20)[-1], SYMBOL_MS if "symbol" in title else FRAME_MS
        met.append(high <= target)
        print(
            f"{title:28}{statistics.median(taken):8.1f}{high:8.1f}{target:8} ms{'' if met[-1] else '  MISSED'}"
        )
    met.append(face / empty <= LAUNCH_RATIO)
    print(f"\nempty PySide6 window      {empty:6.2f} s")
    verdict = "" if met[-1] else "  MISSED"
    print(f"launch to a drawn ticket  {face:6.2f} s, {face / empty:.1f} x, target {LAUNCH_RATIO}{verdict}")
    print(f"  with its signed symbol  {symbol:6.2f} s, {symbol / empty:.1f} x")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
