"""The frames that hold no text: boxes, lines, pictures and QR codes."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from designer.print.frames.filling import fill, fill_link, own_text
from designer.print.frames.looks import Look
from designer.print.frames.values import PageValues
from designer.print.page.display_list import BLACK, WHITE, Box, Item, Line, Path, Rect, Step
from designer.print.page.paths import fitted
from designer.print.page.pictures import picture_items
from designer.support import limits
from designer.support.errors import suggest
from designer.support.findings import Finding, error, warning

_DASH = 1.5
_QUIET_ZONE = 4  # modules, as ISO/IEC 18004 asks
_LEAST_MODULE = 0.33  # mm, below which a phone's camera has trouble


def ground(look: Look, box: Box) -> list[Item]:
    """A box or a line, or the box behind a frame of another kind."""
    frame = look.frame
    if frame.kind == "line":
        (x, y), is_level = box.centre, box.width >= box.height
        ends = (box.x, y, box.right, y) if is_level else (x, box.y, x, box.bottom)
        return [Line(*ends, look.stroke or look.fill, frame.weight, _DASH if frame.dashed else 0, "data")]
    if look.stroke or look.fill:
        return [Rect(box, look.stroke, look.fill, frame.weight, frame.radius, "data")]
    return []


def picture(look: Look, room: Box, values: PageValues, findings: list[Finding]) -> tuple[Item, ...]:
    frame, files = look.frame, values.face.pictures
    if frame.picture not in files:
        findings.append(missing_picture(frame.picture, list(files), frame.name))
        return ()
    left, top, right, bottom = frame.crop
    description = fill(frame.description, values, plain=True)
    placed = picture_items(
        files[frame.picture],
        room,
        frame.fit,
        Box(left, top, 1 - left - right, 1 - top - bottom),
        align=frame.align,
        layer="data",
        where=frame.name,
        description=description.text,
        brand=values.face.brand,
    )
    findings += (*placed.findings, *description.findings)
    return placed.items


def missing_picture(name: str, names: list[str], where: str) -> Finding:
    if not name:
        return error("picture", "The frame has no picture yet. Choose one.", where=where)
    return error(
        "picture", f'The design has no picture "{name}". Add one.{suggest(name, names)}', where=where
    )


def qr_code(look: Look, room: Box, values: PageValues, findings: list[Finding]) -> tuple[Item, ...]:
    link = fill_link(own_text(look.frame, values), values)
    items, found = _qr_items(link.text, room, look.frame.name)
    findings += (*link.findings, *found)
    return described(items, look, values, link.text)


def described(
    items: tuple[Item, ...], look: Look, values: PageValues, otherwise: str = ""
) -> tuple[Item, ...]:
    """The last of a figure's paths bears its description for a screen reader."""
    description = fill(look.frame.description, values, plain=True).text or otherwise
    if not description or not items or not isinstance(last := items[-1], Path):
        return items
    return *items[:-1], last._replace(frame=look.frame.name, description=description)


@lru_cache(maxsize=64)
def _qr_items(link: str, room: Box, where: str) -> tuple[tuple[Item, ...], tuple[Finding, ...]]:
    """A path, since only the ticket's own symbol is proved and sent to a printer as a barcode."""
    if not link or len(link.encode()) > limits.LINK_BYTES:
        message = (
            f"A QR code needs a link of 1 to {limits.LINK_BYTES:,} bytes. Write one as the frame's text."
        )
        return (), (error("link", message, where=where),)
    import segno  # slow to import

    rows = segno.make_qr(link, error="M", encoding="utf-8").matrix
    square, side = fitted(1, 1, room), len(rows) + 2 * _QUIET_ZONE
    module = square.width / side
    steps = _module_steps(rows, square.grown(-_QUIET_ZONE * module), module)
    items = (Rect(square, "", WHITE, layer="data"), Path(tuple(steps), "", BLACK, layer="data", name=where))
    if module >= _LEAST_MODULE:
        return items, ()
    message = (
        f"The QR code is too fine to scan. Make it {side * _LEAST_MODULE:.0f} mm wide, or shorten its link."
    )
    return items, (warning("link", message, where=where),)


def _module_steps(rows: tuple[bytearray, ...], box: Box, module: float) -> Iterator[Step]:
    for number, row in enumerate(rows):
        top, bottom, left = box.y + number * module, box.y + (number + 1) * module, box.x
        for is_dark, run in groupby(row):
            right = left + len(list(run)) * module
            if is_dark:
                yield Step("M", ((left, top),))
                yield from (Step("L", (point,)) for point in ((right, top), (right, bottom), (left, bottom)))
                yield Step("Z")
            left = right
