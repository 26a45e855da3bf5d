"""Every kind of file that users store opens as an editor leaves it, or gets the line and the cause."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.keys.stored import StoredKey
from designer.cli.app import run
from designer.jobs import recovery
from designer.jobs.printing import next_stock_number, read_job
from designer.jobs.printing.ledger import LedgerEntry
from designer.jobs.stations import import_stations
from designer.jobs.testing.score import score
from designer.models.design.texts.wording import Language
from designer.models.facts import stations
from designer.models.library import issuer_profiles
from designer.models.library.design_files import read_design
from designer.models.library.templates import load_template
from designer.print.outputs.printer_profiles import load_profile
from designer.support.errors import DesignerError, InputError
from tests.barcode.damage import damaged

FIXTURES = Path(__file__).parent / "fixtures/format-1"
BY_HAND = {
    "design.rct2": read_design,
    "issuer.toml": lambda path: issuer_profiles.load_profile(str(path)),
    "printer.toml": lambda path: load_profile(str(path)),
    "wording.toml": Language.read,
}
STORED = BY_HAND | {"key.toml": StoredKey.read, "print-job.toml": read_job, "ledger.toml": LedgerEntry.read}


def text_of(name):
    return (FIXTURES / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "encoding"), [*((name, "utf-8-sig") for name in STORED), *((name, "utf-16") for name in BY_HAND)]
)
def test_a_file_saved_on_windows_opens(name, encoding, tmp_path):
    (tmp_path / name).write_bytes(text_of(name).replace("\n", "\r\n").encode(encoding))
    assert STORED[name](tmp_path / name) == STORED[name](FIXTURES / name)


@pytest.mark.parametrize("name", BY_HAND)
def test_names_may_have_any_letter_case(name, tmp_path):
    """A picture that the user has named keeps its spelling, and so do the elements of FCB."""
    own = r"(?!logo = )"
    text = re.sub(rf"(?m)^{own}\w+ = |^\[+(?!own_facts)[\w.]+", lambda found: found[0].upper(), text_of(name))
    (tmp_path / name).write_text(text.replace('"tariffs"', '"Tariffs"'), encoding="utf-8")
    both = [BY_HAND[name](folder / name) for folder in (tmp_path, FIXTURES)]
    if name == "issuer.toml":
        both = [issuer_profiles.apply_profile(load_template("ticket"), profile) for profile in both]
    assert both[0] == both[1]


@pytest.mark.parametrize("name", BY_HAND)
@pytest.mark.parametrize("wrong", ["[[1]]", "{ a = true }", '"{ x"', "2027-03-10"])
def test_a_wrong_value_gets_its_line(name, wrong, tmp_path):
    lines, refused = text_of(name).split("\n"), 0
    for index, line in enumerate(lines[1:], 1):
        if " = " not in line or line.endswith(('"""', "[")):
            continue
        changed = [*lines[:index], f"{line.partition(' = ')[0]} = {wrong}", *lines[index + 1 :]]
        (tmp_path / name).write_text("\n".join(changed), encoding="utf-8")
        try:
            BY_HAND[name](tmp_path / name)
        except InputError as refusal:
            refused += 1
            assert f"line {index + 1}:" in str(refusal), line
            assert not re.search(r"valid (dict|tuple|string)|instance of|function-", str(refusal))
    assert refused or wrong == '"{ x"'


def test_a_name_in_two_spellings_is_refused(tmp_path):
    (tmp_path / "t.rct2").write_text("format = 1\n[[coupon]]\n[[Coupon]]\n")
    with pytest.raises(InputError, match=r"line 3: .*twice"):
        read_design(tmp_path / "t.rct2")


@pytest.mark.parametrize(
    ("name", "place", "command"),
    [
        ("design.rct2", "d.rct2", "new d.rct2 --force -o d.rct2"),
        ("issuer.toml", "issuers/a.toml", "check ticket --issuer-profile a"),
        ("printer.toml", "printers/a.toml", "calibrate --printer a --to out.atb"),
        ("wording.toml", "wording/qq.toml", "check ticket --set language=qq"),
        ("key.toml", "keys/9990_7.toml", "keys new 9990/7 --kind ecdsa-p256"),
        ("key.toml", "keys/9990_TT001.toml", "check ticket"),
        ("print-job.toml", "job.toml", "print --resume job.toml --printer atb --to out.atb"),
        ("template-folders.toml", "template-folders.toml", "templates"),
        ("stations.tsv", "stations.tsv", "stations search Bern"),
        ("deck/manifest.json", "manifest.json", "score . results.csv"),
    ],
)
def test_a_newer_format_is_refused_and_left_untouched(name, place, command, own_home, monkeypatch, capsys):
    (path := own_home / place).parent.mkdir(parents=True)
    path.write_text(newer := text_of(name).replace("1", "3", 1), encoding="utf-8")
    monkeypatch.chdir(own_home)
    assert run(command.split()) == 2
    assert "Update rct2-designer" in capsys.readouterr().err
    assert path.read_text(encoding="utf-8") == newer


def test_the_ledger_of_format_1_still_counts_its_stock(own_home):
    (own_home / "jobs/ledger").mkdir(parents=True)
    shutil.copy(FIXTURES / "ledger.toml", own_home / "jobs/ledger")
    assert next_stock_number() == 501


def test_the_first_preferences_still_open(own_home, monkeypatch):
    from designer.ui.common.preferences import preferences, recent_files

    own_home.mkdir()
    shutil.copy(FIXTURES / "editor.ini", own_home)
    (own_home / "night.rct2").touch()
    monkeypatch.chdir(own_home)
    assert (recent_files(), preferences().value("theme")) == ([Path("night.rct2")], "dark")


def _scored(path):
    path.with_name("results.csv").write_text("id,verdict\n")
    score(path, path.with_name("results.csv"))


def _listed(path):
    stations.station_named("Bern")
    stations.search_stations("b")


_ORIGIN = b'\n# unsaved work from ["a", "b"]'
FUZZED = {
    "issuer.toml": (
        None,
        lambda path: issuer_profiles.apply_profile(load_template("ticket"), BY_HAND[path.name](path)),
    ),
    "wording.toml": (None, Language.read),
    "ledger.toml": (None, LedgerEntry.read),
    "stations.tsv": (None, _listed),
    "manifest.json": ((FIXTURES / "deck/manifest.json").read_bytes(), _scored),
    "results.csv": (b"id,verdict\nvalid,accept\nb,no\n", lambda path: score(FIXTURES / "deck", path)),
    "list.csv": ("name;uic;alpha\nZürich HB;8503000;CHAJD\n".encode(), import_stations),
    "copy.rct2": (b"format = 1\n[[coupon]]" + _ORIGIN, recovery.read_copy),
}


@given(st.sampled_from(sorted(FUZZED)), st.data())
def test_a_damaged_file_opens_or_gives_our_own_error(tmp_path_factory, name, data):
    good, read = FUZZED[name]
    path = tmp_path_factory.mktemp("damaged") / name
    path.write_bytes(content := data.draw(damaged(good or (FIXTURES / name).read_bytes())))
    with pytest.MonkeyPatch.context() as patch, suppress(DesignerError):
        patch.setenv("RCT2_DESIGNER_HOME", str(path.parent))
        read(path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ('conditons = """\nOne\nTwo"""', 'line 2: "conditons" is unknown'),
        ("[paper]\npitch = 9", "line 3: paper pitch: it should be less than or equal to 4.$"),
    ],
)
def test_a_refusal_names_the_line_and_the_limit(lines, says, tmp_path):
    (path := tmp_path / "t.rct2").write_text(f"format = 1\n{lines}\n[[coupon]]\n")
    with pytest.raises(InputError, match=says):
        read_design(path)
