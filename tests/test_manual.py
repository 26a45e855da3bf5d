"""The manual's examples run without a shell, page by page in an empty folder, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from designer.cli.app import run
from designer.cli.commands import COMMANDS, GROUPS
from designer.models.library.design_files import parse_design
from designer.ui.manual.contents import anchors, chapters, front_page, sections

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, *languages):
    """Each block's language, the name of the file that it shows, and its text."""
    found = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return [each for each in found if each[0] in languages or not languages]


def links(page):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    found = re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose)
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh", "python")], ids=name_of)
def test_the_examples_run(page, tmp_path, own_home, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", PATH)
    for language, file, code in blocks(page):
        if file:
            Path(file).write_text(code, encoding="utf-8")
        if language == "python":
            done = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8")
            assert done.returncode == 0, done.stderr
        for line in code.splitlines() if language == "sh" else ():
            assert run(shlex.split(line)[1:]) == 0, f"{line}\n{capsys.readouterr()}"


def test_the_commands_mean_the_same_in_every_shell():
    """Windows has no single quotes, comments or heredocs, and PowerShell reads braces and @ as its own."""
    lines = [line for page in PAGES for _, _, code in blocks(page, "sh") for line in code.splitlines()]
    portable = re.compile(r"""rct2-designer( ("[^"$%`]*"|[^ "'\\$%`#<>|&;(){}])+)*""")
    assert len(lines) > 50
    assert [line for line in lines if not portable.fullmatch(line) or " @" in line] == []


def test_the_fixture_has_ten_lines_and_passes_under_pytest(tmp_path, own_home):
    ((*_, code),) = blocks(DOCS / "reference" / "reader-tests.md", "python")
    (tmp_path / "test_gate.py").write_text(code, encoding="utf-8")
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "test_gate.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "1 passed" in done.stdout and len(code.splitlines()) <= 10, done.stdout


def test_the_example_design_opens():
    (*_, code), *_ = blocks(DOCS / "reference" / "file-format.md", "toml")
    assert parse_design(code.encode(), "example").coupons[0].layout.fields[0].at == "G14:G30"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_to_files_and_headings(page):
    within = DOCS if page.is_relative_to(DOCS) else ROOT  # only the manual is shipped
    for path, anchor in links(page):
        assert path.is_file() and path.is_relative_to(within), path
        assert not anchor or anchor in [section.anchor for section in sections(path)], f"{path}#{anchor}"


def test_anchors_are_those_of_github():
    titles = ["SSB (B.12 7)", "#UT", "A team's own page", "Facts for U_FLEX", "PDF/X-4", "Facts", "Facts"]
    assert anchors(titles) == [
        "ssb-b12-7", "ut", "a-teams-own-page", "facts-for-u_flex", "pdfx-4", "facts", "facts-1"
    ]  # fmt: skip


def test_every_page_is_in_the_contents_and_every_picture_on_a_page():
    listed = {front_page(), *(page for pages in chapters().values() for page in pages)}
    assert listed == set(DOCS.rglob("*.md"))
    assert set(DOCS.rglob("*.png")) <= {path for page in PAGES for path, _ in links(page)}


def test_the_wheel_carries_the_manual():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]["targets"]
    assert wheel["wheel"]["force-include"]["docs"] == "designer/_data/docs"


def test_the_help_lists_each_command_under_one_user():
    command = [sys.executable, "-m", "designer", "--help"]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    listed = re.findall(r"For [a-z]+(?: rooms)?|(?<=^[│|] )[a-z][\w-]+", shown, re.MULTILINE)
    assert listed == [each for title, names in GROUPS.items() for each in (title, *names.split())]
    assert sorted(set(listed) - set(GROUPS)) == sorted(name for names in COMMANDS.values() for name in names)
