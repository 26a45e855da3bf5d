"""`.rct2` files: TOML that holds the whole design, with its wording and pictures and never a key."""

from pathlib import Path

from designer.models.design.design import Design
from designer.models.design.texts.wording import language_files, words_of
from designer.models.face.used_facts import words_used
from designer.models.library.migrations import from_format_1
from designer.support import limits
from designer.support.errors import InputError
from designer.support.remedies import Remedy
from designer.support.storage import parse_versioned, read_bytes, toml_bytes, write_bytes

SUFFIX = ".rct2"


def read_design(path: Path) -> Design:
    return parse_design(read_bytes(path, limits.STORED_FILE_BYTES), str(path))


def parse_design(data: bytes, name: str) -> Design:
    stored_format, content = parse_versioned(data, name)
    if not any(key.lower() in ("coupon", "coupons") for key in content):
        raise InputError(f"{name} has no [[coupon]], so it is no design.", remedy=Remedy.NEW_DESIGN)
    design = Design.checked(content, name, data)
    return from_format_1(design) if stored_format == 1 else design


def design_bytes(design: Design) -> bytes:
    design = with_wording(design)
    content = design.model_dump(by_alias=True, exclude_defaults=True)
    # Choices are written out even at their defaults, so that the file shows what can be changed.
    for name in ("settings", "barcode", "paper"):
        content[name] = {
            key: value
            for key, value in getattr(design, name).model_dump(by_alias=True).items()
            if value != ()
        }
    content.setdefault("coupon", [{}])
    order = [field.alias or name for name, field in Design.model_fields.items()]
    return toml_bytes({name: content[name] for name in order if name in content})


def write_design(design: Design, path: Path) -> None:
    write_bytes(path, storable_bytes(design))


def storable_bytes(design: Design) -> bytes:
    data = design_bytes(design)
    if len(data) > limits.STORED_FILE_BYTES:
        raise InputError(
            f"The design would be larger than {limits.STORED_FILE_BYTES // limits.MB} MB, "
            "and couldn't be opened again. Use smaller pictures."
        )
    return data


def with_wording(design: Design) -> Design:
    """The design with every word that it can print, so that a later change of the wording leaves it alone."""
    used = sorted(words_used(design))
    wording = {}
    for language in sorted({*language_files(), *design.wording}):
        words = words_of(language, design.wording)
        kept = {key: words[key] for key in used if key in words} | design.wording.get(language, {})
        wording[language] = dict(sorted(kept.items()))
    return design.model_copy(update={"wording": {code: words for code, words in wording.items() if words}})
