"""Keeps coupons in a temporary file until their count is known, which cut and stack needs."""

import pickle
from array import array
from io import SEEK_END
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from weakref import finalize

from designer.print.page.display_list import Artwork, Page
from designer.print.page.fonts import Font
from designer.support import limits
from designer.support.errors import InputError

_IN_MEMORY = 8 * limits.MB
_SHARED_FROM = 2048  # bytes of a picture
_MOST_SHARED = 512


class Spool:
    """Artwork, fonts and pictures stay in memory, once for all coupons."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 - it is closed with this object
        finalize(self, self._file.close)
        self._starts = array("Q")
        self._numbers: dict[object, int] = {}
        self._shared: list[object] = []

    def __len__(self) -> int:
        return len(self._starts)

    def append(self, sides: tuple[Page, ...]) -> None:
        try:
            self._starts.append(self._file.seek(0, SEEK_END))
            _Pickler(self._file, self._numbers, self._shared).dump(sides)
        except OSError as cause:
            raise InputError(
                f"Can't keep the coupons in the temporary folder: {cause.strerror}. Make room there."
            ) from cause

    def __getitem__(self, index: int) -> tuple[Page, ...]:
        self._file.seek(self._starts[index])
        sides: tuple[Page, ...] = _Unpickler(self._file, self._shared).load()
        return sides


class _Pickler(pickle.Pickler):
    def __init__(self, file: IO[bytes], numbers: dict[object, int], shared: list[object]) -> None:
        super().__init__(file)
        self._numbers, self._shared = numbers, shared

    def persistent_id(self, value: Any) -> int | None:
        kind = type(value)
        if kind is not Artwork and kind is not Font and (kind is not bytes or len(value) < _SHARED_FROM):
            return None
        if value not in self._numbers and len(self._shared) < _MOST_SHARED:
            self._numbers[value] = len(self._shared)
            self._shared.append(value)
        return self._numbers.get(value)


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes], shared: list[object]) -> None:
        super().__init__(file)
        self._shared = shared

    def persistent_load(self, number: int) -> object:
        return self._shared[number]
