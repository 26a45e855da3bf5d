"""Draws the manual's pictures of page designs: python scripts/page_pictures.py"""

import os
import re
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

import designer

DOCS = Path(__file__).resolve().parents[1] / "docs"
_GAP, _GROUND = 16, "#e5e7eb"
_ISSUE = {"issued_at": "2027-03-03 09:15"}
_RECEIPT = {"vat_rate": "10", "vat_id": "ATU00000000", "payment": "card"}
_LEG = (
    "from_name",
    "from_platform",
    "departure",
    "to_name",
    "to_platform",
    "arrival",
    "train_category",
    "train",
)
_LEGS = (
    ("Zürich HB", "8", "2027-03-10 08:40", "Innsbruck Hbf", "3", "2027-03-10 12:11", "EC", "163"),
    ("Innsbruck Hbf", "7", "2027-03-10 13:24", "Venezia Santa Lucia", "4", "2027-03-10 18:25", "EC", "87"),
)
_JOURNEY = {
    f"legs.{number}.{name}": value
    for number, leg in enumerate(_LEGS, 1)
    for name, value in zip(_LEG, leg, strict=True)
} | {"legs.2.coach": "258", "legs.2.seats": "61", "carriers.1": "1185", "carriers.2": "1181"}


def sheets(
    folder: Path, template: str, page: str, profile: str | None, facts: dict[str, str]
) -> list[Image.Image]:
    design = designer.edit(template, _ISSUE | facts, settings={"page": page}, issuer_profile=profile)
    designer.export(design, folder / "ticket.pdf")
    with pypdfium2.PdfDocument(folder / "ticket.pdf") as document:
        return [sheet.render(3).to_pil().reduce(2) for sheet in document]


def save(name: str, pictures: list[Image.Image], across: int) -> None:
    width, height = (length + _GAP for length in pictures[0].size)
    whole = Image.new("RGB", (across * width - _GAP, len(pictures) // across * height - _GAP), _GROUND)
    for number, picture in enumerate(pictures):
        whole.paste(picture, (number % across * width, number // across * height))
    whole = ImageOps.expand(whole, _GAP, _GROUND).quantize(128, Image.Quantize.MAXCOVERAGE)
    whole.save(DOCS / "images" / name, optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["RCT2_DESIGNER_HOME"] = home
        folder = Path(home)
        shipped = [
            *sheets(folder, "ticket-reservation", "journey", "luna-rail", _JOURNEY | _RECEIPT),
            *sheets(folder, "train-bound-ticket", "international", "verda", _RECEIPT),
            *sheets(folder, "flexi-pass", "pocket", "verda", _RECEIPT),
            *sheets(folder, "ticket-reservation", "classic", None, {}),
        ]
        save("pages.png", shipped, 2)
        manual = (DOCS / "reference" / "pages.md").read_text(encoding="utf-8")
        for name, text in re.findall(r"^```toml (\S+)\n(.*?)^```", manual, re.DOTALL | re.MULTILINE):
            (folder / name).write_text(text, encoding="utf-8")
        coupon = sheets(folder, "ticket-reservation", str(folder / "sides.toml"), "luna-rail", {})
        save("coupon-frames.png", coupon, 1)


if __name__ == "__main__":
    main()
