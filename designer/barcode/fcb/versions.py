"""The versions of FCB, the names under which each container knows them, and the dialect of UIC's library."""

from dataclasses import dataclass, replace
from typing import Any

from designer.barcode.asn1.schema import Type, Value, load
from designer.support.errors import choose

STANDARD, LIBRARY, EITHER = "standard", "uic-library", "either"


def _range(least: int, most: int) -> dict[str, Any]:
    return {"restricted-to": [(least, most)]}


_ANY_NUMBER = {"restricted-to": None}
_FROM_ZERO = {
    "CustomerCardData.cardType": _range(0, 1000),
    **{
        f"{area}Type.{end}StationNum": _range(0, 9999999)
        for area in ("Line", "Zone")
        for end in ("entry", "terminating")
    },
}
# Where UIC's Java library 1.4.21 departs from the published schemas.
_DEPARTURES: dict[str, dict[str, dict[str, Any]]] = {
    "1.3": {
        **_FROM_ZERO,
        "ValidityPeriodType.validFromDay": _range(0, 700),
        "ParkingGroundData.fromParkingDate": _range(0, 370),
        "ParkingGroundData.untilParkingDate": _range(-1, 370),
        "LineType.city": _ANY_NUMBER,
    },
    "2": {
        **_FROM_ZERO,
        "CustomerCardData.validFromYear": {"optional": True},
        "CustomerCardData.validFromDay": _range(0, 700),
        "ParkingGroundData.stationNum": _range(1, 9999999),
        "CardReferenceType.cardIssuerNum": _ANY_NUMBER,
        "LineType.binaryZoneId": {"type": "OCTET STRING", "optional": True},
    },
    "3": {"TrainValidityType.validFromDay": _range(-1, 700)},
}
# The elements that hold those. A value without any needs no second schema.
_IN_OLDER = {"customerCard", "parkingGround", "lines", "entryStationNum", "terminatingStationNum"}
_DEPARTING = {
    "1.3": {*_IN_OLDER, "validityPeriod"},
    "2": {*_IN_OLDER, "cardIssuerNum"},
    "3": {"trainValidity"},
}


@dataclass(frozen=True, slots=True)
class Version:
    name: str
    labels: tuple[str, ...]  # as the version of a U_FLEX record; the first is the one written
    data_formats: tuple[str, ...]  # in DOSIPAS; likewise
    dialect: str = STANDARD

    @property
    def schema(self) -> Type:
        return load(f"fcb-{self.name}", _DEPARTURES[self.name] if self.dialect == LIBRARY else None)

    def in_dialect(self, dialect: str) -> "Version":
        return replace(self, dialect=LIBRARY) if dialect == LIBRARY else self

    def may_depart(self, value: Value) -> bool:
        """Whether the library may write this value in other bits than the schema gives."""
        return _has_any(value, _DEPARTING[self.name])


def _has_any(value: Any, names: set[str]) -> bool:
    if isinstance(value, dict) and not names.isdisjoint(value):
        return True
    inner = value.values() if isinstance(value, dict) else value
    return any(_has_any(each, names) for each in inner if isinstance(each, (dict, list)))


VERSIONS = (
    Version("3", ("03",), ("FCB3",)),
    Version("2", ("02",), ("FCB2",)),
    # UIC's register says FCB13, but the readers in use know only FCB1.
    Version("1.3", ("13", "01"), ("FCB1", "FCB13")),
)
NEWEST = VERSIONS[0]


def version(name: str, dialect: str = STANDARD) -> Version:
    by_name = {known.name: known for known in VERSIONS}
    return by_name[choose("The FCB version", name, by_name)].in_dialect(dialect)


def labelled(label: str) -> Version | None:
    """The version that a U_FLEX record or a DOSIPAS data block claims."""
    return next((known for known in VERSIONS if label in known.labels + known.data_formats), None)
