"""What differs between two designs, or between two tickets as an inspector's device reads them."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from designer.barcode.contract import Reading
from designer.barcode.ut.tlay import rows_of
from designer.models.design.brand import FONT_STYLES
from designer.models.design.design import Coupon, Design, flatten
from designer.models.design.grid import cell_name, row_name
from designer.models.design.layout import Field, Shape
from designer.models.face.face import Face
from designer.models.facts.values import value_text
from designer.models.library.design_files import with_wording
from designer.qa.compare.ink import Shown, ink_differences

SECTIONS = ("design", "facts", "fields", "face", "ink", "records")
_SHOWN_APART = ("U_HEAD", "U_TLAY", "U_FLEX", "FCB1", "FCB13", "FCB2", "FCB3")
_Texts = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Difference:
    """One value that differs. None means that this side lacks it."""

    section: str
    name: str
    before: str | None
    after: str | None
    coupon: int = 0  # counted from 1; 0 is the design as a whole

    def as_json(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("section", "coupon", "name", "before", "after")}


@dataclass(frozen=True, slots=True)
class Side:
    """A design with each coupon's face and barcode, or a ticket file's barcodes and ink."""

    name: str
    readings: Sequence[Reading | None]
    design: Design | None = None
    faces: Sequence[Face] = ()
    inks: Sequence[Shown | None] = ()  # what each coupon prints, where that was read


def compare(a: Side, b: Side) -> list[Difference]:
    """The differences between two sides. A design that is compared with a ticket is issued first."""
    found = list(_designs(a.design, b.design)) if a.design and b.design else []
    are_designs = bool(a.design and b.design)
    for number, faces in enumerate(zip_longest(a.faces, b.faces) if are_designs else (), 1):
        before, after = (_rows(face.rows() if face else []) for face in faces)
        found += _differing("face", before, after, number)
    for number, (old, new) in enumerate(zip_longest(a.readings, b.readings), 1):
        if not are_designs:
            before, after = (_rows(rows_of(each.layout) if each else []) for each in (old, new))
            found += _differing("facts", old.facts if old else {}, new.facts if new else {}, number)
            found += _differing("fields", _layout(old), _layout(new), number)
            found += _differing("face", before, after, number)
        if old and new:
            before, after = (_records(each, fields=are_designs) for each in (old, new))
            found += _differing("records", before, after, number)
        elif old or new:
            found.append(
                Difference("records", "barcode", old.kind if old else None, new.kind if new else None, number)
            )
    for number, (one, other) in enumerate(zip(a.inks, b.inks, strict=False), 1):
        found += (
            Difference("ink", *each, number)
            for each in (ink_differences(one, other) if one and other else ())
        )
    return sorted(found, key=lambda each: (SECTIONS.index(each.section), each.coupon))


def _differing(section: str, before: _Texts, after: _Texts, coupon: int = 0) -> Iterator[Difference]:
    names = list({**before, **after})
    for name in sorted(names) if section == "face" else names:
        if before.get(name) != after.get(name):
            yield Difference(section, name, before.get(name), after.get(name), coupon)


def _designs(a: Design, b: Design) -> Iterator[Difference]:
    yield from _differing("design", _choices(a), _choices(b))
    words = [dict(flatten(with_wording(each).wording, "wording")) for each in (a, b)]
    yield from (
        each
        for each in _differing("design", words[0], words[1])
        if each.before is not None and each.after is not None
    )
    yield from _differing("facts", _given(a), _given(b))
    for number, (old, new) in enumerate(zip_longest(a.coupons, b.coupons), 1):
        if not (old and new):
            first, second = (each.layout.title if each else None for each in (old, new))
            yield Difference("design", "coupon", first, second, number)
            continue
        yield from _differing("design", _coupon(old), _coupon(new), number)
        yield from _differing("facts", _given(old), _given(new), number)
        for name in {each.name: None for each in (*old.layout.elements, *new.layout.elements)}:
            before, after = old.layout.element(name), new.layout.element(name)
            if before and after and type(before) is type(after):
                was, now = (dict(flatten(each.model_dump(mode="json"), name)) for each in (before, after))
                yield from _differing("fields", _filled(was), _filled(now), number)
            else:
                yield Difference("fields", name, _summary(before), _summary(after), number)


def _filled(texts: _Texts) -> dict[str, str]:
    return {name: text for name, text in texts.items() if text}


def _choices(design: Design) -> dict[str, str]:
    apart = {"facts", "samples", "flex", "coupons", "wording", "pictures", "page", "coupon_page", "taken"}
    files = {f"picture.{name}": data for name, data in design.pictures.items()}
    files |= {f"brand.fonts.{style}": getattr(design.brand.fonts, style) for style in FONT_STYLES}
    digests = {
        name: f"{len(data):,} bytes, SHA-256 {hashlib.sha256(data).hexdigest()[:12]}"
        for name, data in files.items()
        if data
    }
    values = design.model_dump(mode="json", exclude=apart)
    for key, page in (("page", design.page), ("coupon_page", design.coupon_page)):
        if page:  # frames by name, so that a new one doesn't make all later ones differ
            frames = {each.name: each.model_dump(mode="json", exclude_defaults=True) for each in page.frames}
            values[key] = page.model_dump(mode="json", exclude={"frames"}) | {
                "order": ", ".join(frames),
                "frame": frames,
            }
    return _filled(dict(flatten(values))) | digests


def _coupon(coupon: Coupon) -> dict[str, str]:
    """A coupon's values by name. Obligations and blank cells are left out, as `layout.clause` implies them."""
    apart: dict[str, Any] = {
        "facts": True,
        "samples": True,
        "flex": True,
        "layout": {"fields", "shapes", "obligations", "blank"},
    }
    return _filled(dict(flatten(coupon.model_dump(mode="json", exclude=apart))))


def _given(owner: Design | Coupon) -> dict[str, str]:
    return owner.facts | {f"flex.{path}": text for path, text in owner.flex.items()}


def _summary(element: Field | Shape | None) -> str | None:
    if element is None:
        return None
    return f"{element.at} {element.text if isinstance(element, Field) else element.kind}"


def _rows(rows: list[str]) -> dict[str, str]:
    return {row_name(row): text.rstrip() for row, text in enumerate(rows) if text.strip()}


def _layout(reading: Reading | None) -> dict[str, str]:
    """U_TLAY's fields have no names, so each goes by its first cell."""
    fields: dict[str, str] = {}
    for field in reading.layout if reading else ():
        name = cell_name(field.at.row, field.at.column)
        while name in fields:
            name += "'"
        fields[name] = f"{field.text} ({field.at}{f', style {field.style}' if field.style else ''})"
    return fields


def _records(reading: Reading, *, fields: bool) -> dict[str, str]:
    """All but the seal's own bytes, which differ whenever anything else does."""
    texts = {
        name: value_text(getattr(reading, name))
        for name in ("kind", "version", "provider", "key_id", "signature", "specimen")
    }
    for record in reading.records:
        name = record.id
        while f"{name}.version" in texts:
            name += "'"
        texts[f"{name}.version"] = record.version
        if record.id not in _SHOWN_APART or name != record.id:
            texts[name] = record.data.decode() if record.data.isascii() else record.data.hex()
    texts["U_TLAY.standard"] = reading.layout_standard
    if fields:
        texts |= {f"U_TLAY.{name}": text for name, text in _layout(reading).items()}
    texts |= flatten(reading.flex or {}, "U_FLEX")
    texts |= flatten({name: each for name, each in reading.details.items() if name != "layout_facts"})
    return _filled(texts)
