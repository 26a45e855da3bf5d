"""B.12's use cases: how much of a ticket U_FLEX holds, and whether in words or in codes."""

from typing import Any, NamedTuple

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.links import SourceTicket
from designer.support.findings import error, note

_CLAUSES = {"names": "B.12 11.2.1", "codes": "B.12 11.2.2", "reference": "B.12 11.2.3"}
_NOT_OF_A_REFERENCE = ("issuerName", "currency", "currencyFract", "issuedOnTrainNum", "issuedOnTrainIA5")
_CHECKS = (
    "identificationByIdCard",
    "identificationByPassportId",
    "passportValidationRequired",
    "ageCheckRequired",
    "reductionCardCheckRequired",
)


class _Forms(NamedTuple):
    """The elements that say one thing in words and in codes."""

    names: tuple[str, ...]
    codes: tuple[str, ...]
    thing: str = ""  # a note names it when it lacks the wanted form


_FORMS = (
    _Forms(("fromStationNameUTF8",), ("fromStationNum", "fromStationIA5"), "a station"),
    _Forms(("toStationNameUTF8",), ("toStationNum", "toStationIA5"), "a station"),
    _Forms(("stationNameUTF8",), ("stationNum",), "a station"),
    _Forms(("tariffDesc",), ("tariffIdNum", "tariffIdIA5"), "a tariff"),
    _Forms(("serviceBrandNameUTF8", "serviceBrandAbrUTF8"), ("serviceBrand",), "the service brand"),
    _Forms(("productIdIA5",), ("productIdNum",)),
    _Forms(("passDescription",), ("passType", "productIdNum"), "the pass"),
    _Forms(("cardTypeDescr",), ("cardType",), "the card"),
    _Forms(("customerStatusDescr",), ("customerStatus",)),
)


def for_use_case(value: Value, use_case: str, source: SourceTicket) -> Value:
    """The value without what the use case has no need of. What exists in one form alone stays, with a note."""
    if use_case == "everything":
        return value
    if use_case == "reference":
        return _reference(value["issuingDetail"], source)
    lacking: list[str] = []
    _reduce(value.get("transportDocument", []), use_case == "names", lacking)
    if lacking:
        wanted, other = ("name", "code") if use_case == "names" else ("code", "name")
        message = (
            f"U_FLEX keeps the {other} of {', '.join(dict.fromkeys(lacking))}, for which it has no {wanted}."
        )
        source.findings.append(note("use-case", message, clause=_CLAUSES[use_case], where="barcode.use_case"))
    return value


def _reference(issuing: Value, source: SourceTicket) -> Value:
    """It has no document, whose defaults would claim a day and a class."""
    if "issuerPNR" not in issuing:
        message = "The barcode is to hold a reference alone, and the ticket has no number. Set it."
        source.findings.append(
            error("fcb-needs", message, clause=_CLAUSES["reference"], where="ticket_number")
        )
    return {
        "issuingDetail": {name: each for name, each in issuing.items() if name not in _NOT_OF_A_REFERENCE},
        "controlDetail": dict.fromkeys(_CHECKS, False) | {"onlineValidationRequired": True},
    }


def _reduce(node: Any, wants_names: bool, lacking: list[str]) -> None:
    if isinstance(node, list):
        for item in node:
            _reduce(item, wants_names, lacking)
    elif isinstance(node, dict):
        for forms in _FORMS:
            wanted, other = (forms.names, forms.codes) if wants_names else (forms.codes, forms.names)
            if node.keys() & wanted:
                for name in other:
                    node.pop(name, None)
            elif node.keys() & other and forms.thing:
                lacking.append(forms.thing)
        for element in ("validRegion", "validReturnRegion"):
            if f"{element}Desc" in node:
                _reduce_region(node, element, wants_names, lacking)
        _reduce(list(node.values()), wants_names, lacking)


def _reduce_region(node: Value, element: str, wants_names: bool, lacking: list[str]) -> None:
    """Trains, zones and lines always stay: they limit the ticket, and its text may not name them."""
    regions = node.get(element, [])
    if wants_names:
        node[element] = [region for region in regions if "viaStations" not in region]
        if not node[element]:
            del node[element]
    elif any("trainLink" not in region for region in regions):
        del node[f"{element}Desc"]
    else:
        lacking.append("the route")
