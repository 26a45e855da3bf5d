"""Vector pictures as forms that fill the unit square, as an image does."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

from reportlab.pdfbase import pdfdoc

from designer.models.design.colours import Ink, levels_of
from designer.print.page.press_profile import Press
from designer.print.page.vector import drawing, pdf_form
from designer.print.page.vector.drawing import Gradient, PaintedPath, numbers

_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}


def drawn_form(packed: bytes, inks: tuple[Ink, ...], press: Press | None) -> Any:
    """For a press, a colour that one of the brand's `inks` stands for is printed with that ink."""
    entries, content = _drawn(packed, inks, press)
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary(dict(entries)), content)


@lru_cache(maxsize=16)
def _drawn(packed: bytes, inks: tuple[Ink, ...], press: Press | None) -> tuple[dict[str, str], str]:
    width, height, paths = drawing.unpacked(packed)
    painter = _Painter(inks, press)
    content = "\n".join(map(painter.operators, paths))
    entries = {"Type": "/XObject", "Subtype": "/Form", "BBox": f"[{numbers(0, 0, width, height)}]"}
    matrix = numbers(1 / width, 0, 0, -1 / height, 0, 1)
    return entries | {"Matrix": f"[{matrix}]", "Resources": painter.resources()}, content


class _Painter:
    def __init__(self, inks: tuple[Ink, ...], press: Press | None) -> None:
        self._inks, self._press = {str(ink): ink for ink in inks}, press
        self._resources: dict[str, dict[str, str]] = {}  # the names of definitions, by their category

    def resources(self) -> str:
        tables = (
            f"/{category}<<{''.join(f'{name} {text}' for text, name in named.items())}>>"
            for category, named in self._resources.items()
        )
        return f"<<{''.join(tables)}>>"

    def operators(self, each: PaintedPath) -> str:
        path, star, stroke = _path(each.path), "*" if each.even_odd else "", each.stroke
        steps = ["q", *(f"{_path(clip.path)} W{'*' if clip.even_odd else ''} n" for clip in each.clips)]
        steps.append(f"{numbers(*each.matrix)} cm")
        opacities = each.opacity if each.fill else 1, stroke.opacity if stroke else 1
        if min(opacities) < 1:
            steps.append(self._named("ExtGState", "<</ca {:.4f}/CA {:.4f}>>".format(*opacities)) + " gs")
        if isinstance(each.fill, Gradient):
            shading = self._named("Shading", self._shading(each.fill))
            steps.append(f"q {path} W{star} n {numbers(*each.fill.matrix)} cm {shading} sh Q")
        elif each.fill:
            steps.append(f"{self._colour(each.fill)} {path} f{star}")
        if stroke:
            steps.append(
                f"{numbers(stroke.width)} w {stroke.cap} J {stroke.join} j {numbers(stroke.miter_limit)} M"
            )
            steps.append(f"[{numbers(*stroke.dashes)}] {numbers(stroke.dash_offset)} d")
            steps.append(f"{self._colour(stroke.colour, stroke=True)} {path} S")
        return " ".join((*steps, "Q"))

    def _named(self, category: str, definition: str) -> str:
        named = self._resources.setdefault(category, {})
        return named.setdefault(definition, f"/{category[0]}{len(named)}")

    def _levels(self, colour: str) -> str:
        if not self._press:
            return numbers(*levels_of(colour))
        return numbers(*self._press.levels_of(self._inks.get(colour, colour)))

    def _colour(self, colour: str, *, stroke: bool = False) -> str:
        ink = self._inks.get(colour)
        if self._press and ink and ink.spot:
            tints = f"<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[{numbers(*ink.cmyk)}]>>"
            space = self._named(
                "ColorSpace", f"[/Separation/{ink.spot.replace(' ', '#20')}/DeviceCMYK{tints}]"
            )
            return f"{space} CS 1 SCN" if stroke else f"{space} cs 1 scn"
        levels, operator = self._levels(colour), "k" if self._press else "rg"
        if not self._press and len(set(levels.split())) == 1:  # as for text, so that black stays one ink
            levels, operator = levels.split()[0], "g"
        return f"{levels} {operator.upper() if stroke else operator}"

    def _shading(self, gradient: Gradient) -> str:
        """An axial or radial shading, with a function for each stretch between two stops (8.7.4.5)."""
        stretches = [(start, end) for start, end in pairwise(gradient.stops) if end[0] - start[0] > 1e-6]
        functions = "".join(
            f"<</FunctionType 2/Domain[0 1]/N 1/C0[{self._levels(start[1])}]/C1[{self._levels(end[1])}]>>"
            for start, end in stretches
        )
        bounds = numbers(*(start[0] for start, _ in stretches[1:]))
        function = f"/Functions[{functions}]/Bounds[{bounds}]/Encode[{'0 1 ' * len(stretches)}]"
        place = gradient.coordinates
        kind, place = (2, place) if len(place) == 4 else (3, (*place[:2], 0, *place[2:]))
        return (
            f"<</ShadingType {kind}/ColorSpace/Device{'CMYK' if self._press else 'RGB'}/Coords[{numbers(*place)}]"
            f"/Extend[true true]/Function<</FunctionType 3/Domain[0 1]{function}>>>>"
        )


def _path(path: str) -> str:
    return "".join(f"{values} {_OPERATORS[verb]}" for verb, values in re.findall("([MLCZ])([^A-Z]*)", path))


class _Copied(pdfdoc.PDFObject):  # type: ignore[misc]
    """An object of another PDF, among those that were copied with it."""

    def __init__(self, content: pdf_form.PdfObject, others: list["_Copied"]) -> None:
        self._content, self._others = content, others

    def format(self, document: Any) -> bytes:
        def number(place: int) -> int:
            return int(document.Reference(self._others[place]).format(document).split()[0])

        return bytes(self._content.renumbered(number))


def copied_form(packed: bytes) -> Any:
    objects: list[_Copied] = []
    objects += [_Copied(each, objects) for each in pdf_form.unpacked(packed)]
    return objects[-1]
