"""What is known to go wrong when UIC's library 1.4.21, Zuegli or KItinerary 22.12 reads one of our barcodes."""

import re
from collections.abc import Iterator

from designer.barcode.asn1.encoder import encode
from designer.barcode.contract import Written
from designer.barcode.fcb.versions import LIBRARY, STANDARD, version
from designer.barcode.formats import FORMATS
from designer.barcode.ut.tlay import fields_of, rows_of
from designer.models.design.settings import Barcode
from designer.models.face.face import Face
from designer.support.errors import InputError
from designer.support.findings import Finding, Fix, note

RULE = "other-reader"
_TITLE_START = 12  # the column from which Zuegli reads the title, counted from 0


def reader_notes(face: Face, barcode: Barcode, written: Written) -> Iterator[Finding]:
    """Notes on the design's own choices. A template as it stands gets none."""
    if not written.payload:
        return
    if any(record.id == "U_TLAY" for record in written.records):
        yield from _of_layout(face, barcode)
    elif barcode.kind == "dosipas":
        yield _note("barcode.kind", "KItinerary 22.12 knows no DOSIPAS.", "tlb+fcb")
    elif FORMATS[barcode.kind].is_ut and written.flex and _is_trip(face):
        setting, better = ("kind", "tlb+fcb") if barcode.kind == "fcb" else ("use_case", "everything")
        yield _note(f"barcode.{setting}", "Without U_TLAY, KItinerary 22.12 finds no trip.", better)
    if FORMATS[barcode.kind].is_ut and written.key and written.key.kind == "eddsa":
        yield _note(
            "barcode.key", "B.12 has no Ed25519 seal in #UT, so other readers may refuse it.", "TT001"
        )
    if written.flex and _dialects_differ(barcode, written):
        if barcode.fcb_dialect == STANDARD:
            problem = f"UIC's library departs from the schema of FCB {barcode.fcb_version}, and misreads this ticket."
            yield _note("barcode.fcb_dialect", problem, LIBRARY)
        else:
            problem = "Zuegli, KItinerary and other readers that follow FCB's schema misread this ticket."
            yield _note("barcode.fcb_dialect", problem, STANDARD)


def _is_trip(face: Face) -> bool:
    """KItinerary looks for journeys, so it has no use for a pass or a voucher however that is written."""
    return "from_name" in face.facts and "to_name" in face.facts


def _of_layout(face: Face, barcode: Barcode) -> Iterator[Finding]:
    fields, settings = fields_of(face), face.settings
    rows = [row.ljust(72) for row in rows_of(fields)]
    has_days = bool(re.match(r" [0-9]{2}[./][0-9]{2}\b(?![./])", rows[6]))
    if barcode.layout_standard != "RCT2":
        yield _note("barcode.layout_standard", "KItinerary finds a trip only in the layout RCT2.", "RCT2")
    if re.fullmatch("[x ]*x[x ]*", rows[7][12:51]):
        yield _note("void", 'Zuegli and KItinerary read row H as a return trip from "x" to "x".', "*")
    if _is_trip(face):
        yield from _of_dates(settings.date_style, barcode, rows, has_days=has_days)
    if len(fields[-1].text) == 1 and settings.tlay_order == "layout":
        problem = "UIC's library drops the last field of U_TLAY, as it has one character."
        yield _note("tlay_order", problem, "long-last")
    for text in face.tlay:
        if any(row < 3 and column < _TITLE_START < column + len(shown) for row, column, shown in text.spans):
            message = 'Zuegli takes the end of this text for the title. Set into = "face" on the field.'
            fix = Fix("Leave it out of U_TLAY", "field", f"{text.field.name}.into", "face")
            yield note(RULE, message, where=text.field.name, cells=str(text.at), fix=fix)
    if has_days and (departure := face.facts.moment("departure")):
        year = re.search("[0-9]{4}", rows[3][:52])
        if not year or int(year[0]) != departure.day.year:
            found = f"takes {year[0]} for it" if year else "finds none"
            message = (
                f"Zuegli looks for the year of row G in row D of U_TLAY, and {found}. "
                'Put a field with {departure:yyyy} and into = "tlay" first in that row.'
            )
            yield note(RULE, message)


def _of_dates(style: str, barcode: Barcode, rows: list[str], *, has_days: bool) -> Iterator[Finding]:
    """No style serves both readers. With U_FLEX, Zuegli needs no dates from U_TLAY."""
    if style == "DD/MM" and re.search("[0-9]{2}/[0-9]{2}", rows[3] + rows[6]):
        yield _note("date_style", "With slashes, KItinerary 22.12 finds no trip or a wrong day.", "DD.MM")
    elif barcode.kind == "tlb" and not has_days and re.search(r"[0-9]{2}\.[0-9]{2}\.", rows[3]):
        problem = "Zuegli reads the validity in row D only with date_style=DD/MM, which KItinerary 22.12 can't take."
        yield _note("barcode.kind", f"{problem} U_FLEX serves both.", "tlb+fcb")


def _dialects_differ(barcode: Barcode, written: Written) -> bool:
    chosen = version(barcode.fcb_version)
    if not (written.flex and chosen.may_depart(written.flex)):
        return False
    try:
        return len({encode(chosen.in_dialect(each).schema, written.flex) for each in (STANDARD, LIBRARY)}) > 1
    except InputError:  # one of the two can't hold it
        return True


def _note(setting: str, problem: str, better: str) -> Finding:
    group, _, name = setting.rpartition(".")
    fix = Fix(f"Set {name} to {better}", "barcode" if group else "setting", name, better)
    return note(RULE, f"{problem} If that matters, set {setting}={better}.", where=setting, fix=fix)
