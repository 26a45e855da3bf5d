"""Writes a deck's folder: the tickets, their payloads and pictures, the keys and the answers."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

from PIL import ImageOps

from designer.barcode.keys import Key
from designer.barcode.keys.key_list import write_key_list
from designer.barcode.keys.variants import with_numbers
from designer.barcode.keys.vdv_certificates import write_authority
from designer.jobs.exporting.manifest import MANIFEST_FORMAT
from designer.jobs.runs.run import Run
from designer.jobs.testing.deck_folder import ANSWERS, MANIFEST, OWN_FILE, SCREENS, TICKETS, open_deck
from designer.jobs.testing.screens import PICTURE_BORDER, PICTURE_DOTS, screens_bytes
from designer.models.design.design import Design
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.raster import symbol_picture
from designer.print.outputs.registry import render_file
from designer.print.page.printed import Printed
from designer.print.sheets.caption import captioned
from designer.qa.decks.answers import answer_pages, label
from designer.qa.decks.deck import Card, Deck, DeckOptions, DeckRow, make_deck
from designer.qa.decks.faults.cases import UT
from designer.qa.judge.proof import expected_symbol, prove_pdf
from designer.support import limits
from designer.support.errors import InputError, RowsError, TicketError
from designer.support.findings import Finding, errors_in
from designer.support.remedies import Remedy
from designer.support.storage import make_folder, write_bytes

__all__ = ["Deck", "DeckOptions", "write_deck"]

_USUAL = DeckOptions()


def write_deck(
    run: Run, folder: Path, options: DeckOptions = _USUAL, progress: Callable[[int, int], None] | None = None
) -> Deck:
    """Nothing is written until all is made and proved. It replaces an earlier deck in the folder."""
    if run.fault:
        raise InputError("A deck has every fault already.", remedy=Remedy.NO_FAULT)
    earlier = _earlier_files(folder)
    source, findings = _source(run)
    deck = make_deck(source, run.context, options, progress, force=run.force, skip_bad=run.skip_bad)
    keys = dict(_key_files(deck))
    files = {TICKETS: _tickets(deck), ANSWERS: _answers(deck), SCREENS: screens_bytes(deck), **keys}
    for card in deck.cases:
        files |= {_payload_path(card): card.ticket.payload, _picture_path(card): _picture(card)}
    files[MANIFEST] = (json.dumps(_manifest(deck, list(keys)), indent=2) + "\n").encode()
    for name, content in files.items():
        write_bytes(make_folder((folder / name).parent) / Path(name).name, content)
    for name in earlier - files.keys():
        with suppress(OSError):
            (folder / name).unlink()
    return replace(deck, findings=(*run.findings, *findings, *deck.findings))


def _source(run: Run) -> tuple[Design | list[DeckRow], list[Finding]]:
    """A table of one row without a fault stands for a design."""
    if run.batch is None:
        return run.design, []
    if run.rows > limits.DECK_ROWS:
        raise InputError(
            f"A deck takes up to {limits.DECK_ROWS:,} rows, and these are {run.rows:,}. Use fewer."
        )
    entries = [run.batch.entry(index) for index in range(run.rows)]
    findings = [
        *(run.table.findings if run.table else ()),
        *(each for row in entries for each in row.findings),
    ]
    rows = [DeckRow(each.row, each.design, each.fault) for each in entries if each.usable]
    if not rows or (len(rows) < len(entries) and not run.skip_bad):
        raise RowsError(errors_in(findings))
    return rows[0].design if len(entries) == 1 and not rows[0].fault else rows, findings


def _earlier_files(folder: Path) -> set[str]:
    """The files of an earlier deck in the folder. Another program's manifest is refused, never replaced."""
    if not (make_folder(folder.parent) / folder.name / MANIFEST).is_file():
        return set()
    try:
        manifest = open_deck(folder).manifest
    except InputError as cause:
        raise InputError(f"{folder} has a {MANIFEST} that is no deck's. Choose another folder.") from cause
    names = [case.get(part) for case in manifest["cases"] for part in ("payload", "picture")]
    names += keys if isinstance(keys := manifest.get("keys"), list) else []
    return {name for name in names if isinstance(name, str) and OWN_FILE.fullmatch(name)}


def _payload_path(card: Card) -> str:
    return f"payloads/{card.id}.bin"


def _picture_path(card: Card) -> str:
    return f"pictures/{card.id}.png"


def _tickets(deck: Deck) -> bytes:
    options = OutputOptions(title=f"Test deck: {deck.title}")
    numbered = list(enumerate(deck.cases))
    pdf = render_file(
        ".pdf",
        (captioned(card.ticket.printed, label(deck, page + 1, card)) for page, card in numbered),
        options,
    )
    claims = [
        claim for page, card in numbered if not card.worn and (claim := expected_symbol(card.ticket, page))
    ]
    if failures := prove_pdf(BytesIO(pdf), claims, len(numbered), options):
        raise TicketError(failures)
    return pdf


def _answers(deck: Deck) -> bytes:
    pages = (Printed((page,)) for page in answer_pages(deck))
    return render_file(".pdf", pages, OutputOptions(title=f"Answers: {deck.title}"))


def _picture(card: Card) -> bytes:
    assert card.ticket.symbol
    stream = BytesIO()
    picture = symbol_picture(card.ticket.symbol, PICTURE_DOTS)
    ImageOps.expand(picture, PICTURE_BORDER * PICTURE_DOTS, "white").save(stream, "PNG")
    return stream.getvalue()


def _key_files(deck: Deck) -> Iterator[tuple[str, bytes]]:
    listed: list[Key] = []
    for key in deck.keys:
        yield f"keys/{key.file_stem}.pem", key.public_pem.encode()
        if key.kind == "rsa":
            yield f"keys/{key.file_stem}.vdv-cert", write_authority(key)
        else:
            listed.append(key)
    if listed or not deck.keys:  # an ELB has no key, and a script may still name the folder
        by_number = any(card.barcode not in UT for card in deck.cases)
        yield "keys/keys.xml", write_key_list(with_numbers(listed) if by_number else listed)


def _manifest(deck: Deck, keys: list[str]) -> dict[str, Any]:
    cases = [
        {"id": card.id, "fault": card.fault, "expect": card.expect, "reason": card.reason}
        | {"payload": _payload_path(card), "picture": _picture_path(card), "page": page}
        | ({"gate": card.gate_parts} if card.gate else {})
        | ({"row": card.row} if card.row else {})
        | ({"checks": card.case.checks} if card.case.checks else {})
        | ({"damaged": True} if card.case.damaged else {})
        for page, card in enumerate(deck.cases, 1)
    ]
    about = {
        "format": MANIFEST_FORMAT,
        "at": str(deck.at),
        "until": str(deck.until),
        "seed": deck.options.seed,
    }
    return about | {
        "title": deck.title,
        "barcode": deck.barcode,
        "checks": deck.options.checks,
        "production": deck.options.production,
        "keys": keys,
        "cases": cases,
    }
