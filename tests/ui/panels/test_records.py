import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from designer.barcode.asn1.paths import get
from designer.ui.panels.meter import Meter
from tests.ui.panels.forms import LEFT, popup_keys, retype, show

SEAT = "transportDocument.1.ticket.reservation"


@pytest.fixture
def records(user):
    return show(user, "records")


def turn(user, records, name):
    index = [records.tabs.tabText(each) for each in range(records.tabs.count())].index(name)
    QTest.mouseClick(records.tabs, LEFT, pos=records.tabs.tabRect(index).center())
    user.settle()


def keys_at(user, records, path, *keys):
    records.tree.go_to(path)
    assert records.tree.current.path == path
    records.tree.setFocus()
    user.keys(*keys)
    user.settle()


def enter(user, records, path, text):
    keys_at(user, records, path, "Return", "Ctrl+A")
    user.type(text)
    user.keys("Return")
    user.settle()
    user.settle()


def sent(user, path):
    return get(user.document.issued.reading.flex, path)


def test_an_element_is_set_left_out_and_reset(user, records):
    path = f"{SEAT}.price"
    assert (records.tree.nodes[path].state, records.tree.nodes[path].value) == ("derived", "8990")
    enter(user, records, path, "100")
    assert sent(user, path) == 100
    assert records.tree.nodes[path].state == "overridden"
    assert "in place of 8990" in records.tree.nodes[path].about
    keys_at(user, records, path, "Del")
    assert (sent(user, path), records.tree.nodes[path].state) == (None, "removed")
    keys_at(user, records, path, "Backspace")
    assert (sent(user, path), user.document.design.flex) == (8990, {})


def test_a_value_out_of_range_is_kept_with_the_range(user, records):
    path = "issuingDetail.issuingDay"
    enter(user, records, path, "400")
    item = records.tree.items_by_path[path]
    assert item.text(1) == "400"
    assert "1 to 366" in item.text(2)
    assert not user.document.modified


def test_search_finds_an_unset_element_and_its_choices(user, records):
    path = f"{SEAT}.priceType"
    records.search.setFocus()
    user.type("pricetype")
    keys_at(user, records, path, "Return")
    popup_keys(user, Qt.Key.Key_Home, Qt.Key.Key_Return)
    assert sent(user, path) == "noPrice"


def test_documents_are_added_and_a_gap_closes(user, records):
    for name in ("openTicket", "pass"):
        user.choose(records.add.menu(), "Document", name)
    user.settle()
    assert [next(iter(each["ticket"])) for each in sent(user, "transportDocument")] == [
        "reservation",
        "openTicket",
        "pass",
    ]
    enter(user, records, "transportDocument.3.ticket.pass.passDescription", "Alps")
    keys_at(user, records, "transportDocument.2", "Del")
    assert sent(user, "transportDocument.2.ticket.pass.passDescription") == "Alps"
    assert len(sent(user, "transportDocument")) == 2


def test_in_a_set_an_element_belongs_to_its_coupon(user, records):
    document = user.document
    document.edit("Two", document.design.changed(coupons=document.design.coupons * 2), coupon=1)
    user.settle()
    enter(user, records, f"{SEAT}.price", "1")
    assert [get(each.written.flex, f"{SEAT}.price") for each in document.issued.tickets] == [8990, 1]


def test_a_problem_leads_to_an_override_that_has_no_place(user, records):
    user.document.set_facts({"flex.issuingDetail.colour": "red"})
    user.settle()
    user.document.reveal(user.document.findings[0])
    user.keys("Backspace")
    assert user.document.design.flex == {}


def test_head_layout_and_bytes(user, records):
    turn(user, records, "U_HEAD")
    enter(user, records, "ticket_key", "OTHER")
    assert user.document.issued.reading.details["head"]["ticket_key"] == "OTHER"
    turn(user, records, "U_TLAY")
    node = next(each for each in records.tree.nodes.values() if each.value == "WIEN HBF")
    records.tree.go_to(node.path)
    spot = records.tree.visualItemRect(records.tree.currentItem()).center()
    QTest.mouseClick(records.tree.viewport(), LEFT, pos=spot)
    assert user.document.selection == ("to",)
    turn(user, records, "Bytes")
    assert records.dump.toPlainText().splitlines()[1].startswith("0000  23 55 54 30 32")


def test_a_carriers_record_with_a_placeholder(user, records):
    user.choose(records.add.menu(), "Carrier")
    retype(user, records.carrier.rows["text"], "SEAT {seats}")
    last = user.document.issued.reading.records[-1]
    assert (last.id, last.data) == ("999001", b"SEAT 45")
    user.press("Remove the record")
    assert not user.document.design.barcode.records


def test_dynamic_content_and_a_small_barcodes_fields(user, records):
    user.document.set_options({"barcode.kind": "dosipas"})
    user.settle()
    turn(user, records, "Dynamic")
    enter(user, records, "dynamicContentMobileAppId", "app")
    assert user.document.issued.reading.details["level2"]["dynamic"]["dynamicContentMobileAppId"] == "app"
    user.document.set_options({"barcode.kind": "elb"})
    user.settle()
    assert records.page == "Fields"
    assert "QX7K2M" in [node.value for node in records.tree.nodes.values()]


def test_the_meter_follows_the_payload(user):
    meter = user.window.findChild(Meter)
    user.document.set_options({"barcode.kind": "tlb"})
    user.settle()
    size = len(user.document.issued.ticket.payload)
    assert meter.text.text().startswith(f"{size} bytes · 87×87 · ")
    assert meter.text.text().endswith(f"{abs(621 - size)} bytes {'left' if size <= 621 else 'too many'}")
    user.document.set_options({"barcode.kind": "none"})
    user.settle()
    assert (meter.kind.text(), meter.text.text(), meter.bar.isVisible()) == ("No barcode", "", False)
