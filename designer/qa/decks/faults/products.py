"""Cases of single products: bound trains, zones, the end of a month, activated days, and documents for no journey."""

from dataclasses import replace
from datetime import date, time, timedelta

from designer.models.design.design import ANY_DAY
from designer.models.facts.moments import Moment, parse_moment
from designer.qa.decks.faults.draft import Draft, Make, UnsuitedError
from designer.qa.decks.faults.times import valid
from designer.qa.judge.gate import Gate

_DAY = timedelta(1)
_NOON = time(12)
_FAR_AWAY = {"PT": "9431039", "SE": "7400001"}  # a country, and a station in it
_PEAK_HOURS = "06:00-08:59"


def with_facts(**facts: str) -> Make:
    return lambda draft: draft.with_facts(facts)


def with_document(draft: Draft) -> Draft:
    if draft.design.barcode.use_case == "reference":
        raise UnsuitedError("the barcode holds a reference alone")
    return draft


def _shown(draft: Draft, day: date, clock: time = _NOON) -> Draft:
    return replace(draft, gate=Gate(Moment(day, clock, draft.at.offset)))


def on_train(stem: str, days_late: int = 0) -> Make:
    """Shown on one of the ticket's trains as it leaves, or on the same train some days later."""

    def make(draft: Draft) -> Draft:
        departure = parse_moment(draft.needs(f"{stem}departure"), ANY_DAY)
        day, train = departure.day + timedelta(days_late), draft.needs(f"{stem}train")
        if days_late and day >= draft.last_day:
            raise UnsuitedError("the ticket is not valid for long enough")
        return replace(draft, gate=Gate(Moment(day, departure.time, draft.at.offset), train=train))

    return make


def in_zone(*, own: bool) -> Make:
    """The ticket is for its zones alone, as a region or an add-on might cover the other zone too."""

    def make(draft: Draft) -> Draft:
        given = draft.design.facts
        wider = [name for name in given if name == "area_code" or name.startswith("add_ons.")]
        only_zones = dict.fromkeys(wider, "") | {"zone_numbers": given.get("zone_numbers", "100 101")}
        draft = draft.with_facts(only_zones)
        zones = list(map(int, draft.needs("zone_numbers").split()))
        return replace(draft, gate=Gate(zone=str(zones[-1] if own else max(zones) + 1)))

    return make


def after_the_month(clock: time) -> Make:
    """A pass for this calendar month, shown in the night after its last day."""

    def make(draft: Draft) -> Draft:
        first = draft.at.day.replace(day=1)
        following = (first + 31 * _DAY).replace(day=1)
        return _shown(valid(draft, Moment(first), Moment(following, time(3))), following, clock)

    return make


def _for_three_days(draft: Draft) -> Draft:
    return valid(draft, Moment(draft.at.day), Moment(draft.at.day + 2 * _DAY))


def second_activated_day(draft: Draft) -> Draft:
    """The first and third day are activated. A reader that counts them from the day of issue is one day off."""
    third = draft.at.day + 2 * _DAY
    return _shown(_for_three_days(draft).with_facts({"activated_days": f"{draft.at.day} {third}"}), third)


def _good_only_later(draft: Draft) -> tuple[Draft, str]:
    """A ticket that runs beyond the deck's days, and the one day on which it is to be good."""
    later = Moment(draft.last_day + 2 * _DAY)
    return valid(draft, Moment(draft.at.day), later), str(later)


def day_not_activated(draft: Draft) -> Draft:
    longer, day = _good_only_later(draft)
    return longer.with_facts({"activated_days": day})


def outside_period(draft: Draft) -> Draft:
    longer, day = _good_only_later(draft)
    others = dict.fromkeys((name for name in draft.design.facts if name.startswith("periods.")), "")
    return longer.with_facts(others | {"periods.1.start": day, "periods.1.end": day})


def beside_peak_hours(clock: time) -> Make:
    return lambda draft: _shown(draft.with_facts({"excluded_times": _PEAK_HOURS}), draft.at.day, clock)


def in_country(*, own: bool) -> Make:
    def make(draft: Draft) -> Draft:
        first = draft.needs("countries.1")
        covered = {text for name, text in draft.held.facts.items() if name.startswith("countries.")}
        if not (country := first if own else next((each for each in _FAR_AWAY if each not in covered), "")):
            raise UnsuitedError("the pass covers too many countries")
        return replace(draft, gate=Gate(country=country))

    return make


def in_second_year(days_after_the_end: int) -> Make:
    """A card's last year counts from its first, and its last day from 1 January."""

    def make(draft: Draft) -> Draft:
        last = date(draft.at.day.year + 1, 1, 10)
        return _shown(valid(draft, Moment(draft.at.day), Moment(last)), last + timedelta(days_after_the_end))

    return make


def at_station(*facts: str) -> Make:
    return lambda draft: replace(draft, gate=Gate(station=draft.needs(*facts)))


def at_another_station(draft: Draft) -> Draft:
    draft.needs("station_code")
    other = min(_FAR_AWAY.values(), key=lambda code: code in draft.held.facts.values())
    return replace(draft, gate=Gate(station=other))


def as_a_ticket(draft: Draft) -> Draft:
    """On the train that the document names, if it names one."""
    facts = draft.held.facts
    return replace(draft, gate=Gate(train=facts.get("train") or facts.get("issued_on_train") or "9001"))
