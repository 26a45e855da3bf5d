"""FCB 3 values in the form of an older version."""

from datetime import date
from typing import Any

from designer.barcode.asn1.paths import own_name
from designer.barcode.asn1.schema import Type


def downgraded(kind: Type, value: Any) -> Any:
    """The value with the older version's element names. An element that it lacks stays, for the check to report."""
    if isinstance(value, list):
        return [downgraded(kind.item, item) for item in value]
    if not isinstance(value, dict):
        return value
    value = dict(value)
    if "dayOfBirth" in kind.members and "monthOfBirth" in value:
        born = date(value["yearOfBirth"], value.pop("monthOfBirth"), value.pop("dayOfBirthInMonth"))
        value["dayOfBirth"] = born.timetuple().tm_yday
    names = {name: own_name(kind, name) for name in value}
    return {
        own or name: downgraded(kind.members[own].type, value[name]) if own else value[name]
        for name, own in names.items()
    }
