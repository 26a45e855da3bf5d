"""Draws the first page of a stranger's PDF, and copies it as a form. It runs in a process of its own.

Only what paints the page is copied: no script, link, attachment, tag or other page.
"""

import re
import zlib
from io import BytesIO
from typing import Any

import pypdfium2
from pypdfium2 import raw

from designer.print.page.vector import pdf_form
from designer.print.page.vector.drawing import numbers
from designer.print.page.vector.pdf_form import PdfObject
from designer.print.page.vector.rendering import NotVector, Rendering, look_alike, requested
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import serve

_COMPARED_SIDE = 1200  # dots
_UNKNOWN = "it has comments, hidden layers or a rare feature of PDF"
_NOT_FOR_PAINTING = re.compile(rb"/(Ref|OPI|EF|AF|AA|JS|FFilter)[ <(\[/]|/Subtype/PS\b")
_ABOUT_THE_SOURCE = re.compile(
    rb"/(Metadata|PieceInfo|Properties|StructParents?) \d+( 0 R)?|/Properties<<[^<>]*>>"
)
# A comment, the start of a string, a name, or else a number or an operator (7.2).
_WORD = rb"[^\0\s()<>\[\]{}/%]"
_TOKEN = re.compile(rb"%[^\r\n]*|\(|<<|<[^>]*>|/" + _WORD + rb"*|" + _WORD + rb"+")
_IN_STRING = re.compile(rb"(?s)\\.|[()]")
_OPERAND = re.compile(rb"[%(</\d.+-]|(true|false|null)$")
_MARKING = (b"BMC", b"BDC", b"EMC", b"MP", b"DP")


def rendered(data: bytes, side: int) -> Rendering:
    try:
        source = pypdfium2.PdfDocument(data)
        page = source[0]
        dots = Rendering(_png(page, side), pages=len(source))
    except pypdfium2.PdfiumError as cause:
        if cause.err_code == raw.FPDF_ERR_PASSWORD:
            raise InputError("The PDF needs a password. Save a copy without one.") from cause
        raise InputError("The PDF is damaged, or has no page. Export it again.") from cause
    try:
        _check_fonts(page)
        objects = _form(source)
        copy = pypdfium2.PdfDocument(_document(objects, *page.get_size()))
        if not look_alike(_png(page, _COMPARED_SIDE), _png(copy[0], _COMPARED_SIDE)):
            raise NotVector(_UNKNOWN)
    except NotVector as obstacle:
        return dots._replace(obstacle=str(obstacle))
    except (pypdfium2.PdfiumError, zlib.error, ValueError, LookupError):
        return dots._replace(obstacle=_UNKNOWN)
    return dots._replace(vector=pdf_form.packed([*objects, _unit_form(len(objects) - 1, *page.get_size())]))


def _png(page: Any, side: int) -> bytes:
    scale = (side - 0.01) / max(page.get_size())  # sizes are rounded up
    bitmap = page.render(scale=scale, fill_color=(255, 255, 255, 0), rev_byteorder=True)
    bitmap.to_pil().save(stream := BytesIO(), "PNG", compress_level=1)
    return stream.getvalue()


def _check_fonts(page: Any) -> None:
    for count, each in enumerate(page.get_objects(max_depth=limits.NESTING)):
        if count > limits.VECTOR_STEPS:
            raise NotVector("it has too many parts")
        if each.type == raw.FPDF_PAGEOBJ_TEXT and not raw.FPDFFont_GetIsEmbedded(
            raw.FPDFTextObj_GetFont(each)
        ):
            raise NotVector("its fonts are not embedded")


def _form(source: Any) -> list[PdfObject]:
    """PDFium copies the page, and writes it without encryption, object streams or stray blanks."""
    holder = pypdfium2.PdfDocument.new()
    width, height = source[0].get_size()
    page = holder.new_page(width, height)
    page.insert_obj(source.page_as_xobject(0, holder).as_pageobject())
    page.gen_content()
    holder.save(stream := BytesIO())
    found = _objects(stream.getvalue())
    page_head = next(each.head for each in reversed(found.values()) if each.head.endswith(b"/Type/Page>>"))
    copied: list[PdfObject] = []
    places: dict[int, int] = {}

    def copy(number: int, depth: int = 0) -> int:
        if depth > limits.NESTING or len(copied) > limits.PDF_OBJECTS:  # a circle is too deep as well
            raise NotVector("it has too many parts")
        if number not in places:
            each = _for_painting(found.get(number, PdfObject(b"null")))
            copied.append(each.renumbered(lambda other: copy(other, depth + 1)))
            places[number] = len(copied) - 1
        return places[number]

    copy(int(re.findall(rb"/XObject<</\w+ (\d+) 0 R", page_head)[0]))
    return copied


def _unit_form(inner: int, width: float, height: float) -> PdfObject:
    box, matrix = numbers(0, 0, width, height), numbers(1 / width, 0, 0, 1 / height, 0, 0)
    head = (
        f"<</Type/XObject/Subtype/Form/BBox[{box}]/Matrix[{matrix}]/Resources<</XObject<</P {inner} 0 R>>>>"
    )
    return PdfObject(f"{head}/Length 5>>".encode(), b"/P Do")


def _objects(pdf: bytes) -> dict[int, PdfObject]:
    table = int(pdf.rsplit(b"startxref", 1)[1].split()[0])
    starts = sorted(int(start) for start in re.findall(rb"(\d{10}) 00000 n", pdf[table:]))
    objects = {}
    for start, end in zip(starts, [*starts[1:], table], strict=True):
        label, _, body = pdf[start:end].removesuffix(b"\r\nendobj\r\n").partition(b"\r\n")
        head, keyword, data = body.partition(b"stream\r\n")
        content = data.removesuffix(b"\r\nendstream") if keyword else None
        objects[int(label.split()[0])] = PdfObject(head, content)
    return objects


def _for_painting(each: PdfObject) -> PdfObject:
    head = _ABOUT_THE_SOURCE.sub(b"", each.head)
    names_a_file = each.stream is not None and re.search(rb"/F[ <(]", head)
    if names_a_file or _NOT_FOR_PAINTING.search(head):
        raise NotVector("it refers to other files, or holds a script")
    if each.stream is None or b"/BBox" not in head:
        return each._replace(head=head)
    content = each.stream
    if b"/Filter" in head:
        head, count = re.subn(rb"/Filter(/FlateDecode|\[ ?/FlateDecode\])", b"", head)
        inflater = zlib.decompressobj()
        content = inflater.decompress(content, limits.PDF_CONTENT_BYTES)
        if count != 1 or inflater.unconsumed_tail or b"/DecodeParms" in head:
            raise NotVector("it has too many parts" if inflater.unconsumed_tail else _UNKNOWN)
    content = zlib.compress(_contained(content))
    head = re.sub(rb"/Length \d+( 0 R)?", b"", head).removesuffix(b">>")
    return PdfObject(head + b"/Filter/FlateDecode/Length %d>>" % len(content), content)


def _contained(content: bytes) -> bytes:
    """A form's operators without tags, and unable to change or hide what is painted after it."""
    kept, start, at, depth = [], 0, 0, 0
    while token := _TOKEN.search(content, at):
        word, at = token[0], token.end()
        if word == b"(":
            at = _string_end(content, at)
        if _OPERAND.match(word):
            continue
        depth += (word == b"q") - (word == b"Q")
        if depth < 0 or word == b"BI":  # the bytes of an inline image can't be told from operators
            raise NotVector(_UNKNOWN)
        kept.append(b"\n" if word in _MARKING else content[start:at])
        start = at
    return b"".join(kept) + b"\nQ" * depth + b"\n"


def _string_end(content: bytes, at: int) -> int:
    depth = 1
    for match in _IN_STRING.finditer(content, at):
        depth += (match[0] == b"(") - (match[0] == b")")
        if not depth:
            return match.end()
    raise NotVector(_UNKNOWN)


def _document(objects: list[PdfObject], width: float, height: float) -> bytes:
    """A PDF that shows the last of the objects."""
    content = b"/F Do"
    page = f"/MediaBox[{numbers(0, 0, width, height)}]/Resources<</XObject<</F {len(objects) + 4} 0 R>>>>"
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}>>".encode(),
        bytes(PdfObject(b"<</Length %d>>" % len(content), content)),
        *(bytes(each.renumbered(lambda place: place + 5)) for each in objects),
    ]
    pdf, table = bytearray(b"%PDF-1.7\n"), bytearray(b"xref\n0 %d\n0000000000 65535 f \n" % (len(bodies) + 1))
    for number, body in enumerate(bodies, 1):
        table += b"%010d 00000 n \n" % len(pdf)
        pdf += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    end = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(bodies) + 1, len(pdf))
    return bytes(pdf + table + end)


if __name__ == "__main__":
    serve(lambda packed: rendered(*requested(packed)).packed())
