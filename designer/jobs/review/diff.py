"""Compares two designs, two tickets, or a design and a ticket."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from designer.barcode import formats
from designer.barcode.keys import KeyRing, KeyStore
from designer.issuing import IssuingContext, issue, seal
from designer.jobs.runs.run import open_source
from designer.jobs.testing.inspect import Scanned, inspect, scan_file
from designer.jobs.testing.verify import read_ink
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.library.design_files import SUFFIX
from designer.models.library.run_changes import Changes
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import OUTPUTS, render_file
from designer.qa.compare.differences import Difference, Side, compare
from designer.qa.compare.ink import shown_on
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

    @property
    def caveat(self) -> str:
        """What "no differences" leaves open."""
        sides = (self.a, self.b)
        is_compared = all(each.design for each in sides) or all(
            each.inks and all(each.inks) for each in sides
        )
        return "" if is_compared else "The ink was not compared: that takes text to read on both sides."

    def as_json(self) -> dict[str, object]:
        return {
            "a": self.a.name,
            "b": self.b.name,
            "differences": [each.as_json() for each in self.differences],
        } | ({"ink": "unread"} if self.caveat else {})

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
    context, ring = IssuingContext(), KeyStore().ring(keys)
    opened = [_opened(source) for source in (a, b)]
    names = [
        name if isinstance(source, Design) else str(source) for source, name in ((a, "before"), (b, "after"))
    ]
    sides = [_side(each, name, context, ring, changes) for each, name in zip(opened, names, strict=True)]
    files = [each for each in opened if isinstance(each, Scanned)]
    if files and all(each.ink for each in files):
        design = sides[0].design or sides[1].design
        sides = [
            _with_ink(side, each, design, context, ring) for side, each in zip(sides, opened, strict=True)
        ]
    return Compared(sides[0], sides[1], compare(*sides))


def _opened(source: Design | Path | str) -> Design | Scanned:
    if isinstance(source, Design):
        return source
    suffix = Path(source).suffix.lower()
    is_ticket = suffix != SUFFIX and (suffix or str(source) == "-" or Path(source).is_file())
    return scan_file(source) if is_ticket else open_source(source)


def _with_ink(
    side: Side, source: Design | Scanned, design: Design | None, context: IssuingContext, ring: KeyRing
) -> Side:
    """A design is printed, so that both sides get the same reading."""
    if isinstance(source, Scanned):
        data, name = source.ink, source.name
    else:
        assert side.design
        tickets = issue(set_options(side.design, {"barcode.key": ""}), context)
        data, name = render_file(".pdf", [each.printed for each in tickets], OutputOptions()), "The design"
    return replace(side, inks=[shown_on(each) for each in read_ink(data, name, ring, design)])


def _side(
    source: Design | Scanned, name: str, context: IssuingContext, ring: KeyRing, changes: Changes
) -> Side:
    if isinstance(source, Scanned):
        return Side(name, [each.reading for each in inspect(source, ring).barcodes])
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
