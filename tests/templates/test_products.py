"""A template declares its product, and nothing depends on its file's name."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from designer.barcode.fcb.documents import TABLES
from designer.barcode.formats import FORMATS, kinds_for
from designer.barcode.ssb.tables import DOCUMENTS
from designer.issuing import IssuingContext, issue
from designer.models.design.products import products
from designer.models.library import shipped_templates as library
from designer.models.library.design_files import design_bytes, parse_design
from designer.models.library.templates import load_template, templates
from designer.print.outputs.stripe.writing import encode
from designer.qa.importing.template_matching import nearest_template
from designer.support.errors import InputError
from tests.barcode.orders import document, read
from tests.faces import NOW, design_of

ROOT = Path(__file__).parents[2]
SHIPPED = [each.id for each in templates() if each.kind == "document"]


def saved(layout):
    return parse_design(f"format = 1\n[[coupon]]\n[coupon.layout]\n{layout}".encode(), "saved.rct2")


@pytest.mark.parametrize("product", products().values(), ids=str)
def test_a_product_names_what_exists(product):
    assert product.fcb in {"", *TABLES}, "Give the FCB document a table in barcode/fcb/documents.py."
    assert product.ssb in DOCUMENTS
    assert {*product.barcodes, *product.small} <= FORMATS.keys()


@pytest.fixture
def add_template(monkeypatch, tmp_path):
    def add(name, text):
        (path := tmp_path / f"{name}.toml").write_text(text, "utf-8")
        monkeypatch.setitem(library.shipped_files(), name, path)

    yield add
    library._built.cache_clear()


def outcome(template, kind):
    [ticket] = issue(design_of(template, {"barcode.kind": kind}), IssuingContext(now=NOW))
    return ticket.payload, encode(ticket.printed, thermal=True), ticket.findings


@pytest.mark.parametrize("template", SHIPPED)
def test_a_copy_under_another_name_gives_the_same_bytes(template, add_template):
    add_template("copy", (ROOT / "templates" / "rct2" / f"{template}.toml").read_text("utf-8"))
    kinds = kinds_for(load_template(template).coupons[0].layout)
    assert kinds_for(load_template("copy").coupons[0].layout) == kinds
    for kind in {kinds[0], "ssb", "elb"} & {*kinds}:
        original = outcome(template, kind)
        assert original[0]
        assert outcome("copy", kind) == original, kind


@pytest.mark.parametrize(
    ("template", "kind"), [("reservation", "ssb"), ("eurail-pass", "ssb"), ("ticket", "fcb")]
)
def test_an_import_finds_a_template_under_another_name(template, kind, add_template, monkeypatch):
    reading = read(outcome(template, kind)[0])
    files = library.shipped_files()
    add_template("renamed", files[template].read_text("utf-8"))
    templates()  # those that extend it have then read it
    monkeypatch.delitem(files, template)
    assert nearest_template(reading, reading.facts).coupons[0].layout.template == "renamed"


def test_a_template_must_name_its_product(add_template):
    add_template("nameless", 'format = 1\ntitle = "Nameless"\ninclude = ["issuer"]')
    with pytest.raises(InputError, match="nameless has no product"):
        load_template("nameless")


@pytest.mark.parametrize(
    ("document", "template", "product"),
    [
        ("", "", "ticket"),
        ("", "ticket-return", "ticket"),
        ("", "upgrade", "upgrade"),
        ("", "change-of-itinerary", "change-of-itinerary"),
        ("", "supplement-3", "supplement"),
        ("reservation", "supplement-1", "train-supplement"),
        ("reservation", "reservation", "reservation"),
        ("reservation", "boarding-pass", "boarding-pass"),
        ("reservation", "ticket-reservation-berth", "ticket-reservation"),
        ("reservation", "", "ticket-reservation"),
        ("group", "charter", "group"),
        ("countermark", "group-member-check", "countermark"),
        ("pass", "euro-domino", "pass"),
        ("pass", "eurail-control-voucher", "eurail-pass"),
        ("customer-card", "railcard", "customer-card"),
        ("car-carriage", "vehicle-v2", "car-carriage"),
        ("voucher", "travel-voucher-v1", "voucher"),
        ("vdv", "rmv-efs", "vdv"),
        # The owner chose another document than the template's.
        ("reservation", "ticket", "reservation-at-fare"),
        ("Group", "ticket-reservation", "group"),
    ],
)
def test_a_design_of_format_1_gets_its_product(document, template, product):
    design = saved(f'template = "{template}"\n' + (f'Document = "{document}"' if document else ""))
    assert design.coupons[0].layout.product.name == product
    assert parse_design(design_bytes(design), "again").coupons == design.coupons


def test_a_chosen_product_outlasts_saving_whatever_the_template():
    design = saved('template = "upgrade"\nproduct = "Ticket"')
    assert parse_design(design_bytes(design), "again").coupons[0].layout.product.name == "ticket"


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ('product = "upgarde"', 'line 4.*product.*Did you mean "upgrade"'),
        ('document = "vocher"', 'Did you mean "voucher"'),
        ("document = 7", 'document can\'t be "7"'),
        ('product = "upgrade"\ndocument = "pass"', 'Remove "document"'),
    ],
)
def test_a_wrong_product_is_refused(layout, message):
    with pytest.raises(InputError, match=message):
        saved(layout)


LOCKER = """format = 1
title = "Bicycle locker"
product = "bicycle-locker"
include = ["issuer", "validity", "price", "field8"]
field = [{ name = "locker", at = "G2:G30", text = "LOCKER {locker}" }]
facts = { locker = "B17", valid_from = "today", valid_until = "today+2", price = "4.00" }
"""


def test_a_new_document_with_a_new_fact_in_u_flex_takes_the_documented_steps(tmp_path):
    """The steps of "How to add" in docs/architecture.md, in a copy of the source tree."""
    for folder in ("designer", "templates", "resources"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def append(name, text):
        with (tmp_path / name).open("a", encoding="utf-8") as file:
            file.write(text)

    append("templates/rct2/bicycle-locker.toml", LOCKER)
    append(
        "resources/products.toml", 'bicycle-locker = { title = "Bicycle locker", fcb = "parkingGround" }\n'
    )
    append("resources/facts.toml", '[Lockers]\nlocker = { label = "Locker", type = "code" }\n')
    links = 'Plain("parkingGroundId", "locker"), Plain("location", "office_name")'
    append("designer/barcode/fcb/documents.py", f'TABLES["parkingGround"] += ({links})\n')

    def run(arguments):
        command = [sys.executable, "-m", "designer", *arguments.split()]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("export bicycle-locker --barcode fcb --set locker=C42 -o locker.bin")
    parking = document(read((tmp_path / "locker.bin").read_bytes()).flex)
    assert (parking["parkingGroundId"], parking["untilParkingDate"], parking["price"]) == ("C42", 2, 400)
    assert json.loads(run("inspect locker.bin --json"))["barcodes"][0]["facts"]["locker"] == "C42"
