"""The table of all barcode kinds. A format's module is imported only when it is used."""

from dataclasses import dataclass, replace
from datetime import date
from importlib import import_module

from designer.barcode.contract import Order, Reading, Written
from designer.barcode.keys import Key, KeyRing
from designer.barcode.transport_encodings import CONVERTED, conversion_loss, unwrapped
from designer.models.design.layout import Layout
from designer.models.design.settings import Barcode
from designer.support import limits
from designer.support.findings import Finding, Fix, error, errors_in, warning
from designer.support.identity_cache import by_identity


@dataclass(frozen=True, slots=True)
class Format:
    """A value of `--barcode`. The name also tells the symbol which of B.12's sizes applies."""

    name: str
    title: str
    module: str = ""  # below designer.barcode; it has `write(order)`
    key: str = ""  # the test key that suits it
    symbol: str = "aztec"
    has_flex: bool = False

    @property
    def is_ut(self) -> bool:
        return self.module == "ut.writer"


FORMATS = {
    each.name: each
    for each in (
        Format("tlb+fcb", "TLB + FCB", "ut.writer", "TT001", has_flex=True),
        Format("tlb", "TLB", "ut.writer", "TT001"),
        Format("fcb", "FCB", "ut.writer", "TT001", has_flex=True),
        Format("dosipas", "DOSIPAS", "dosipas.writer", "TT004", has_flex=True),
        Format("ssb", "SSB", "ssb", "TT003"),
        Format("ssb2", "SSB, old version", "ssb2", "TT002"),
        Format("elb", "ELB", "elb", symbol="pdf417"),
        Format("vdv", "VDV", "vdv", "TT005"),
        Format("none", "No barcode", symbol=""),
    )
}
# Each has `read(payload, ring, day)`. Those with a magic number come first.
_READERS = ("ut.reader", "vdv", "elb", "dosipas.reader", "fcb.bare", "ssb", "ssb2")
_DEEPEST_WRAPPING = 3


def key_name(barcode: Barcode) -> str:
    """The key that seals this barcode; empty for a kind without a seal."""
    own = FORMATS[barcode.kind]
    is_short = own.is_ut and barcode.header == "1"  # 50 bytes hold DSA-1024 alone
    return own.key and (barcode.key or ("TT002" if is_short else own.key))


def default_symbol(kind: str) -> str:
    return FORMATS[kind].symbol


def provider_of(order: Order, key: Key) -> str:
    """The security provider. A test key signs for whoever issues the ticket."""
    own = "" if key.is_test else key.provider
    return order.barcode.provider or own or order.face.facts.text("issuer") or key.provider


def kinds_for(layout: Layout) -> tuple[str, ...]:
    """The kinds that ERA B.12 6 allows for the layout's product."""
    return (*layout.product.barcodes, *layout.product.small)


def unsuited(kind: str, layout: Layout) -> list[Finding]:
    """A finding that names the kinds that would do, unless this one does."""
    *others, last = kinds = kinds_for(layout)
    if kind in kinds:
        return []
    use = f"{', '.join(others)} or {last}" if others else last
    message = f'The barcode {kind} is not defined for "{layout.title}". Use the barcode {use}.'
    fix = Fix(f"Use the barcode {kinds[0]}", "barcode", "kind", kinds[0])
    # A card that is an RCT2 document has a layout, which any TLB reader can show.
    report = warning if kind == "tlb" and "tlb+fcb" in kinds else error
    return [report("barcode-document", message, clause="B.12 6", fix=fix)]


def write(order: Order) -> Written:
    if not (module := FORMATS[order.barcode.kind].module):
        return Written(b"")
    written: Written = import_module(f"designer.barcode.{module}").write(order)
    if order.barcode.fcb_dialect != "standard" and written.flex:
        written = replace(written, flex_dialect=order.barcode.fcb_dialect)
    unused = _unused(order)
    return replace(written, findings=(*written.findings, *unused)) if unused else written


def _unused(order: Order) -> list[Finding]:
    """What the design sets for a kind other than its own."""
    barcode = order.barcode
    own = FORMATS[barcode.kind]
    cases = (
        ("flex", order.face.flex and not own.has_flex, "the overrides of U_FLEX", "tlb+fcb"),
        (
            "barcode.records",
            barcode.records and own.module != "ut.writer",
            "the carrier's records",
            "tlb+fcb",
        ),
        ("barcode.use_case", barcode.use_case != "everything" and not own.has_flex, "a use case", "fcb"),
        ("barcode.dynamic", barcode.dynamic and own.name != "dosipas", "dynamic content", "dosipas"),
    )
    return [
        warning("barcode-omits", f"The barcode {own.name} has no place for {what}; {other} has.", where=where)
        for where, applies, what, other in cases
        if applies
    ]


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    """What the payload holds; None if it is no ticket barcode. `day` settles a year that it leaves open."""
    if len(payload) > limits.PAYLOAD_BYTES:
        return None
    reading = _unwrap(payload, ring, day, _DEEPEST_WRAPPING)
    if reading and _flaws(reading) and (cause := conversion_loss(reading.payload)):
        is_broken = reading.signature == "invalid" or errors_in(reading.findings)
        reading.findings[:0] = [error(CONVERTED, cause)] if is_broken else []
    return reading


def read_back(written: Written, day: date) -> Reading | None:
    """Our own payload, as a device reads it that has its key and speaks its dialect."""
    ring = _ring_of(written.key)
    if written.flex_dialect == "standard":
        return read(written.payload, ring, day)
    readers = (import_module(f"designer.barcode.{name}.reader") for name in ("ut", "dosipas"))
    return next(
        filter(None, (each.read(written.payload, ring, day, written.flex_dialect) for each in readers)), None
    )


@by_identity
def _ring_of(key: Key | None) -> KeyRing:
    return KeyRing([key] if key else [])


def _unwrap(payload: bytes, ring: KeyRing, day: date | None, depth: int) -> Reading | None:
    """Wrappings nest: Base64 may hold bytes that went through a text conversion before."""
    reading = _read(payload, ring, day)
    if depth and (reading is None or _flaws(reading)):
        for inner, finding in unwrapped(payload):
            other = _unwrap(inner, ring, day, depth - 1)
            if other and (reading is None or _flaws(other) < _flaws(reading) or other.signature == "valid"):
                other.findings.insert(0, finding)
                return other
    return reading


def _read(payload: bytes, ring: KeyRing, day: date | None) -> Reading | None:
    for module in _READERS:
        reading: Reading | None = import_module(f"designer.barcode.{module}").read(payload, ring, day)
        if reading:
            return reading
    return None


def _flaws(reading: Reading) -> int:
    """How flawed a reading is. Zero means that no second attempt is needed."""
    if reading.signature == "valid":
        return 0
    weights = {"error": 100, "warning": 1, "note": 0}
    return (reading.signature == "invalid") + sum(weights[each.severity] for each in reading.findings)
