"""The links for days and times. FCB counts local days from the day of issue in UTC."""

from dataclasses import dataclass
from datetime import date, time, timedelta

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.links import CLAUSE, Link, SourceTicket, TargetFacts
from designer.models.facts.moments import Moment
from designer.support.findings import error

_QUARTER = timedelta(minutes=15)


@dataclass(frozen=True)
class DayAndTime(Link):
    """A local day and time. The day counts from the day of issue, or from the day of the link `after`."""

    elements: tuple[str, str, str]  # day, time and UTC offset; empty where FCB has none
    facts: tuple[str, ...]  # the first that is set is written, and the first is read
    after: "DayAndTime | None" = None
    needs_time: bool = False

    def moment(self, source: SourceTicket) -> tuple[str, Moment | None]:
        given = ((fact, source.facts.moment(source.path(fact))) for fact in self.facts)
        fact, moment = next((pair for pair in given if pair[1]), (self.facts[0], None))
        # A journey lends the validity its days, not its times.
        if moment and fact != self.facts[0] and not self.needs_time:
            return fact, Moment(moment.day)
        return fact, moment

    def write(self, source: SourceTicket, node: Value) -> None:
        (day, clock, offset), (fact, moment) = self.elements, self.moment(source)
        if moment is None:
            if self.needs_time:
                message = "FCB needs it for this document. Set it, or use the barcode tlb."
                source.findings.append(error("fcb-needs", message, clause=CLAUSE, where=source.path(fact)))
                node |= {day: 0, clock: 0}
            return
        start = self.after.moment(source)[1] if self.after else None
        source.put(node, day, (moment.day - (start.day if start else source.issued)).days, fact)
        if moment.time is None and self.needs_time:
            source.remark(fact, "It has no time, which FCB demands here: U_FLEX says 00:00.")
        if clock and (moment.time is not None or self.needs_time):
            source.put(node, clock, moment.start.hour * 60 + moment.start.minute, fact)
        if offset and moment.offset is not None and not (start and start.offset == moment.offset):
            if moment.offset % _QUARTER:
                source.remark(fact, "FCB holds UTC offsets in quarters of an hour, so this one is left out.")
            else:
                node[offset] = -moment.offset // _QUARTER  # UTC = local time + offset

    def read(self, node: Value, target: TargetFacts) -> None:
        if moment := self.found(node, target):
            target.put(self.facts[0], moment)

    def found(self, node: Value, target: TargetFacts) -> Moment | None:
        day, clock, offset = self.elements
        issued = Moment(target.issued) if target.issued else None
        start = self.after.found(node, target) if self.after else issued
        if start is None or day not in node:
            return None
        minutes = min(node.get(clock, 0), 1439)  # FCB 1.3 allows 24:00
        own = -node[offset] * _QUARTER if abs(node.get(offset, 99)) <= 60 else start.offset
        return Moment(
            start.day + timedelta(node[day]), time(*divmod(minutes, 60)) if clock in node else None, own
        )


@dataclass(frozen=True)
class Arrival(DayAndTime):
    """The arrival. A day without a time that equals the departure's is FCB's default, and gives no fact."""

    def read(self, node: Value, target: TargetFacts) -> None:
        if node.get(self.elements[0]) or self.elements[1] in node:
            super().read(node, target)


@dataclass(frozen=True)
class LastDay(DayAndTime):
    """The last day of validity. FCB has no open end: without the element, it is the first day."""

    def write(self, source: SourceTicket, node: Value) -> None:
        super().write(source, node)
        if self.elements[0] not in node:
            source.remark(self.facts[0], "It is unset, so U_FLEX ends the validity with its first day.")


def day_of_year(year: int, number: int) -> date:
    return date(year, 1, 1) + timedelta(max(number, 1) - 1)


@dataclass(frozen=True)
class Years(Link):
    """Validity as years and their days. A customer card counts its last year from its first."""

    relative: bool

    def write(self, source: SourceTicket, node: Value) -> None:
        first = source.facts.moment("valid_from") or Moment(source.facts.issued_at.date())
        last = source.facts.moment("valid_until")
        source.put(node, "validFromYear", first.day.year, "valid_from")
        node["validFromDay"] = first.day.timetuple().tm_yday
        year = last and last.day.year - first.day.year * self.relative
        source.put(node, "validUntilYear", year, "valid_until")
        source.put(node, "validUntilDay", last and last.day.timetuple().tm_yday, "valid_until")

    def read(self, node: Value, target: TargetFacts) -> None:
        if "validFromYear" not in node:
            return
        target.put("valid_from", Moment(day_of_year(node["validFromYear"], node.get("validFromDay", 1))))
        year = node.get("validUntilYear", 0) + (node["validFromYear"] if self.relative else 0)
        if "validUntilDay" in node:
            target.put("valid_until", Moment(day_of_year(year, node["validUntilDay"])))
        elif node.get("validUntilYear"):
            target.put("valid_until", Moment(date(year, 12, 31)))
