"""Rows as UIC 918-2 describes them: each range is the clause's, with its wording or a fact of the test's own.

A text is flush left, unless it starts with > (flush right) or ^ (centred). An empty one takes an entry away.
"""

from designer.models.design.grid import parse_range
from tests.faces import design_of, face_of

FACTS = {
    "issuer": "1187",
    "issuer_name": "SNCF",
    "first_name": "Ada",
    "last_name": "Byron",
    "travel_class": "1",
    "price": "123.45",
    "currency": "EUR",
    "valid_from": "2027-04-01",
    "valid_until": "2027-04-30",
    "main_ticket_number": "T1",
    "from_name": "Aa",
    "to_name": "Bb",
}
TRAIN = {
    "departure": "2027-04-02T07:16",
    "arrival": "2027-04-03T09:05",
    "train": "9007",
    "train_category": "EC",
}

ISSUER = {"A2:A14": "SNCF", "C2:C4": "CIV", "C6:C9": ">1187"}
NAME = {"A53:A71": "BYRON ADA"}
VALIDITY = {"D2:D51": "VALID FROM 01.04.2027 TO 30.04.2027"}
CLASS = {"E67:E71": "CLASS", "G67:G71": "^1"}
LABELS = CLASS | {
    "E2:E6": "DATE",
    "E8:E12": "TIME",
    "E14:E30": "FROM",
    "E31:E34": "^->",
    "E35:E51": "TO",
    "E53:E57": "DATE",
    "E59:E63": "TIME",
}
STATIONS = {"G14:G30": "AA", "G31:G34": "^->", "G35:G51": "BB"}
TIMES = {"G2:G6": "02.04", "G8:G12": "07:16", "G53:G57": "03.04", "G59:G63": "09:05"}
# 2.14.1 names the asterisks' columns.
NO_RETURN_TIMES = dict.fromkeys(("H4", "H10", "H55", "H61"), "*")
NO_TIMES = NO_RETURN_TIMES | dict.fromkeys(("G4", "G10", "G55", "G61"), "*")
NO_STATIONS = dict.fromkeys(("G14", "G35", "H14", "H35"), "*")
NO_RETURN = dict.fromkeys(("H14", "H35", "H69"), "*")
RETURN = {"H14:H30": "BB", "H31:H34": "^->", "H35:H51": "AA"}
TRAIN_ROW = {"I2:I6": "TRAIN", "I8:I12": ">9007", "I14:I16": ">EC"}
PRICE = {"N53:N71": "PRICE EUR ***123.45"}


def drawn(entries, rows="ABCDEFGHIJKLMNO"):
    grid = {row: [" "] * 72 for row in rows}
    for cells, text in entries.items():
        at = parse_range(cells)
        spare = at.width - len(text) + 1
        indent = {">": spare, "^": spare // 2}.get(text[:1])
        text = text if indent is None else " " * indent + text[1:]
        assert len(text) <= at.width, f"{text} doesn't fit the clause's {cells}"
        for column, character in enumerate(text, at.column):
            if character != " ":
                grid[cells[0]][column] = character
    return {row: "".join(line).rstrip() for row, line in grid.items()}


def printed(template, facts=None, settings=None, rows="ABCDEFGHIJKLMNO"):
    lines = face_of(design_of(template, settings, **FACTS | (facts or {}))).rows()
    return {row: lines[ord(row) - ord("A")] for row in rows}
