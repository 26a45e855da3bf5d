"""Reads strangers' PDFs in a process of its own.

A kilobyte of PDF can keep PDFium busy for hours or fill the memory, and nothing can interrupt it from within.
A request is a line of JSON and the PDF's bytes. The answers are lines of JSON: the count of pages, then one for each
page, or else a refusal as a string.
"""

import faulthandler
import gc
import json
import subprocess
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from io import BytesIO
from typing import TYPE_CHECKING, Any, Literal

from designer.qa.scan.page_limit import check_pages
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import cap_memory, environment, python

if TYPE_CHECKING:
    from designer.qa.scan.pdf import Pdf
    from designer.qa.scan.pdf_ink import InkPdf
    from designer.qa.scan.symbols import FoundSymbol

# The count of pages, with the kind and the payload of each symbol on one page after another.
Pages = Generator[tuple[int, list[tuple[str, bytes]]], None, None]
Task = Literal["symbols", "ink", "picture"]
_PAGE_DPI = (300, 500)
_PICTURE_DOTS_A_MM = 5.5


class PdfProcess:
    """The child starts with the first request, and again after one that it didn't finish."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None

    def answers(
        self, task: Task, data: bytes, name: str, numbers: Sequence[int] = ()
    ) -> Generator[tuple[int, Any], None, None]:
        """The count of pages with the answer for each page, or for those with these numbers."""
        pipe, is_ready = subprocess.PIPE, False
        self._child = child = self._child or subprocess.Popen(
            python("-m", __name__, str(limits.PAGE_SECONDS)),
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.DEVNULL,
            env=environment(),
        )

        def answer(what: str) -> Any:
            nonlocal is_ready
            assert child.stdout
            if not (line := child.stdout.readline()).endswith(b"\n"):
                raise InputError(
                    f"{what} can't be drawn within {limits.PAGE_SECONDS:g} seconds and "
                    f"{limits.DRAWING_BYTES // limits.MB} MB of memory. Use a picture of the ticket."
                )
            if isinstance(said := json.loads(line), str):
                is_ready = True
                raise InputError(said)
            return said

        try:
            assert child.stdin
            with suppress(OSError):  # if it has ended, the missing answer says so
                child.stdin.write(json.dumps([task, name, list(numbers), len(data)]).encode() + b"\n")
                child.stdin.write(data)
                child.stdin.flush()
            check_pages(count := answer(name), name)
            wanted = numbers or range(1, count + 1)
            for page in wanted:
                (said,) = answer(f"Page {page} of {name}")
                is_ready = page == wanted[-1]
                yield count, said
        finally:
            if not is_ready:
                self.close()

    def close(self) -> None:
        if child := self._child:
            self._child = None
            child.kill()
            with suppress(OSError), child:  # which closes its pipes, and waits for it
                pass


def pdf_pages(data: bytes, name: str) -> Pages:
    with closing(PdfProcess()) as process:
        for count, symbols in process.answers("symbols", data, name):
            yield count, [(kind, bytes.fromhex(payload)) for kind, payload in symbols]


def _answers(task: Task, data: bytes, name: str, numbers: list[int]) -> Iterator[object]:
    from designer.qa.scan.pdf_ink import InkPdf

    work = {"symbols": _symbols, "ink": _ink, "picture": _picture}[task]
    try:
        with closing(InkPdf(data, name)) as pdf:
            check_pages(pdf.pages, name)
            yield pdf.pages
            for number in numbers or range(1, pdf.pages + 1):
                yield [work(pdf, number - 1)]
    except InputError as cause:
        yield str(cause)


def _symbols(pdf: "InkPdf", index: int) -> object:
    return [(each.kind, each.payload.hex()) for each in _on_page(pdf, index)]


def _ink(pdf: "InkPdf", index: int) -> object:
    """A scan may need the longer search, which reads a symbol and can't measure it."""
    from designer.qa.scan.ink import MeasuredSymbol, page_json

    page = pdf.ink(index)
    is_read = any(each.payload and each.kind != "qr" for each in page.symbols)
    if not is_read and (not all(each.payload for each in page.symbols) or pdf.has_photo(index)):
        known = {each.payload for each in page.symbols}
        found = [each for each in _on_page(pdf, index) if each.payload and each.payload not in known]
        if found:
            read = (each for each in page.symbols if each.payload)
            page = replace(
                page, symbols=(*read, *(MeasuredSymbol(each.kind, each.payload) for each in found))
            )
    return page_json(page)


def _picture(pdf: "InkPdf", index: int) -> object:
    stream = BytesIO()
    pdf.picture(index, _PICTURE_DOTS_A_MM).save(stream, "PNG", compress_level=1)
    return stream.getvalue().hex()


def _on_page(pdf: "Pdf", index: int) -> list["FoundSymbol"]:
    from designer.qa.scan.symbols import find_symbols

    for dpi in _PAGE_DPI:
        found = find_symbols(pdf.dots(index, dpi), try_invert=False)
        if found and all(each.payload for each in found):
            return found
    if not found and not pdf.has_photo(index):
        return []
    from designer.qa.scan.photos import from_dots, search

    return search(from_dots(pdf.dots(index, _PAGE_DPI[0])))


def _serve(seconds: float) -> None:
    cap_memory()
    gc.set_threshold(50_000)  # a page's letters are many small objects without cycles
    while request := sys.stdin.buffer.readline():
        task, name, numbers, length = json.loads(request)
        data = sys.stdin.buffer.read(length)
        faulthandler.dump_traceback_later(seconds, exit=True)  # a watchdog that works while C code runs
        for answer in _answers(task, data, name, numbers):
            faulthandler.cancel_dump_traceback_later()
            sys.stdout.buffer.write(json.dumps(answer).encode() + b"\n")
            sys.stdout.buffer.flush()
            faulthandler.dump_traceback_later(seconds, exit=True)
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    _serve(float(sys.argv[1]))
