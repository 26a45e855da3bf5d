"""Makes a print shop's file PDF/X-4 (ISO 15930-7), with the profile of its press as the output intent."""

from datetime import UTC, datetime
from uuid import uuid4

from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFStream

from designer.print.outputs.pdf.drawing import PRODUCER, Chunk, pdf_string
from designer.print.outputs.pdf.metadata import plain_title, set_entries, xmp_stream
from designer.print.page.press_profile import PressProfile

_VERSION = "PDF/X-4"


def finish_as_pdf_x(chunk: Chunk, profile: PressProfile, title: str, duplex_edge: str) -> bytes:
    """For a file's last chunk, whose catalogue and document information the file takes."""
    title, now = plain_title(title) or "Tickets", datetime.now(UTC).replace(microsecond=0)
    intent = {
        "Type": "/OutputIntent",
        "S": "/GTS_PDFX",
        "OutputConditionIdentifier": "(Custom)",  # the profile is embedded, so no registry is named
        "OutputCondition": pdf_string(profile.name),
        "Info": pdf_string(profile.name),
        "DestOutputProfile": PDFStream(PDFDictionary({"N": 4}), profile.data),
    }
    properties = {
        "pdfxid:GTS_PDFXVersion": _VERSION,
        "pdf:Producer": PRODUCER,
        "pdf:Trapped": "False",
        **dict.fromkeys(("xmp:CreateDate", "xmp:ModifyDate", "xmp:MetadataDate"), now.isoformat()),
        "xmpMM:DocumentID": f"uuid:{uuid4()}",
        "xmpMM:VersionID": "1",
        "xmpMM:RenditionClass": "default",
    }
    set_entries(
        chunk.catalogue,
        OutputIntents=PDFArray([PDFDictionary(intent)]),
        Metadata=xmp_stream(title, properties),
    )
    dates = dict.fromkeys(("CreationDate", "ModDate"), f"(D:{now:%Y%m%d%H%M%S}+00'00')")
    chunk.information |= dates | {"Trapped": "/False", "GTS_PDFXVersion": f"({_VERSION})"}
    return chunk.finish(title, duplex_edge)
