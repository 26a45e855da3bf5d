"""Facts become an SSB, whose type the product chooses."""

from designer.barcode.bits import FieldTable
from designer.barcode.contract import Order, Written
from designer.barcode.fixed_width import FieldFiller
from designer.barcode.keys import Key, encode_der, encode_raw
from designer.barcode.ssb import tables
from designer.models.facts.countries import find_country
from designer.support.text import in_ascii

_MOST_PASSENGERS = 99
_FILLER = "X"
_LEADER = 12  # characters


def write(order: Order) -> Written:
    form = FieldFiller("ssb", "An SSB", "B.12 7.2", order, {"version": tables.VERSION})
    key = form.sealing_key()
    is_bilateral = "ssb.type" in form.facts or "ssb.data" in form.facts
    if is_bilateral:
        form.check_unflagged(key)
    data = form.pack(_fill_bilateral(form) if is_bilateral else _fill(form))
    return form.written(data + _seal(data, key) if key else b"", key)


def _seal(data: bytes, key: Key) -> bytes:
    """B.12 7.2.3: r and s as they are for 224 bits, and DER followed by zeros for 160."""
    r, s = key.sign(data)
    room = tables.SIZE - tables.DATA_BYTES
    return encode_der(r, s).ljust(room, b"\0") if key.size <= 20 else encode_raw(r, s, room // 2)


def _fill_bilateral(form: FieldFiller) -> FieldTable:
    if (ticket_type := form.facts.number("ssb.type")) in tables.BILATERAL:
        form.values["type"] = ticket_type
    else:
        form.refuse("ssb.type", "with bilateral data has a type from 21 to 31. Set ssb.type to one")
    return tables.table_for(tables.BILATERAL[0], False)


def _fill(form: FieldFiller) -> FieldTable:
    facts = form.facts
    if "ssb.document" not in facts:
        form.check_document()
    ticket_type, sub_type = tables.DOCUMENTS[facts.text("ssb.document") or form.order.face.layout.product.ssb]
    form.values |= {
        "type": ticket_type,
        "sub_type": sub_type,
        "specimen": int(form.order.specimen),
        "year_of_issue": form.issued.year % 10,
        "day_of_issue": form.issued.timetuple().tm_yday,
        "open_text": in_ascii(facts.text("ssb.text")).upper(),
    }
    alphabetic = ticket_type != tables.PASS and _fill_stations(form)
    table = tables.table_for(ticket_type, alphabetic, facts.flag("ssb.wide_countermark"))
    if form.order.barcode.ssb_filler and "ssb.text" not in facts:
        form.values["open_text"] = _FILLER * (table["open_text"].bits // 6)
    if ticket_type == tables.RESERVATION:
        _fill_reservation(form, table)
    elif ticket_type == tables.PASS:
        _fill_pass(form, table)
    else:
        _fill_ticket(form, table)
    if ticket_type == tables.GROUP:
        leader = form.first_of("short_name", "last_name", "name", "group_name")
        text = in_ascii(facts.text(leader)).upper()
        if leader == "name" and len(text) > _LEADER:
            text = text.split()[-1][:_LEADER]
            form.remark("name", f'has room for {_LEADER} characters of the leader, and holds "{text}".')
        form.put("leader", text, "short_name")
    return table


def _fill_stations(form: FieldFiller) -> bool:
    """Whether they are letters, which they are on request or for want of numbers."""
    facts = form.facts
    has_numbers, has_letters = (
        f"from_{kind}" in facts and f"to_{kind}" in facts for kind in ("code", "alpha")
    )
    chosen = facts.text("ssb.stations") or ("letters" if has_letters and not has_numbers else "uic")
    alphabetic = chosen == "letters"
    form.need_stations(*(("from_alpha", "to_alpha") if alphabetic else ("from_code", "to_code")))
    form.values |= {"alphabetic": int(alphabetic), "station_list": tables.STATION_LISTS.get(chosen, 0)}
    return alphabetic


def _fill_reservation(form: FieldFiller, table: FieldTable) -> None:
    facts = form.facts
    form.check_legs(1)
    _days_after_issue(form, table, "departure_day", "departure")
    if (departure := facts.moment("departure")) and departure.time:
        form.values["departure_time"] = 60 * departure.time.hour + departure.time.minute
    elif departure:
        form.loses("departure", "always has a time of departure, so it says 00:00")
    form.values |= {"seat": form.first_seat("seats"), "overbooked": int(facts.flag("overbooked"))}
    # B.12 7.2.2 orders these two losses.
    if (coach := facts.text("coach")) and not coach.isdigit():
        form.values["coach"] = 0
        form.loses("coach", f'holds the coach as a number, so it says 0 for "{coach}"')
    for name in ("adults", "children"):
        if (facts.number(name) or 0) > _MOST_PASSENGERS:
            form.values[name] = _MOST_PASSENGERS
            form.loses(name, f"counts up to {_MOST_PASSENGERS} {name}, and says so for any more")


def _fill_ticket(form: FieldFiller, table: FieldTable) -> None:
    first = form.first_of("valid_from", "departure")
    _days_after_issue(form, table, "first_day", first)
    _days_after_issue(form, table, "last_day", form.first_of("valid_until", "legs.2.departure", first))
    form.values["return"] = int(form.is_return)
    form.check_legs(1 + form.is_return)


def _fill_pass(form: FieldFiller, table: FieldTable) -> None:
    facts = form.facts
    if "valid_from" in facts:
        _days_after_issue(form, table, "first_day", "valid_from")
        if form.values.get("first_day") == 0:
            problem = (
                f"takes a pass that starts on its day of issue, {form.issued}, for one with an open date"
            )
            form.refuse("valid_from", f"{problem}. Start it later, set issued_at a day earlier")
    if "valid_from" in facts or "valid_until" in facts:
        _days_after_issue(form, table, "last_day", "valid_until")
    else:
        form.values["last_day"] = longest = table["last_day"].largest
        form.remark(
            "valid_until", f"gives a pass without dates the longest life, {longest} days from its issue"
        )
    form.values["second_page"] = int((facts.number("pages") or 1) > 1)
    _fill_countries(form)


def _fill_countries(form: FieldFiller) -> None:
    countries = form.facts.texts("countries")
    if not countries and form.facts.items("zones"):
        form.remark(
            "zones.1.letter", "holds countries and no zones, so it names none. Set countries.1 and on"
        )
    elif not countries:
        form.values[tables.COUNTRIES[0]] = tables.ALL_COUNTRIES
    codes = {f"countries.{number}": _country_code(text) for number, text in enumerate(countries, 1)}
    # Only the first place takes a zone (B.12 7.2.2.4), so one that is named later moves there.
    facts = sorted(codes, key=lambda fact: (codes[fact] or 0) < tables.ALL_COUNTRIES)
    for name, fact in zip(tables.COUNTRIES, facts, strict=False):
        code, text = codes[fact], form.facts.text(fact)
        if code is None:
            form.refuse(fact, f'holds UIC country codes, and "{text}" has none. Give the number')
        elif code >= tables.ALL_COUNTRIES and name != tables.COUNTRIES[0]:
            form.refuse(fact, f'holds one zone, and "{text}" is a second. Name its countries')
        elif code == tables.ALL_COUNTRIES and len(facts) > 1:
            form.refuse(fact, "holds no country beside 100, which stands for all. Remove the others")
        else:
            form.put(name, code, fact)
    if len(countries) > len(tables.COUNTRIES):
        form.refuse("countries.6", f"holds 5 countries, and there are {len(countries)}. Name fewer")


def _country_code(text: str) -> int | None:
    if country := find_country(text):
        return country.uic
    return int(text) if text.isdecimal() and len(text) < 10 else tables.REGIONS.get(text.casefold())


def _days_after_issue(form: FieldFiller, table: FieldTable, name: str, fact: str) -> None:
    form.need(fact)
    if day := form.day(fact):
        days, most = (day - form.issued).days, table[name].largest
        if 0 <= days <= most:
            form.values[name] = days
        else:
            reach = f"from the day of issue, {form.issued}, to {most} days later"
            form.refuse(fact, f"holds {fact} {reach}, and this is {day}. Change it")
