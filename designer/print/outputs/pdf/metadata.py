"""What a file says of itself: its XMP packet, and entries of its catalogue that reportlab doesn't know."""

from collections.abc import Mapping
from typing import Any
from xml.sax.saxutils import escape

from reportlab.pdfbase.pdfdoc import PDFObject

_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfuaid": "http://www.aiim.org/pdfua/ns/id/",
    "pdfxid": "http://www.npes.org/pdfx/ns/id/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
}
_PACKET = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about=""{namespaces}>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
{properties}</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""


def plain_title(title: str) -> str:
    """Without the characters that XML can't hold."""
    return "".join(filter(str.isprintable, title))


def xmp_stream(title: str, properties: Mapping[str, str]) -> Any:
    """Not compressed, so that programs find it without reading the PDF."""
    prefixes = sorted({"dc", *(name.partition(":")[0] for name in properties)})
    packet = _PACKET.format(
        namespaces="".join(f'\n xmlns:{prefix}="{_NAMESPACES[prefix]}"' for prefix in prefixes),
        title=escape(title),
        properties="".join(f"<{name}>{escape(value)}</{name}>\n" for name, value in properties.items()),
    )
    return _Unfiltered(packet.encode())


class _Unfiltered(PDFObject):  # type: ignore[misc]
    """reportlab's stream always has the entry Filter, if only an empty one."""

    __RefOnly__ = 1

    def __init__(self, packet: bytes) -> None:
        self._packet = packet

    def format(self, document: Any) -> bytes:
        head = b"<</Type/Metadata/Subtype/XML/Length %d>>" % len(self._packet)
        return b"%b\nstream\n%b\nendstream\n" % (head, self._packet)


def set_entries(target: Any, **entries: object) -> None:
    """Gives reportlab's catalogue or page some entries, of which it writes only those that it lists."""
    target.__NoDefault__ = [*dict.fromkeys([*target.__NoDefault__, *entries])]
    vars(target).update(entries)
