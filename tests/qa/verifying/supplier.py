"""A supplier's ticket printer: reportlab, zxing-cpp's symbols and the leaflet's cells, and none of our page code."""

from dataclasses import dataclass, field, replace

import zxingcpp
from PIL import Image
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import designer

NAMES = [("Nowak", "Anna"), ("Da Silva", "João"), ("Öztürk", "Can"), ("Li", "Wei"), ("Vandenberghe", "Els")]
JOURNEYS = [
    ("Zürich HB", "8503000", "Wien Hbf", "8101003"),
    ("München Hbf", "8020347", "Verona P. Nuova", "8302430"),
    ("Paris Est", "8711300", "Frankfurt(M) Hbf", "8011068"),
    ("Bruxelles-Midi", "8814001", "Köln Hbf", "8015458"),
]
LABELS = {"E2": "DATE", "E8": "TIME", "E14": "FROM", "E32": "->", "E35": "TO", "E53": "DATE", "E59": "TIME"}
VOIDS = dict.fromkeys(("H4", "H10", "H14", "H35", "H55", "H61", "H69"), "*")


@dataclass(frozen=True)
class Press:
    """Lengths are mm from the top left corner."""

    font: str = "Courier"
    paper: tuple = (297, 210)
    left: float = 14
    top: float = 20
    pitch: float = 2.54
    row_height: float = 4.23
    symbol: tuple = (215, 30)
    module: float = 0.5
    turn: int = 0  # of the print on the paper, anticlockwise


PRESSES = [
    Press(),
    Press("Helvetica", (210, 297), 20, 110, 2.3, 4.6, (130, 25)),
    Press("Courier-Bold", (250, 100), 7, 9, 2.1, 4.0, (180, 20)),
    Press("Times-Roman", (297, 210), 31, 64, 2.7, 5.1, (232, 8), turn=90),
    Press("Courier", (210, 297), 9.5, 180, 2.54, 4.23, (20, 100), 0.42),
]


@dataclass(frozen=True)
class Ticket:
    cells: dict
    payload: bytes
    press: Press = field(default_factory=Press)

    def printing(self, **cells):
        """With other texts in some cells. An empty one is left out."""
        return replace(self, cells=self.cells | cells)

    def moving(self, cell, to):
        return self.printing(**{cell: "", to: self.cells[cell]})

    def on(self, **changes):
        return replace(self, press=replace(self.press, **changes))


def sold(number, press=PRESSES[0], barcode="tlb+fcb", fault="", **other):
    """The ticket with this number has its own passenger, journey, train and price."""
    (last, first), (start, start_code, end, end_code) = NAMES[number % 5], JOURNEYS[number % 4]
    day, price = f"{10 + number % 17}", f"{19 + 7 * number}.{number % 10}0"
    facts = {
        "last_name": last,
        "first_name": first,
        "from_name": start,
        "from_code": start_code,
        "to_name": end,
        "to_code": end_code,
        "departure": f"2027-03-{day} 08:{10 + number % 50}",
        "arrival": f"2027-03-{day} 16:30",
        "travel_class": str(1 + number % 2),
        "train": str(60 + 13 * number),
        "coach": str(1 + number % 30),
        "seats": str(11 + number % 80),
        "price": price,
        "ticket_number": f"SUP{number:04}",
        "booking_number": f"8500{number:08}",
        "issued_at": "2027-02-01T09:15+01:00",
    } | other
    design = designer.edit("ticket-reservation", facts, settings={"barcode": barcode})
    train, coach = facts["train"], facts["coach"]
    cells = LABELS | VOIDS | {
        "A2": "SPECIMEN RAIL", "A19": "TICKET + RESERVATION", "A53": f"{last} {first}".upper(),
        "B53": "01 ADULT", "C2": "CIV", "C6": "9990", "C19": "EUROCITY", "E67": "CLASS",
        "G2": f"{day}.03", "G8": facts["departure"][-5:], "G14": start.upper(), "G32": "->", "G35": end.upper(),
        "G53": f"{day}.03", "G59": "16:30", "G69": facts["travel_class"],
        "I2": "TRAIN", f"I{13 - len(train)}": train, "I15": "EC", "I18": "COACH", f"I{30 - len(coach)}": coach,
        "I33": "SEAT", "I49": facts["seats"], "K2": "NON SMOKING OPEN COACH", "K33": "01 WINDOW",
        "M2": "01", "M5": "STANDARD FARE", "M38": "CARRIER:", "N38": "1185 1181",
        "N53": f"PRICE EUR {price:*>9}", "P2": facts["booking_number"], "P17": facts["ticket_number"],
        "Q2": f"{7000 + number:011}", "Q14": "OLTEN", "R2": f"{number:011}", "R14": "0042", "R32": "00218",
        "R38": "01.02.27", "R47": "09:15",
    }  # fmt: skip
    return Ticket(cells, designer.payloads(design, fault=fault)[0], press)


def draw(canvas, ticket):
    press = ticket.press
    width, height = (side * mm for side in press.paper)
    canvas.setPageSize((height, width) if press.turn else (width, height))
    canvas.saveState()
    if press.turn:
        canvas.translate(height, 0)
        canvas.rotate(press.turn)
    is_fixed = press.font.startswith("Courier")
    canvas.setFont(press.font, press.pitch * mm / (0.6 if is_fixed else 0.78))
    for cell, text in ticket.cells.items():
        x = press.left + (int(cell[1:]) - 1) * press.pitch
        y = press.top + (ord(cell[0]) - ord("A") + 0.77) * press.row_height
        canvas.drawString(x * mm, height - y * mm, text)
    if ticket.payload:
        code = zxingcpp.create_barcode(ticket.payload, zxingcpp.BarcodeFormat.Aztec, eci=0)
        modules = memoryview(code.to_image(add_quiet_zones=False))
        picture, side = (
            Image.frombytes("L", modules.shape, modules.tobytes()),
            modules.shape[0] * press.module * mm,
        )
        picture = picture.resize((4 * picture.width,) * 2, Image.Resampling.NEAREST)
        canvas.drawImage(
            ImageReader(picture), press.symbol[0] * mm, height - press.symbol[1] * mm - side, side, side
        )
    canvas.restoreState()


def write(path, *tickets, more=lambda canvas: None):
    canvas = Canvas(str(path))
    for ticket in tickets:
        draw(canvas, ticket)
        more(canvas)
        canvas.showPage()
    canvas.save()
    return path


def delivery(folder):
    """Fifty tickets from five presses. Returns the rule that each faulty file breaks."""
    folder.mkdir()
    tickets = [sold(number, PRESSES[number // 10]) for number in range(50)]
    planted = {
        4: (tickets[4].printing(G35="BUDAPEST", G69="2", N53="PRICE EUR *****9.90"), "ink-barcode"),
        7: (tickets[7].moving("N53", "N52"), "field-moved"),
        13: (tickets[13].moving("G14", "G15"), "field-moved"),
        18: (tickets[18].printing(G8=""), "obligatory-missing"),
        22: (tickets[22].on(left=11.2, top=11), "grid-shifted"),
        26: (tickets[26].on(module=0.3), "symbol-module"),
        35: (sold(35, PRESSES[3], fault="wrong-key"), "seal-invalid"),
        38: (tickets[38].printing(R2=""), "obligatory-missing"),
        46: (sold(46, PRESSES[4], ticket_number="SUP0011"), "repeated-number"),
    }
    for number, ticket in enumerate(tickets):
        write(folder / f"{number:02}.pdf", planted[number][0] if number in planted else ticket)
    return {f"{number:02}.pdf": rule for number, (_, rule) in planted.items()}
