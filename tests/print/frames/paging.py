"""Designs with frames of a test's own, and what their pages say."""

from designer.models.design.page import PageDesign
from designer.models.edits.page_edits import with_page
from tests.print.making import lettering, printed, reservation

STATIONS = ("Amsterdam C.", "Köln Hbf", "Mannheim Hbf", "Basel SBB", "Lugano", "Roma Termini", "Salerno")
SIX_LEGS = {
    f"legs.{leg}.{name}": value
    for leg in range(1, 7)
    for name, value in {
        "from_name": STATIONS[leg - 1],
        "to_name": STATIONS[leg],
        "departure": f"2027-03-10 {3 + 3 * leg:02}:10",
        "arrival": f"2027-03-10 {5 + 3 * leg:02}:45",
        "train": str(700 + leg),
        "from_platform": f"{leg}a",
        "to_platform": f"{leg}b",
    }.items()
}


def paged(*frames, facts=None, **page):
    """Without a barcode. A frame is named f1, f2 and so on, unless it has a name."""
    named = [{"name": f"f{n}", "x": 20, "y": 20, "width": 100} | frame for n, frame in enumerate(frames, 1)]
    return with_page(
        reservation(facts, {"barcode.kind": "none"}), PageDesign.checked(page | {"frame": named})
    )


def laid_out(*frames, **more):
    return printed(paged(*frames, **more), None)


def lines(page, frame=None):
    """The texts on each baseline, joined."""
    rows = {}
    for item in lettering(page, frame):
        rows[round(item.y, 2)] = rows.get(round(item.y, 2), "") + item.text
    return list(rows.values())


def area(page, frame):
    return next(each.box for each in page.frames if each.name == frame)


def faults(result):
    return [(finding.rule, finding.where) for finding in result.findings if finding.severity != "note"]


def numbered_words(count):
    return " ".join(f"w{number}" for number in range(count))
