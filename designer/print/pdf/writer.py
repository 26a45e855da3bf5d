"""Appends drawn pages to a PDF file. Artwork and logos are written once, and the fonts at the end."""

from array import array
from collections.abc import Sequence
from typing import BinaryIO

from designer.models.errors import InputError
from designer.print.page import MM_PER_INCH, Box
from designer.print.pdf.drawing import Drawing, Drawn, Image, face_of, shape
from designer.print.pdf.embedding import embed
from designer.print.pdf.objects import Objects, text_string
from designer.print.pdf.sheets import Sheet, sheet_for
from designer.print.printed import OutputOptions, Part

_POINTS = 72 / MM_PER_INCH
_PAGES_IN_A_NODE = 256  # readers find a page sooner in a tree than in one long list
_OVERHANG = 20  # mm that artwork may reach beyond the page, for the bleed


class Writer:
    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._objects = Objects(stream)
        self._options = options
        self._root = self._objects.reserve()
        self._fonts = self._objects.reserve()
        self._characters: list[set[str]] = [set(), set(), set(), set()]
        self._written: dict[object, int] = {}
        self._nodes: list[int] = []
        self._pages = array("Q")
        self._has_reverse = False
        self._one_sided: list[Sheet] = []
        self._sheet: Sheet | None = None
        self._waiting: list[tuple[Drawn, ...]] = []  # the coupons of a sheet that is not full yet

    def add(self, part: Part[tuple[Drawn, ...]]) -> None:
        sides, shop = part.content, self._options.shop
        if shop is None:
            self._add_plain(sides)
            return
        sheet = sheet_for(sides[0].width, sides[0].height, shop)
        if sheet != self._sheet or len(self._waiting) == len(sheet.places):
            self._impose()
        self._sheet = sheet
        self._waiting.append(sides)
        self._has_reverse |= len(sides) > 1

    def close(self) -> None:
        self._impose()
        if not self._pages:
            raise InputError("There is no page to write. Ask for at least one coupon.")
        self._page_tree()
        objects = self._objects
        used = [(number, letters) for number, letters in enumerate(self._characters) if letters]
        faces = (f"/F{number} {embed(objects, *face_of(number), letters)} 0 R" for number, letters in used)
        objects.dictionary("".join(faces), self._fonts)
        preferences = "/PrintScaling/None"
        if self._has_reverse and self._sheet:
            preferences += f"/Duplex/DuplexFlip{self._sheet.flip.title()}Edge"
        title = f"/Title{text_string(self._options.title)}" if self._options.title else ""
        objects.finish(
            objects.dictionary(f"/Type/Catalog/Pages {self._root} 0 R/ViewerPreferences<<{preferences}>>"),
            objects.dictionary(f"/Producer(rct2-designer){title}"),
        )

    def _add_plain(self, sides: Sequence[Drawn]) -> None:
        for side in sides:
            contents = self._matrix(side.height), self._objects.deflated("", side.own.operators)
            self._page(side.width, side.height, contents, self._resources(side.own, side))

    def _impose(self) -> None:
        """Writes the waiting coupons as one sheet."""
        if not (sheet := self._sheet) or not self._waiting:
            return
        self._sheet_side(sheet, [sides[0] for sides in self._waiting], turned=False)
        if self._has_reverse:
            reverses = [sides[1] if len(sides) > 1 else None for sides in self._waiting]
            self._sheet_side(sheet, reverses, turned=sheet.tumbles)
        else:
            self._one_sided.append(sheet)
        self._waiting = []

    def _sheet_side(self, sheet: Sheet, sides: Sequence[Drawn | None], *, turned: bool) -> None:
        operators = f"-1 0 0 -1 {sheet.width:.4f} {sheet.height:.4f} cm\n" if turned else ""
        forms = ""
        for index, (place, side) in enumerate(zip(sheet.places, sides, strict=False)):
            if side:
                clip = "{:.4f} {:.4f} {:.4f} {:.4f} re W n".format(*place.grown(sheet.bleed))
                operators += f"q {clip} 1 0 0 1 {place.x:.4f} {place.y:.4f} cm /C{index} Do Q\n"
                forms += f"/C{index} {self._form(side.own, side, self._resources(side.own, side))} 0 R"
        operators += "".join(shape(line, press=True) for line in sheet.marks())
        contents = self._matrix(sheet.height), self._objects.stream("", operators.encode())
        self._page(sheet.width, sheet.height, contents, f"/Resources<</XObject<<{forms}>>>>{_cut(sheet)}")

    def _matrix(self, height: float) -> int:
        """The stream that makes a page count in mm from its top left corner."""
        if height not in self._written:
            operators = f"{_POINTS:.8f} 0 0 {-_POINTS:.8f} 0 {height * _POINTS:.4f} cm\n"
            self._written[height] = self._objects.stream("", operators.encode())
        return self._written[height]

    def _resources(self, drawing: Drawing, over: Drawn | None = None) -> str:
        for known, letters in zip(self._characters, drawing.characters, strict=True):
            known.update(letters)
        names = "".join(f"/I{index} {self._image(image)} 0 R" for index, image in enumerate(drawing.images))
        if over:
            key = over.digest, over.width, over.height
            if key not in self._written:
                self._written[key] = self._form(over.artwork, over, self._resources(over.artwork))
            names += f"/A {self._written[key]} 0 R"
        return f"/Resources<</Font {self._fonts} 0 R/XObject<<{names}>>>>"

    def _form(self, drawing: Drawing, side: Drawn, resources: str) -> int:
        bounds = f"{-_OVERHANG} {-_OVERHANG} {side.width + _OVERHANG:.2f} {side.height + _OVERHANG:.2f}"
        return self._objects.deflated(
            f"/Type/XObject/Subtype/Form/BBox[{bounds}]{resources}", drawing.operators
        )

    def _image(self, image: Image) -> int:
        if image.digest in self._written:
            return self._written[image.digest]
        mask = f"/SMask {self._image(image.mask)} 0 R" if image.mask else ""
        number = self._objects.deflated(f"/Type/XObject{image.head}{mask}", image.data)
        if image.digest:
            self._written[image.digest] = number
        return number

    def _page(self, width: float, height: float, contents: Sequence[int], entries: str) -> None:
        if len(self._pages) % _PAGES_IN_A_NODE == 0:
            self._nodes.append(self._objects.reserve())
        head = f"/Type/Page/Parent {self._nodes[-1]} 0 R/MediaBox{_box(Box(0, 0, width, height))}"
        self._pages.append(self._objects.dictionary(f"{head}/Contents[{_references(contents)}]{entries}"))

    def _page_tree(self) -> None:
        """Sheets that were written before the first reverse came get a blank one now, to keep duplex in step."""
        count = 0
        for index, node in enumerate(self._nodes):
            kids = []
            for number in range(
                index * _PAGES_IN_A_NODE, min((index + 1) * _PAGES_IN_A_NODE, len(self._pages))
            ):
                kids.append(self._pages[number])
                if self._has_reverse and number < len(self._one_sided):
                    sheet = self._one_sided[number]
                    boxes = f"/MediaBox{_box(Box(0, 0, sheet.width, sheet.height))}{_cut(sheet)}"
                    kids.append(
                        self._objects.dictionary(f"/Type/Page/Parent {node} 0 R/Resources<<>>{boxes}")
                    )
            count += len(kids)
            entries = f"/Type/Pages/Parent {self._root} 0 R/Count {len(kids)}/Kids[{_references(kids)}]"
            self._objects.dictionary(entries, node)
        self._objects.dictionary(f"/Type/Pages/Count {count}/Kids[{_references(self._nodes)}]", self._root)


def _cut(sheet: Sheet) -> str:
    return f"/TrimBox{_box(sheet.trim)}/BleedBox{_box(sheet.trim.grown(sheet.bleed))}"


def _references(numbers: Sequence[int]) -> str:
    return " ".join([f"{number} 0 R" for number in numbers])


def _box(box: Box) -> str:
    """Sheets are symmetric, so it doesn't matter that PDF counts y upwards."""
    edges = (box.x, box.y, box.right, box.bottom)
    return "[" + " ".join([f"{edge * _POINTS:.3f}" for edge in edges]) + "]"
