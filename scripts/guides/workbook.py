"""docs/guides/workbook.md"""

import re
from pathlib import Path

from guides.tour import IMAGES, Tour


def follow(tour: Tour) -> None:
    guide = (IMAGES.parent / "workbook.md").read_text(encoding="utf-8")
    (rows,) = re.findall(r"^```csv cases.csv\n(.*?)^```", guide, re.DOTALL | re.MULTILINE)
    (table := Path("cases.csv")).write_text(rows, encoding="utf-8")
    tour.start_from("Luna coupon")
    panel = tour.panel("table")
    tour.name_file(lambda: tour.press("Open a table…"), table)
    tour.press("Check all")
    tour.until(lambda: any("checked" in each for each in tour.said))
    panel.view.setCurrentIndex(panel.rows.index(2, 4))
    tour.picture("rows", tour.window)

    table.write_text(rows.replace("cheap", "49,00"), encoding="utf-8")
    tour.choose(panel.more.menu(), "Read again")
    tour.until(lambda: not panel.rows.bad_rows)
    export = tour.dialog("File > Export…")
    export.tick("A file for each ticket")
    export.fill("Names", "{Case}-{last_name}")
    export.choose("Manifest", "CSV")
    tour.picture("export", export.dialog, export["Names"], export["Manifest"])
    export.save_as("Export…", Path.cwd())
    tour.until(Path("TC-2-Nowak.pdf").exists)
