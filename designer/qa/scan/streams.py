"""Printer streams and stripe files, read as their printer and then a reader would: for `inspect`, and as the proof."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import partial
from pathlib import PurePath
from typing import BinaryIO

from PIL import Image

from designer.barcode.contract import Reading
from designer.models.facts.moments import Moment, parse_moment
from designer.print.outputs import zpl
from designer.print.outputs.atb.language import FORMAT
from designer.print.outputs.atb.virtual import print_stream
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.stripe.elements import ELEMENTS
from designer.print.outputs.stripe.reading import read_blocks, split_file
from designer.qa.scan.symbols import find_symbols
from designer.support import limits
from designer.support.errors import InputError

_CHUNK = 1 << 18
_BORDER = 16  # dots of paper around a coupon, which a symbol at its edge needs
# What draws a coupon that may have a symbol, and its stripe.
_Coupon = tuple[Callable[[], Image.Image] | None, tuple[str, ...]]


def scanned(data: bytes, name: str) -> list[tuple[int, bytes | Reading]]:
    """Each coupon's number with its barcode's payload, and with its stripe."""
    suffix = PurePath(name).suffix.lower()
    if suffix == ".stripe":
        stripes = list(split_file(data, name))
        return [
            (number if len(stripes) > 1 else 0, _reading(lines)) for number, lines in enumerate(stripes, 1)
        ]
    found: list[tuple[int, bytes | Reading]] = []
    chunks = (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
    number = 0
    for number, (draw, stripe) in enumerate(_coupons(chunks, suffix, None), 1):
        if number > limits.PAGES:
            raise InputError(f"{name} has more than {limits.PAGES} coupons. Split it.")
        found += [(number, payload) for payload in _payloads(draw)]
        if stripe and stripe[0].startswith(FORMAT):  # an airline's stripe is none of ours
            found.append((number, _reading(stripe)))
    if not number:
        raise InputError(
            f"{name} prints no coupon: it has no {'print command' if suffix == '.atb' else 'label'}."
        )
    return [(page if number > 1 else 0, each) for page, each in found]


def missing_payloads(
    file: BinaryIO, suffix: str, wanted: dict[int, bytes], profile: Profile | None
) -> set[int]:
    """Those of the coupons, counted from 0, that don't show their payload. The whole file goes through the printer."""
    file.seek(0)
    missing = set(wanted)
    for index, (draw, _) in enumerate(_coupons(iter(partial(file.read, _CHUNK), b""), suffix, profile)):
        if index in wanted and wanted[index] in _payloads(draw):
            missing.remove(index)
    return missing


def _coupons(chunks: Iterable[bytes], suffix: str, profile: Profile | None) -> Iterator[_Coupon]:
    if suffix == ".atb":
        return (
            (each.picture if each.stamps else None, each.stripe) for each in print_stream(chunks, profile)
        )
    return ((partial(zpl.picture_of, label), ()) for label in zpl.labels(chunks))


def _payloads(draw: Callable[[], Image.Image] | None) -> list[bytes]:
    if not draw:
        return []
    picture = draw()
    paper = Image.new("L", (picture.width + 2 * _BORDER, picture.height + 2 * _BORDER), "white")
    paper.paste(picture, (_BORDER, _BORDER))
    return [each.payload for each in find_symbols(paper, try_invert=False)]


def _reading(lines: Iterable[str]) -> Reading:
    lines, today = tuple(lines), date.today()
    stripe = read_blocks(lines, today)
    days = {
        fact: Moment(parse_moment(text, today).day)
        for fact in ("departure", "valid_from", "valid_until")
        if (text := stripe.facts.get(fact))
    }
    return Reading(
        "stripe",
        "".join(f"{line}\n" for line in lines).encode(),
        provider=stripe.facts.get("issuer", ""),
        specimen=stripe.specimen,
        facts=stripe.facts,
        valid_from=days.get("valid_from") or days.get("departure"),
        valid_until=days.get("valid_until"),
        details={f"{number} {ELEMENTS[number].title}": value for number, value in stripe.elements.items()},
        findings=list(stripe.findings),
    )
