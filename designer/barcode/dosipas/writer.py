"""Writing DOSIPAS U1 and U2. The stages are in `frame`: `frame(seal(level1(blocks, provider, key), key))`."""

from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.paths import apply
from designer.barcode.asn1.schema import Value, load
from designer.barcode.contract import Order, Record, Written
from designer.barcode.dosipas.frame import (
    DYNAMIC,
    DYNAMIC_MODULE,
    Block,
    device_key,
    frame,
    level1,
    level1_type,
    seal,
)
from designer.barcode.dosipas.stamps import STAMP, stamp_of
from designer.barcode.fcb.writer import content
from designer.barcode.formats import key_name, provider_of, unsuited
from designer.barcode.keys import Key
from designer.support.errors import InputError
from designer.support.findings import Fix, error

# They govern the dynamic content, but the issuer signs them on level 1.
LIMITS = ("endOfValidityYear", "endOfValidityDay", "endOfValidityTime", "validityDuration")


def write(order: Order) -> Written:
    key = order.keys.signing_key(key_name(order.barcode))
    provider = provider_of(order, key)
    made = content(order, provider)
    findings = [*unsuited("dosipas", order.face.layout), *made.findings]
    block, payload = Block(made.version.data_formats[0], made.data), b""
    if order.barcode.dosipas_version == "1" and (
        limits := [name for name in LIMITS if name in order.barcode.dynamic]
    ):
        message = f"The frame U1 has no place for {' and '.join(limits)}. Remove that, or use U2."
        fix = Fix("Use U2", "barcode", "dosipas_version", "2")
        findings.append(error("barcode-limit", message, clause="B.12 12", where="barcode.dynamic", fix=fix))
    elif made.data:
        try:
            payload = frame(sealed(order, block, provider, key))
        except InputError as cause:
            findings.append(error("barcode-limit", str(cause), clause="B.12 12"))
    records = (Record(block.format, made.version.labels[0], block.data),)
    return Written(payload, tuple(findings), key, records, made.value)


def sealed(order: Order, block: Block, provider: str, key: Key) -> Value:
    """The frame's value with its seals. Dynamic content implies level 2, which signs it."""
    given = order.barcode.dynamic
    limits = {path: text for path, text in given.items() if path in LIMITS}
    texts = {path: text for path, text in given.items() if path not in LIMITS}
    has_level2 = order.barcode.level2 or texts
    device = device_key(order.keys.stored_key(key_name(order.barcode))) if has_level2 else None
    data = level1([block], provider, key, device)
    apply(level1_type(), data, limits, "dynamic")
    return seal(
        data, key, device, _dynamic(order, texts) if device else None, f"U{order.barcode.dosipas_version}"
    )


def _dynamic(order: Order, texts: dict[str, str]) -> Block:
    """A phone would stamp the time of showing. A specimen has the time of issue, unless it is given another."""
    value: Value = {STAMP: stamp_of(order.face.facts.issued_at)}
    apply(load(DYNAMIC_MODULE), value, texts, "dynamic")
    return Block(DYNAMIC, encode(load(DYNAMIC_MODULE), value))
