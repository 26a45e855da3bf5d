"""A payload as an Aztec, PDF417 or QR symbol, at the sizes of ERA B.12."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import ceil
from typing import NamedTuple

from designer.print.symbols import aztec
from designer.support.errors import InputError, choose
from designer.support.findings import Finding, Fix, error, note, warning

MIL = 0.0254
_LEAST_MODULE = 15 * MIL  # B.12 9.3
_BEST_MODULE = 25 * MIL
_LARGE_SYMBOL = 50.0  # mm
_ROOMIEST = max(layers for layers in aztec.LAYERS if aztec.size(layers) * _LEAST_MODULE <= _LARGE_SYMBOL)
_TWO_DOTS = 2 * 25.4 / 300
_PDF417_BYTES = (928 - 32 - 2) * 6 // 5  # all words, less level 4's check words, the length and the latch
_QR_BYTES = 1663  # version 40 at level Q
_SHORTEN = "Shorten the text, or leave a record out"
_USE_AZTEC = Fix("Use Aztec", "barcode", "symbol", "aztec")
_THIN_PDF417 = warning(
    "symbol-correction",
    "The payload nearly fills a PDF417 symbol and leaves under 10 % correction. Choose Aztec.",
    clause="ISO/IEC 15438",
    where="symbol",
    fix=_USE_AZTEC,
)


@dataclass(frozen=True, slots=True)
class Symbol:
    """Square modules; a row of a PDF417 is several modules high. `width` is 0 when nothing could be made."""

    kind: str
    payload: bytes
    width: int = 0
    height: int = 0
    bits: bytes = field(default=b"", repr=False)  # row by row, each filled up to whole bytes; 1 is dark
    correction: float = 0  # the share of all words that are check words
    capacity: int = 0  # the bytes that this use of the symbol may hold
    module: float = 0  # the size that the standard wants, in mm
    least_module: float = 0
    quiet_zone: int = 0  # in modules
    layers: int = 0  # of an Aztec symbol
    clause: str = ""  # which gives its size
    findings: tuple[Finding, ...] = field(default=(), compare=False)

    @property
    def spare(self) -> int:
        """Bytes left; below 0 when the payload is too long."""
        return self.capacity - len(self.payload)

    @property
    def stride(self) -> int:
        return (self.width + 7) // 8

    def dark_stretches(self) -> Iterator[tuple[int, int, int]]:
        """Each dark stretch of a row, as row, first column and length."""
        for row in range(self.height):
            packed = self.bits[row * self.stride : (row + 1) * self.stride]
            for run in re.finditer("1+", f"{int.from_bytes(packed):0{8 * self.stride}b}"):
                yield row, run.start(), len(run[0])

    def __str__(self) -> str:
        return (
            f"{len(self.payload)} bytes · {self.width}×{self.height} · {_percent(self.correction)} correction"
        )


class Sizing(NamedTuple):
    """What the standard of one barcode says about its symbol."""

    clause: str
    layers: int = 1  # the usual Aztec size
    fixed: bool = False  # the size is prescribed; otherwise the symbol grows with the payload
    limit: int = 0  # bytes
    module: float = 0  # 0: as large as is good within 50 mm
    least_module: float = _LEAST_MODULE
    pdf417_module: float = 10 * MIL
    asks_correction: bool = True  # otherwise less than 23 % at the prescribed size is only noted


_SSB = Sizing("B.12 7.1", layers=6, fixed=True, module=24 / 41, pdf417_module=_TWO_DOTS)
SIZINGS = {
    "tlb": Sizing("B.12 9.3", layers=17, fixed=True, limit=621),
    "tlb+fcb": Sizing("B.12 9.3", layers=17),
    "fcb": Sizing("B.12 11.5.8"),
    "dosipas": Sizing("B.12 11.5.8"),
    "ssb": _SSB,
    "ssb2": _SSB._replace(clause="B.12 16.2", asks_correction=False),
    "elb": Sizing("B.12 8.1", module=24 / 41),
    "vdv": Sizing("RMV-EFS", layers=13, module=20 * MIL, least_module=26.8 / 71),
}
KINDS = ("aztec", "pdf417", "qr")


def make_symbol(
    payload: bytes, kind: str = "aztec", sizing: str = "fcb", layers: int | None = None
) -> Symbol:
    """`sizing` names the barcode, and `layers` forces an Aztec size. Trouble is in the symbol's findings."""
    kind = kind if kind in KINDS else choose("The symbol", kind, KINDS)
    rules = SIZINGS.get(sizing) or SIZINGS[choose("The barcode", sizing, SIZINGS)]
    if layers and layers not in aztec.LAYERS:
        raise InputError(f"An Aztec symbol can't have {layers} layers: use 1 to {aztec.LAYERS[-1]}.")
    if not payload:
        return Symbol(
            kind, payload, findings=(error("symbol-empty", "The payload is empty.", where="symbol"),)
        )
    if kind == "aztec":
        symbol = _aztec(payload, rules, layers)
    else:
        symbol = _pdf417(payload, rules) if kind == "pdf417" else _qr(payload)
    if not rules.limit:
        return symbol
    symbol = replace(symbol, capacity=min(rules.limit, symbol.capacity))
    if len(payload) <= rules.limit:
        return symbol
    finding = _overflow(payload, rules.limit, "a barcode that is TLB only", rules.clause, "choose tlb+fcb")
    return replace(symbol, findings=(finding, *symbol.findings))


def _aztec(payload: bytes, rules: Sizing, forced: int | None) -> Symbol:
    message = aztec.Message(payload)
    findings = []
    layers = forced or (
        rules.layers if rules.fixed and len(payload) <= aztec.capacity(rules.layers) else None
    )
    safe = message.fewest_layers(layers or rules.layers)
    if layers and safe != layers:
        findings.append(_thin(message, layers, safe, len(payload), rules))
    layers = layers if layers and message.fits(layers) else safe
    if layers is None:
        largest = min(aztec.capacity(aztec.LAYERS[-1]), _bytes_that_fit(message, len(payload)))
        finding = _overflow(payload, largest, "the largest Aztec symbol", rules.clause)
        return Symbol("aztec", payload, capacity=largest, findings=(finding,))
    side = aztec.size(layers)
    # A symbol that grows is full when its modules would be too small for 50 mm.
    roomiest = layers if forced or rules.fixed else max(layers, _ROOMIEST)
    return Symbol(
        "aztec",
        payload,
        side,
        side,
        message.modules(layers),
        correction=message.correction(layers),
        capacity=aztec.capacity(roomiest),
        module=rules.module or _module_for(side),
        least_module=rules.least_module,
        quiet_zone=1,  # the symbology needs none, but readers find a symbol sooner with one
        layers=layers,
        clause=rules.clause,
        findings=tuple(findings),
    )


def _bytes_that_fit(message: aztec.Message, length: int) -> int:
    """How many bytes of such data fit, allowing for the bits stuffed into runs of 00 or FF."""
    largest = aztec.LAYERS[-1]
    return length * aztec.data_words(largest) // message.word_count(largest)


def _module_for(side: int) -> float:
    return min(_BEST_MODULE, max(_LARGE_SYMBOL / side, _LEAST_MODULE))


def _thin(message: aztec.Message, layers: int, safe: int | None, length: int, rules: Sizing) -> Finding:
    side, room = aztec.size(layers), aztec.capacity(layers)
    if length <= room:
        report = warning if rules.asks_correction else note
        text = f"Runs of equal bits leave {_percent(message.correction(layers))} correction in {side}×{side}"
        text += (
            f" modules, where {aztec.CORRECTION} % are {'asked for' if rules.asks_correction else 'usual'}."
        )
    else:
        report = error
        text = (
            f"The payload is {length} bytes; {layers} layers hold {room} at {aztec.CORRECTION} % correction."
        )
    advice = f"{safe} layers would be enough." if safe else f"{_SHORTEN}."
    fix = Fix(f"Use {safe} layers", "barcode", "layers", str(safe)) if safe else None
    return report("symbol-correction", f"{text} {advice}", clause=rules.clause, where="symbol", fix=fix)


def _pdf417(payload: bytes, rules: Sizing) -> Symbol:
    import zxingcpp

    estimate = ceil(len(payload) * 5 / 6) + 2  # six bytes make five words; text needs fewer
    # The highest level that leaves room, up to the one that gives about a quarter of check words.
    best = next((level for level in (4, 5, 6) if estimate <= 4 * 2 ** (level + 1)), 7)
    for level in range(best, 3, -1):
        checks = 2 ** (level + 1)
        columns = min(max(6, ceil((estimate + checks) / 88)), 16)
        try:
            code = zxingcpp.create_barcode(
                payload, zxingcpp.BarcodeFormat.PDF417, eci=0, ec_level=str(level), columns=columns
            )
        except (ValueError, RuntimeError):
            continue
        image = memoryview(code.to_image(add_quiet_zones=False))  # type: ignore[arg-type]
        height, width = image.shape or (0, 0)
        pixels = image.tobytes()
        lines = [pixels[start : start + width] for start in range(0, height * width, width)]
        rows = list(dict.fromkeys(lines))  # the row indicators make every row differ
        # Taller rows scan better, as long as they stay within B.12's 30 x 17 mm (7.1.2).
        row_height = 4 if len(rows) <= 25 else 3
        return Symbol(
            "pdf417",
            payload,
            width,
            len(rows) * row_height,
            _pack([value < 128 for value in row] for row in rows for _ in range(row_height)),
            correction=checks / (len(rows) * (width - 69) // 17),
            capacity=max(_PDF417_BYTES, len(payload)),
            module=rules.pdf417_module,
            least_module=_TWO_DOTS,
            quiet_zone=4,
            clause=rules.clause,
            findings=(_THIN_PDF417,) if level < min(best, 6) else (),
        )
    finding = _overflow(payload, _PDF417_BYTES, "a PDF417 symbol", "ISO/IEC 15438", "choose Aztec")
    return Symbol("pdf417", payload, capacity=_PDF417_BYTES, findings=(finding,))


def _qr(payload: bytes) -> Symbol:
    import segno

    if len(payload) > _QR_BYTES:
        finding = _overflow(payload, _QR_BYTES, "a QR code", "ISO/IEC 18004", "choose Aztec")
        return Symbol("qr", payload, capacity=_QR_BYTES, findings=(finding,))
    code = segno.make_qr(payload, error="Q", mode="byte", boost_error=False)
    side = len(code.matrix)
    unusual = warning(
        "symbol-qr",
        "B.12 doesn't use QR codes, so railway readers may not take this one. Use it for scanner tests only.",
        clause="B.12 2",
        where="symbol",
        fix=_USE_AZTEC,
    )
    return Symbol(
        "qr",
        payload,
        side,
        side,
        _pack(code.matrix),
        correction=0.5,  # level Q restores a quarter of the words, which takes twice as many check words
        capacity=_QR_BYTES,
        module=_module_for(side),
        least_module=10 * MIL,
        quiet_zone=4,
        findings=(unusual,),
    )


def _pack(rows: Iterable[Sequence[int]]) -> bytes:
    digits = ("".join("1" if dark else "0" for dark in row) + "0" * (-len(row) % 8) for row in rows)
    return b"".join(int(row, 2).to_bytes(len(row) // 8) for row in digits)


def _overflow(payload: bytes, room: int, holder: str, clause: str, other_way: str = "") -> Finding:
    text = f"The payload is {len(payload)} bytes, {len(payload) - room} too many: {holder} holds {room}. "
    text += f"Shorten the text, or {other_way}." if other_way else f"{_SHORTEN}."
    return error("symbol-capacity", text, clause=clause, where="symbol")


def _percent(share: float) -> str:
    """Rounded down, so that 22.9 never reads as the 23 that the standard asks for."""
    return f"{int(share * 100 + 1e-9)} %"
