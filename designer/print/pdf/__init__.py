"""PDF in two stages: `render` draws pages, and `Writer` appends them to a file in flat memory."""

from designer.print.pdf.drawing import Drawn, draw
from designer.print.pdf.writer import Writer
from designer.print.printed import OutputOptions, Part, Printed

__all__ = ["Writer", "render"]


def render(printed: Printed, options: OutputOptions) -> Part[tuple[Drawn, ...]]:
    return Part(tuple(draw(page, press=options.shop is not None) for page in printed.pages))
