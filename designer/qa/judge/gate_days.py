"""The limits in time beside a ticket's first and last day: activated days, periods, hours and the level 2 stamp."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple

from designer.barcode.contract import Reading
from designer.models.facts.moments import Moment
from designer.qa.judge.gate import CHECK, NOT_JUDGED, PLATFORM, Gate, Period, train_number
from designer.support.findings import Finding, error, warning
from designer.support.text import counted

TICKETS = ("openTicket", "pass", "fipTicket")  # the documents that give a right to travel by themselves
_STAMP = "B.12 12"
_QUARTER = timedelta(minutes=15)
_LONGEST_RUN = timedelta(hours=16)  # of a night train, whose passengers are checked on the next day too
_SKEW = 60  # seconds: the time of a check is given to the minute, and clocks differ
_LISTED = 9
_Node = Mapping[str, Any]


class Document(NamedTuple):
    """One of U_FLEX's documents. Its days count from the day of issue."""

    kind: str
    node: _Node
    issued: date | None

    @property
    def window(self) -> Period:
        return _period(self.node, self.issued) if self.issued else Period(None, None)

    @property
    def periods(self) -> list[Period]:
        listed = self.node.get("validityPeriodDetails", {}).get("validityPeriod", ())
        return [_period(each, self.issued) for each in listed] if self.issued else []

    @property
    def activated_days(self) -> list[date]:
        """0 is the first day of validity. UIC's library counts so in FCB 1.3 too."""
        if not self.issued:
            return []
        first = self.issued + timedelta(self.node.get("validFromDay", 0))
        return [first + timedelta(number) for number in self.node.get("activatedDay", ())]

    @property
    def train_links(self) -> list[_Node]:
        back = self.node.get("returnDescription", {}).get("validReturnRegion", ())
        return [
            each["trainLink"] for each in (*self.node.get("validRegion", ()), *back) if "trainLink" in each
        ]


def documents_of(reading: Reading) -> list[Document]:
    flex = reading.flex or {}
    issuing, issued = flex.get("issuingDetail", {}), None
    if "issuingDay" in issuing:
        issued = date(issuing["issuingYear"], 1, 1) + timedelta(max(issuing["issuingDay"], 1) - 1)
    tickets = (document.get("ticket", {}) for document in flex.get("transportDocument", ()))
    return [Document(kind, node, issued) for ticket in tickets for kind, node in ticket.items()]


def _clock(minutes: int) -> time:
    return time(*divmod(min(minutes, 1439), 60))


def _period(node: _Node, issued: date) -> Period:
    ends, day, offset = [], issued, None
    for end in ("validFrom", "validUntil"):
        day += timedelta(node.get(f"{end}Day", 0))
        if abs(quarters := node.get(f"{end}UTCOffset", 99)) <= 60:
            offset = -quarters * _QUARTER
        ends.append(Moment(day, _clock(node[f"{end}Time"]) if f"{end}Time" in node else None, offset))
    return Period(*ends)


def judge_activation(reading: Reading, documents: list[Document]) -> Iterator[Finding]:
    """A ticket that is not activated as a whole is good only on the days that it lists."""
    is_activated = (reading.flex or {}).get("issuingDetail", {}).get("activated", True)
    if reading.details.get("open_date"):
        message = (
            "The pass has an open date, so it is not yet activated. Its first day must be entered first."
        )
        yield error("not-activated", message, clause="B.12 7.2.2.4")
    elif not is_activated and not any(each.activated_days for each in documents):
        message = "The ticket is not activated, so it is not yet good for travel."
        yield error("not-activated", message, clause=CHECK)


def judge_days(document: Document, gate: Gate) -> Iterator[Finding]:
    if not (at := gate.at):
        return
    if (days := document.activated_days) and at.day not in days:
        message = f"The ticket is not activated for {at.day}, only for {_listed(days)}."
        yield error("not-activated", message, clause=CHECK)
    if (periods := document.periods) and all(period.lateness(at) for period in periods):
        message = f"It is outside the ticket's periods of validity: it is good {_listed(periods)}."
        yield error("outside-period", message, clause=CHECK)
    yield from _excluded_hours(document, at)
    if gate.train and document.issued:
        yield from _day_of_train(document.train_links, document.issued, gate.train, at)


def _listed(items: list[date] | list[Period]) -> str:
    more = f" and {len(items) - _LISTED} more" if len(items) > _LISTED else ""
    return ", ".join(map(str, items[:_LISTED])) + more


def _excluded_hours(document: Document, at: Moment) -> Iterator[Finding]:
    """The hours are local, and a range may run over midnight. As in all of FCB, its last minute belongs to it."""
    local = at.time
    first = document.window.first
    if at.offset == timedelta() and first and first.offset is not None:  # UTC says nothing of the place
        local = at.instant.astimezone(timezone(first.offset)).time()
    for hours in document.node.get("validityPeriodDetails", {}).get("excludedTimeRange", ()):
        start, end = (_clock(hours.get(name, 0)) for name in ("fromTime", "untilTime"))
        named = f"from {start:%H:%M} to {end:%H:%M}"
        if local is None:
            message = (
                f"The ticket is not valid {named}. That was not judged, as the check has no time of day."
            )
            yield warning(NOT_JUDGED, message, clause=CHECK)
            continue
        minute = local.replace(second=0)
        if start <= minute <= end if start <= end else not end < minute < start:
            message = f"The ticket is not valid {named}, and it is {local:%H:%M}."
            yield error("excluded-time", message, clause=CHECK)


def _day_of_train(links: list[_Node], issued: date, train: str, at: Moment) -> Iterator[Finding]:
    departures = [
        datetime.combine(issued + timedelta(link["travelDate"]), _clock(link.get("departureTime", 0)))
        for link in links
        if "travelDate" in link
        and train_number(str(link.get("trainNum", link.get("trainIA5", "")))) == train_number(train)
    ]
    is_running = (
        each.date() == at.day or (at.time is not None and each < at.start <= each + _LONGEST_RUN)
        for each in departures
    )
    if departures and not any(is_running):
        days = _listed([each.date() for each in departures])
        message = f"Wrong train: the ticket is for train {train} of {days}, not of {at.day}."
        yield error("wrong-train", message, clause=PLATFORM)


def judge_stamp(reading: Reading, at: Moment) -> Iterator[Finding]:
    """A phone stamps its barcode anew every few seconds, so that a copy of the screen soon goes stale."""
    duration = reading.details.get("level1", {}).get("validityDuration")
    stamp = reading.details.get("level2", {}).get("dynamic", {}).get("dynamicContentTimeStamp", {})
    if duration is None:
        return
    if not {"day", "time"} <= stamp.keys() or at.time is None:
        cause = "the check has no time of day" if stamp else "level 2 has no time stamp"
        message = (
            f"The barcode is good for {counted(duration, 'second')} from its stamp. "
            f"That was not judged, as {cause}."
        )
        yield warning(NOT_JUDGED, message, clause=_STAMP)
        return
    # A time without an offset may be in UTC, as the stamp is, or on the ticket's clock.
    own = reading.valid_from.offset if reading.valid_from and at.offset is None else at.offset
    instants = [at.instant, replace(at, offset=own).instant]
    since_new_year = timedelta(stamp["day"] - 1, stamp["time"])  # the stamp has no year
    stamps = [datetime(at.day.year + step, 1, 1, tzinfo=UTC) + since_new_year for step in (-1, 0, 1)]
    stamped = min(stamps, key=lambda each: abs(each - at.instant))
    if not any(-_SKEW < (instant - stamped).total_seconds() <= duration for instant in instants):
        checked = f"{at.instant.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
        hint = (
            " Give the time of the check with its offset if that is not meant." if at.offset is None else ""
        )
        message = (
            f"The level 2 stamp of {stamped:%Y-%m-%d %H:%M:%S} UTC is good for {counted(duration, 'second')}, "
            f"and it is {checked}. This may be a copy of a screen.{hint}"
        )
        yield error("stale-stamp", message, clause=_STAMP)
