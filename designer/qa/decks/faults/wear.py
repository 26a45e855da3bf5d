"""What handling does to a print. The marks stay within the symbol's error correction and clear of its finders."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random

from designer.print.symbols.symbol import Symbol
from designer.qa.decks.faults.draft import Make

_Module = tuple[int, int]
_Marks = Callable[[int, int, Random], Iterable[_Module]]  # from the width and the height of the data area
_PDF417_EDGE = 35  # modules: the start or stop pattern, and a row indicator
_FINDER = 9  # modules around an Aztec's centre, and from a QR code's edges


def _worn(marks: _Marks, *, dark: bool) -> Make:
    def wear(symbol: Symbol, random: Random) -> Symbol:
        left, top = {"pdf417": (_PDF417_EDGE, 0), "qr": (_FINDER, _FINDER)}.get(symbol.kind, (0, 0))
        width, height = symbol.width - 2 * left, symbol.height - 2 * top
        bits = bytearray(symbol.bits)
        for x, y in marks(width, height, random):
            is_finder = symbol.kind == "aztec" and max(abs(x - width // 2), abs(y - height // 2)) < _FINDER
            if 0 <= x < width and 0 <= y < height and not is_finder:
                index, mask = (y + top) * symbol.stride + (x + left) // 8, 0x80 >> (x + left) % 8
                bits[index] = bits[index] | mask if dark else bits[index] & ~mask
        return replace(symbol, bits=bytes(bits))

    return lambda draft: replace(draft, wear=wear)


def _fold(width: int, height: int, random: Random) -> Iterable[_Module]:
    row = height // 5 + random.randrange(3)
    return ((x, row + x * 3 // width) for x in range(width))


def _blot(width: int, height: int, random: Random) -> Iterable[_Module]:
    radius = min(width, height) // 14 + 1
    middle, level = width * random.choice((1, 4)) // 5, height * random.choice((1, 4)) // 5
    around = range(-radius, radius + 1)
    return ((middle + x, level + y) for x in around for y in around if x * x + y * y <= radius * radius)


def _specks(width: int, height: int, random: Random) -> Iterable[_Module]:
    share = 120 if width == height else 500  # one speck spoils 17 modules of a PDF417
    return ((random.randrange(width), random.randrange(height)) for _ in range(width * height // share))


folded = _worn(_fold, dark=False)
blotted = _worn(_blot, dark=True)
rubbed = _worn(_specks, dark=False)
WORN = (folded, blotted, rubbed)
