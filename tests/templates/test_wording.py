"""The words and numbers as the railways of each language print them."""

import pytest

from designer.models.face.compose import compose
from tests.faces import NOW, cells, design_of, face_of


def printed(template, settings=None, **facts):
    return "\n".join(face_of(design_of(template, settings, **facts)).rows())


@pytest.mark.parametrize(
    ("template", "language", "text"),
    [
        ("ticket-reservation", "de", "EUR ****89,90"),
        ("ticket-reservation", "en", "EUR ****89.90"),
        ("ticket-reservation", "de", "NICHTRAUCHER GROSSRAUMWAGEN"),
        ("ticket", "de", "ÜBER <1185>"),
        ("group-coupon", "pl", "010 DOROSŁYCH"),
        ("boarding-pass", "pl", "KARTA POKŁADOWA"),
        ("interrail", "fr", "NON VALABLE AU PAYS DE RÉSIDENCE\n INTER RAIL 26+"),
        ("vehicle-v1", "fr", "L 369/W 156/H 142"),
    ],
)
def test_a_template_prints(template, language, text):
    assert text in printed(template, language=language)


def test_a_german_design_can_keep_the_point():
    assert "89.90" in printed("ticket-reservation", {"decimal_mark": "."}, language="de")


def test_children_have_a_row_only_if_there_are_any():
    assert [cells(design_of(language="de", children=count), "C53:C71").strip() for count in "02"] == [
        "",
        "02 KINDER",
    ]


def test_each_train_of_a_set_has_its_own_booking_number():
    _, there, back = compose(design_of("ticket-with-reservations"), NOW)
    assert [face.facts.text("booking_number") for face in (there, back)] == ["840078901234", "840078901235"]
