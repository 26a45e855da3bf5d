"""As much of a TrueType file as the writers need: its characters, their outlines, and a subset to embed.

It reads the shipped font only. A font library would cost more to import than a whole ticket does to make.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from struct import pack, unpack_from

from designer.print.page import Point, Step, transformed

# What ISO 32000-1 9.9 asks of an embedded CID font.
_EMBEDDED = (b"cvt ", b"fpgm", b"glyf", b"head", b"hhea", b"hmtx", b"loca", b"maxp", b"prep")


class TrueType:
    def __init__(self, data: bytes) -> None:
        entries = (unpack_from(">4s4xII", data, 12 + 16 * index) for index in range(data[5]))
        self._tables: dict[bytes, bytes] = {tag: data[at : at + length] for tag, at, length in entries}
        self.units: int = unpack_from(">H", self._tables[b"head"], 18)[0]
        self.bounds: tuple[int, ...] = unpack_from(">4h", self._tables[b"head"], 36)
        locations = self._tables[b"loca"]
        self._starts: tuple[int, ...] = unpack_from(f">{len(locations) // 4}I", locations)

    @cached_property
    def glyphs(self) -> dict[str, int]:
        """The glyph of each character in the basic plane, from the Windows character map."""
        table = self._tables[b"cmap"]
        maps = (unpack_from(">HHI", table, 4 + 8 * index) for index in range(table[3]))
        start = next(at for platform, encoding, at in maps if (platform, encoding) == (3, 1))
        span = unpack_from(">H", table, start + 6)[0]
        glyphs = {}
        for at in range(start + 16, start + 16 + span, 2):
            places = (at - 2, at + span, at + 2 * span, at + 3 * span)
            last, first, delta, skip = (unpack_from(">H", table, place)[0] for place in places)
            for code in range(first, last + 1):
                listed = unpack_from(">H", table, places[3] + skip + 2 * (code - first))[0] if skip else code
                if listed and (glyph := (listed + delta) & 0xFFFF):
                    glyphs[chr(code)] = glyph
        return glyphs

    def subset(self, wanted: Iterable[int]) -> bytes:
        """The font with every other glyph emptied. Glyphs keep their numbers."""
        kept, waiting = set(), [0, *wanted]
        while waiting:
            kept.add(glyph := waiting.pop())
            waiting += [part for part, *_ in self._parts(glyph)]
        shapes = [
            _padded(self._data(glyph)) if glyph in kept else b"" for glyph in range(len(self._starts) - 1)
        ]
        head = self._tables[b"head"]
        tables = self._tables | {
            b"glyf": b"".join(shapes),
            b"loca": pack(f">{len(self._starts)}I", *accumulate(map(len, shapes), initial=0)),
            b"head": head[:8] + bytes(4) + head[12:],
        }
        directory = pack(">IHHHH", 0x10000, len(_EMBEDDED), 128, 3, 16 * len(_EMBEDDED) - 128)
        body = b""
        for tag in _EMBEDDED:
            table = _padded(tables[tag])
            checksum = sum(unpack_from(f">{len(table) // 4}I", table)) & 0xFFFFFFFF
            directory += pack(">4sIII", tag, checksum, 12 + 16 * len(_EMBEDDED) + len(body), len(tables[tag]))
            body += table
        return directory + body

    def outline(self, glyph: int) -> tuple[Step, ...]:
        """In font units with y upwards, to be filled by the non-zero rule."""
        steps = [step for contour in self._contours(glyph) for step in _curves(contour)]
        for part, shift, matrix in self._parts(glyph):
            steps += _placed(self.outline(part), shift, matrix)
        return tuple(steps)

    def _data(self, glyph: int) -> bytes:
        return self._tables[b"glyf"][self._starts[glyph] : self._starts[glyph + 1]]

    def _parts(self, glyph: int) -> Iterator[tuple[int, tuple[int, ...], list[float]]]:
        """The glyphs that a composite is made of, each with its shift and its matrix."""
        data, at = self._data(glyph), 10
        more = data[:1] == b"\xff"
        while more:
            flags, part = unpack_from(">HH", data, at)
            shift = unpack_from(">hh" if flags & 1 else ">bb", data, at + 4)
            at += 8 if flags & 1 else 6
            count = 1 if flags & 0x08 else 2 if flags & 0x40 else 4 if flags & 0x80 else 0
            scales = [value / 0x4000 for value in unpack_from(f">{count}h", data, at)] or [1.0]
            at += 2 * count
            yield part, shift, scales if count == 4 else [scales[0], 0, 0, scales[-1]]
            more = bool(flags & 0x20)

    def _contours(self, glyph: int) -> Iterator[list[tuple[Point, bool]]]:
        data = self._data(glyph)
        count = unpack_from(">h", data)[0] if data else 0
        if count <= 0:
            return
        *ends, hints = unpack_from(f">{count + 1}H", data, 10)
        stream = iter(data[12 + 2 * count + hints :])
        flags: list[int] = []
        while len(flags) <= ends[-1]:
            flag = next(stream)
            flags += [flag] * (1 + next(stream) if flag & 0x08 else 1)
        xs = list(accumulate(_delta(stream, flag & 0x02, flag & 0x10) for flag in flags))
        ys = list(accumulate(_delta(stream, flag & 0x04, flag & 0x20) for flag in flags))
        for previous, end in zip([-1, *ends], ends, strict=False):
            yield [((xs[index], ys[index]), bool(flags[index] & 1)) for index in range(previous + 1, end + 1)]


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _delta(stream: Iterator[int], short: int, same: int) -> int:
    if short:
        return next(stream) if same else -next(stream)
    return 0 if same else int.from_bytes((next(stream), next(stream)), signed=True)


def _placed(steps: tuple[Step, ...], shift: tuple[int, ...], matrix: list[float]) -> tuple[Step, ...]:
    a, b, c, d = matrix
    return transformed(steps, lambda x, y: (a * x + c * y + shift[0], b * x + d * y + shift[1]))


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _curves(contour: list[tuple[Point, bool]]) -> Iterator[Step]:
    """Two control points in a row imply a point on the curve midway between them."""
    for index, (point, on_curve) in enumerate(contour):
        before, after = contour[index - 1], contour[(index + 1) % len(contour)]
        start = before[0] if before[1] else _between(before[0], point, 0.5)
        end = after[0] if after[1] else _between(point, after[0], 0.5)
        if index == 0:
            yield Step("M", (point if on_curve else start,))
        if not on_curve:
            yield Step("C", (_between(start, point, 2 / 3), _between(end, point, 2 / 3), end))
        elif after[1]:
            yield Step("L", (end,))
    yield Step("Z")
