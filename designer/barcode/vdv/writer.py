"""Facts become RMV's static entitlement, as its test system would issue it."""

from datetime import datetime, time, timedelta

from designer.barcode.contract import Order, Record, Written
from designer.barcode.fixed_width import FieldFiller
from designer.barcode.keys.crypto import der
from designer.barcode.vdv import envelope, tables
from designer.models.facts.moments import Moment
from designer.models.facts.rmv_validity import last_day
from designer.support.findings import Fix, warning

SUPPLEMENT = "TXASTBER"

_CLAUSE = "RMV-EFS 2"
_DAY_BEGINS, _SERVICE_ENDS = time(0, 0, 2), time(5)
_MINUTE = timedelta(minutes=1)
_NUMBERS = range(50_000_000, 75_000_001)
_STOPS = {"single": ("from",), "short": ("from", "to", "via")}  # by the kind; other places are zones
_FROM_PHONE = {"terminal_type": 16, "terminal": 1, "place_type": 215, "place": 1}
_MODULE = {"key_sequence": 1, "key_version": 1, "sam_sequence": 1, "sam": 1}


def write(order: Order) -> Written:
    form = FieldFiller("vdv", "A VDV entitlement", _CLAUSE, order, {"mark": "VDV"})
    form.check_document()
    if form.findings:
        return form.written(b"")
    _fill_codes(form)
    _fill_validity(form)
    _fill_passenger(form)
    for name, fact in (
        ("price_in_cents", "price"),
        ("vat_in_hundredths", "vdv.vat"),
        ("subsidy_in_cents", "vdv.subsidy"),
    ):
        hundredths = 100 * (form.facts.money(fact) or 0)
        if hundredths % 1:
            form.refuse(fact, "holds two decimals, not three. Round it")
        form.put(name, int(hundredths), fact)
    if form.facts.text("currency") not in ("", "EUR"):
        form.refuse("currency", f"holds its price in EUR, not in {form.facts.text('currency')}. Change it")
    head, module = form.pack(tables.HEAD), form.pack(tables.MODULE)
    product = der.encode(tables.PRODUCT_TAG, form.pack(tables.RMV_PRODUCT))
    sale = form.pack(tables.SALE) + der.encode(tables.TRANSACTION_TAG)
    message = head + product + sale + module + form.pack(tables.TRAILER)
    supplement = Record(SUPPLEMENT, "", form.pack(tables.SUPPLEMENT))
    key = form.signing_key()
    if not key.sam:
        form.refuse_key(f"is sealed with a key of the kind vdv, which {key.label} is not")
        return form.written(b"")
    owner, sam = tables.HEAD.unpack(head)["organisation"], tables.MODULE.unpack(module)["sam"]
    if owner != tables.RMV_TEST:
        form.check_unflagged(key)
    return form.written(envelope.seal(message, key, owner, sam), key, supplement)


def _fill_codes(form: FieldFiller) -> None:
    """What no fact gives is as RMV's ticket server for phones sets it."""
    facts = form.facts
    owner = facts.text("vdv.organisation") or tables.RMV_TEST
    seller = facts.text("vdv.seller") or tables.SELLER_TEST
    usual: dict[str, int | str] = _FROM_PHONE | _MODULE | {"version": "1300"}
    usual |= dict.fromkeys(("organisation", "product_owner", "place_owner"), owner)
    usual |= dict.fromkeys(("seller", "operator", "terminal_owner"), seller)
    usual["passenger_type"] = 2 if facts.number("children") and not facts.number("adults") else 1
    for place in ("from", "to", "via", "origin", "destination"):
        if facts.number(f"vdv.{place}"):
            is_stop = place in _STOPS.get(facts.text("vdv.kind"), ())
            usual |= {f"{place}_type": tables.STOP if is_stop else tables.ZONE, f"{place}_owner": owner}
    if facts.text("vdv.kind") in ("week", "month"):
        usual["first_ticket"] = facts.text("ticket_number") if _number(form) < 2**32 else 0
    for name in ("line", "trip", "first_ticket"):
        if usual.get(name) or facts.flag(f"vdv.{name}"):
            usual[f"{name}_owner"] = owner
    form.values |= {name: value for name, value in usual.items() if f"vdv.{name}" not in facts}
    form.need("ticket_number")
    if (
        _number(form) < 2**32
        and _number(form) not in _NUMBERS
        and int(owner) in (tables.RMV, tables.RMV_TEST)
    ):
        message = (
            f"RMV numbers its entitlements from {_NUMBERS[0]} to {_NUMBERS[-1]}. Choose a number among them."
        )
        form.findings.append(warning("vdv-number", message, clause=_CLAUSE, where="ticket_number"))


def _number(form: FieldFiller) -> int:
    """The entitlement's number; beyond 32 bits for one that the table is going to refuse."""
    try:
        return tables.HEAD["entitlement_number"].encode(form.facts.text("ticket_number") or "?")
    except ValueError:
        return 2**32


def _fill_validity(form: FieldFiller) -> None:
    facts = form.facts
    kind, sold = facts.text("vdv.kind"), facts.issued_at.replace(tzinfo=None)
    first, last = facts.moment("valid_from") or Moment(sold.date()), facts.moment("valid_until")
    if kind in ("single", "short", "day"):
        # Only a day ticket is sold in advance, and then it starts with its day.
        start = (
            datetime.combine(first.day, _DAY_BEGINS) if kind == "day" and first.day != sold.date() else sold
        )
        if first.day != start.date() or (first.time is not None and abs(first.start - start) >= _MINUTE):
            start = _off_rule(form, kind, first, start)
    elif kind in ("week", "month"):
        # A season ticket is issued anew on each of its days, and starts on that day.
        start = datetime.combine(max(first.day, sold.date()), _DAY_BEGINS)
    elif first.time is not None:
        start = first.start
    else:
        start = sold if first.day == sold.date() else datetime.combine(first.day, _DAY_BEGINS)
    form.values |= {"start": start.isoformat(), "time_of_sale": sold.isoformat(), "end": ""}
    if last:
        end = last.end if last.time is not None else datetime.combine(last.day + timedelta(1), _SERVICE_ENDS)
        form.values["end"] = end.isoformat()
        if end < start:
            form.refuse("valid_until", f"would end at {end}, before it starts at {start}. Change the dates")
    days = facts.number("vdv.days")
    if kind == "day" and days not in (None, 1, 2, 3):
        form.refuse("vdv.days", f"for days is valid for 1, 2 or 3 of them, not {days}. Change it")
    ruled = last_day(kind, first.day, days or 1)
    if kind not in ("", "other") and last != (ruled and Moment(ruled)):
        rule = f"ends with the service of {ruled}" if ruled else "has no end"
        message = f"A {kind} ticket from {first.day} {rule}, but valid_until is {last}. Unset it."
        fix = Fix("Unset valid_until", "fact", "valid_until", "")
        form.findings.append(warning("vdv-validity", message, clause=_CLAUSE, where="valid_until", fix=fix))


def _off_rule(form: FieldFiller, kind: str, first: Moment, ruled: datetime) -> datetime:
    """For a valid_from that RMV would not write. The barcode keeps it where the face shows it."""
    if is_presold := kind == "day" and first.day != form.facts.issued_at.date():
        rule, way_out = f"that is sold in advance starts at {_DAY_BEGINS}, as this one does", "Drop its time"
    else:
        rule, way_out = f"starts with its sale, {ruled}", "Unset it"
    message = f"A {kind} ticket {rule}, but valid_from is {first}. {way_out}."
    fix = Fix(way_out, "fact", "valid_from", str(first.day) if is_presold else "")
    form.findings.append(warning("vdv-validity", message, clause=_CLAUSE, where="valid_from", fix=fix))
    if is_presold or first.time is None:
        return datetime.combine(first.day, _DAY_BEGINS)
    return first.start


def _fill_passenger(form: FieldFiller) -> None:
    facts = form.facts
    names = facts.text("first_name"), facts.text("last_name")
    name = facts.text("short_name") or ("#".join(names) if all(names) else "".join(names))
    alphabet = tables.PrintableString.alphabet
    if foreign := {letter for letter in name if letter not in alphabet}:
        from anyascii import anyascii

        name = "".join(anyascii(letter) if letter in foreign else letter for letter in name)
        form.remark("last_name", f'has the letters of ISO 8859-15 only, so it spells the name "{name}"')
    form.put("name", name, "short_name")
    form.values["gender"] = tables.GENDERS.index(facts.text("vdv.gender"))
