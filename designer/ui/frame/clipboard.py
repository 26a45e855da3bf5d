"""The clipboard, and what is dropped on the window."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QPointF
from PySide6.QtGui import QGuiApplication

from designer.models.design.design import LOGO
from designer.models.design.grid import Range
from designer.models.design.layout import Field
from designer.models.design.texts.placeholders import literal
from designer.models.edits import arrange, frame_contents, frame_texts
from designer.models.library.design_files import design_bytes, parse_design
from designer.support.errors import InputError
from designer.ui.canvas import tools
from designer.ui.canvas.view import Canvas
from designer.ui.common.widgets import reporting, show_error
from designer.ui.files.files import Files
from designer.ui.files.mime_data import PAYLOAD, ticket_in

ELEMENTS = "application/x-rct2-design"
_NO_TICKET = "No ticket barcode was found in the picture, so it is placed on the ticket."
_LOGOS = (".png", ".jpg", ".jpeg", ".svg")


def copy(canvas: Canvas) -> None:
    """Copy the selection: as elements for this editor, and as printed text for other programs."""
    document, content = canvas.document, QMimeData()
    if frames := document.selected_frames:
        content.setData(
            ELEMENTS, design_bytes(frame_contents.copy(document.design, canvas.sheet.frames.areas(frames)))
        )
        content.setText(
            "\n".join(frame_texts.text_in(frame, document.face.locale.language) for frame in frames)
        )
        QGuiApplication.clipboard().setMimeData(content)
        return
    content.setData(
        ELEMENTS, design_bytes(arrange.copy(document.design, document.coupon, document.selection))
    )
    texts = sorted((t for t in document.face.texts if t.field.name in document.selection), key=lambda t: t.at)
    content.setText("\n".join(span.text for text in texts for span in text.spans))
    QGuiApplication.clipboard().setMimeData(content)


def take(content: QMimeData, files: Files, canvas: Canvas | None, point: QPointF | None = None) -> None:
    """Paste, or drop at a point. Without a canvas, all is taken for a ticket.

    A picture with a ticket's barcode is opened, and any other is placed as a logo.
    """
    source = ticket_in(content)
    if content.hasFormat(ELEMENTS):
        if canvas:
            _paste(bytes(content.data(ELEMENTS).data()), canvas)
    elif isinstance(source, Path) and not (canvas and source.suffix.lower() in _LOGOS):
        files.open_path(source)
    elif isinstance(source, Path) or content.hasImage():
        files.open_ticket(source, (lambda cause: _place(source, cause, canvas, point)) if canvas else None)
    elif canvas and content.text().strip() and not PAYLOAD.fullmatch(content.text()):
        _add_text(content.text(), canvas, point)
    elif source.strip():
        files.open_ticket(source)


def _means_a_frame(canvas: Canvas, point: QPointF | None) -> bool:
    """A drop beside the grid does, and so does a paste while frames are worked on."""
    return canvas.frames.draws_at("field", point) if point else canvas.frames.are_worked_on


def _corner(canvas: Canvas, point: QPointF | None) -> Range:
    at = canvas.cell_at(point) if point else canvas.caret or Range(0, 1)
    return arrange.clamped_to_grid(at, canvas.document.design.settings.grid)


def _paste(data: bytes, canvas: Canvas) -> None:
    document = canvas.document
    with reporting(canvas):
        clip = parse_design(data, "The clipboard")
        if clip.page:
            design, names = frame_contents.paste(document.design, clip, canvas.frames.middle_of_view()[0] + 1)
            document.edit("Paste", design, frames=names)
        else:
            design, names = arrange.paste(document.design, document.coupon, clip, canvas.caret)
            document.edit("Paste", design, select=names)


def _add_text(text: str, canvas: Canvas, point: QPointF | None) -> None:
    if _means_a_frame(canvas, point):
        canvas.frames.place_text(literal(text.strip().expandtabs(2)), point)
        return
    lines, corner = text.strip().expandtabs().splitlines(), _corner(canvas, point)
    at = Range(corner.row, corner.column, len(lines), max(map(len, lines)))
    content = {"name": "text", "at": str(arrange.clamped_to_grid(at, canvas.document.design.settings.grid))}
    with reporting(canvas):
        tools.add(canvas.document, Field.checked(content | {"text": literal("\n".join(lines))}, "The text"))


def _place(source: Path | bytes, no_ticket: Exception, canvas: Canvas, point: QPointF | None) -> None:
    if not isinstance(no_ticket, InputError):
        show_error(canvas, no_ticket)
        return
    if _means_a_frame(canvas, point):
        with reporting(canvas):
            canvas.frames.place_picture(
                tools.picture_bytes(source) if isinstance(source, Path) else source, point
            )
            canvas.document.message.emit(_NO_TICKET)
        return
    document, under = canvas.document, canvas.place_under(point) if point else None
    onto = under.element if under else next(iter(() if point else document.selected), None)
    aimed = (point and not under and canvas.cell_at(point) == _corner(canvas, point)) or (
        not point and canvas.caret
    )
    if not aimed and not (onto and onto.picture) and LOGO not in document.design.pictures:
        # Unless free cells were meant, the first picture is the logo.
        onto = tools.logo_place(document) or onto
    with reporting(canvas):
        data = tools.picture_bytes(source) if isinstance(source, Path) else source
        tools.add_picture(document, data, tools.sized("logo", _corner(canvas, point), canvas.sheet), onto)
        document.message.emit(_NO_TICKET)
