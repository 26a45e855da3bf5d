"""docs/guides/supplier.md"""

from pathlib import Path

from guides.tour import Tour
from tests.qa.verifying.supplier import delivery


def follow(tour: Tour) -> None:
    delivery(Path("delivery"))
    verify = tour.dialog("Test > Verify printed tickets")
    verify.fill("Folder", "delivery")
    verify.press("Verify")
    tour.picture("report", verify.dialog, verify["Folder"], verify["Against"], verify["Key folder"])
    verify["Views"].setCurrentIndex(1)
    tour.picture("list", verify.dialog)
