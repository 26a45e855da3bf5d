"""A PNG, JPEG or SVG file as a picture for the page.

The file may be a stranger's. An SVG is parsed here first, and the renderer sees only a copy that refers to
nothing outside itself.
"""

import json
import re
import subprocess
import warnings
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from xml.etree import ElementTree

from PIL import Image, ImageOps

from designer.print.page import fonts
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import environment, python

_LONGEST_SIDE = 1600  # dots: 1200 dpi across the 13 columns that the leaflet gives a logo
_LONGEST_LARGE_SIDE = 3508  # 300 dpi along A4
_MOST_PIXELS = 50_000_000
_MOST_ELEMENTS = 20_000
PATIENCE = 15.0  # seconds for an SVG
_INTRICATE = "The SVG is too intricate for a logo. Simplify it, or save it as PNG."
_RENDERER = (
    "from designer.support.processes import cap_memory; cap_memory(); "
    "import json, sys, resvg_py; sys.stdout.buffer.write(resvg_py.svg_to_bytes(**json.load(sys.stdin)))"
)
_SVG = "{http://www.w3.org/2000/svg}"
_OWN = re.compile(r"#|data:image/(png|jpe?g);base64,")
_OUTSIDE = re.compile(r"url\(\s*+['\"]?+\s*+(?!#|data:)[^)]{0,60}|@import", re.IGNORECASE)


class Logo(NamedTuple):
    png: bytes
    width: int
    height: int
    has_text: bool = False  # of an SVG, and set in the ticket's font for want of its own


def read_logo(data: bytes, *, large: bool = False) -> Logo:
    """A file that can't be used is an `InputError`."""
    if isinstance(outcome := _outcome(data, _LONGEST_LARGE_SIDE if large else _LONGEST_SIDE), str):
        raise InputError(outcome)
    return outcome


@lru_cache(maxsize=limits.PICTURES)
def _outcome(data: bytes, side: int) -> Logo | str:
    """The logo or its error. Errors are cached too, because the editor asks again after every change."""
    try:
        return _read(data, side)
    except InputError as cause:
        return str(cause)


def _read(data: bytes, side: int) -> Logo:
    if len(data) > limits.LOGO_BYTES:
        raise InputError(
            f"The picture is larger than {limits.LOGO_BYTES // limits.MB} MB. Use a smaller one."
        )
    has_text = False
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        root = _checked_svg(data)
        has_text = any(element.tag == f"{_SVG}text" for element in root.iter())
        data = _render_svg(root, has_text)
    picture, stream = _decode(data, side), BytesIO()
    picture.save(stream, "PNG")
    return Logo(stream.getvalue(), *picture.size, has_text)


def _decode(data: bytes, side: int) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the size is checked here, and damaged EXIF data doesn't matter
            opened = Image.open(BytesIO(data), formats=("PNG", "JPEG"))
            if opened.width * opened.height > _MOST_PIXELS or max(opened.size) > limits.PICTURE_SIDE:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened)
            if picture.mode.startswith("I"):  # 16 bits of grey would be clipped, not scaled
                picture = picture.point(lambda level: level / 257)
            picture = picture.convert("RGBA")
    except Image.DecompressionBombError as cause:
        raise InputError(
            f"The picture has over {_MOST_PIXELS // 10**6} million dots, or {limits.PICTURE_SIDE:,} on a side."
            " Scale it down."
        ) from cause
    except Exception as cause:  # the decoders raise many kinds
        raise InputError("The picture is damaged. Save it again as PNG, JPEG or SVG.") from cause
    picture.thumbnail((side, side))
    picture.info.clear()
    return picture


def _checked_svg(data: bytes) -> ElementTree.Element:
    if b"<!ENTITY" in data.replace(b"\0", b""):
        raise InputError("The SVG defines entities, which could hide other files. Save it as plain SVG.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, ValueError, LookupError) as cause:
        raise InputError(
            f"The picture is no PNG, JPEG or well-formed SVG ({cause}). Use one of those."
        ) from cause
    level, count = [root], 0
    for _ in range(limits.NESTING * 2):
        count += len(level)
        for element in level:
            element.tag = element.tag if element.tag.startswith("{") else _SVG + element.tag
            _check_references(element)
        level = [child for element in level for child in element]
    if root.tag != f"{_SVG}svg":
        raise InputError("The picture is XML, but no SVG. Use a PNG, JPEG or SVG file.")
    if level or count > _MOST_ELEMENTS:
        raise InputError(_INTRICATE)
    return root


def _check_references(element: ElementTree.Element) -> None:
    links = [value for name, value in element.items() if name.endswith("href") and element.tag != f"{_SVG}a"]
    outside = [link for link in links if not _OWN.match(link)]
    styles = [*element.attrib.values(), *(element.itertext() if element.tag == f"{_SVG}style" else ())]
    outside += [found[0] for style in styles if (found := _OUTSIDE.search(style))]
    if outside:
        raise InputError(
            f"The SVG refers to {outside[0][:60]!r}, and a logo may not use other files."
            " Embed that part as PNG or JPEG, or save the whole as PNG."
        )


def _render_svg(root: ElementTree.Element, has_text: bool) -> bytes:
    """In a process of its own: a few lines of SVG can keep a renderer busy for hours, or crash it."""
    with TemporaryDirectory() as folder:  # empty but for the font, so that a relative path finds nothing
        files = [Path(folder, f"{fonts.fixed_font(bold).key}.ttf") for bold in (False, True) if has_text]
        for bold, file in enumerate(files):
            file.write_bytes(fonts.font_bytes(bool(bold)))
        order = {
            "svg_string": ElementTree.tostring(root, encoding="unicode"),
            "width": _LONGEST_SIDE,
            "height": _LONGEST_SIDE,
            "dpi": 96,
            "resources_dir": folder,
            "skip_system_fonts": True,
            "font_files": [str(file) for file in files],
            "font_family": fonts.FAMILY,
            "serif_family": fonts.FAMILY,
        }
        try:
            done = subprocess.run(
                python("-c", _RENDERER),
                input=json.dumps(order).encode(),
                capture_output=True,
                timeout=PATIENCE,
                env=environment(),
            )
        except subprocess.TimeoutExpired as cause:
            raise InputError(_INTRICATE) from cause
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2].rpartition("Error: ")[2]
        raise InputError(f"The SVG can't be drawn ({reason[:100] or 'no reason given'}). Save it as PNG.")
    return done.stdout
