import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.models.design.settings import Paper
from designer.models.library.templates import templates
from designer.print.outputs.stripe.elements import ELEMENTS, check_digit
from designer.print.outputs.stripe.reading import read_blocks, split_file
from designer.print.paper.papers import lay_out
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.print.outputs.atb.streams import found, specimen, stream_of, tickets_of

TODAY = date(2027, 3, 3)
# Facts for every element, and what the leaflet's rules make of them.
FACTS = {
    "issuer": "0087", "stock_number": "01234567890", "page": "1", "pages": "2", "adults": "3", "children": "12",
    "valid_from": "2027-03-10", "valid_until": "2028-01-02", "departure": "2027-03-11T08:40", "train": "345",
    "from_code": "8503000", "to_code": "", "to_alpha": "FRPAN", "booking_number": "123456", "travel_class": "1",
    "coach": "7", "seats": "1F 2F", "overbooked": "yes", "legs.2.from_code": "8101003", "legs.2.to_code": "8000261",
    "legs.2.travel_class": "2", "service_code": "A", "legs.2.service_code": "BX", "tariffs.1.price": "1234",
    "tariffs.2.price": "123", "price": "1234.50", "currency": "GBP", "payment": "card", "ticket_number": "QX7K2M",
    "tcn": "4711", "stripe.exchanges": "1", "stripe.late_sale": "1", "stripe.check_in": "4", "stripe.check_in_2": "5",
    "stripe.dogs": "2", "stripe.corporate_customer": "11", "stripe.customer": "22", "stripe.passenger_type": "ADT",
    "stripe.fare_basis_1": "FB1", "stripe.fare_basis_2": "FB2", "stripe.tariff_1": "0007203",
    "stripe.tariff_2": "0007312", "stripe.second_passenger_type": "CHD", "stripe.second_tariff_1": "0008103",
    "stripe.second_tariff_2": "0008212", "stripe.second_price_1": "5", "stripe.second_price_2": "6.07",
    "stripe.allocator_pnr": "ABCDEF", "stripe.cancellation": "N",
}  # fmt: skip
VALUES = {
    1: "R", 6: "0", 240: "08712345678900", 241: "1", 242: "2", 200: "12", 199: "1", 208: "1", 209: "4", 213: "5",
    137: "03", 138: "12", 139: "2", 142: "069", 143: "002", 243: "00000000000011", 171: "00000000000022",
    145: "8503000", 146: "FRPAN  ", 147: "070", 148: "0840", 149: "00345", 206: "000000123456", 215: "1", 151: "007",
    153: "01F", 154: "1", 155: "8101003", 156: "8000261", 216: "2", 165: "A ", 167: "ADT   ", 168: "FB1     ",
    176: "FB2     ", 169: "0007203", 217: "0007312", 181: "123400", 182: "012300", 173: "BX", 175: "CHD   ",
    172: "0008103", 218: "0008212", 185: "000500", 186: "000607", 189: "GBP", 190: "0000123450", 191: "CB",
    193: "7062", 177: "0087", 219: "QX7K2M ", 194: "ABCDEF", 196: "IT", 197: "000004711", 198: "0", 239: "N",
}  # fmt: skip


def lines_of(tickets):
    return stream_of(tickets, suffix=".stripe").decode().splitlines()


@pytest.fixture(scope="module")
def full():
    return lines_of(tickets_of("ticket", {"barcode.kind": "none"}, **FACTS))


def leaflet_rows(shared):
    """Each element's number, with its places as line, first and last position."""
    text = (shared / "specs/rct2-918-2.txt").read_text("utf-8").partition("B.4 - Tables")[2]
    for number, row in re.findall(r"^(\d{2,3})\t(.*)", text.rpartition("B.4 - Tables")[2], re.M):
        places = [
            (3 * (int(each) - 1) + int(part) - 1, int(first), int(last or first))
            for track, block, first, last in re.findall(r"T([1-4x])B([1-3x]), ?(\d\d)(?:-(\d\d))?", row)
            for each in track.replace("x", "1234")
            for part in block.replace("x", "123")
        ]
        yield int(number), places


def test_every_element_is_where_the_leaflets_table_says(shared, full):
    rows, used = dict(leaflet_rows(shared)), set()
    assert rows.keys() == VALUES.keys() == ELEMENTS.keys()
    assert rows[186][0] == (8, 46, 51)  # beyond the end of T3B3
    rows[186][0] = 7, 46, 51
    for number, places in rows.items():
        for line, first, last in set(places):
            assert full[line][first - 1 : last] == VALUES[number], number
            cells = {(line, position) for position in range(first - 1, last)}
            assert not cells & used
            used |= cells
    assert [len(line) for line in full] == [60, 60, 40] * 4
    assert all(
        letter == " "
        for line, text in enumerate(full)
        for at, letter in enumerate(text)
        if (line, at) not in used
    )


def test_the_check_digit_is_that_of_uic_vehicle_numbers():
    assert (check_digit("21812471217"), check_digit("7992739871")) == ("3", "3")


def test_it_reads_back_into_facts(full):
    reading = read_blocks(full, TODAY)
    changed = {"seats": "1F", "booking_number": "000000123456", "tcn": "000004711", "issued_at": "2027-03-03"}
    exact = {"tariffs.1.price": "1234.00", "tariffs.2.price": "123.00", "stripe.second_price_1": "5.00"}
    filled = {
        "stripe.corporate_customer": VALUES[243],
        "stripe.customer": VALUES[171],
        "stripe.ticket_type": "IT",
    }
    assert reading.facts == {name: text for name, text in (FACTS | changed | exact | filled).items() if text}
    assert (reading.findings, reading.specimen) == ((), True)


@pytest.mark.parametrize(
    "line, at, letter, rule, words",
    [
        (11, 13, "9", "stripe-copies", '"0000123450" at T1B2,46 and "0000123459" at T4B3,05'),
        (4, 0, "S", "stripe-copies", "T2B2,01"),
        (6, 35, "X", "stripe-value", "issuer"),
        (9, 1, "9", "stripe-value", "day 969"),
        (8, 3, "3", "stripe-value", "no time"),
        (2, 40, "1", "stripe-block", "41 characters"),
        (0, 0, "A", "stripe-format", "no RCT2 stripe"),
    ],
)
def test_damage_is_reported(full, line, at, letter, rule, words):
    lines = list(full)
    lines[line] = lines[line][:at] + letter + lines[line][at + 1 :]
    (finding,) = read_blocks(lines, TODAY).findings
    assert (finding.severity, finding.rule) == ("error", rule) and words in finding.message


def test_a_file_survives_an_editor_and_erased_block_ends(full):
    edited = "\ufeff" + "".join(line[:-1].rstrip() + "\r\n" for line in full)
    (lines,) = split_file(edited.encode(), "x")
    assert read_blocks(lines, TODAY) == read_blocks(full, TODAY)
    with pytest.raises(InputError, match="coupon 1 has 11"):
        list(split_file("\n".join(full[1:]).encode(), "x"))


@pytest.mark.parametrize(
    "fact, text", [("train", "ICE 5"), ("coach", "1234"), ("stock_number", "91234567890")]
)
def test_a_value_that_doesnt_fit_stays_blank_with_a_warning(fact, text):
    (ticket,) = tickets_of(settings={"barcode.kind": "none"}, **{fact: text})
    assert found(ticket, suffix=".stripe", severity="warning") == [("stripe-value", fact)]
    assert fact not in read_blocks(lines_of([ticket]), TODAY).facts


def test_only_a_live_ticket_is_operational():
    (ticket,) = specimen("ticket")
    live = replace(ticket, printed=lay_out(ticket.face, None, Paper(), specimen=False))
    assert (lines_of([ticket])[2][38], lines_of([live])[2][38]) == ("0", "1")


def test_a_specimen_stays_one_on_a_page_without_the_mark():
    (ticket,) = specimen("ticket")
    unmarked = lay_out(ticket.face, None, Paper(), specimen=False).pages
    assert lines_of([replace(ticket, printed=replace(ticket.printed, pages=unmarked))])[2][38] == "0"


def test_every_template_has_a_sound_stripe_of_its_type():
    kinds = {}
    for template in templates():
        tickets = specimen(template.id)
        readings = [
            read_blocks(lines, TODAY) for lines in split_file(stream_of(tickets, suffix=".stripe"), "x")
        ]
        assert [reading.findings for reading in readings] == [()] * len(tickets)
        assert all(219 in reading.elements for reading in readings) or template.id == "rmv-efs"
        kinds[template.id] = readings[0].elements.get(196)
    expected = {
        "ticket": "IT", "ticket-reservation": "IV", "reservation": "IR", "boarding-pass": "BP", "supplement-2": "IQ",
        "upgrade": "IO", "change-of-itinerary": "IP", "group-ticket-v1": "IK", "group-countermark-v2": "IL",
        "interrail": None,
    }  # fmt: skip
    assert {name: kinds[name] for name in expected} == expected


@given(data=st.data(), today=st.dates())
def test_a_damaged_file_raises_only_our_errors(full, data, today):
    with suppress(InputError):
        for lines in split_file(data.draw(damaged("\n".join(full).encode())), "x"):
            assert read_blocks(lines, today).elements.keys() <= ELEMENTS.keys()
