"""The fields of a static entitlement's message, with the block that RMV puts into it (RMV-EFS 1.9)."""

from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, timedelta

from designer.barcode.bits import BitField, Characters, FieldTable, Hex

PRODUCT_TAG, TRANSACTION_TAG = 0x85, 0x8A
RMV, RMV_TEST, SELLER_TEST = 36, 35059, 10118  # organisation ids
ZONE, STOP = 16, 200  # types of place
GENDERS = ("", "male", "female", "diverse")

_LATIN_9 = "".join(
    character if character.isprintable() or not code else "\ufffd"
    for code, character in enumerate(bytes(range(256)).decode("iso8859-15"))
)


@dataclass(frozen=True)
class PrintableString(Characters):
    """ISO 8859-15, filled up with blanks or zero bytes."""

    _: KW_ONLY
    filler: str = " "  # Zuegli takes zero bytes for part of a name
    alphabet: str = _LATIN_9
    described: str = "Latin letters, digits and signs"

    def _padded(self, text: str) -> str:
        return text.ljust(self.size, self.filler)

    def decode(self, bits: int) -> str:
        return super().decode(bits).partition("\0")[0].rstrip()


@dataclass(frozen=True)
class DateTimeCompact(BitField):
    """Wall time in steps of two seconds. Zero is no time; a time that doesn't exist reads as its number."""

    @property
    def limit(self) -> str:
        return "a time in the years 1990 to 2117"

    def encode(self, value: int | str) -> int:
        if not value:
            return 0
        when = datetime.fromisoformat(str(value))
        if not 1990 <= when.year <= 2117:
            raise ValueError(self.limit)
        day = (when.year - 1990) << 9 | when.month << 5 | when.day
        return day << 16 | when.hour << 11 | when.minute << 5 | when.second // 2

    def decode(self, bits: int) -> int | str:
        # Some issuers count the hours of a day's service on beyond 24.
        clock = timedelta(hours=bits >> 11 & 31, minutes=bits >> 5 & 63, seconds=2 * (bits & 31))
        with suppress(ValueError):
            return (datetime(1990 + (bits >> 25), bits >> 21 & 15, bits >> 16 & 31) + clock).isoformat()
        return bits or ""


@dataclass(frozen=True)
class Datef(BitField):
    """A day as the decimal digits YYYYMMDD, two to a byte."""

    def encode(self, value: int | str) -> int:
        return int(str(value).replace("-", "") or "0", 16)

    def decode(self, bits: int) -> str:
        with suppress(ValueError):
            if 0x1800 <= bits >> 16 < 0x3000:  # the years that a fact may have
                return str(date.fromisoformat(f"{bits:08x}"))
        return ""


def _own(name: str, bits: int) -> BitField:
    return BitField(name, bits, f"vdv.{name}")


def _place(name: str) -> FieldTable:
    return FieldTable(_own(f"{name}_type", 8), _own(name, 24), _own(f"{name}_owner", 16))


HEAD = FieldTable(
    BitField("entitlement_number", 32, "ticket_number"),
    _own("organisation", 16),
    _own("product", 16),
    _own("product_owner", 16),
    DateTimeCompact("start", 32, "valid_from"),
    DateTimeCompact("end", 32, "valid_until"),
)
_LINE = FieldTable(_own("line", 16), _own("line_owner", 16), _own("direction", 8))
RMV_PRODUCT = FieldTable(
    _place("from"),
    _place("to"),
    _place("via"),
    _LINE,
    _own("price_level", 8),
    BitField("price_in_cents", 24),
    BitField("vat_in_hundredths", 16),
    _own("sort_key", 24),
    _own("seller", 16),
    PrintableString("name", 25),
    BitField("gender", 8),
    Datef("birth_date", 32, "birth_date"),
    _own("passenger_type", 8),
    _own("transport", 8),
    _own("service_class", 8),
    _own("payment", 8),
)
SALE = FieldTable(
    _own("operator", 16),
    _own("terminal_type", 8),
    _own("terminal", 16),
    _own("terminal_owner", 16),
    DateTimeCompact("time_of_sale", 32, "issued_at"),
    _place("place"),
)
MODULE = FieldTable(
    _own("key_sequence", 32), _own("key_version", 8), _own("sam_sequence", 32), _own("sam", 24)
)
TRAILER = FieldTable(Characters("mark", 3), Hex("version", 16, "vdv.version"))

# What the back office is told of a sale beside the entitlement, in the data set TXASTBER (RMV-EFS 4).
SUPPLEMENT = FieldTable(
    PrintableString("tariff_version", 5, "vdv.tariff_version", filler="\0"),
    BitField("subsidy_in_cents", 24),
    *(_own("origin_type", 8), _own("origin", 24), BitField("origin_owner", 16)),
    *(_own("destination_type", 8), _own("destination", 24), BitField("destination_owner", 16)),
    _LINE,
    BitField("trip", 24, "vdv.trip", most=999_999),
    BitField("trip_owner", 16),
    BitField("first_ticket", 32, "vdv.first_ticket"),
    BitField("first_ticket_owner", 16),
)

# Other issuers tag the parts of their block. This is the passenger's, whose name takes the rest.
PASSENGER_TAG = 0xDB
PASSENGER = FieldTable(RMV_PRODUCT["gender"], RMV_PRODUCT["birth_date"])
