"""The links for days and times. FCB counts local days from the day of issue in UTC."""

import re
from dataclasses import dataclass
from datetime import date, time, timedelta

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.links import CLAUSE, Items, Link, SourceTicket, TargetFacts
from designer.models.facts.moments import Days, Moment
from designer.support.findings import error

_QUARTER = timedelta(minutes=15)
_LAST_MINUTE = 1439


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
        own = -node[offset] * _QUARTER if abs(node.get(offset, 99)) <= 60 else start.offset
        return Moment(start.day + timedelta(node[day]), clock_at(node[clock]) if clock in node else None, own)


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


def validity(first: tuple[str, ...], last: tuple[str, ...]) -> tuple[DayAndTime, LastDay]:
    """The links for FCB's six elements of validity, from the facts that may give each end."""
    start = DayAndTime(("validFromDay", "validFromTime", "validFromUTCOffset"), first)
    return start, LastDay(("validUntilDay", "validUntilTime", "validUntilUTCOffset"), last, start)


VALIDITY = FIRST_DAY, LAST_DAY = validity(
    ("valid_from", "departure", "issued_at"), ("valid_until", "legs.2.arrival", "legs.2.departure", "arrival")
)
PERIODS = Items(
    "validityPeriod", "periods", validity(("periods.*.start", *FIRST_DAY.facts), ("periods.*.end",))
)


class ActivatedDays(Link):
    """They count from the first day of validity."""

    def write(self, source: SourceTicket, node: Value) -> None:
        if (listed := source.facts.days("activated_days")) and (first := FIRST_DAY.moment(source)[1]):
            source.put(
                node, "activatedDay", [(day - first.day).days for day in listed.days], "activated_days"
            )

    def read(self, node: Value, target: TargetFacts) -> None:
        if node.get("activatedDay") and (first := FIRST_DAY.found(node, target)):
            days = {first.day + timedelta(number) for number in node["activatedDay"]}
            target.put("activated_days", Days(tuple(sorted(days))))


class ExcludedTimes(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        ranges = []
        for clocks in re.findall(
            "([0-9]{2}):([0-9]{2})-([0-9]{2}):([0-9]{2})", source.text("excluded_times")
        ):
            start, end = (int(hour) * 60 + int(minute) for hour, minute in (clocks[:2], clocks[2:]))
            # A range of FCB lies within one day.
            parts = [(start, end)] if start <= end else [(start, _LAST_MINUTE), (0, end)]
            ranges += [{"fromTime": first, "untilTime": last} for first, last in parts]
        source.put(node, "excludedTimeRange", ranges or None, "excluded_times")

    def read(self, node: Value, target: TargetFacts) -> None:
        ranges = (
            f"{clock_at(each['fromTime']):%H:%M}-{clock_at(each['untilTime']):%H:%M}"
            for each in node.get("excludedTimeRange", ())
            if "untilTime" in each
        )
        target.put("excluded_times", " ".join(ranges))


class PlannedDeparture(Link):
    """The departure of a delayed train, as a year and its day. It gives the confirmation no validity."""

    def write(self, source: SourceTicket, node: Value) -> None:
        if departure := source.facts.moment("departure"):
            DayAndTime(("departureDay", "departureTime", "departureUTCOffset"), ("departure",)).write(
                source, node
            )
            source.put(node, "departureYear", departure.day.year, "departure")
            node["departureDay"] = departure.day.timetuple().tm_yday

    def read(self, node: Value, target: TargetFacts) -> None:
        if "departureYear" in node and "departureDay" in node:
            clock = clock_at(node["departureTime"]) if "departureTime" in node else None
            target.put(
                "departure", str(Moment(day_of_year(node["departureYear"], node["departureDay"]), clock))
            )


def clock_at(minutes: int) -> time:
    """FCB 1.3 allows 24:00, which is read as the day's last minute."""
    return time(*divmod(min(minutes, _LAST_MINUTE), 60))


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
