"""Full-range Aztec symbols (ISO/IEC 24778) that hold a payload as one binary block (B.12 7.1.1).

Encoders that switch to text modes spend about 30 % more on compressed and signed data, and so miss
B.12's sizes.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from operator import itemgetter

from designer.print.reed_solomon import check_bits

LAYERS = range(1, 33)
CORRECTION = 23  # per cent of all words (B.12 7.1.1, 9.3)
_LONGEST_RUN = 2078
_SHORT_RUN = 31
_MODE_BITS = 40
_LEAST_CHECK_WORDS = 3


def size(layers: int) -> int:
    """Modules along one side: the core, the layers, and a reference line every 16 modules."""
    plain = 14 + 4 * layers
    return plain + 1 + 2 * ((plain // 2 - 1) // 15)


def word_size(layers: int) -> int:
    return 6 if layers <= 2 else 8 if layers <= 8 else 10 if layers <= 22 else 12


def total_words(layers: int) -> int:
    return _total_bits(layers) // word_size(layers)


def data_words(layers: int) -> int:
    """How many words may be data at the standard's share of correction."""
    return total_words(layers) * (100 - CORRECTION) // 100


def capacity(layers: int) -> int:
    """Bytes that fit at the standard's share of correction, before bit stuffing."""
    bits = data_words(layers) * word_size(layers)
    return max((bits - 21) // 8, min((bits - 10) // 8, _SHORT_RUN))


class Message:
    """A payload on its way into a symbol."""

    def __init__(self, payload: bytes) -> None:
        self._length = len(payload)
        runs = (payload[start : start + _LONGEST_RUN] for start in range(0, len(payload), _LONGEST_RUN))
        self._bits = "".join(map(_binary_shift, runs))
        self._words: dict[int, list[int]] = {}

    def words(self, layers: int) -> list[int]:
        bits = word_size(layers)
        if bits not in self._words:
            pattern, values = _stuffing(bits)
            # The last word is filled up with ones; what is left of the filling makes no word.
            pieces = pattern.findall(self._bits + "1" * (bits - 1))
            if sum(map(len, pieces[:-1])) >= len(self._bits):
                pieces.pop()
            self._words[bits] = list(map(values.__getitem__, pieces))
        return self._words[bits]

    def correction(self, layers: int) -> float:
        return 1 - len(self.words(layers)) / total_words(layers)

    def fits(self, layers: int) -> bool:
        """Whether the symbol can be made at all, however thin its correction."""
        return len(self.words(layers)) + _LEAST_CHECK_WORDS <= total_words(layers)

    def is_safe(self, layers: int) -> bool:
        return self._length <= capacity(layers) and len(self.words(layers)) <= data_words(layers)

    def fewest_layers(self, least: int = 1) -> int | None:
        """The smallest symbol with the standard's share of correction."""
        return next((layers for layers in LAYERS[least - 1 :] if self.is_safe(layers)), None)

    def modules(self, layers: int) -> bytes:
        """Rows of modules, eight to a byte and each row filled up to whole bytes; 1 is dark."""
        words, bits = self.words(layers), word_size(layers)
        data = "".join(map(_spellings(bits).__getitem__, words))
        stream = data + check_bits(words, bits, total_words(layers) - len(words))
        mode = (layers - 1) << 11 | (len(words) - 1)
        mode_check = check_bits((mode >> shift & 15 for shift in (12, 8, 4, 0)), 4, 6)
        source = f"01{mode:016b}{mode_check}{stream.zfill(_total_bits(layers))}"
        digits = bytearray(_placement(layers)(source.encode()))
        return int(digits, 2).to_bytes(len(digits) // 8)


def _total_bits(layers: int) -> int:
    return (112 + 16 * layers) * layers


def _binary_shift(run: bytes) -> str:
    length = f"{len(run):05b}" if len(run) <= _SHORT_RUN else f"{len(run) - _SHORT_RUN:016b}"
    return f"11111{length}{int.from_bytes(run):0{8 * len(run)}b}"


@cache
def _spellings(bits: int) -> list[str]:
    return [f"{value:0{bits}b}" for value in range(1 << bits)]


@cache
def _stuffing(bits: int) -> tuple[re.Pattern[str], dict[str, int]]:
    """No word may be all zeros or all ones: such a word takes one bit less, and ends on the opposite bit."""
    zeros, ones = "0" * (bits - 1), "1" * (bits - 1)
    values = {spelling: value for value, spelling in enumerate(_spellings(bits))}
    return re.compile(f"{zeros}|{ones}|.{{{bits}}}"), values | {zeros: 1, ones: (1 << bits) - 2}


@lru_cache(maxsize=8)
def _placement(layers: int) -> Callable[[bytes], Sequence[int]]:
    """Picks each module from "01", the mode message and the data, which are laid end to end."""
    side = size(layers)
    centre, stride = side // 2, -(-side // 8) * 8
    source = [0] * (side * stride)

    def around(x: int, y: int, indices: Sequence[int]) -> None:
        """Set a module, counted from the centre, and its three clockwise turns."""
        for index in indices:
            source[(centre + y) * stride + centre + x] = index
            x, y = -y, x

    for line in range(0, centre + 1, 16):  # the reference grid
        for along in range(-(centre // 2) * 2, centre + 1, 2):
            around(along, line, (1, 1, 1, 1))
    for ring in range(0, 7, 2):  # the finder
        for along in range(-ring, ring + 1):
            around(along, ring, (1, 1, 1, 1))
    around(-7, -7, (1, 1, 0, 0))  # the orientation marks
    around(-6, -7, (1, 1, 0, 0))
    around(-7, -6, (1, 0, 1, 0))
    for bit in range(10):
        around(bit - 5 + bit // 5, -7, range(2 + bit, 2 + _MODE_BITS, 10))

    # Data runs anticlockwise from the outermost layer inwards, two modules abreast, and skips the grid.
    free = [offset for offset in range(-centre, centre + 1) if offset % 16]
    start = 2 + _MODE_BITS
    for layer in range(layers):
        edge = 2 * layer
        length = len(free) - 2 * edge - 2
        for step in range(2 * length):
            sides = [start + step + 2 * length * quarter for quarter in (0, 3, 2, 1)]
            around(free[edge + step % 2], free[edge + step // 2], sides)
        start += 8 * length
    return itemgetter(*source)
