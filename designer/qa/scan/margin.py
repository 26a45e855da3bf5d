"""How much a printed symbol can suffer and still be read.

This is a simulation with one decoder, and no ISO/IEC 15415 grade: it knows nothing of a real printer's
contrast, paper or scanner.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PIL import Image, ImageChops, ImageFilter, ImageOps

from designer.print.outputs.raster import dot_findings, raster, symbol_picture, to_dots, whole_dots
from designer.print.page.display_list import MM_PER_INCH, Page, SymbolItem
from designer.print.symbols.symbol import Symbol
from designer.qa.scan.symbols import find_symbols
from designer.support.findings import Finding, error, warning

DISCLAIMER = "This is a simulation, and no ISO/IEC 15415 grade."

_FINE = 10  # points a module while the print is spoilt
_SEEN = 4  # and as the simulated camera sees it
_BORDER = 8  # modules
_TRIALS = 5  # seeded patterns of damage, most of which must be read
_BLOT = 5  # modules
_WIDEST_QUIET_ZONE = 10
_EDGE_STEPS = [step / _FINE for step in range(1, _FINE)]
_BLUR_STEPS = [step / 20 for step in range(1, 21)]
_DAMAGE_STEPS = [step / 100 for step in range(1, 41)]
# Rules of thumb for what a worn print head or an inkjet on plain paper, and a hand-held reader, add.
_USUAL_SPREAD, _USUAL_BLUR, _USUAL_DAMAGE = 0.08, 0.1, 0.03


@dataclass(frozen=True, slots=True)
class Margin:
    """Lengths are mm. Each tolerance is the most that was still read, with nothing else wrong."""

    symbol: Symbol
    dpi: int
    dots: int  # a module
    module: float
    quiet_zone: int  # blank modules on the narrowest side, counted up to ten
    ink_spread: float  # by which a dark module may grow wider
    ink_loss: float  # or narrower
    blur: float  # the standard deviation of a Gaussian
    damage: float  # the share of the area under blots that spare the finder patterns
    findings: tuple[Finding, ...]

    @property
    def size(self) -> tuple[float, float]:
        return self.symbol.width * self.module, self.symbol.height * self.module

    def rows(self) -> list[tuple[str, object]]:
        """The tolerances as labelled text."""
        wider = " or more" if self.quiet_zone == _WIDEST_QUIET_ZONE else ""
        return [
            ("Symbol", f"{self.symbol.kind}, {self.symbol}"),
            ("Size", "{:.1f} × {:.1f} mm".format(*self.size)),
            ("Module", f"{self.module:.3f} mm, {self.dots} dots at {self.dpi} dpi"),
            ("Quiet zone", f"{self.quiet_zone} modules{wider}"),
            ("Ink spread", f"read with modules up to {self.ink_spread:.2f} mm too wide"),
            ("Ink loss", f"read with modules up to {self.ink_loss:.2f} mm too narrow"),
            ("Blur", f"read up to a standard deviation of {self.blur:.2f} mm"),
            ("Damage", f"read with up to {self.damage * 100:.0f} % of the area blotted"),
        ]

    def as_json(self) -> dict[str, object]:
        lengths = ("module", "ink_spread", "ink_loss", "blur")
        return {
            "symbol": self.symbol.kind,
            "bytes": len(self.symbol.payload),
            "modules": [self.symbol.width, self.symbol.height],
            "correction": round(self.symbol.correction, 3),
            "dpi": self.dpi,
            "dots": self.dots,
            "size_mm": [round(side, 2) for side in self.size],
            "quiet_zone": self.quiet_zone,
            **{f"{name}_mm": round(getattr(self, name), 3) for name in lengths},
            "damage": self.damage,
            "findings": [finding.as_json() for finding in self.findings],
        }


def scan_margins(pages: Sequence[Page], dpi: int) -> list[Margin]:
    """One for each symbol on the pages, as a printer of this resolution makes it."""
    return [_margin(page, barcode, dpi) for page in pages for barcode in page.barcodes]


def _margin(page: Page, barcode: SymbolItem, dpi: int) -> Margin:
    symbol, dots = barcode.symbol, whole_dots(barcode, dpi).module
    module = dots * MM_PER_INCH / dpi
    clean = ImageOps.expand(symbol_picture(symbol, _FINE).convert("L"), _BORDER * _FINE, 255)

    def most(steps: list[float], spoil: Callable[[float], Sequence[Image.Image]]) -> float:
        """By bisection: a reader that fails at one step is taken to fail at all above it."""
        good, bad = -1, len(steps)
        while bad - good > 1:
            middle = (good + bad) // 2
            reads = [_reads(picture, symbol) for picture in spoil(steps[middle])]
            survives = 2 * sum(reads) > len(reads)
            good, bad = (middle, bad) if survives else (good, middle)
        return steps[good] if good >= 0 else 0

    spread = module * most(_EDGE_STEPS, lambda share: [_spread(clean, share)])
    loss = module * most(_EDGE_STEPS, lambda share: [ImageOps.invert(_spread(ImageOps.invert(clean), share))])
    blur = module * most(_BLUR_STEPS, lambda share: [clean.filter(ImageFilter.GaussianBlur(share * _FINE))])
    damage = most(
        _DAMAGE_STEPS, lambda share: [_blotted(clean, symbol, share, seed) for seed in range(_TRIALS)]
    )
    quiet = _quiet_zone(page, barcode, dpi)
    findings = [finding for finding in dot_findings(page, dpi) if finding.severity != "note"]
    findings += _advice(symbol, quiet, min(spread, loss), blur, damage)
    if not _reads(clean, symbol):
        findings.append(error("scan-margin", "Even a perfect print is not read. Choose another symbol."))
    return Margin(symbol, dpi, dots, module, quiet, spread, loss, blur, damage, tuple(findings))


def _advice(symbol: Symbol, quiet: int, edge: float, blur: float, damage: float) -> list[Finding]:
    larger = "Enlarge the symbol, or shorten the payload."
    stronger = "Give it more layers." if symbol.kind == "aztec" else "Shorten the payload, or choose Aztec."
    thin = (
        (edge < _USUAL_SPREAD, f"It fails once modules print {edge:.2f} mm too wide or too narrow. {larger}"),
        (
            blur < _USUAL_BLUR,
            f"It fails beyond a blur of {blur:.2f} mm, so a reader must focus well. {larger}",
        ),
        (
            damage < _USUAL_DAMAGE,
            f"It fails once over {damage * 100:.0f} % of its area is damaged. {stronger}",
        ),
        (
            quiet < symbol.quiet_zone,
            f"Its quiet zone is {quiet} of {symbol.quiet_zone} modules. Give it room.",
        ),
    )
    return [warning("scan-margin", text, where="symbol") for applies, text in thin if applies]


def _reads(picture: Image.Image, symbol: Symbol) -> bool:
    # Two degrees askew, as a ticket is held.
    seen = picture.resize(
        (picture.width * _SEEN // _FINE, picture.height * _SEEN // _FINE), Image.Resampling.BOX
    )
    seen = seen.rotate(2, Image.Resampling.BILINEAR, expand=True, fillcolor=255)
    found = find_symbols(seen, symbol.kind, try_rotate=False, try_downscale=False, try_invert=False)
    return any(each.payload == symbol.payload for each in found)


def _spread(picture: Image.Image, share: float) -> Image.Image:
    """Every dark area grown wider and higher by this share of a module."""
    for step in range(round(share * _FINE)):
        sign = (-1) ** step  # to either side in turn
        picture = ImageChops.darker(picture, ImageChops.offset(picture, sign, 0))
        picture = ImageChops.darker(picture, ImageChops.offset(picture, 0, sign))
    return picture


def _blotted(picture: Image.Image, symbol: Symbol, share: float, seed: int) -> Image.Image:
    places = [
        (x, y)
        for x in range(0, symbol.width - _BLOT + 1, _BLOT)
        for y in range(0, symbol.height - _BLOT + 1, _BLOT)
        if not _on_finder(symbol, x + _BLOT / 2, y + _BLOT / 2)
    ]
    random.Random(seed).shuffle(places)
    picture = picture.copy()
    for index, (x, y) in enumerate(places[: round(share * symbol.width * symbol.height / _BLOT**2)]):
        edges = ((edge + _BORDER) * _FINE for edge in (x, y, x + _BLOT, y + _BLOT))
        left, top, right, bottom = edges
        picture.paste(255 * (index % 2), (left, top, right, bottom))
    return picture


def _on_finder(symbol: Symbol, x: float, y: float) -> bool:
    """Whether damage lies on a finder pattern, which error correction doesn't protect."""
    from_side, from_end = min(x, symbol.width - x), min(y, symbol.height - y)
    if symbol.kind == "aztec":
        return min(from_side, from_end) > symbol.width / 2 - 8 - _BLOT / 2
    return from_side < 35 + _BLOT / 2 if symbol.kind == "pdf417" else max(from_side, from_end) < 9 + _BLOT / 2


def _quiet_zone(page: Page, barcode: SymbolItem, dpi: int) -> int:
    dots = whole_dots(barcode, dpi)
    ink = ImageOps.invert(
        raster(page.keeping(lambda item: item.layer != "background"), dpi, mono=True).convert("L")
    )
    box = (
        dots.left,
        dots.top,
        dots.left + to_dots(dots.box.width, dpi),
        dots.top + to_dots(dots.box.height, dpi),
    )
    ink.paste(0, box)
    for modules in range(1, _WIDEST_QUIET_ZONE + 1):
        reach = modules * dots.module
        ring = (box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach)
        if min(ring) < 0 or ring[2] > ink.width or ring[3] > ink.height or ink.crop(ring).getbbox():
            return modules - 1
    return _WIDEST_QUIET_ZONE
