"""One problem, two ways out: the command line names a flag, and the editor a control."""

import ast
import pickle
import re
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtWidgets import QWidget

import designer
from designer.models.library.design_files import parse_design
from designer.models.library.templates import load_template
from designer.models.tables import read_table
from designer.support.errors import InputError, RowsError
from designer.support.findings import warning
from designer.support.remedies import Remedy, amended
from designer.ui.common.widgets import for_editor
from tests.ui.panels.forms import show

FLAG_OR_COMMAND = re.compile(r'(?<![\w-])--[a-z]|"rct2-designer ')


def test_the_editors_remedies_name_no_flag_and_no_command():
    assert [each for each in Remedy if FLAG_OR_COMMAND.search(each.editor)] == []
    assert [each for each in Remedy if not FLAG_OR_COMMAND.search(each.command_line)] == []


def test_below_the_command_line_only_remedies_name_a_flag():
    root, named = Path(designer.__file__).parent, []
    for path in root.rglob("*.py"):
        if "cli" in path.relative_to(root).parts or path.name in ("remedies.py", "launch.py"):
            continue  # the editor's launch reports to a terminal
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (
            str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings
        )
        named += [(path.name, text) for text in texts if " " in text and FLAG_OR_COMMAND.search(text)]
    assert named == []


def test_a_remedy_survives_a_worker_process_and_an_amendment():
    finding = warning("overflow", "It is too long.", clause="2.1.5", where="from", remedy=Remedy.FIT)
    finding = replace(finding, message=amended(finding.message, after=" Twice."), row=3)
    cause = pickle.loads(pickle.dumps(RowsError([finding])))
    assert str(cause) == f"row 3, from: It is too long. Twice. {Remedy.FIT.command_line} (2.1.5)"
    assert for_editor(cause) == f"row 3, from: It is too long. Twice. {Remedy.FIT.editor} (2.1.5)"


def test_a_cell_keeps_the_flag_that_it_quotes(tmp_path):
    (path := tmp_path / "t.csv").write_text("departure,Try --jobs 1.\n03/04/2027,x\n")
    table = read_table(path, load_template("ticket").catalogue)
    header, date = table.findings[0].message, table.problems(0)[0]
    assert "--ignore-column" in header
    assert for_editor(header) == f'There is no fact "Try --jobs 1.". {Remedy.NAME_COLUMN.editor}'
    assert "--dates dmy" in date
    assert for_editor(date).endswith("Choose the order under Dates in the table's ⋯ menu.")


@pytest.mark.parametrize(
    ("fact", "where", "reason"),
    [
        ('qqqq = "1"', "qqqq", 'There is no fact "qqqq". "Find any fact" lists them.'),
        ("adults = 'a \"b\": c'", "adults", '"a "b": c" is no whole number. Write it like 2.'),
    ],
)
def test_a_refused_file_keeps_its_place_and_its_remedy(fact, where, reason):
    with pytest.raises(InputError, match=r"^t\.rct2, line 4: ") as caught:
        parse_design(f'format = 1\n[facts]\nlast_name = "b"\n{fact}\n[[coupon]]\n'.encode(), "t.rct2")
    assert (caught.value.where, for_editor(caught.value.without_place)) == (where, reason)


def test_the_window_shows_the_editors_remedy(user):
    problems = show(user, "problems")
    user.document.set_options({"barcode.key": "1080/77"})
    user.settle()
    shown = [each.property("text") or "" for each in problems.findChildren(QWidget)]
    assert any(text.endswith("Keys > Manage keys shows them all.") for text in shown)
    user.document.message.emit(problems.findings[0].message)
    assert user.window.statusBar().currentMessage().endswith("Keys > Manage keys shows them all.")
