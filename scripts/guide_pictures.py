"""Follows the manual's guides in the editor, and draws their pictures: python scripts/guide_pictures.py [GUIDE...]"""

import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from guides import brand, first_ticket, print_room, reader, supplier, workbook
from guides.tour import Tour
from PySide6.QtGui import QFont

from designer.ui.launch import start_application

GUIDES = {
    "first-ticket": first_ticket,
    "brand": brand,
    "workbook": workbook,
    "supplier": supplier,
    "reader": reader,
    "print-room": print_room,
}


def main(names: list[str]) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    start_application().setFont(QFont("Inter", 9))  # where it is installed; it is as narrow as Windows' font
    for name in names:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            os.environ["RCT2_DESIGNER_HOME"] = str(Path(folder, "data"))
            tour = Tour(name)
            try:
                GUIDES[name].follow(tour)
            finally:
                tour.leave()


if __name__ == "__main__":
    main(sys.argv[1:] or list(GUIDES))
