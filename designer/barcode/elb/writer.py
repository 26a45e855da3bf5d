"""Facts become an ELB."""

from designer.barcode.contract import Order, Written
from designer.barcode.elb.tables import HEADER, LEGS, ONE_SEGMENT, TWO_SEGMENTS
from designer.barcode.fixed_width import FieldFiller

_DEFAULTS = {"pectab": "R", "ticket_code": "IV", "version": "2"}


def write(order: Order) -> Written:
    form = FieldFiller("elb", "An ELB", "B.12 8.1", order)
    facts = form.facts
    form.check_document()
    form.check_legs(2)
    legs = list(LEGS.items())[: max(len(facts.items("legs")), 1)]
    form.values |= {name: value for name, value in _DEFAULTS.items() if HEADER[name].fact not in facts}
    form.values |= {
        "format": "e",
        "operational": int(not order.specimen),
        "year_of_issue": form.issued.year % 10,
    }
    form.values["coupon"], form.values["coupons"] = form.coupon
    form.put("ticket_number", facts.text(form.record_number), form.record_number)
    form.day_of_year("day_of_issue", "issued_at", form.issued)
    form.day_of_year("first_day", form.first_of("valid_from", "departure"), form.issued)
    final = legs[-1][1]
    form.day_of_year(
        "last_day", form.first_of("valid_until", f"{final}arrival", f"{final}departure"), form.issued
    )
    for name, leg in legs:
        form.need(f"{leg}from_alpha", f"{leg}to_alpha", f"{leg}departure")
        form.day_of_year(f"{name}departure_day", f"{leg}departure", form.issued)
        for field, text in (("coach", facts.text(f"{leg}coach")), ("seat", form.first_seat(f"{leg}seats"))):
            form.values[name + field] = text.zfill(3) if text.isdigit() else text  # "3 digits" (B.12 8.1)
        form.values[f"{name}class"] = facts.text(form.first_of(f"{leg}travel_class", "travel_class"))
    return form.written(form.pack(TWO_SEGMENTS if len(legs) == 2 else ONE_SEGMENT))
