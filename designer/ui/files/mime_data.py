"""Tells whether pasted or dropped data holds a ticket."""

import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QMimeData
from PySide6.QtGui import QImage, QImageWriter

PAYLOAD = re.compile(r"\s*(#UT.*|[\w+/=-]{73,}[\w\s+/=-]*|([0-9a-fA-F]{2}[\s:]+){30,}\w*)", re.DOTALL)


def is_welcome(content: QMimeData) -> bool:
    return content.hasImage() or content.hasText() or any(url.isLocalFile() for url in content.urls())


def is_ticket(content: QMimeData) -> bool:
    return content.hasImage() or content.hasUrls() or bool(PAYLOAD.fullmatch(content.text()))


def ticket_in(content: QMimeData) -> Path | bytes:
    """What to read a ticket from: the first file in `content`, or else its picture or its text."""
    if paths := [Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile()]:
        return paths[0]
    return (
        _png(QImage(content.imageData())) if content.hasImage() else content.text().encode(errors="replace")
    )


def _png(image: QImage) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
