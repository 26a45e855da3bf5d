"""A printed symbol against the sizes of ERA B.12."""

from collections.abc import Iterator

from designer.barcode.contract import Reading
from designer.print.symbols import aztec
from designer.print.symbols.symbol import SIZINGS, Symbol
from designer.qa.scan.ink import MeasuredSymbol
from designer.qa.verifying.marks import Mark
from designer.qa.verifying.tolerances import Tolerances
from designer.support.findings import error, warning

_QUIET_MODULES = {"pdf417": (2, "ISO/IEC 15438"), "qr": (4, "ISO/IEC 18004")}  # Aztec needs none
_MEASURING = 0.15  # mm that a quiet zone's measure may be out


def barcode_kind(reading: Reading) -> str:
    """As `--barcode` names it."""
    if reading.kind == "ut":
        return "tlb" if not reading.flex else "tlb+fcb" if reading.layout else "fcb"
    return reading.kind if reading.kind in SIZINGS else "fcb"


def check_symbol(
    printed: MeasuredSymbol, ours: Symbol, kind: str, page: int, tolerances: Tolerances
) -> Iterator[Mark]:
    """`ours` is the symbol that we would make of the same payload."""
    if not printed.module:
        return
    least, clause, sizing = ours.least_module, ours.clause, SIZINGS[kind]
    found = [each for each in ours.findings if each.rule in ("symbol-qr", "symbol-capacity")]
    if printed.module < least and not tolerances.same_size(printed.module, least):
        message = (
            f"The symbol is {printed.width:.1f} mm wide, so a module is {printed.module:.3f} mm. "
            f"It needs {least:.3f} mm, which makes the symbol {printed.modules * least:.1f} mm wide."
        )
        found.append(error("symbol-module", message, clause=clause, where="symbol"))
    percent = round(printed.correction * 100)
    if printed.kind == "aztec" and 0 < percent < aztec.CORRECTION and sizing.asks_correction:
        message = f"The symbol has {percent} % correction, where {aztec.CORRECTION} % are asked for."
        # At a prescribed size, the payload may leave the issuer no choice.
        is_forced = percent >= int(ours.correction * 100) - 1
        found.append(
            (warning if is_forced else error)("symbol-correction", message, clause=clause, where="symbol")
        )
    modules, standard = _QUIET_MODULES.get(printed.kind, (0, ""))
    if printed.quiet_zone + _MEASURING < modules * printed.module:
        message = (
            f"Other print comes within {printed.quiet_zone:.1f} mm of the symbol. "
            f"Keep {modules} modules clear, which are {modules * printed.module:.1f} mm."
        )
        found.append(error("quiet-zone", message, clause=standard, where="symbol"))
    elif not printed.quiet_zone:
        message = "Other print touches the symbol. Readers find it sooner with a clear module around it."
        found.append(warning("quiet-zone", message, where="symbol"))
    yield from (Mark(each, page, printed.box) for each in found)
