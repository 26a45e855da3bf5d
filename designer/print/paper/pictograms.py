"""The pictograms that may stand for a label (UIC 918-2 2.1.3), and some more for a designer's use."""

from designer.print.page.display_list import BLACK, Box, Layer, Path, transformed
from designer.print.page.paths import fitted, parse
from designer.print.paper.geometry import stock_data
from designer.support.errors import choose

_HEIGHT = 24
_STROKE = 2.1


def names() -> tuple[str, ...]:
    return tuple(stock_data("pictograms"))


def pictogram(name: str, room: Box, align: str = "centre", layer: Layer = "preprinted") -> tuple[Path, ...]:
    """As large as fits in `room`, in its own proportions."""
    name = choose("A pictogram", name, names())
    drawing = stock_data("pictograms")[name]
    box = fitted(drawing.get("width", _HEIGHT), _HEIGHT, room, align)
    scale = box.height / _HEIGHT
    return tuple(
        Path(
            transformed(parse(drawing[part]), lambda x, y: (box.x + x * scale, box.y + y * scale)),
            stroke,
            fill,
            _STROKE * scale,
            layer,
            name,
        )
        for part, stroke, fill in (("solid", "", BLACK), ("line", BLACK, ""))
        if part in drawing
    )
