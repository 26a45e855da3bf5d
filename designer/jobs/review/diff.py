"""Compares two designs, two tickets, or a design and a ticket."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from designer.barcode import formats
from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext, seal
from designer.jobs.runs.run import open_source
from designer.jobs.testing.inspect import inspect
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.library.design_files import SUFFIX
from designer.models.library.run_changes import Changes
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import OUTPUTS, render_file
from designer.qa.compare.differences import Difference, Side, compare
from designer.qa.compare.pages import comparison_pages
from designer.support.errors import InputError
from designer.support.storage import write_bytes

PICTURES = (".png", ".svg", ".pdf")
_DPI = 150
_NO_CHANGES = Changes()


@dataclass(frozen=True, slots=True)
class Compared:
    a: Side
    b: Side
    differences: list[Difference]

    def as_json(self) -> dict[str, object]:
        return {
            "a": self.a.name,
            "b": self.b.name,
            "differences": [each.as_json() for each in self.differences],
        }

    def write_picture(self, path: Path) -> None:
        suffix = path.suffix.lower()
        if suffix not in PICTURES:
            raise InputError(
                f'Can\'t tell from "{path.name}" what to draw: end the name with {", ".join(PICTURES)}.'
            )
        if any(
            path.is_file() and Path(side.name).is_file() and path.samefile(side.name)
            for side in (self.a, self.b)
        ):
            raise InputError(
                f"{path} is one of the two that are compared, and would be lost. Choose another name."
            )
        pages = comparison_pages(self.a, self.b, self.differences, paged=OUTPUTS[suffix].paged)
        write_bytes(path, render_file(suffix, [pages], OutputOptions(_DPI)))


def diff(
    a: Design | Path | str, b: Design | Path | str, keys: Iterable[Path] = (), changes: Changes = _NO_CHANGES
) -> Compared:
    """Each is a design, a `.rct2` file, a template's id, or a file that `inspect` reads. `changes` apply to designs.

    Designs are issued at the same instant, so that the time of issue is no difference.
    """
    context, keys = IssuingContext(), list(keys)
    sides = [_side(source, name, context, keys, changes) for source, name in ((a, "before"), (b, "after"))]
    return Compared(sides[0], sides[1], compare(*sides))


def _side(
    source: Design | Path | str, name: str, context: IssuingContext, keys: list[Path], changes: Changes
) -> Side:
    if not isinstance(source, Design):
        name, suffix = str(source), Path(source).suffix.lower()
        if suffix != SUFFIX and (suffix or name == "-" or Path(source).is_file()):
            barcodes = inspect(source, KeyStore().ring(keys)).barcodes
            return Side(name, [each.reading for each in barcodes])
        source = open_source(source)
    design = changes.apply(source).design
    # A reviewer seldom has the team's key, and the records are the same under a test key.
    sealed = set_options(design, {"barcode.key": ""})
    faces = compose(design, context.now)
    written = [seal(sealed, face, context) for face in faces]
    readings = [
        formats.read_back(each, face.facts.issued_at.date()) if each.payload else None
        for face, each in zip(faces, written, strict=True)
    ]
    return Side(name, readings, design, faces)
