"""The tickets of a deck, a batch or one design, made ready for a screen."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import partial
from io import BytesIO
from pathlib import Path
from random import Random

from PIL import Image

from designer.barcode.dosipas.frame import device_key
from designer.barcode.dosipas.stamps import can_restamp, has_stamp, restamped, stamp_age
from designer.barcode.formats import key_name
from designer.barcode.keys import Key, KeyRing, KeyStore, PassphraseError
from designer.issuing import Ticket
from designer.jobs.presenting.deck_page import ticket_picture
from designer.jobs.runs.check import FindingCollector
from designer.jobs.runs.run import IssuedRow, Run
from designer.jobs.runs.workers import Progress
from designer.jobs.testing.deck_folder import TICKETS, DeckFolder, open_deck
from designer.jobs.testing.screens import PICTURE_BORDER, PICTURE_DOTS, Screen, read_screens
from designer.models.facts.moments import Moment
from designer.print.page.display_list import Box, Page, SymbolItem
from designer.print.sheets.phone import PhoneText
from designer.print.symbols.symbol import Symbol
from designer.qa.decks.faults import case_named
from designer.qa.decks.faults.wear import WORN
from designer.qa.decks.scoring import Question
from designer.qa.judge.gate import Gate, parse_instant
from designer.qa.judge.inspection import inspect_payload
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, errors_in, warning
from designer.support.remedies import Remedy
from designer.support.storage import read_bytes

_RESULTS = "presented.csv"
_WIDEST_PICTURE = 5000  # dots
_QUIET_ZONES = {"qr": 4, "pdf417": 2}


@dataclass(frozen=True, slots=True)
class Slide:
    question: Question
    symbol: Symbol
    text: PhoneText
    paper: Page | None  # None where only the symbol is known
    draw_paper: Callable[[], bytes] | None = None  # a picture that goes under `paper`; it takes a moment
    phone_key: Key | None = None  # seals level 2 afresh
    stamp_age: timedelta = timedelta()
    specimen: bool = True


@dataclass(frozen=True, slots=True)
class Slides:
    title: str
    slides: tuple[Slide, ...]  # in the order of the report
    order: tuple[int, ...]  # in which they are shown
    fingerprint: str
    results: Path  # where the verdicts go unless the user says otherwise
    about: tuple[tuple[str, str], ...] = ()
    findings: tuple[Finding, ...] = ()
    first: Moment | None = None  # of a deck: from when and until which day its answers hold
    last_day: date | None = None
    inputs: tuple[Path, ...] = ()  # which no report may replace


def deck_slides(folder: Path, keys: KeyStore) -> Slides:
    """Shuffled, as the deck's own order would give the answers away. Cases that need a gate come last."""
    deck = open_deck(folder)
    screens = read_screens(deck)
    pdf = read_bytes(deck.path / TICKETS, limits.TICKET_FILE_BYTES) if screens else b""
    slides, frozen = [], 0
    for case, question in zip(deck.cases, deck.questions, strict=True):
        screen = screens.get(question.id)
        symbol = _symbol(deck, case, screen.symbol if screen else "")
        slide = Slide(question, symbol, PhoneText(deck.text("title")), None)
        if screen:
            slide = _on_its_paper(slide, screen, partial(ticket_picture, pdf, str(deck.path / TICKETS)))
        if screen and screen.key and has_stamp(symbol.payload):
            slide = _stamped_afresh(slide, screen, keys)
            frozen += not slide.phone_key
        slides.append(slide)
    order = list(range(len(slides)))
    Random(deck.fingerprint).shuffle(order)
    order.sort(key=lambda at: sorted(slides[at].question.gate, reverse=True))
    problem = "Level 2 can't be sealed afresh, because the deck was made under other keys than yours."
    findings = (warning("level2-key", problem, remedy=Remedy.TEAM_DECK),) if frozen else ()
    made = Slides(deck.title, tuple(slides), tuple(order), deck.fingerprint, deck.path / _RESULTS, deck.about)
    first, last = (parse_instant(text) if (text := deck.text(name)) else None for name in ("at", "until"))
    return replace(
        made,
        findings=findings,
        first=first,
        last_day=last.day if last else None,
        inputs=tuple(deck.own_papers),
    )


def _symbol(deck: DeckFolder, case: dict[str, object], kind: str) -> Symbol:
    """Taken from the case's picture, since a worn symbol can't be made again from its payload."""
    path, border = deck.file(case, "picture"), PICTURE_DOTS * PICTURE_BORDER
    payload = read_bytes(deck.file(case, "payload"), limits.PAYLOAD_BYTES)
    try:
        picture = Image.open(BytesIO(read_bytes(path, limits.LOGO_BYTES)), formats=["PNG"])
        if any(not 2 * border < side <= _WIDEST_PICTURE or side % PICTURE_DOTS for side in picture.size):
            raise ValueError("it has another size")
        inside = picture.convert("1").crop((border, border, picture.width - border, picture.height - border))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as cause:
        raise InputError(f"{path} is damaged. Write the deck again.") from cause
    width, height = (side // PICTURE_DOTS for side in inside.size)
    bits = inside.resize((width, height), Image.Resampling.NEAREST).tobytes("raw", "1;I")
    return Symbol(kind, payload, width, height, bits, quiet_zone=_QUIET_ZONES.get(kind, 0))


def _on_its_paper(slide: Slide, screen: Screen, draw: Callable[[int, tuple[float, float]], bytes]) -> Slide:
    paper = Page(*screen.size, (SymbolItem(Box(*screen.box), slide.symbol, Box(*screen.room)),))
    return replace(slide, text=screen.text, paper=paper, draw_paper=partial(draw, screen.page, screen.size))


def _stamped_afresh(slide: Slide, screen: Screen, keys: KeyStore) -> Slide:
    """A case of stamps then needs no time set at the gate: its stamp keeps its age on the running clock."""
    try:
        phone = device_key(keys.signing_key(screen.key))
    except PassphraseError:
        raise
    except InputError:
        return slide
    if not can_restamp(slide.symbol.payload, phone):
        return slide
    question = slide.question if screen.stamp_age is None else replace(slide.question, gate={})
    return replace(
        slide, question=question, phone_key=phone, stamp_age=timedelta(seconds=screen.stamp_age or 0)
    )


def run_slides(run: Run, stem: Path, now: datetime, progress: Progress | None = None) -> Slides:
    """Each coupon that has a barcode. The results go beside `stem`, and `now` is on the reader's clock."""
    if run.rows > limits.PRESENTED_TICKETS:
        raise InputError(
            f"These are {run.rows:,} tickets, and at most {limits.PRESENTED_TICKETS:,} are presented."
        )
    collector, slides, digest = FindingCollector(run), list[Slide](), hashlib.sha256()
    for index in range(run.rows):
        issued = run.issue(index)
        if collector.add(issued.row, issued.findings):
            digest.update(f"{issued.design.model_dump_json(exclude={'pictures'})} {issued.fault}".encode())
            for number, ticket in enumerate(issued.tickets, 1):
                name = f"row-{issued.row}" if issued.row else "ticket"
                name += f"-coupon-{number}" if len(issued.tickets) > 1 else ""
                if any(any(page.barcodes) for page in ticket.printed.pages):
                    slides.append(_slide(name, ticket, issued, run.context.keys, now))
        if progress:
            progress(index + 1, run.rows)
    collector.require_good()
    if not slides:
        raise InputError(
            "A reader is shown a barcode, and this design has none.", remedy=Remedy.CHOOSE_BARCODE
        )
    title = f"{run.design.title or run.design.coupons[0].layout.title}, {run.design.barcode.kind}"
    results, about = stem.with_name(f"{stem.name}-{_RESULTS}"), (("Tickets", stem.name),)
    order = tuple(range(len(slides)))
    return Slides(
        title, tuple(slides), order, digest.hexdigest(), results, about, tuple(collector.findings())
    )


def _slide(name: str, ticket: Ticket, issued: IssuedRow, keys: KeyStore, now: datetime) -> Slide:
    assert ticket.symbol
    page = next(page for page in ticket.printed.pages if any(page.barcodes))
    slide = Slide(Question(name, ""), ticket.symbol, PhoneText.of(ticket.face), page)
    case = case_named(issued.fault) if issued.fault else None
    payload, barcode = ticket.payload, issued.design.barcode
    if barcode.kind == "dosipas" and has_stamp(payload) and not (case and case.make in WORN):
        age = stamp_age(payload, ticket.face.facts.issued_at) if case else timedelta()
        slide = replace(
            slide, phone_key=(phone := device_key(keys.signing_key(key_name(barcode)))), stamp_age=age
        )
        payload = restamped(payload, phone, now - age)
    if case and case.expect != "accept" and not case.gate_only:
        question = Question(name, case.expect, case.reason_for(barcode.kind), {}, case.checks, case.damaged)
    else:
        question = _sound_question(name, payload, ticket.written.key, now)
    return replace(slide, question=question, specimen=not ticket.printed.is_live)


def _sound_question(name: str, payload: bytes, key: Key | None, now: datetime) -> Question:
    """A ticket without a fault is one to accept, unless an inspector would refuse it now."""
    inspection = inspect_payload(payload, KeyRing([key] if key else []), Gate(Moment.of(now)))
    if reasons := errors_in(inspection.findings if inspection else ()):
        return Question(
            name, "either", f"Whether a reader takes it depends on what it checks. {reasons[0].message}"
        )
    return Question(name, "accept", "Valid and well sealed.")
