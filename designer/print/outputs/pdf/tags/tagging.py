"""Draws tickets as a tagged PDF that conforms to PDF/UA-1 (ISO 14289-1)."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any
from urllib.parse import quote

from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary

from designer.print.outputs.pdf.drawing import POINTS, Chunk, pdf_string
from designer.print.outputs.pdf.metadata import plain_title, set_entries, xmp_stream
from designer.print.outputs.pdf.tags.outline import Outline
from designer.print.outputs.pdf.tags.structure import Piece, Tag, ticket_structure
from designer.print.page.display_list import Lettering, Page, Text

_TEXT_BLOCKS = frozenset(("P", "H1", "H2", "H3", "H4", "H5", "H6", "LI", "TH", "TD"))


class TaggedChunk(Chunk):
    """A whole file. Its pages share no forms, since each piece of content has one place in the structure."""

    def __init__(self, tickets: Sequence[tuple[tuple[Page, ...], Outline]]) -> None:
        super().__init__(fine_symbols=True)
        self._outline = tickets[0][1]
        self._pages: list[Page] = []
        document = Tag("Document")
        for pages, outline in tickets:
            document.kids.append(ticket_structure(pages, outline, len(self._pages)))
            self._pages += pages
        self._page_references: list[Any] = []
        self._content_numbers: dict[tuple[int, int], int] = {}  # by a piece's page and place
        self._owners: list[list[Any]] = []  # for each page, the element of each content number
        self._links: list[tuple[int, Any, Any]] = []  # each annotation, with its page and its element
        self._draw_pages(document)
        self._add_structure(document)

    def finish(self, title: str, duplex_edge: str) -> bytes:
        title = plain_title(title or self._outline.title)
        set_entries(
            self.catalogue,
            Version="/1.7",
            Lang=pdf_string(self._outline.language),
            MarkInfo=PDFDictionary({"Marked": "true"}),
            Metadata=xmp_stream(title, {"pdfuaid:part": "1"}),
        )
        self._canvas.setViewerPreference("DisplayDocTitle", "true")
        return super().finish(title, duplex_edge)

    def _draw_pages(self, document: Tag) -> None:
        kinds = {kid[:2]: tag.kind for tag in document.walk() for kid in tag.kids if isinstance(kid, Piece)}
        spaced = _ends_of_words(document)
        for number, page in enumerate(self._pages):
            self._page_references.append(self._document.thisPageRef())
            owners: list[Any] = []
            self._owners.append(owners)
            self.begin_page(page.width, page.height)
            for place, item in enumerate(page.items):
                if kind := kinds.get((number, place)):
                    self._content_numbers[number, place] = len(owners)
                    self._canvas.addLiteral(f"/{kind}<</MCID {len(owners)}>>BDC")
                    owners.append(None)
                else:
                    self._canvas.addLiteral("/Artifact BMC")
                if (number, place) in spaced and isinstance(item, Text | Lettering):
                    item = item._replace(text=item.text + " ")
                self.draw((item,))
                self._canvas.addLiteral("EMC")
            self.end_page()

    def _add_structure(self, document: Tag) -> None:
        root = PDFDictionary({"Type": "/StructTreeRoot"})
        reference = self._document.Reference(root)
        root["K"] = self._element(document, reference)
        parents = [*map(PDFArray, self._owners), *(element for _, _, element in self._links)]
        root["ParentTree"] = PDFDictionary(
            {"Nums": PDFArray([x for pair in enumerate(parents) for x in pair])}
        )
        root["ParentTreeNextKey"] = len(parents)
        set_entries(self.catalogue, StructTreeRoot=reference)
        for number, page in enumerate(self._document.Pages.pages):
            set_entries(page, StructParents=number, Tabs="/S")
            page.Annots = [annotation for on, annotation, _ in self._links if on == number]

    def _element(self, tag: Tag, parent: Any) -> Any:
        entries = PDFDictionary({"Type": "/StructElem", "S": f"/{tag.kind}", "P": parent})
        reference = self._document.Reference(entries)
        kids = [
            self._element(kid, reference) if isinstance(kid, Tag) else self._content(kid, reference)
            for kid in tag.kids
        ]
        if tag.link:
            kids += self._annotations(tag, reference)
        entries["K"] = PDFArray(kids)
        if tag.description:
            entries["Alt"] = pdf_string(tag.description)
        if tag.language:
            entries["Lang"] = pdf_string(tag.language)
        if tag.kind == "TH":
            entries["A"] = PDFDictionary({"O": "/Table", "Scope": "/Column"})
        return reference

    def _content(self, piece: Piece, owner: Any) -> Any:
        number = self._content_numbers[piece.page, piece.place]
        self._owners[piece.page][number] = owner
        return PDFDictionary({"Type": "/MCR", "Pg": self._page_references[piece.page], "MCID": number})

    def _annotations(self, link: Tag, owner: Any) -> list[Any]:
        """A place to click for each piece of a link's text."""
        address = quote(link.link, safe="%/:?#[]@!$&'()*+,;=").encode().hex()
        kids = []
        for page, _, item in link.pieces():
            assert isinstance(item, Lettering)
            box, height = item.box, self._pages[page].height
            edges = (box.x, height - box.bottom, box.right, height - box.y)
            entries = {
                "Type": "/Annot",
                "Subtype": "/Link",
                "Rect": PDFArray([edge * POINTS for edge in edges]),
                "Border": PDFArray([0, 0, 0]),
                "Contents": pdf_string(link.link),
                "A": PDFDictionary({"S": "/URI", "URI": f"<{address}>"}),
                "StructParent": len(self._pages) + len(self._links),
            }
            annotation = self._document.Reference(PDFDictionary(entries))
            self._links.append((page, annotation, owner))
            kids.append(
                PDFDictionary({"Type": "/OBJR", "Obj": annotation, "Pg": self._page_references[page]})
            )
        return kids


def _ends_of_words(document: Tag) -> set[tuple[int, int]]:
    """The pieces that need a blank after them, or a screen reader would join two words (ISO 32000-1 14.8.2.5)."""
    ends = set()
    for tag in document.walk():
        for piece, following in pairwise(tag.pieces()) if tag.kind in _TEXT_BLOCKS else ():
            item, after = piece.item, following.item
            if not isinstance(item, Text | Lettering) or item.text.endswith((" ", "-")):
                continue
            touching = (
                isinstance(item, Lettering)
                and isinstance(after, Lettering)
                and (after.y == item.y and after.x - item.box.right < item.size / 10)
            )
            if not touching:
                ends.add(piece[:2])
    return ends
