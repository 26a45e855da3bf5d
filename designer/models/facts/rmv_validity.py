"""How long an RMV ticket is valid. The face shows its last day, and the barcode the end of that day's service."""

from calendar import monthrange
from datetime import date, timedelta


def last_day(kind: str, first: date, days: int = 1) -> date | None:
    """None for a single ticket or a short trip, which have no end, and for a kind without a rule."""
    match kind:
        case "day":
            return first + timedelta(min(max(days, 1), 366) - 1)
        case "week":
            return first + timedelta(6)
        case "month":
            following = first.replace(day=1) + timedelta(31)
            return following.replace(day=min(first.day, monthrange(following.year, following.month)[1]))
    return None
