"""Takes the README's picture of the editor: python scripts/screenshot.py [FILE]"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from designer.models.edits.edits import set_facts
from designer.models.library.templates import load_template
from designer.ui.frame.window import open_window
from designer.ui.launch import start_application

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "editor.png"


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def main(path: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"RCT2_DESIGNER_HOME": home, "QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "1.5"}
        start_application()
        window = open_window()
        design = set_facts(
            load_template("ticket-reservation"), {"issued_at": "2027-03-03T09:15+01:00"}
        ).design
        window.files.open_unsaved(design)
        window.showNormal()
        window.resize(1500, 840)
        wait(500)
        window.workspace.show_panel("records")
        window.document.select(["from"])
        while not window.document.settled:
            wait(100)
        wait(500)
        path.parent.mkdir(parents=True, exist_ok=True)
        if not window.grab().save(str(path)):
            sys.exit(f"Can't write {path}.")
        window.leave()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else PICTURE)
