import pytest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit, QPlainTextEdit

from designer.barcode.keys import KeyStore
from designer.jobs.keys import Details, new_key
from designer.models.library.templates import load_template
from designer.ui.panels import PANELS
from designer.ui.panels.forms.rows import Form
from tests.ui.panels.forms import pick, retype, said, show


@pytest.fixture
def ticket(user):
    return show(user, "ticket")


def test_the_format_decides_which_options_show(user, ticket):
    pick(user, ticket.form.row("FCB version"), "1.3")
    assert user.document.issued.reading.flex_version == "1.3"
    pick(user, ticket.form.row("Format"), "ELB")
    assert user.document.issued.reading.kind == "elb"
    assert not {"Key", "Header", "FCB version"} & {row.title for row in ticket.form.rows if row.isVisible()}
    assert ticket.form.row("Symbol").control.currentText() == "PDF417 (default)"


def test_the_product_reaches_the_barcode(user, ticket):
    assert ticket.form.row("Product").control.currentText() == "Ticket with reservation"
    pick(user, ticket.form.row("Product"), "Supplement for one train")
    [document] = user.document.issued.reading.flex["transportDocument"]
    assert document["ticket"]["reservation"]["priceType"] == "supplement"


def test_a_key_of_ones_own_is_offered_and_unlocked(user, ticket):
    new_key(KeyStore(), "ecdsa-p256", Details(name="9990/7"), "open sesame")
    pick(user, ticket.form.row("Key"), "9990/7")
    assert [finding.rule for finding in user.document.findings] == ["locked-key"]
    user.press("Unlock the key…")
    user.until(lambda: user.window.isActiveWindow() is False)
    user.type("open sesame")
    user.keys("Return")
    user.until(lambda: user.document.issued.reading)
    assert user.document.issued.reading.key.label == "9990/7"


def test_language_settings_and_a_word_of_ones_own(user, ticket):
    pick(user, ticket.form.row("Language"), "Deutsch")
    pick(user, ticket.form.row("Times"), "08.40")
    assert "ZUG" in user.row("I")
    assert "08.40" in user.row("G")
    user.press("Wording")
    word = ticket.form.row("Train")
    assert word.control.placeholderText() == "ZUG"
    retype(user, word, "BAHN")
    assert "BAHN" in user.row("I")
    retype(user, word, "")
    assert "ZUG" in user.row("I")
    retype(user, ticket.form.row("Adult"), "GAST | GÄSTE")
    user.document.set_facts({"adults": 2})
    assert "02 GÄSTE" in user.row("B")


def test_reverse_conditions_and_copies(user, ticket):
    pick(user, ticket.form.row("Paper"), "A4 home print")
    retype(user, ticket.form.row("Text on the reverse"), "For {last_name}")
    retype(user, ticket.form.row("Conditions of use, on A4"), "Only on {train}")
    assert (user.document.face.reverse, user.document.face.conditions) == ("For Mustermann", "Only on 163")
    user.document.set_facts({"adults": 3})
    pick(user, ticket.form.row("Copies"), "Adults")
    assert len(user.document.issued.tickets) == 3


def test_a_measure_is_a_number_within_its_limits(user, ticket):
    user.press("Measures in mm")
    size = ticket.form.row("Symbol's size")
    retype(user, size, "42,5")
    user.keys("Return")
    retype(user, size, "420")
    user.keys("Return")
    assert "150" in said(size)
    assert user.document.design.paper.symbol_size == 42.5


@pytest.mark.parametrize("template", ["group-set-v1", "rmv-efs"])
def test_every_panel_fits_and_names_its_controls(user, template):
    user.document.load(load_template(template))
    user.document.select([user.document.layout.fields[0].name])
    for entry in PANELS:
        panel = show(user, entry.id)
        for kind in (QAbstractButton, QComboBox, QLineEdit, QPlainTextEdit):
            shown = [each for each in panel.findChildren(kind) if each.isVisible()]
            assert all(each.accessibleName() or (kind is QAbstractButton and each.text()) for each in shown)
        for form in panel.findChildren(Form):
            assert form.widget().minimumSizeHint().width() <= form.viewport().width()
    assert user.window.minimumSizeHint().width() <= 1366


def test_the_frame_and_the_dialect_reach_the_barcode(user, ticket):
    pick(user, ticket.form.row("Format"), "DOSIPAS")
    pick(user, ticket.form.row("Frame"), "U1")
    assert user.document.issued.reading.version == "U1"
    assert "other-reader" in [finding.rule for finding in user.document.findings]
    user.press("Barcode details")
    pick(user, ticket.form.row("FCB dialect"), "UIC's library")
    assert user.document.issued.ticket.written.flex_dialect == "uic-library"
