"""A queue of the Windows spooler. ATB and ZPL pass it raw, and a PDF is drawn page by page through the driver."""

import ctypes
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_void_p, create_string_buffer
from ctypes.wintypes import BOOL, DWORD, HANDLE, HDC, INT, LONG, LPCWSTR, WORD
from typing import Any

from designer.jobs.printing.links.contract import PrinterError
from designer.jobs.printing.links.queue import JobStatus, QueueStatus
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.raster import PDFIUM
from designer.print.page.display_list import MM_PER_INCH, Page

assert sys.platform == "win32"

_TITLE = "rct2-designer"
_PRINTER_FAULTS = {
    0x1: "paused",
    0x2: "error",
    0x8: "paper jam",
    0x10: "out of paper",
    0x40: "paper problem",
    0x80: "offline",
    0x800: "output bin full",
    0x1000: "not available",
    0x40000: "no toner",
    0x100000: "it needs attention",
    0x400000: "door open",
}
_JOB_FAULTS = {
    0x1: "it is paused",
    0x2: "error",
    0x4 | 0x100: "it was cancelled",
    0x20: "the printer is offline",
    0x40: "out of paper",
    0x200: "the driver can't print it",
    0x400: "the printer needs attention",
}
_JOB_PRINTING, _JOB_DONE, _JOB_DELETE = 0x10, 0x80 | 0x1000, 5
_WORK_OFFLINE = 0x400  # among a printer's attributes
_LOCAL_AND_CONNECTED = 0x2 | 0x4
_NO_SUCH_JOB = 87  # ERROR_INVALID_PARAMETER
_DPI_X, _DPI_Y, _WIDTH, _HEIGHT, _MARGIN_X, _MARGIN_Y = 88, 90, 110, 111, 112, 113  # of GetDeviceCaps
_MOST_DPI = 600
_TOLERANCE = 2.0  # mm by which the driver's paper may be smaller than the page
# DEVMODEW: where its members lie, and the bits that say which are set.
_FIELDS, _ORIENTATION, _DUPLEX = 72, 76, 94
_SET_ORIENTATION, _SET_SIZE, _SET_LENGTH_AND_WIDTH = 0x1, 0x2, 0x4 | 0x8
_SET_COPIES, _SET_DUPLEX, _SET_FORM = 0x100, 0x1000, 0x10000
_PAPERS, _OWN_PAPER = {(210, 297): 9, (216, 279): 1}, 256
_COPY, _MODIFY = 2, 8  # modes of DocumentProperties


def _structure(**members: Any) -> Any:
    return type("Structure", (ctypes.Structure,), {"_fields_": list(members.items())})


_Document = _structure(name=LPCWSTR, file=LPCWSTR, datatype=LPCWSTR)  # DOC_INFO_1W
_Drawing = _structure(size=INT, name=LPCWSTR, file=LPCWSTR, datatype=LPCWSTR, flags=DWORD)  # DOCINFOW
_Listed = _structure(name=LPCWSTR, server=LPCWSTR, attributes=DWORD)  # PRINTER_INFO_4W
_Printer = _structure(  # PRINTER_INFO_2W
    texts=c_void_p * 13, attributes=DWORD, times=DWORD * 4, status=DWORD, jobs=DWORD
)
_Job = _structure(  # JOB_INFO_1W
    id=DWORD, texts=c_void_p * 6, status=DWORD, ranks=DWORD * 3, pages=DWORD, submitted=WORD * 8
)


def _function(library: str, name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(ctypes.WinDLL(library, use_last_error=True), name)
    function.restype, function.argtypes = result, arguments
    return function


def _spool(name: str, *arguments: Any) -> Any:
    return _function("winspool.drv", name, BOOL, *arguments)


_open = _spool("OpenPrinterW", LPCWSTR, POINTER(HANDLE), c_void_p)
_close, _abort, _end_document = (
    _spool(name, HANDLE) for name in ("ClosePrinter", "AbortPrinter", "EndDocPrinter")
)
_start_document = _spool("StartDocPrinterW", HANDLE, DWORD, c_void_p)
_write = _spool("WritePrinter", HANDLE, c_void_p, DWORD, POINTER(DWORD))
_get_printer = _spool("GetPrinterW", HANDLE, DWORD, c_void_p, DWORD, POINTER(DWORD))
_get_job = _spool("GetJobW", HANDLE, DWORD, DWORD, c_void_p, DWORD, POINTER(DWORD))
_set_job = _spool("SetJobW", HANDLE, DWORD, DWORD, c_void_p, DWORD)
_list = _spool("EnumPrintersW", DWORD, LPCWSTR, DWORD, c_void_p, DWORD, POINTER(DWORD), POINTER(DWORD))
_properties = _function(
    "winspool.drv", "DocumentPropertiesW", LONG, HANDLE, HANDLE, LPCWSTR, c_void_p, c_void_p, DWORD
)
_create_context = _function("gdi32", "CreateDCW", HDC, LPCWSTR, LPCWSTR, LPCWSTR, c_void_p)
_capability = _function("gdi32", "GetDeviceCaps", INT, HDC, INT)
_start_drawing = _function("gdi32", "StartDocW", INT, HDC, c_void_p)
_start_page, _end_page, _end_drawing, _abort_drawing, _delete_context = (
    _function("gdi32", name, INT, HDC) for name in ("StartPage", "EndPage", "EndDoc", "AbortDoc", "DeleteDC")
)


def _checked(result: int | None) -> int:
    if not result or result < 0:
        raise ctypes.WinError(ctypes.get_last_error())
    return result


def _fetched(function: Any, *first: Any, last: tuple[Any, ...] = ()) -> Any:
    """The buffer that a function fills, which is first asked for the size. None if it fails."""
    size = DWORD()
    function(*first, None, 0, byref(size), *last)
    if not size.value:
        return None
    buffer = create_string_buffer(2 * size.value)  # the answer may grow between the two calls
    return buffer if function(*first, buffer, len(buffer), byref(size), *last) else None


def _named(status: int, faults: dict[int, str]) -> str:
    return ", ".join(words for bits, words in faults.items() if status & bits)


class WindowsSpooler:
    def __init__(self, name: str, profile: Profile, page: Page) -> None:
        self._name, self._profile, self._page, self._handle = name, profile, page, HANDLE()
        self._last: JobStatus | None = None  # of the job when it was cancelled
        _checked(_open(name, byref(self._handle), None))

    def status(self) -> QueueStatus | None:
        if not (buffer := _fetched(_get_printer, self._handle, 2)):
            return None
        printer = _Printer.from_buffer(buffer)
        offline = "it is set to work offline" if printer.attributes & _WORK_OFFLINE else ""
        return QueueStatus(_named(printer.status, _PRINTER_FAULTS) or offline, printer.jobs)

    def submit(self, data: bytes) -> int:
        return self._draw(data) if self._profile.language == "pdf" else self._pass_raw(data)

    def job_status(self, job: int) -> JobStatus | None:
        if self._last:
            return self._last
        if not (buffer := _fetched(_get_job, self._handle, job, 1)):
            # Windows forgets a job once it is printed.
            return JobStatus("done") if ctypes.get_last_error() == _NO_SUCH_JOB else None
        found = _Job.from_buffer(buffer)
        begun = bool(found.pages or found.status & _JOB_PRINTING)
        if found.status & _JOB_DONE:
            return JobStatus("done")
        if reason := _named(found.status, _JOB_FAULTS):
            return JobStatus("stopped", True, found.pages, reason)
        return JobStatus("printing" if begun else "waiting", begun, found.pages)

    def cancel(self, job: int) -> bool:
        self._last = self.job_status(job)
        return bool(_set_job(self._handle, job, 0, None, _JOB_DELETE))

    def close(self) -> None:
        _close(self._handle)

    def _pass_raw(self, data: bytes) -> int:
        if not (job := _start_document(self._handle, 1, byref(_Document(_TITLE, None, "RAW")))):
            raise PrinterError(
                f"The queue refused the job: {ctypes.FormatError(ctypes.get_last_error())}", "due"
            )
        try:
            written = DWORD()
            while data:
                _checked(_write(self._handle, data, len(data), byref(written)))
                data = data[_checked(written.value) :]
            _checked(_end_document(self._handle))
        except BaseException:
            _abort(self._handle)
            raise
        return int(job)

    def _draw(self, pdf: bytes) -> int:
        """Each page is a raster at the printer's resolution, so no driver scales it or swaps a font."""
        import pypdfium2
        from PIL import ImageWin

        with self._context() as context, PDFIUM, pypdfium2.PdfDocument(pdf) as document:
            across, down, left, top = (
                _capability(context, each) for each in (_DPI_X, _DPI_Y, _MARGIN_X, _MARGIN_Y)
            )
            dpi = min(max(across, down), _MOST_DPI)
            job = _checked(_start_drawing(context, byref(_Drawing(ctypes.sizeof(_Drawing), _TITLE))))
            try:
                for page in document:
                    picture = page.render(dpi / 72, no_smoothimage=True).to_pil().convert("RGB")
                    right, bottom = round(picture.width * across / dpi), round(picture.height * down / dpi)
                    _checked(_start_page(context))
                    ImageWin.Dib(picture).draw(context, (-left, -top, right - left, bottom - top))
                    _checked(_end_page(context))
                _checked(_end_drawing(context))
            except BaseException:
                _abort_drawing(context)
                raise
        return job

    @contextmanager
    def _context(self) -> Iterator[int]:
        context, page = _checked(_create_context(None, self._name, None, self._settings())), self._page
        try:
            width, height = (
                _capability(context, size) * MM_PER_INCH / max(_capability(context, dpi), 1)
                for size, dpi in ((_WIDTH, _DPI_X), (_HEIGHT, _DPI_Y))
            )
            if width < page.width - _TOLERANCE or height < page.height - _TOLERANCE:
                raise PrinterError(
                    f"The driver's paper is {width:.0f} × {height:.0f} mm, and the page {page.width:g} ×"
                    f" {page.height:g} mm. Add that size in the printer's settings, or change feed in the profile.",
                    "due",
                )
            yield context
        finally:
            _delete_context(context)

    def _settings(self) -> Any:
        """The driver's own settings, with the page's size, its turn and the sides."""
        profile, page = self._profile, self._page
        settings = create_string_buffer(_checked(_properties(None, self._handle, self._name, None, None, 0)))
        _checked(_properties(None, self._handle, self._name, settings, None, _COPY))
        width, height = profile.queue.paper(page.width, page.height)
        paper = _PAPERS.get((round(width), round(height)), _OWN_PAPER)
        (fields,) = struct.unpack_from("<I", settings, _FIELDS)
        fields = fields & ~(_SET_FORM | _SET_LENGTH_AND_WIDTH) | _SET_ORIENTATION | _SET_SIZE | _SET_COPIES
        fields |= _SET_DUPLEX | (_SET_LENGTH_AND_WIDTH if paper == _OWN_PAPER else 0)
        struct.pack_into("<I", settings, _FIELDS, fields)
        orientation = 1 if width == page.width else 2
        struct.pack_into(
            "<6h", settings, _ORIENTATION, orientation, paper, round(10 * height), round(10 * width), 100, 1
        )
        turned_on = 3 if page.width > page.height else 2  # the short edge, or the long one
        struct.pack_into("<h", settings, _DUPLEX, turned_on if profile.duplex else 1)
        _checked(_properties(None, self._handle, self._name, settings, settings, _COPY | _MODIFY))
        return settings


def queues() -> list[str]:
    count = DWORD()
    buffer = _fetched(_list, _LOCAL_AND_CONNECTED, None, 4, last=(byref(count),))
    return [each.name for each in (_Listed * count.value).from_buffer(buffer)] if buffer else []
