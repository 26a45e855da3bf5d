"""What Windows' shells leave to the program. scripts/wine.py runs these tests on the Windows build."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from designer.cli.windows import expand_wildcards


def piped(*arguments):
    return subprocess.run([sys.executable, "-m", "designer", *arguments], capture_output=True)


def test_only_an_argument_that_matches_files_is_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.pdf", "A.pdf", "[1] c.png", "1 d.png"):
        Path(name).touch()
    others = ["--set", "comment=why?", "*.atb", "-*"]
    assert expand_wildcards(["*.pdf", "[1]*", *others]) == ["A.pdf", "b.pdf", "[1] c.png", *others]


def test_a_pipe_gets_utf8_and_a_path_may_have_any_letter(tmp_path):
    (folder := tmp_path / "Łódź Ω").mkdir()
    assert not piped("export", "ticket", "--set", "to_name=Kraków Główny", "-o", folder / "a.pdf").returncode
    assert "Kraków Główny".encode() in piped("inspect", folder / "a.pdf").stdout


@pytest.mark.skipif(os.name != "nt", reason="other systems' shells expand wildcards")
def test_windows_expands_wildcards_and_says_when_none_matches(tmp_path):
    for name in "ab":
        piped("export", "ticket", "--set", f"last_name=Meier{name}", "-o", tmp_path / f"{name}.bin")
    report = piped("inspect", tmp_path / "*.bin").stdout
    assert b"Meiera" in report and b"Meierb" in report
    assert b"no file matches" in piped("inspect", tmp_path / "*.pdf").stderr
