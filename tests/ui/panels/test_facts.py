from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.models.library.templates import load_template
from designer.ui.panels.facts.outline import Item, More, facts_in, outline, search
from tests.ui.panels.forms import offered, pick, popup_keys, retype, said, show

Key = Qt.Key


@pytest.fixture
def facts(user):
    return show(user, "facts")


def names(design, kept=()):
    return [fact.name for fact in facts_in(outline(design, 0, kept))]


def test_a_document_offers_only_its_own_facts():
    seat, car = load_template("ticket-reservation"), load_template("vehicle-v2")
    assert {"seats", "carriers.2"} <= set(names(seat))
    assert not {"vehicle_plate", "carriers.7", "ssb.text"} & set(names(seat))
    assert "vehicle_plate" in names(car)
    assert More("tariffs") in outline(seat, 0, ())["Price"]


@pytest.mark.parametrize(
    ("kind", "own", "other"), [("ssb", "ssb.text", "elb.pectab"), ("elb", "tariff_code", "ssb.text")]
)
def test_a_small_barcode_brings_its_facts(kind, own, other):
    design = load_template("ticket-reservation")
    offer = names(design.changed(barcode={"kind": kind}))
    assert own in offer
    assert other not in offer


def test_typing_shows_at_once_and_is_one_step(user, facts):
    retype(user, facts.rows["last_name"], "van der Berg")
    assert "VAN DER BERG ERIKA" in user.row("A")
    assert facts.rows["name"].control.placeholderText() == "van der Berg Erika"
    user.keys("Ctrl+Z")
    user.settle()
    assert facts.rows["last_name"].control.text() == "Mustermann"
    assert not user.document.modified


def test_bad_input_stays_at_its_control_and_the_design_keeps_its_value(user, facts):
    price = facts.rows["price"]
    retype(user, price, "12x")
    user.keys("Tab")
    user.settle()
    assert price.control.text() == "12x"
    assert "is no amount" in said(price)
    assert user.document.design.facts["price"] == "89.90"
    assert QApplication.focusWidget() is facts.rows["currency"].control
    user.keys("Shift+Tab", "Esc")
    assert (price.control.text(), said(price)) == ("89.90", "")


def test_a_finding_shows_under_its_fact_as_plain_text(user, facts):
    retype(user, facts.rows["issuer"], "<b>1</b>")
    assert "<b>1</b>" in said(facts.rows["issuer"])
    assert facts.rows["issuer"].message.textFormat() == Qt.TextFormat.PlainText


def test_a_station_completes_without_accents_and_brings_its_code(user, facts):
    retype(user, facts.rows["to_name"], "munch")
    assert offered(facts.rows["to_name"])[0] == "München Hbf"
    popup_keys(user, Key.Key_Down, Key.Key_Return)
    assert "MÜNCHEN HBF" in user.row("G")
    assert facts.rows["to_name"].control.text() == "München Hbf"
    assert facts.rows["to_code"].control.text() == "8020347"
    assert user.document.undo_stack.count() == 1


def test_an_imported_list_completes_too(user, facts, tmp_path):
    path = tmp_path / "stations.csv"
    path.write_text("name,uic\nŽabí Lhota,5412345\nOther,5412346\n", encoding="utf-8")
    user.will_name(path)
    with user.qtbot.waitSignal(user.document.message, timeout=20_000) as message:
        user.choose(facts.more.menu(), "Import")
    assert message.args[0].startswith("2 stations imported")
    user.activate()
    retype(user, facts.rows["from_name"], "zabi")
    assert offered(facts.rows["from_name"]) == ["Žabí Lhota"]
    popup_keys(user, Key.Key_Escape)


def test_the_calendar_keeps_the_time_and_writes_both_kinds_of_date(user, facts):
    facts.go_to("departure")
    user.keys("Alt+Down")
    popup_keys(user, Key.Key_Right, Key.Key_Return)
    assert user.document.design.facts["departure"] == "today+8 08:40"
    assert user.document.design.facts["arrival"] == "today+8 16:30"
    day = user.document.face.facts.issued_at.date() + timedelta(8)
    assert str(day.year) in said(facts.rows["departure"])
    facts.go_to("departure")
    user.keys("Alt+Down")
    QApplication.activePopupWidget().relative.click()
    popup_keys(user, Key.Key_Escape)
    assert facts.rows["departure"].control.text() == f"{day} 08:40"


def test_choices_flags_and_counts(user, facts):
    pick(user, facts.rows["place_kind"], "Couchette")
    facts.go_to("international")
    user.keys("Space")
    facts.go_to("adults")
    user.keys("Up", "Up")
    assert "COUCHETTE" in user.row("I")
    assert "CIV" not in user.row("C")
    assert "03 ADULTS" in user.row("B")


def test_a_worded_fact_shows_its_word_in_the_tickets_language(user, facts):
    tariff = facts.rows["tariffs.1.name"]
    assert tariff.control.text() == "STANDARD FARE"
    retype(user, tariff, "special o")
    popup_keys(user, Key.Key_Down, Key.Key_Return)
    assert user.document.design.facts["tariffs.1.name"] == "@special_offer"
    pick(user, facts.rows["language"], "Deutsch")
    assert tariff.control.text() != "SPECIAL OFFER"
    assert tariff.control.text() in user.row("M")


def test_list_items_are_added_and_removed(user, facts):
    user.press("Add carrier")
    user.type("1080")
    assert user.document.face.facts.texts("carriers") == ("1185", "1181", "1080")
    user.press("Remove carrier 1")
    assert user.document.face.facts.texts("carriers") == ("1181", "1080")
    assert "carriers.3" not in facts.rows
    user.press("Add tariff")
    user.keys("Up", "Tab")
    user.type("Dog")
    assert user.row("N").split()[:2] == ["01", "DOG"]


def test_a_fact_and_its_cells_light_each_other_up(user, facts):
    facts.go_to("coach")
    assert [str(at) for at in user.canvas.sheet.showing(user.document.highlight)] == ["I27:I29"]
    user.click("N60")
    assert [name for name, row in facts.rows.items() if row.property("role") == "lit"] == [
        "price",
        "currency",
    ]


@pytest.mark.parametrize("text", ["train", "departure", "name"])
def test_found_facts_of_one_label_stand_under_their_items(text):
    design = load_template("train-bound-ticket")
    given = {f"connections.{number}.train": "7" for number in (1, 2, 3)}
    design = design.changed(facts=design.facts | given)
    for entries in search(design, outline(design, 0, ()), text).values():
        heading, shown = None, []
        for entry in entries:
            if isinstance(entry, Item):
                heading = entry[:2]
            else:
                assert heading in (None, (entry.list, entry.item))
                shown.append((heading, entry.label))
        assert len(set(shown)) == len(shown)


def test_search_reaches_a_fact_that_the_layout_does_not_use(user, facts):
    facts.search.setFocus()
    user.type("passport")
    retype(user, facts.rows["passport"], "X123")
    facts.search.clear()
    assert facts.rows["passport"].control.text() == "X123"
    assert "coach" in facts.rows


def test_a_team_adds_places_and_removes_a_fact(user, facts):
    before = user.document.design
    user.press("New fact")
    user.type("Price")
    user.keys("Return")
    assert "is taken" in facts.new_fact.message.text()
    user.type(" tier")
    user.keys("Return")
    user.type("Gold")
    user.press("Place Price tier on the ticket")
    assert "GOLD" in "".join(user.document.face.rows())
    assert not user.errors()
    user.press("Remove Price tier")
    assert "uses price_tier" in said(facts.rows["price_tier"])
    user.document.set_elements("Remove", {"price_tier": None})
    user.press("Remove Price tier")
    assert user.document.design == before


def test_a_value_for_one_coupon(user, facts):
    document = user.document
    document.edit("Two", document.design.changed(coupons=document.design.coupons * 2), coupon=1)
    user.settle()
    user.press("This coupon")
    retype(user, facts.rows["seats"], "46")
    assert [face.facts.text("seats") for face in document.faces] == ["45", "46"]
    assert "this coupon only" in said(facts.rows["seats"])
    user.press("Use the value of all coupons")
    assert [face.facts.text("seats") for face in document.faces] == ["45", "45"]
    user.press("Remove carrier 1")
    assert [face.facts.texts("carriers") for face in document.faces] == [("1185", "1181"), ("1181",)]


def test_samples_look_like_samples_and_are_cleared_in_one_step(user, facts):
    retype(user, facts.rows["last_name"], "Meier")
    assert [facts.rows[name].control.property("sample") for name in ("first_name", "last_name")] == [
        True,
        False,
    ]
    QTest.mouseClick(facts.clear_samples, Qt.MouseButton.LeftButton)
    user.settle()
    assert user.row("A")[52:].strip() == "MEIER"
    assert not facts.clear_samples.isVisible()
    user.window.document.undo_stack.undo()
    assert user.row("A")[52:].strip() == "MEIER ERIKA"
