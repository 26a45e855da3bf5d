"""The ways in which barcodes lay out the two numbers of a DSA or ECDSA signature."""

from designer.barcode.keys.crypto import der

Signature = tuple[int, int]

_ORDER_SIZES = (20, 28, 32)


def encode_der(r: int, s: int) -> bytes:
    return der.encode(der.SEQUENCE, der.integer(r), der.integer(s))


def decode_der(field: bytes) -> Signature | None:
    """Cut by the DER length, so padding may follow and a final zero of s is kept."""
    try:
        r, s = der.integers(der.sequence(field))
    except ValueError:
        return None
    return r, s


def encode_raw(r: int, s: int, size: int) -> bytes:
    """r and s in `size` bytes each, padded on the left as readers expect."""
    return r.to_bytes(size) + s.to_bytes(size)


def decode_raw(field: bytes) -> Signature:
    half = len(field) // 2
    return int.from_bytes(field[:half]), int.from_bytes(field[half:])


def signature_forms(field: bytes) -> dict[Signature, str]:
    """Each signature that the bytes may stand for, the likeliest first, with its form's name."""
    half = len(field) // 2
    r, s = field[:half], field[half:]
    forms = [(decode_der(field), "der"), (decode_raw(field), "raw")]
    for size in (size for size in _ORDER_SIZES if size < half):
        if not any(r[size:] + s[size:]):
            forms.append((decode_raw(r[:size] + s[:size]), "right-padded"))
        if not any(field[2 * size :]):
            forms.append((decode_raw(field[: 2 * size]), "packed"))
    stripped = int.from_bytes(r.rstrip(b"\0")), int.from_bytes(s.rstrip(b"\0"))
    forms.append((stripped, "right-padded"))
    unique: dict[Signature, str] = {}
    for signature, form in forms:
        if signature and all(signature):
            unique.setdefault(signature, form)
    return unique
