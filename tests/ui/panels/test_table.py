import pytest
from PySide6.QtCore import Qt

import designer
from designer.models.library.templates import load_template
from designer.models.tables import table_of_variants
from designer.models.tables.batch import Batch
from tests.ui.dialogs.visit import Visit
from tests.ui.panels.forms import said, show

ROWS = """last_name,to_name,departure,colour
Meier,Bern,2027-03-10 08:40,red
Nowak,Budapest-Keleti palyaudvar,2027-03-11 09:00,
Hohenzollern,Basel SBB,03/04/2027 10:00,
"""


@pytest.fixture
def table(user, tmp_path):
    panel, path = show(user, "table"), tmp_path / "cases.csv"
    path.write_text(ROWS)
    user.will_name(path)
    user.press("Open a table…")
    Visit(user, "columns").key("Escape")
    user.activate()
    user.settle()
    return panel


def reread(user, table, *entry):
    rows = table.rows
    user.choose(table.more.menu(), *entry)
    user.until(lambda: table.rows is not rows)


def test_rows_step_on_the_canvas_and_leave_the_design_alone(user, table):
    document = user.document
    assert "MEIER" in user.row("A")
    table.view.setFocus()
    user.keys("Down")
    user.settle()
    assert "NOWAK" in user.row("A")
    assert (document.preview_label, len(document.table), document.modified) == ("Ticket 2 of 3", 3, False)
    assert said(show(user, "facts").rows["last_name"]) == "In this row: Nowak"
    assert "17 fit" in table.rows.index(1, 1).data(Qt.ItemDataRole.AccessibleDescriptionRole)
    user.choose(table.more.menu(), "Close")
    assert "MUSTERMANN" in user.row("A")
    assert document.table is None


def test_bad_cells_and_columns_are_marked_and_settled_from_the_menu(user, table):
    user.document.set_facts({"issued_at": "2027-03-01T09:00"})
    user.settle()
    assert "colour" in table.status.text()
    user.press("Next problem")
    user.settle()
    assert (table.view.currentIndex().row(), table.view.currentIndex().column()) == (2, 2)
    assert "under Dates" in table.status.toolTip()
    reread(user, table, "Dates", "Month first")
    assert user.row("G").split()[0] == "04.03"
    user.choose(table.more.menu(), "Columns")
    Visit(user, "columns").press("Apply")
    user.until(lambda: table.rows.table.options.ignore)
    user.activate()
    assert not user.document.table.findings
    user.press("Check all")
    user.until(lambda: 1 in table.rows.bad_rows)
    assert 2 not in table.rows.bad_rows


def test_a_polish_table_is_asked_for_its_encoding_and_its_columns(user, tmp_path):
    panel, path = show(user, "table"), tmp_path / "polish.csv"
    path.write_text("Klient;to_name\nWałęsa;Łódź Kaliska\n", "cp1250")
    user.will_name(path)
    user.press("Open a table…")
    Visit(user, "encoding").press("Read")
    columns = Visit(user, "columns")
    columns["Klient"].setCurrentText("nickname")
    columns.press("Apply")
    assert 'no fact "nickname"' in columns.status
    columns["Klient"].setCurrentText("Last name")
    columns.press("Apply")
    user.until(lambda: "WAŁĘSA" in user.row("A"))
    assert "ŁÓDŹ KALISKA" in user.row("G")
    assert not panel.rows.bad_rows


def test_longest_goes_by_the_selected_field(user, table):
    for cell, row in (("A55", 2), ("G36", 1)):
        user.click(cell)
        user.press("Longest")
        assert table.view.currentIndex().row() == row


def test_a_file_that_is_no_table_is_refused_and_the_open_one_stays(user, table, tmp_path):
    (tmp_path / "broken.xlsx").write_bytes(b"PK\3\4 broken")
    user.will_name(tmp_path / "broken.xlsx")
    user.choose(table.more.menu(), "Open another")
    assert "broken.xlsx" in user.answer("Ok")
    assert len(user.document.table) == 3


def test_a_far_row_of_a_set_is_shown_without_counting_all_before_it():
    design = load_template("group-set-v1")
    batch = Batch(design, table_of_variants({"group_name": [f"G{n}" for n in range(50)]}, design.catalogue))
    assert batch.quick_row(1) == (batch.entry(1), True)
    entry, is_counted = batch.quick_row(49)
    assert (entry.design.facts["group_name"], is_counted) == ("G49", False)


def test_a_repeated_ticket_number_is_marked_in_both_rows(user, tmp_path):
    panel, path = show(user, "table"), tmp_path / "cases.csv"
    path.write_text("last_name,ticket_number\nOtt,K7\nEgli,K8\nRoth,K7\n")
    user.will_name(path)
    user.press("Open a table…")
    user.until(lambda: panel.rows is not None)
    marks = [panel.rows.marks(row).get(1) for row in range(3)]
    assert (marks[0][0], marks[1], marks[2]) == ("warning", None, marks[0])
    assert "rows 2, 4" in marks[0][1]
    assert panel.rows.headerData(1, Qt.Orientation.Horizontal, Qt.ItemDataRole.DecorationRole) is None


def test_a_template_that_a_row_names_takes_the_open_designs_brand_and_settings(user, tmp_path):
    user.document.load(designer.edit("ticket", issuer_profile="luna-rail", settings={"fit": True}))
    panel, path = show(user, "table"), tmp_path / "cases.csv"
    path.write_text("template,to_name\nreservation,Garmisch-Partenkirchen\n")
    user.will_name(path)
    user.press("Open a table…")
    user.until(lambda: panel.rows is not None)
    assert not user.errors() and "GARMISCH-PARTENK." in user.row("G")
    assert user.document.shown.brand == user.document.design.brand
    user.activate()
    user.keys("Ctrl+E")
    Visit(user).save_as("Export…", tmp_path / "rows.pdf")
    assert designer.inspect(tmp_path / "rows.pdf")[0]["facts"]["issuer_name"] == "Luna Rail"
    assert "price" in user.document.shown.facts
    user.document.clear_samples()
    user.until(lambda: "price" not in user.document.shown.facts)
