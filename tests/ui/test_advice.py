"""The editor rewords the core's advice by its text, so a reworded message must not leave it behind."""

import ast
from pathlib import Path

import pytest

import designer
from designer.ui.advice import WAYS_OUT, for_editor


@pytest.fixture(scope="module")
def core_texts():
    root = Path(designer.__file__).parent
    files = [path for path in root.rglob("*.py") if path.relative_to(root).parts[0] not in ("ui", "cli")]
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_bytes())))
    return "\n".join(str(node.value) for node in nodes if isinstance(node, ast.Constant))


def test_every_reworded_advice_is_one_that_the_core_gives(core_texts):
    assert [advice for advice in WAYS_OUT if advice not in core_texts] == []


def test_the_editors_advice_names_no_flag_and_no_command():
    reworded = [for_editor(advice) for advice in WAYS_OUT]
    assert [each for each in reworded if "--" in each or "rct2-designer" in each] == []
