"""What the fixed-width formats share: facts go into a table's fields, and come out of them again."""

import calendar
from dataclasses import dataclass, field
from datetime import date, timedelta

from designer.barcode import formats
from designer.barcode.bits import AlphabetText, FieldTable, Values
from designer.barcode.contract import Order, Reading, Record, Written
from designer.barcode.keys import Key, KeyRing, check_seal
from designer.barcode.readings import take_seal
from designer.models.facts.facts import Facts
from designer.support.errors import InputError
from designer.support.findings import Finding, Fix, error, note, warning
from designer.support.remedies import Remedy

_FLEXIBLE = Fix("Use the barcode tlb+fcb", "barcode", "kind", "tlb+fcb")
_CLASSES = " 123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"  # B.12 16.1, element 215


def class_field() -> AlphabetText:
    return AlphabetText("class", 1, "travel_class", alphabet=_CLASSES, described="a digit or a capital")


@dataclass
class FieldFiller:
    """The values for one barcode. A field that nobody fills takes its own fact, or stays blank."""

    kind: str
    title: str  # "An SSB"
    clause: str
    order: Order
    values: Values = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    _sources: dict[str, str] = field(default_factory=dict)

    @property
    def facts(self) -> Facts:
        return self.order.face.facts

    @property
    def issued(self) -> date:
        """The day of issue in the issuer's own time, like the ticket's other days."""
        return self.facts.issued_at.date()

    @property
    def is_return(self) -> bool:
        """Whether there are two legs, and the second leads back from where the first ended to where it began."""
        legs = self.facts.items("legs")
        if len(legs) != 2:
            return False
        there, back = legs
        for end, other in (("from", "to"), ("to", "from")):
            pairs = ((f"{end}_{kind}", f"{other}_{kind}") for kind in ("code", "alpha", "name"))
            same = (
                there.text(ours) == back.text(its) for ours, its in pairs if ours in there and its in back
            )
            if not next(same, True):
                return False
        return True

    @property
    def coupon(self) -> tuple[int, int]:
        return self.facts.number("page") or 1, self.facts.number("pages") or 1

    @property
    def record_number(self) -> str:
        """The fact for a short PNR. A set's coupons, whose numbers extend the main one, share that."""
        main = self.facts.text("main_ticket_number")
        extends = main and self.facts.text("ticket_number").startswith(f"{main}-")
        return "main_ticket_number" if extends else "ticket_number"

    def need_stations(self, *paths: str) -> None:
        """Demand both stations, unless the document is for a whole network, such as a season's supplement."""
        if any(f"{end}_{kind}" in self.facts for end in ("from", "to") for kind in ("name", "code", "alpha")):
            self.need(*paths)

    def put(self, name: str, value: int | str, fact: str) -> None:
        self.values[name], self._sources[name] = value, fact

    def first_of(self, *paths: str) -> str:
        """The first of these facts that is set, or else the first."""
        return next((path for path in paths if path in self.facts), paths[0])

    def day(self, path: str) -> date | None:
        return moment.day if (moment := self.facts.moment(path)) else None

    def refuse(self, fact: str, message: str, rule: str = "barcode-limit") -> None:
        text = f"{self.title} {message}, or use another barcode."
        self.findings.append(error(rule, text, clause=self.clause, where=fact, fix=_FLEXIBLE))

    def need(self, *paths: str) -> None:
        for path in paths:
            if path not in self.facts:
                self.refuse(path, f"needs {path}. Set it", "barcode-needs")

    def loses(self, fact: str, message: str) -> None:
        """Report a fact that the format has no place for."""
        self.findings.append(
            warning("barcode-omits", f"{self.title} {message}.", clause=self.clause, where=fact)
        )

    def remark(self, fact: str, message: str) -> None:
        self.findings.append(
            note("barcode-omits", f"{self.title} {message}.", clause=self.clause, where=fact)
        )

    def check_document(self) -> None:
        self.findings += formats.unsuited(self.kind, self.order.face.layout)

    def first_seat(self, path: str) -> str:
        first, *others = self.facts.text(path).replace(",", " ").replace("-", " ").split() or [""]
        if others:
            self.loses(path, f"holds one seat, so it names {first} alone")
        return first

    def check_legs(self, room: int) -> None:
        if (legs := len(self.facts.items("legs"))) > room:
            self.loses(f"legs.{room + 1}.from_name", f"holds {room} of the journey's {legs} legs")

    def day_of_year(self, name: str, fact: str, start: date) -> None:
        """For a format that gives a day without its year, and so reaches less than a year from `start`."""
        if day := self.day(fact):
            number = day.timetuple().tm_yday
            self.put(name, number, fact)
            if next_numbered(number, start) != day:
                reach = f"from {start} to {_year_from(start)}"
                self.refuse(fact, f"holds a day without its year, {reach}, and {fact} is {day}. Change it")

    def signing_key(self) -> Key:
        return self.order.keys.signing_key(self.order.barcode.key or formats.FORMATS[self.kind].key)

    def sealing_key(self) -> Key | None:
        """Puts the key's number and its provider into the header of either SSB."""
        key = self.signing_key()
        self.put("provider", formats.provider_of(self.order, key), "issuer")
        if key.kind != "dsa" or key.size > 28:
            problem = f"is sealed with DSA of 160 or 224 bits, and key {key.label} is {key.numbers.name}"
        elif key.number is None or key.number > 15:
            problem = f"names its key by a number from 0 to 15, which {key.label} has not"
        else:
            self.values["key"] = key.number
            return key
        self.refuse_key(problem)
        return None

    def refuse_key(self, problem: str) -> None:
        default = formats.FORMATS[self.kind].key
        message = f"{self.title} {problem}. Use a key such as {default}."
        fix = Fix(f"Use the test key {default}", "barcode", "key", "")
        self.findings.append(error("barcode-key", message, clause=self.clause, fix=fix))

    def check_unflagged(self, key: Key | None) -> None:
        """For a barcode in which only a test key can say that it is a specimen."""
        if key and not key.is_test and self.order.specimen:
            raise InputError(
                f"{self.title} like this has no specimen flag, so under your key {key.label} it would be live.",
                remedy=Remedy.TEST_KEY_OR_LIVE,
                where="barcode.key",
            )

    def pack(self, table: FieldTable) -> bytes:
        values = {each.name: self.facts.text(each.fact) for each in table if each.fact} | self.values
        data, overflowing = table.pack(values)
        for each in overflowing:
            fact, what = self._sources.get(each.name, each.fact), each.name.replace("_", " ")
            self.refuse(
                fact, f'holds {each.limit} for the {what}, and this is "{values[each.name]}". Change it'
            )
        return data

    def written(self, payload: bytes, key: Key | None = None, *records: Record) -> Written:
        return Written(payload, tuple(dict.fromkeys(self.findings)), key, records)


def _year_from(start: date) -> date:
    """The last day whose number in its year comes before that of `start` again."""
    return max(start + timedelta(days) for days in (363, 364, 365) if _is_reached(start, days))


def _is_reached(start: date, days: int) -> bool:
    day = start + timedelta(days)
    return next_numbered(day.timetuple().tm_yday, start) == day


def numbered_day(year: int, number: int) -> date | None:
    """1 January is day 1."""
    exists = 1 <= number <= 365 + calendar.isleap(year) and date.min.year <= year < date.max.year - 2
    return date(year, 1, 1) + timedelta(number - 1) if exists else None


def next_numbered(number: int, start: date) -> date | None:
    """A number below that of `start` lies in the next year."""
    return numbered_day(start.year + (number < start.timetuple().tm_yday), number)


def read_issue_day(reading: Reading, digit: int, number: int, day: date | None) -> date | None:
    """The year has one digit. It is the latest that isn't after `day`; without one, not after next year."""
    latest = day.year + ((day.month, day.day) == (12, 31)) if day else date.today().year + 1
    issued = numbered_day(latest - (latest - digit) % 10, number) if digit <= 9 else None
    if issued:
        reading.facts["issued_at"] = str(issued)
    else:
        message = f"The day of issue, number {number} of a year that ends in {digit}, does not exist."
        reading.findings.append(error("impossible-date", message, where="issued_at"))
    return issued


def read_table(reading: Reading, table: FieldTable, data: bytes) -> Values:
    """Each field goes into the reading's details, and into its facts where it holds one that isn't blank."""
    values = table.unpack(data)
    reading.details |= values
    for each in table:
        if each.fact and (value := values.get(each.name)):
            reading.facts[each.fact] = str(value).strip()
    return values


def cut_short(reading: Reading, size: int) -> bool:
    if (length := len(reading.payload)) < size:
        message = f"The payload ends at byte {length}, and this format needs {size}. Scan it again."
        reading.findings.append(error("damaged", message))
    return length < size


def read_seal(reading: Reading, ring: KeyRing, data: bytes, field: bytes) -> None:
    """Check the seal of either SSB, whose header is in the reading's details."""
    reading.provider, reading.key_id = f"{reading.details['provider']:04}", str(reading.details["key"])
    reading.facts["issuer"] = reading.provider
    if any(field):
        take_seal(reading, check_seal(ring, reading.provider, reading.key_id, data, field))


def is_text(payload: bytes) -> bool:
    """Whether the payload is plain text, whose first four bits could be mistaken for an SSB's version."""
    return payload.isascii() and "".join(payload.decode().split()).isprintable()
