"""Makes a page of Markdown into a document in the theme's colours. Qt reads it, but applies no style sheet to it."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QImage,
    QPainter,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
    QTextTableCellFormat,
)

from designer.ui.common.painting import mono_font
from designer.ui.common.theme import colour
from designer.ui.manual.contents import anchors

_Property, _Feature = QTextFormat.Property, QTextDocument.MarkdownFeature
_HEADING_SCALES = {1: 1.9, 2: 1.35, 3: 1.1}
_CODE_SCALE = 0.92
_LINE_PERCENT = 128
_GAP = 10  # pixels between paragraphs
_INDENT = 26


def styled(page: Path, font: QFont, width: int, density: float) -> QTextDocument:
    """`width` is the room for a picture, and `density` the screen's pixels to one of Qt's."""
    document = QTextDocument(undoRedoEnabled=False)
    document.setDefaultFont(font)
    document.setIndentWidth(_INDENT)
    features = _Feature.MarkdownDialectGitHub | _Feature.MarkdownNoHTML
    document.setMarkdown(page.read_text(encoding="utf-8"), features)
    while not (escaped := document.find("\\|")).isNull():  # Qt leaves the backslash in a table's code
        escaped.insertText("|")
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _style_table(frame)
    for block in _blocks(document):
        has_picture = False
        for run, look in _runs(block):
            if look.isImageFormat():
                has_picture = True
                room = width - _INDENT * (block.blockFormat().indent() + bool(block.textList()))
                run.setCharFormat(_fitted_picture(document, look, page.parent, room, density))
            else:
                run.setCharFormat(_styled_text(look, block))
        QTextCursor(block).setBlockFormat(_styled_block(block, has_picture))
    return document


def headings(document: QTextDocument) -> dict[str, QTextBlock]:
    """The document's headings by their anchors."""
    found = [block for block in _blocks(document) if block.blockFormat().headingLevel()]
    return dict(zip(anchors(block.text() for block in found), found, strict=True))


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return map(document.findBlockByNumber, range(document.blockCount()))


def _runs(block: QTextBlock) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """Each stretch of the block that has one look, selected."""
    runs = []
    for each in block.textFormats():
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + each.start)
        cursor.setPosition(block.position() + each.start + each.length, QTextCursor.MoveMode.KeepAnchor)
        runs.append((cursor, QTextCharFormat(each.format)))
    return runs


def _is_code(block: QTextBlock) -> bool:
    return block.isValid() and block.blockFormat().hasProperty(_Property.BlockCodeFence)


def _language(block: QTextBlock) -> str:
    """It alone tells two blocks of code apart."""
    return block.blockFormat().stringProperty(_Property.BlockCodeLanguage)


def _styled_block(block: QTextBlock, has_picture: bool) -> QTextBlockFormat:
    look = block.blockFormat()
    above, below = 0, _GAP
    if level := look.headingLevel():
        above = 0 if level == 1 else 2 * _GAP
    elif _is_code(block):
        below = 0 if _is_code(block.next()) and _language(block.next()) == _language(block) else _GAP
        look.setNonBreakableLines(False)
        look.setBackground(colour("input"))
    elif QTextCursor(block).currentTable():
        below = 0
    elif block.textList():
        below = _GAP // 2
    if has_picture:
        above, below = _GAP, 2 * _GAP
    elif not _is_code(block):  # whose ground would show gaps between the lines
        look.setLineHeight(_LINE_PERCENT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    look.setTopMargin(above)
    look.setBottomMargin(below)
    return look


def _styled_text(look: QTextCharFormat, block: QTextBlock) -> QTextCharFormat:
    scale = _HEADING_SCALES.get(block.blockFormat().headingLevel(), 1.0)
    look.clearProperty(_Property.FontSizeAdjustment)
    if look.fontFixedPitch() or _is_code(block):
        scale *= _CODE_SCALE
        look.setFontFamilies([mono_font().family()])
    look.setFontPointSize(block.document().defaultFont().pointSizeF() * scale)
    if look.fontWeight() > QFont.Weight.DemiBold:
        look.setFontWeight(QFont.Weight.DemiBold)
    if look.isAnchor():
        look.setForeground(colour("accent_text"))
    return look


def _style_table(table: QTextTable) -> None:
    look = table.format()
    look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    look.setBorder(0)
    look.setBorderCollapse(True)
    look.setCellSpacing(0)
    look.setCellPadding(6)
    look.setTopMargin(4)
    look.setBottomMargin(_GAP)
    table.setFormat(look)
    rule = QTextTableCellFormat()
    rule.setBottomPadding(2)  # a line has its spacing below it
    rule.setBottomBorder(1)
    rule.setBottomBorderBrush(colour("border"))
    rule.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    for row in range(table.rows()):
        for column in range(table.columns()):
            table.splitCell(row, column, 1, 1)  # Qt joins an empty cell to the one before it
            cell = table.cellAt(row, column)
            cell_look = cell.format()
            cell_look.merge(rule)
            if row == 0:
                cell_look.setBackground(colour("input"))
            cell.setFormat(cell_look)


def _fitted_picture(
    document: QTextDocument, look: QTextCharFormat, folder: Path, room: int, density: float
) -> QTextCharFormat:
    """Qt would scale a picture without smoothing, so the document gets it at the size at which it shows."""
    fitted = look.toImageFormat()
    picture = QImage(str(folder / fitted.name())).convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
    if picture.isNull():
        return look
    width = round(min(picture.width(), room) * density)
    picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    with QPainter(picture) as painter:
        painter.setPen(colour("border"))
        painter.drawRect(picture.rect().adjusted(0, 0, -1, -1))
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(fitted.name()), picture)
    fitted.setWidth(picture.width() / density)
    fitted.setHeight(picture.height() / density)
    return fitted
