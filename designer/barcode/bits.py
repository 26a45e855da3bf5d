"""Fixed-width formats as tables of fields. One table drives both writing and reading."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

Values = dict[str, Any]  # field name -> number or text

SIXBIT = "".join(map(chr, range(32, 96)))  # B.12 7.2.2


@dataclass(frozen=True)
class BitField:
    """A whole number in `size` bits. The other kinds of field are its subclasses."""

    name: str
    size: int
    fact: str = ""  # the fact that it holds as it stands
    _: KW_ONLY
    most: int | None = None

    @property
    def bits(self) -> int:
        return self.size

    @property
    def largest(self) -> int:
        return self.most or 2**self.size - 1

    @property
    def limit(self) -> str:
        return f"a number from 0 to {self.largest}"

    def encode(self, value: int | str) -> int:
        """An empty text is the field's blank. Raises ValueError beyond the field's limit."""
        if not re.fullmatch(r"[0-9]{0,40}", str(value)) or int(value or 0) > self.largest:
            raise ValueError(self.limit)
        return int(value or 0)

    def decode(self, bits: int) -> int | str:
        return bits


@dataclass(frozen=True)
class AlphabetText(BitField):
    """`size` characters, each as its place in the alphabet, and padded on the right."""

    _: KW_ONLY
    alphabet: str = SIXBIT
    described: str = "capitals, digits and ASCII signs"

    @property
    def _each(self) -> int:
        return (len(self.alphabet) - 1).bit_length()

    @property
    def bits(self) -> int:
        return self.size * self._each

    @property
    def limit(self) -> str:
        return f"up to {self.size} character{'s' if self.size > 1 else ''} ({self.described})"

    def _padded(self, text: str) -> str:
        return text.ljust(self.size)

    def encode(self, value: int | str) -> int:
        text = self._padded(str(value))
        if len(text) > self.size or not set(text) <= set(self.alphabet) - {"\ufffd"}:
            raise ValueError(self.limit)
        number = 0
        for character in text:
            number = number << self._each | self.alphabet.index(character)
        return number

    def decode(self, bits: int) -> str:
        each = self._each
        codes = (bits >> each * place & 2**each - 1 for place in reversed(range(self.size)))
        return "".join(self.alphabet[code : code + 1] or "\ufffd" for code in codes).rstrip()


@dataclass(frozen=True)
class Characters(AlphabetText):
    """`size` bytes of printable ASCII."""

    _: KW_ONLY
    alphabet: str = "".join(chr(code) if 32 <= code < 127 else "\ufffd" for code in range(256))
    described: str = "ASCII"


@dataclass(frozen=True)
class Digits(Characters):
    """A number as `size` ASCII digits. What is no number reads as the text that stands there."""

    @property
    def limit(self) -> str:
        return f"a number from 0 to {10**self.size - 1}"

    def _padded(self, text: str) -> str:
        if not re.fullmatch(r"[0-9]*", text):
            raise ValueError(self.limit)
        return text.lstrip("0").zfill(self.size)


@dataclass(frozen=True)
class Hex(BitField):
    """`size` raw bits as hex digits, from the left; what is not given is zero."""

    @property
    def limit(self) -> str:
        return f"{self.size} bits, given as hex digits from the left"

    def encode(self, value: int | str) -> int:
        digits = "".join(str(value).split())
        width = max(-(-self.size // 4), len(digits))
        spare = 4 * width - self.size
        if not re.fullmatch(r"[0-9A-Fa-f]*", digits):
            raise ValueError(self.limit)
        number, beyond = divmod(int(digits.ljust(width, "0"), 16), 1 << spare)
        if beyond:
            raise ValueError(self.limit)
        return number

    def decode(self, bits: int) -> str:
        return (bits << -self.size % 8).to_bytes(-(-self.size // 8)).hex()


class FieldTable:
    """Fields that follow one another without gaps, the most significant bit first."""

    def __init__(self, *parts: "BitField | FieldTable") -> None:
        self.fields: tuple[BitField, ...] = tuple(
            field for part in parts for field in (part.fields if isinstance(part, FieldTable) else [part])
        )
        self.bits = sum(field.bits for field in self.fields)
        self.size = -(-self.bits // 8)

    def __iter__(self) -> Iterator[BitField]:
        return iter(self.fields)

    def __getitem__(self, name: str) -> BitField:
        return next(field for field in self.fields if field.name == name)

    def start(self, field: BitField) -> int:
        """The byte in which a field begins."""
        return sum(each.bits for each in self.fields[: self.fields.index(field)]) // 8

    def pack(self, values: Mapping[str, int | str]) -> tuple[bytes, list[BitField]]:
        """The bytes, filled up with zero bits, and the fields left blank because their value is too much."""
        number, overflowing = 0, []
        for field in self.fields:
            try:
                bits = field.encode(values.get(field.name, ""))
            except ValueError:
                bits = field.encode("")
                overflowing.append(field)
            number = number << field.bits | bits
        return (number << -self.bits % 8).to_bytes(self.size), overflowing

    def unpack(self, data: bytes) -> Values:
        """The values of the fields that lie wholly within the data."""
        data = data[: self.size]
        number, left = int.from_bytes(data), 8 * len(data)
        values: Values = {}
        for field in self.fields:
            left -= field.bits
            if left < 0:
                break
            values[field.name] = field.decode(number >> left & 2**field.bits - 1)
        return values
