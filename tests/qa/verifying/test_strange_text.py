"""A stranger's PDF may hold any text anywhere."""

import os
import random
from io import BytesIO

import pytest
from reportlab.pdfgen.canvas import Canvas

import designer
from designer.support import limits
from tests.qa.verifying.supplier import PRESSES, draw, sold

ODD = [
    "",
    "*" * 90,
    "99.99",
    "31.02",
    "00:00",
    "9" * 40,
    "PRICE EUR 1e9",
    "²³",
    "((((",
    "{name}",
    "A " * 40,
    "ß",
    "-",
]
FONTS = ["Courier", "Helvetica", "Symbol", "ZapfDingbats"]


def scribble(canvas, chance):
    for _ in range(chance.choice((0, 3, 60))):
        canvas.saveState()
        size = chance.choice((1e-4, 1, 1, 1, -1, 40))
        canvas.transform(
            size,
            chance.choice((0, 0, 0.7)),
            chance.choice((0, 0, 9)),
            size,
            chance.uniform(-50, 900),
            chance.uniform(-50, 700),
        )
        text = canvas.beginText()
        text.setFont(chance.choice(FONTS), chance.choice((0, 3, 11, 900)))
        text.setTextRenderMode(chance.randrange(4))
        text.setCharSpace(chance.choice((0, 0, -7, 300)))
        text.textOut(chance.choice(ODD))
        canvas.drawText(text)
        canvas.restoreState()


@pytest.mark.parametrize("design", [None, "ticket-reservation", "journey"])
def test_any_text_gets_a_verdict(design, tmp_path):
    chance, canvas = random.Random(f"{design}"), Canvas(str(path := tmp_path / "t.pdf"))
    tickets = [sold(1, PRESSES[1]), sold(2, barcode="fcb"), sold(3, PRESSES[4], "ssb")]
    for _ in range(count := 60 if os.environ.get("RCT2_EVERY_CASE") else 6):
        ticket = chance.choice(tickets)
        cells = [
            *chance.sample(sorted(ticket.cells), 8),
            f"{chance.choice('ADLOST')}{chance.randrange(-3, 80)}",
        ]
        draw(canvas, ticket.printing(**{cell: chance.choice(ODD) for cell in cells}))
        scribble(canvas, chance)
        canvas.showPage()
    canvas.save()
    design = designer.edit("ticket", settings={"page": design}) if design == "journey" else design
    found = designer.verify(path, design=design, junit=tmp_path / "r.xml")
    assert len(found) >= count / 2 and "conforms" not in {each["verdict"] for each in found}


def test_a_page_with_too_many_letters_is_refused(tmp_path):
    canvas = Canvas(stream := BytesIO())
    canvas.setFont("Courier", 3)
    for line in range(limits.PAGE_LETTERS // 250 + 1):
        canvas.drawString(10, 10 + 4 * line, "TRAIN" * 50)
    canvas.save()
    (tmp_path / "t.pdf").write_bytes(stream.getvalue())
    with pytest.raises(designer.InputError, match="50,000 letters"):
        designer.verify(tmp_path / "t.pdf")
