"""Draws a stranger's SVG. It runs in a process of its own: a few lines can keep a renderer busy for hours.

The file is parsed here first, and the renderer sees only a copy that refers to nothing outside itself.
"""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree
from xml.parsers import expat

import resvg_py

from designer.print.page.vector.drawing import numbers, svg_elements
from designer.print.page.vector.rendering import NotVector, Rendering, look_alike, requested
from designer.print.page.vector.svg_drawing import drawing_of
from designer.print.page.vector.svg_values import SVG
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import serve

_MOST_ELEMENTS = 20_000
_OWN = re.compile(r"#|data:image/(png|jpe?g);base64,")
_OUTSIDE = re.compile(r"url\(\s*+['\"]?+\s*+(?!#|data:)[^)]{0,60}|@import", re.IGNORECASE)
_OTHER_ENTITY = re.compile(r"&(?!(amp|lt|gt|quot|apos);)")
_UNKNOWN = "it uses a rare feature of SVG"


def rendered(data: bytes, side: int) -> Rendering:
    root = _checked(data)
    has_text = any("".join(text.itertext()).strip() for text in root.iter(f"{SVG}text"))
    png = _png(ElementTree.tostring(root, encoding="unicode"), side, has_text)
    if has_text:
        return Rendering(png, has_text=True)
    try:
        drawing = drawing_of(root)
        size = f'width="{numbers(drawing.width)}" height="{numbers(drawing.height)}"'
        copy = _png(f'<svg xmlns="{SVG[1:-1]}" {size}>{svg_elements(drawing)}</svg>', side)
    except NotVector as obstacle:
        return Rendering(png, obstacle=str(obstacle))
    except Exception:  # the renderer passes over a faulty value, and fontTools raises many kinds for one
        return Rendering(png, obstacle=_UNKNOWN)
    return Rendering(png, drawing.packed()) if look_alike(png, copy) else Rendering(png, obstacle=_UNKNOWN)


def _checked(data: bytes) -> ElementTree.Element:
    try:
        _check_entities(data)
        root = ElementTree.fromstring(data)
    except (expat.ExpatError, ElementTree.ParseError, ValueError, LookupError) as cause:
        raise InputError(
            f"The picture is no PNG, JPEG, PDF or well-formed SVG ({cause}). Use one of those."
        ) from cause
    level, count = [root], 0
    for _ in range(limits.NESTING * 2):
        count += len(level)
        for element in level:
            element.tag = element.tag if element.tag.startswith("{") else SVG + element.tag
            _check_references(element)
        level = [child for element in level for child in element]
    if root.tag != f"{SVG}svg":
        raise InputError("The picture is XML, but no SVG. Use a PNG, JPEG, SVG or PDF file.")
    if level or count > _MOST_ELEMENTS:
        raise InputError("The SVG is too intricate for a logo. Simplify it, or save it as PNG.")
    return root


def _check_entities(data: bytes) -> None:
    """Illustrator names its namespaces and styles by entities. Those are plain text, and harmless."""
    uses = data.count(b"&")

    def declared(name: str, is_parameter: bool, text: str | None, *_: object) -> None:
        if is_parameter or text is None:
            raise InputError("The SVG has entities that refer to other files. Save it as plain SVG.")
        if _OTHER_ENTITY.search(text) or len(text) * uses > 4 * limits.LOGO_BYTES:
            raise InputError("The SVG has entities that multiply its size. Save it as plain SVG.")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = declared
    parser.Parse(data, True)


def _check_references(element: ElementTree.Element) -> None:
    links = [value for name, value in element.items() if name.endswith("href") and element.tag != f"{SVG}a"]
    outside = [link for link in links if not _OWN.match(link)]
    styles = [*element.attrib.values(), *(element.itertext() if element.tag == f"{SVG}style" else ())]
    outside += [found[0] for style in styles if (found := _OUTSIDE.search(style))]
    if outside:
        raise InputError(
            f"The SVG refers to {outside[0][:60]!r}, and a logo may not use other files."
            " Embed that part as PNG or JPEG, or save the whole as PNG."
        )


def _png(svg: str, side: int, has_text: bool = False) -> bytes:
    with TemporaryDirectory() as folder:  # empty but for the font, so that a relative path finds nothing
        files, family = _fonts_in(Path(folder)) if has_text else ([], None)
        try:
            return resvg_py.svg_to_bytes(
                svg_string=svg,
                width=side,
                height=side,
                dpi=96,
                resources_dir=folder,
                skip_system_fonts=True,
                font_files=files,
                font_family=family,
                serif_family=family,
            )
        except ValueError as cause:
            raise InputError(f"The SVG can't be drawn ({str(cause)[:100]}). Save it as PNG.") from cause


def _fonts_in(folder: Path) -> tuple[list[str], str]:
    from designer.print.page import fonts  # it takes longer to import than most logos take to draw

    files = [folder / "regular.ttf", folder / "bold.ttf"]
    for bold, file in enumerate(files):
        file.write_bytes(fonts.font_bytes(bool(bold)))
    return [str(file) for file in files], fonts.FAMILY


if __name__ == "__main__":
    serve(lambda packed: rendered(*requested(packed)).packed())
