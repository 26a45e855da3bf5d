import json
import sys

from PySide6.QtCore import QMimeData, QPoint, QUrl
from PySide6.QtWidgets import QApplication

import designer
from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext
from designer.jobs.exporting.export import export
from designer.jobs.keys import save_export
from designer.jobs.runs.run import Run
from designer.models.edits.edits import set_facts
from designer.models.library.templates import load_template
from tests.ui.dialogs.visit import Visit
from tests.ui.user import drop


def reasons(dialog):
    return {finding.rule for finding in dialog.dialog.view.reasons.findings if finding.severity == "error"}


def test_a_strangers_ticket_is_judged_and_opened(user, visit, tmp_path):
    theirs, design = KeyStore(tmp_path / "theirs"), load_template("ticket-reservation")
    design = set_facts(design, {"last_name": "<b>NOWAK"}).design
    export(Run(design, IssuingContext(theirs)), tmp_path / "t.png")
    save_export(theirs, ["TT001"], tmp_path / "9990_TT001.pem")
    dialog = visit("inspect")
    dialog.save_as("Open…", tmp_path / "t.png")
    assert dialog["Verdict"].text() == "Rejected"
    dialog.fill("Key file", tmp_path / "9990_TT001.pem")
    assert dialog["Verdict"].text() == "Accepted" and dialog["Layout"].pages
    assert "<b>NOWAK".upper() in dict(dialog.rows("Summary"))["Passenger"].upper()
    dialog.fill("Instant", "2001-01-01")
    assert dialog["Verdict"].text() == "Rejected" and len(reasons(dialog)) >= 1
    dialog.fill("Instant", "some day")
    assert not dialog.dialog.view.verdict.isVisible()
    dialog.fill("Instant", "")
    dialog.press("Copy as JSON")
    assert json.loads(QApplication.clipboard().text())["barcodes"][0]["verdict"] == "accept"
    dialog.press("Open as a design")
    assert user.document.name == "t" and "NOWAK" in user.row("A")


def test_the_start_page_inspects_what_is_pasted_or_dropped(newcomer, tmp_path):
    export(Run(load_template("ticket")), tmp_path / "t.bin")
    newcomer.keys("Ctrl+Shift+I")
    dialog = Visit(newcomer)
    QApplication.clipboard().setText("no ticket")
    dialog.press("Paste")
    assert not dialog.dialog.view.verdict.isVisible()
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(tmp_path / "t.bin")])
    drop(dialog.dialog, content, QPoint(9, 9))
    dialog.settle()
    assert dialog["Verdict"].text() == "Accepted"
    dialog.tick("In service: refuse test keys")
    assert dialog["Verdict"].text() == "Rejected"


def test_a_deck_is_written_from_the_design_and_a_reader_scored(user, visit, tmp_path):
    user.document.set_preview(lambda design: set_facts(design, {"to_name": "X" * 30}).design, "A bad row")
    deck = visit("deck")
    deck.choose("Barcode", "ELB")
    deck.fill("Folder", tmp_path / "deck")
    deck.press("Write the deck")
    cases = json.loads((tmp_path / "deck" / "manifest.json").read_text("utf-8"))["cases"]
    assert [row[0] for row in deck.rows("Cases")] == [case["id"] for case in cases]
    deck.press("Write the deck")
    assert "deck.pdf" in deck.answer("Cancel")
    deck.key("Escape")
    results = tmp_path / "results.csv"
    results.write_text("id,verdict\n" + "".join(f"{case['id']},accept\n" for case in cases))
    score = visit("score")
    score.fill("Results", results)
    wrong = [row[0] for row in score.rows("Score") if row[1] == "wrong"]
    assert wrong and wrong == [case["id"] for case in cases if case["expect"] == "reject"]
    (tmp_path / "typo.csv").write_text("id,verdict\nnone,accept\n")
    score.fill("Results", tmp_path / "typo.csv")
    assert 'no case "none"' in score.problems and not score.rows("Score")


def test_a_gate_has_a_country_and_a_zone(user, visit, tmp_path):
    export(Run(load_template("interrail")), tmp_path / "t.bin")
    dialog = visit("inspect")
    dialog.save_as("Open…", tmp_path / "t.bin")
    dialog.fill("Country", "NO")
    assert dialog["Verdict"].text() == "Accepted"
    dialog.fill("Country", "ES")
    dialog.fill("Zone", "F")
    assert reasons(dialog) == {"wrong-country", "wrong-zone"}


def test_a_program_is_scored_and_the_report_saved(visit, tmp_path):
    designer.deck("ticket", tmp_path / "deck", data=[{"fault": "none"}, {"fault": "expired"}])
    designer.score(
        tmp_path / "deck", {"row-1": "reject", "row-2-expired": "reject"}, save=tmp_path / "old.csv"
    )
    score = visit("score")
    score.fill("Deck", tmp_path / "deck")
    score.choose("Verdicts", "From a program")
    score.fill("Command", f'"{sys.executable}" -S -c pass {{}}')
    score.fill("Earlier run", tmp_path / "old.csv")
    score.press("Run the reader")
    assert [(row[1], row[4]) for row in score.rows("Score")] == [
        ("wrong", "broken, was rejected"),
        ("right", "mended, was rejected"),
    ]
    score.save_as("Save the report…", tmp_path / "report.pdf")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
