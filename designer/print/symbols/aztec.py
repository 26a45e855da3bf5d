"""Full-range Aztec symbols (ISO/IEC 24778) that hold a payload as one binary block (B.12 7.1.1).

Encoders that switch to text modes spend about 30 % more on compressed and signed data, and so miss
B.12's sizes.
"""

from functools import lru_cache

from designer.print.symbols.reed_solomon import check_bits

LAYERS = range(1, 33)
CORRECTION = 23  # per cent of all words (B.12 7.1.1, 9.3)
_LONGEST_RUN = 2078
_SHORT_RUN = 31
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
        self._stuffed: dict[int, str] = {}

    def word_count(self, layers: int) -> int:
        return len(self._data(word_size(layers))) // word_size(layers)

    def correction(self, layers: int) -> float:
        return 1 - self.word_count(layers) / total_words(layers)

    def fits(self, layers: int) -> bool:
        """Whether the symbol can be made at all, however thin its correction."""
        return self.word_count(layers) + _LEAST_CHECK_WORDS <= total_words(layers)

    def is_safe(self, layers: int) -> bool:
        return self._length <= capacity(layers) and self.word_count(layers) <= data_words(layers)

    def fewest_layers(self, least: int = 1) -> int | None:
        """The smallest symbol with the standard's share of correction."""
        return next((layers for layers in LAYERS[least - 1 :] if self.is_safe(layers)), None)

    def modules(self, layers: int) -> bytes:
        """Rows of modules, eight to a byte and each row filled up to whole bytes; 1 is dark."""
        bits, count = word_size(layers), self.word_count(layers)
        data = self._data(bits)
        stream = data + check_bits(data, bits, total_words(layers) - count)
        digits = _placed(stream.zfill(_total_bits(layers)).encode(), layers)
        return (int(digits, 2) | _frame(layers, count)).to_bytes(len(digits) // 8)

    def _data(self, bits: int) -> str:
        if bits not in self._stuffed:
            self._stuffed[bits] = _stuffed(self._bits, bits)
        return self._stuffed[bits]


def _total_bits(layers: int) -> int:
    return (112 + 16 * layers) * layers


def _binary_shift(run: bytes) -> str:
    length = f"{len(run):05b}" if len(run) <= _SHORT_RUN else f"{len(run) - _SHORT_RUN:016b}"
    return f"11111{length}{int.from_bytes(run):0{8 * len(run)}b}"


def _stuffed(digits: str, bits: int) -> str:
    """No word may be all zeros or all ones: such a word takes one bit less, and ends on the opposite bit."""
    zeros, ones = "0" * (bits - 1), "1" * (bits - 1)
    filled, pieces, at = digits + ones, [], 0  # the last word is filled up with ones
    end = len(digits) + bits - 2

    def first(run: str, before: int) -> int:
        found = filled.find(run, at, before)
        while found >= 0 and (found - at) % bits:
            found = filled.find(run, found + (at - found) % bits, before)
        return found

    while at < len(digits):
        low = first(zeros, end)
        high = first(ones, low if low >= 0 else end)
        if (found := high if high >= 0 else low) < 0:
            pieces.append(filled[at : len(digits) + (at - len(digits)) % bits])
            break
        pieces += filled[at : found + bits - 1], "0" if high >= 0 else "1"
        at = found + bits - 1
    return "".join(pieces)


def _placed(stream: bytes, layers: int) -> bytearray:
    """The data's modules as digits. They are laid as if there were no reference grid, which then parts them."""
    plain, side = 14 + 4 * layers, size(layers)
    stride, packed = -(-side // 8) * 8, bytearray(b"0" * plain * plain)
    for target, source in _strands(layers):
        packed[target] = stream[source]
    lines = range(side // 2 % 16, side, 16)
    for line in lines:
        packed[line * plain : line * plain] = b"0" * plain
    digits = bytearray(b"0" * side * stride)
    for index, column in enumerate(column for column in range(side) if column not in lines):
        digits[column::stride] = packed[index::plain]
    return digits


@lru_cache(maxsize=8)
def _strands(layers: int) -> list[tuple[slice, slice]]:
    """Data runs anticlockwise from the outermost layer inwards, two modules abreast. A strand is one of the two."""
    plain, start, strands = 14 + 4 * layers, 0, []
    for edge in range(0, 2 * layers, 2):
        length = plain - 2 * edge - 2
        for strand in (0, 1):
            x, y, dx, dy = edge + strand, edge, 0, 1
            for quarter in (0, 3, 2, 1):
                first, step, taken = y * plain + x, dy * plain + dx, start + 2 * length * quarter
                target = slice(first, first + length * step, step)
                strands.append((target, slice(taken + strand, taken + 2 * length, 2)))
                x, y, dx, dy = plain - 1 - y, x, -dy, dx
        start += 8 * length
    return strands


@lru_cache(maxsize=256)
def _frame(layers: int, count: int) -> int:
    """All modules but the data's, for a symbol with so many data words."""
    side = size(layers)
    centre, stride = side // 2, -(-side // 8) * 8
    digits = bytearray(b"0" * side * stride)

    def around(x: int, y: int, modules: str) -> None:
        """Set a module, counted from the centre, and its three clockwise turns."""
        for module in modules.encode():
            digits[(centre + y) * stride + centre + x] = module
            x, y = -y, x

    for line in range(0, centre + 1, 16):  # the reference grid
        for along in range(-(centre // 2) * 2, centre + 1, 2):
            around(along, line, "1111")
    for ring in range(0, 7, 2):  # the finder
        for along in range(-ring, ring + 1):
            around(along, ring, "1111")
    around(-7, -7, "1100")  # the orientation marks
    around(-6, -7, "1100")
    around(-7, -6, "1010")
    mode = f"{layers - 1:05b}{count - 1:011b}"
    message = mode + check_bits(mode, 4, 6)
    for bit in range(10):
        around(bit - 5 + bit // 5, -7, message[bit::10])
    return int(digits, 2)
