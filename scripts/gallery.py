"""Draws the branded examples and every document into docs/gallery/, and writes docs/gallery.md around them."""

import sys
import tempfile
from datetime import datetime
from pathlib import Path

from PIL import Image, ImageOps

from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext, issue
from designer.models.library.examples import examples, load_example, recipes
from designer.models.library.templates import Template, load_template, templates
from designer.print.outputs.raster import raster

_ISSUED = datetime.fromisoformat("2027-03-03T09:15+01:00")
_WIDTH, _HEIGHT = 960, 1100
_COLOURS, _BRAND_COLOURS = 16, 128  # enough for smooth text, at a third of the size
_HEAD = """# Gallery

First come branded tickets of two made-up railways, each with the arguments for `export` that make it. Then comes each
[document](reference/documents.md) as its template exports it, on the paper `compact`.
`python scripts/gallery.py` draws this page again.
"""


def draw(docs: Path) -> None:
    folder = docs / "gallery"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as keys:
        context = IssuingContext(KeyStore(Path(keys)), _ISSUED)
        listed = [*examples(), *(each for each in templates() if each.kind == "document")]
        sections = [_section(each, context, folder) for each in listed]
    (docs / "gallery.md").write_text("\n".join([_HEAD, *sections]), encoding="utf-8")


def _section(template: Template, context: IssuingContext, folder: Path) -> str:
    is_example = template.kind == "example"
    design = load_example(template.id) if is_example else load_template(template.id)
    picture = raster(issue(design, context)[0].printed.pages[0])
    picture.thumbnail((_WIDTH, _HEIGHT))
    if is_example:
        picture = ImageOps.expand(picture.convert("RGB"), 1, "#c8ccd4")
        picture = picture.quantize(_BRAND_COLOURS, Image.Quantize.FASTOCTREE)
        recipe = recipes()[template.id]
        page = f" --page {recipe['page']}" if "page" in recipe else ""
        about = f"`{recipe['template']} --issuer-profile {recipe['profile']}{page}`"
    else:
        picture = picture.quantize(_COLOURS)
        clause = f"UIC 918-2 {template.clause}" if template.clause[:1].isdigit() else template.clause
        about = ", ".join(filter(None, (f"`{template.id}`", clause)))
    picture.save(folder / f"{template.id}.png", optimize=True)
    return f"## {template.title}\n\n{about}\n\n![{template.title}](gallery/{template.id}.png)\n"


if __name__ == "__main__":
    draw(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "docs")
