"""Every kind of output file, by suffix, and what it can do.

An output is a module with two stages. `render(printed, options) -> Part` does the work for one coupon and
may run in a worker process. `Writer(stream, options)` takes the parts in order with `add`, and `close`
ends the file. Modules are imported on first use, because start-up is measured.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import import_module
from io import BytesIO
from pathlib import PurePath
from typing import Any, BinaryIO, Literal, Protocol

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page.printed import Printed
from designer.support.errors import InputError, suggest

_DEFAULTS = OutputOptions()


class Writer(Protocol):
    def add(self, part: Part[Any]) -> None: ...

    def close(self) -> None: ...


@dataclass(frozen=True, slots=True)
class Output:
    suffix: str
    title: str
    module: str
    # What the preview shows: the display list, a device's drawing of the file, or the file itself.
    preview: Literal["pages", "picture", "virtual printer", "labels", "text", "bytes"]
    # How the finished file is read back, if it is: page by page, as one picture, or through its printer.
    proof: Literal["", "pages", "picture", "stream"] = ""
    single: bool = False  # a batch makes one file for each ticket
    paged: bool = False  # a reverse is a page of its own
    dots: bool = False  # takes a resolution, and can be black and white
    print_shop: bool = False
    captions: bool = False
    stock: bool = False  # can show test stock
    needs_payload: bool = False  # a set's coupons without a barcode are left out
    barcode: str = ""  # the only kind of barcode that it is for
    language: str = ""  # of the printer profiles that suit it
    printer_optional: bool = False

    def render(self, printed: Printed, options: OutputOptions = _DEFAULTS) -> Part[Any]:
        if printer := options.printer:
            pages = (page.moved(printer.offset_x, printer.offset_y) for page in printed.pages)
            printed = replace(printed, pages=tuple(pages))
        part: Part[Any] = import_module(self.module).render(printed, options)
        return part

    @contextmanager
    def writer(self, stream: BinaryIO, options: OutputOptions = _DEFAULTS) -> Iterator[Writer]:
        """The file is ended when the block is left without an error."""
        if options.shop and not self.print_shop:
            raise InputError(f"A file for a print shop is a PDF, not {self.suffix}. End its name with .pdf.")
        writer: Writer = import_module(self.module).Writer(stream, options)
        yield writer
        writer.close()


OUTPUTS = {
    output.suffix: output
    for output in (
        Output(
            ".pdf", "PDF document", "designer.print.outputs.pdf.writer", "pages", proof="pages", paged=True,
            print_shop=True, captions=True, stock=True, language="pdf", printer_optional=True,
        ),
        Output(
            ".png", "PNG picture", "designer.print.outputs.png", "picture", proof="picture", single=True, dots=True,
            captions=True, stock=True,
        ),
        Output(".svg", "SVG drawing", "designer.print.outputs.svg", "pages", single=True, captions=True, stock=True),
        Output(".txt", "The grid as text", "designer.print.outputs.txt", "text", stock=True),
        Output(
            ".bin", "The barcode's payload", "designer.print.outputs.payload", "bytes", single=True,
            needs_payload=True,
        ),
        Output(
            ".atb", "ATB printer stream", "designer.print.outputs.atb", "virtual printer", proof="stream", stock=True,
            language="atb",
        ),
        Output(
            ".zpl", "ZPL label printer stream", "designer.print.outputs.zpl", "labels", proof="stream", paged=True,
            stock=True, language="zpl",
        ),
        Output(".stripe", "The magnetic stripe", "designer.print.outputs.stripe", "text", language="atb"),
        Output(
            ".txastber", "A VDV entitlement's supplement", "designer.print.outputs.txastber", "bytes",
            barcode="vdv",
        ),
    )
}  # fmt: skip


def output_for(path: PurePath | str) -> Output:
    """By a file's name, or by a bare suffix such as ".pdf"."""
    name = PurePath(path).name
    suffix = name[name.rfind(".") :].lower() if "." in name else ""
    if suffix not in OUTPUTS:
        raise InputError(
            f'Can\'t tell from "{name}" what to write: end the name with one of {", ".join(OUTPUTS)}.'
            + suggest(suffix, OUTPUTS)
        )
    return OUTPUTS[suffix]


def render_file(suffix: str, coupons: Iterable[Printed], options: OutputOptions = _DEFAULTS) -> bytes:
    """A whole file in memory."""
    output, stream = output_for(suffix), BytesIO()
    with output.writer(stream, options) as writer:
        for printed in coupons:
            writer.add(output.render(printed, options))
    return stream.getvalue()
