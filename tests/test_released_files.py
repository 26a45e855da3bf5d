"""Files that release 1.0 saved open whole, and print what it printed.

`printed.json` holds what 1.0 itself gave for `printed` of each case. It is never written anew.
"""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

import designer
from designer.barcode.ut.container import inflate, read_frame
from designer.barcode.ut.records import unpack
from designer.issuing import IssuingContext, issue
from designer.jobs import printing
from designer.models.design.products import products
from designer.print.outputs.atb.virtual import print_stream
from designer.print.outputs.printer_profiles import load_profile
from tests.surface import surface

SAVED = Path(__file__).parent / "fixtures/format-1/saved"
DESIGNS = ("plain.rct2", "set.rct2", "imported.rct2", "logo-and-own-facts.rct2")
ISSUED = {"issued_at": "2027-03-03T09:15+01:00"}
CASES = {name: lambda name=name: designer.load(SAVED / name) for name in DESIGNS} | {
    "team template": lambda: designer.edit("luna", ISSUED),
    "issuer profile": lambda: designer.edit(SAVED / "plain.rct2", issuer_profile="luna"),
}


@pytest.fixture(autouse=True)
def saved_home(own_home):
    shutil.copytree(SAVED / "home", own_home, dirs_exist_ok=True)


def printed(design):
    """The face and the U_TLAY of each coupon."""
    coupons = []
    for ticket in issue(design, IssuingContext()):
        records = unpack(inflate(read_frame(ticket.payload, []), [])[0], [])
        layouts = [record.data.decode() for record in records if record.id == "U_TLAY"]
        coupons.append({"face": list(ticket.face.rows()), "U_TLAY": layouts})
    return coupons


def by_release(case):
    return json.loads((SAVED / "printed.json").read_text(encoding="utf-8"))[case]


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*path, key)).items()}


@pytest.mark.parametrize("case", CASES)
def test_it_prints_the_same_face_and_layout_record(case):
    design = CASES[case]()
    assert printed(design) == by_release(case)
    assert not [finding for finding in designer.check(design) if finding.severity == "error"]


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_that_is_saved_again_keeps_every_value(name, tmp_path):
    designer.save(SAVED / name, tmp_path / name)
    old, new = (
        leaves(tomllib.loads((each / name).read_text(encoding="utf-8"))) for each in (SAVED, tmp_path)
    )
    del old["format",]
    # The product has taken the place of the document, and implies it.
    new |= {(*path[:-1], "document"): products()[new[path]].document for path in new if path[-1] == "product"}
    assert {path: new.get(path) for path in old} == old
    assert printed(designer.load(tmp_path / name)) == by_release(name)


def test_a_printer_profile_keeps_every_value():
    old = leaves(tomllib.loads((SAVED / "home/printers/counter.toml").read_text(encoding="utf-8")))
    new = leaves(load_profile("counter").model_dump(mode="json", by_alias=True))
    del old["format",]
    assert {path: new.get(path) for path in old} == old


def resumed(folder):
    """The rows of the coupons that the job still had to print."""
    job = shutil.copy(SAVED / "tickets-job.toml", folder)
    printing.resume(job, "counter", f"file:{folder / 'rest.atb'}").send()
    return [list(coupon.rows) for coupon in print_stream([(folder / "rest.atb").read_bytes()])]


def test_a_job_goes_on_with_the_same_coupons(tmp_path):
    assert resumed(tmp_path) == by_release("job")


def test_every_command_flag_key_and_name_of_the_release_is_still_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = (SAVED.parent / "surface.txt").read_text("utf-8").splitlines()
    assert sorted(set(released) - surface()) == []
