"""Draws every shipped document into docs/gallery/, and writes docs/gallery.md around the pictures."""

import sys
import tempfile
from datetime import datetime
from pathlib import Path

from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext, issue
from designer.models.library.templates import Template, load_template, templates
from designer.print.outputs.raster import raster

_ISSUED = datetime.fromisoformat("2027-03-03T09:15+01:00")
_WIDTH = 960
_COLOURS = 16  # enough for smooth text, at a third of the size
_HEAD = """# Gallery

Each [document](documents.md) as its template exports it, on the paper `compact`.
`python scripts/gallery.py` draws this page again.
"""


def draw(docs: Path) -> None:
    folder = docs / "gallery"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as keys:
        context = IssuingContext(KeyStore(Path(keys)), _ISSUED)
        sections = [_section(each, context, folder) for each in templates() if each.kind == "document"]
    (docs / "gallery.md").write_text("\n".join([_HEAD, *sections]), encoding="utf-8")


def _section(template: Template, context: IssuingContext, folder: Path) -> str:
    page = issue(load_template(template.id), context)[0].printed.pages[0]
    picture = raster(page)
    picture.thumbnail((_WIDTH, _WIDTH))
    picture.quantize(_COLOURS).save(folder / f"{template.id}.png", optimize=True)
    clause = f"UIC 918-2 {template.clause}" if template.clause[:1].isdigit() else template.clause
    about = ", ".join(filter(None, (f"`{template.id}`", clause)))
    return f"## {template.title}\n\n{about}\n\n![{template.title}](gallery/{template.id}.png)\n"


if __name__ == "__main__":
    draw(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "docs")
