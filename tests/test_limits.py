"""Past each limit in the manual comes a short refusal. One process gives all, under caps on time and memory."""

import json
import os
import subprocess
import sys

import pytest

import designer
from designer.models.face.coupon_sets import printed_coupons
from designer.models.facts.moments import current_minute
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import parse_toml
from tests import excess

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps to a cap on memory")

CAPPED = """
import contextlib, io, json, resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from designer.cli.app import run
for command in json.load(sys.stdin):
    with contextlib.redirect_stdout(io.StringIO()) as said, contextlib.redirect_stderr(said):
        status = run(command)
    print(json.dumps([status, said.getvalue()]), flush=True)
"""


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    excess.write(folder := tmp_path_factory.mktemp("excess"))
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=json.dumps([excess.command(name) for name in excess.CASES]),
        cwd=folder,
        env=os.environ | {"RCT2_DESIGNER_DEBUG": "1"},
        capture_output=True,
        text=True,
    )
    said = dict(zip(excess.CASES, map(json.loads, done.stdout.splitlines()), strict=False))
    assert done.returncode == 0, f"after {list(said)[-1:]}: {done.stderr}"
    assert sorted(path.name for path in folder.iterdir()) == sorted(excess.CASES)
    return said


@linux
@pytest.mark.parametrize("name", excess.CASES)
def test_past_a_limit_comes_a_short_refusal(refusals, name):
    status, said = refusals[name]
    assert excess.CASES[name][1] in said
    assert status in (1, 2)
    assert len(said) < 1500


def test_a_pdf_that_never_ends_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "PAGE_SECONDS", 0.5)
    with pytest.raises(InputError, match=r"can't be drawn within 0\.5 seconds"):
        designer.inspect(excess.pdf(forms=12))


@pytest.mark.parametrize("written", ['"{}"', "'{}'", '"""\n"a"\n{}"""', "'''\n{}'''", '"\\"{}"', "1 # {}"])
def test_dots_in_a_text_or_a_comment_are_no_nesting(written):
    assert list(parse_toml(f"format = 1\nvia = {written.format('St.' * 99)}".encode(), "t")) == ["via"]


@pytest.mark.parametrize("template", ["group-set-v1", "group-set-v2"])
def test_the_largest_group_is_within_the_limits(template):

    design = designer.load(template)
    crowd = design.changed(facts=design.facts | {"adults": "1900"})
    assert len(printed_coupons(crowd, current_minute(), first_of=0)) == 1
