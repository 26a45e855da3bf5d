"""Scans a stranger's PDF in a process of its own.

A kilobyte of PDF can keep PDFium busy for hours or fill the memory, and nothing can interrupt it from within.
The process writes lines of JSON: the count of pages, then each page's symbols, or else a refusal as a string.
"""

import faulthandler
import json
import subprocess
import sys
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from designer.qa.scan.page_limit import check_pages
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import cap_memory, environment, python

if TYPE_CHECKING:
    from designer.qa.scan.pdf import Pdf
    from designer.qa.scan.symbols import FoundSymbol

# The count of pages, with the kind and the payload of each symbol on one page after another.
Pages = Generator[tuple[int, list[tuple[str, bytes]]], None, None]
_PAGE_DPI = (300, 500)


def pdf_pages(data: bytes, name: str) -> Pages:
    command = python("-m", __name__, str(limits.PAGE_SECONDS), json.dumps(name))
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment()
    ) as child:
        assert child.stdin and child.stdout
        lines = iter(child.stdout)

        def answer(what: str) -> Any:
            if not (line := next(lines, b"")).endswith(b"\n"):
                raise InputError(
                    f"{what} can't be drawn within {limits.PAGE_SECONDS:g} seconds and "
                    f"{limits.DRAWING_BYTES // limits.MB} MB of memory. Use a picture of the ticket."
                )
            if isinstance(said := json.loads(line), str):
                raise InputError(said)
            return said

        try:
            with suppress(OSError), child.stdin:  # if it has ended, the missing answer says so
                child.stdin.write(data)
            check_pages(count := answer(name), name)
            for page in range(1, count + 1):
                symbols = answer(f"Page {page} of {name}")
                yield count, [(kind, bytes.fromhex(payload)) for kind, payload in symbols]
        finally:
            child.kill()


def _answers(name: str) -> Iterator[object]:
    from designer.qa.scan.pdf import Pdf

    try:
        pdf = Pdf(sys.stdin.buffer.read(), name)
        check_pages(pdf.pages, name)
        yield pdf.pages
        for index in range(pdf.pages):
            yield [(each.kind, each.payload.hex()) for each in _on_page(pdf, index)]
    except InputError as cause:
        yield str(cause)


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


def _serve(seconds: float, name: str) -> None:
    cap_memory()
    faulthandler.dump_traceback_later(seconds, exit=True)  # a watchdog that works while C code runs
    for answer in _answers(name):
        faulthandler.cancel_dump_traceback_later()
        sys.stdout.buffer.write(json.dumps(answer).encode() + b"\n")
        sys.stdout.buffer.flush()
        faulthandler.dump_traceback_later(seconds, exit=True)


if __name__ == "__main__":
    _serve(float(sys.argv[1]), json.loads(sys.argv[2]))
