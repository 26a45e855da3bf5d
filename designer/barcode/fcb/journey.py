"""The links for a journey: stations, routes, the return, class and places."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import DayAndTime
from designer.barcode.fcb.links import (
    Code,
    Link,
    Origin,
    Plain,
    SourceTicket,
    TargetFacts,
    read_table,
    written,
)
from designer.models.facts.countries import find_country
from designer.models.facts.routes import Alternatives, Carrier, Route, Stop, parse_route
from designer.support.errors import InputError

_ENDS = ("from", "to")
OWN_TABLES = ("localCarrierStationCodeTable", "proprietaryIssuerStationCodeTable")
UIC_CODE = re.compile("[1-9][0-9]{6}")
_BERTHS = ("single", "double", "t3", "t4")
TRAIN = Code("train", "legs.*.train")
# The first train of each way is its leg's. A list of facts holds the others.
_TRAIN_LINKS = {
    name: (
        Code("train", f"{name}.*.train"),
        DayAndTime(
            ("travelDate", "departureTime", "departureUTCOffset"), (f"{name}.*.departure",), needs_time=True
        ),
    )
    for name in ("legs", "connections", "return_connections")
}


@dataclass(frozen=True)
class Stations(Link):
    """The two stations. Their code table is always written, since a reservation has another default."""

    has_table: bool = True

    def write(self, source: SourceTicket, node: Value) -> None:
        has_codes = any(source.text(f"legs.*.{end}_code") for end in _ENDS)
        for end in _ENDS:
            Code(f"{end}Station", f"legs.*.{end}_{'code' if has_codes else 'alpha'}").write(source, node)
            Plain(f"{end}StationNameUTF8", f"legs.*.{end}_name").write(source, node)
        if self.has_table:
            has_letters = not has_codes and any(f"{end}StationIA5" in node for end in _ENDS)
            node["stationCodeTable"] = "stationUICReservation" if has_letters else "stationUIC"

    def read(self, node: Value, target: TargetFacts) -> None:
        for end in _ENDS:
            target.put(f"legs.*.{end}_name", node.get(f"{end}StationNameUTF8"))
            code = Code(f"{end}Station", "").text(node)
            if UIC_CODE.fullmatch(code) and node.get("stationCodeTable") not in OWN_TABLES:
                target.put(f"legs.*.{end}_code", code)
            elif re.fullmatch("[A-Z]{5}", code):
                target.put(f"legs.*.{end}_alpha", code)


@dataclass(frozen=True)
class Region(Link):
    """The route as text, and as structure when every station has a code; then the trains that bind the ticket."""

    element: str = "validRegion"
    connections: str = "connections"

    def write(self, source: SourceTicket, node: Value) -> None:
        route = source.facts.route(source.path("legs.*.via"))
        regions: list[Value] = []
        if route:
            source.put(node, f"{self.element}Desc", route.text, "legs.*.via")
            source.origins.append(Origin("stationNum", None, source.path("legs.*.via")))
            regions += [{"viaStations": part} for part in _sections(route)] if route.coded else []
        is_bound = source.face.layout.product.train_bound
        facts = ("legs.*.train", "legs.*.departure")
        if all(source.text(fact) and (is_bound or source.shows(fact)) for fact in facts):
            regions.append({"trainLink": written(_TRAIN_LINKS["legs"], source)})
        for item, connection in enumerate(source.facts.items(self.connections), 1):
            if connection.values and (is_bound or source.at(item).shows(f"{self.connections}.*.train")):
                regions.append({"trainLink": written(_TRAIN_LINKS[self.connections], source.at(item))})
        if regions:
            node[self.element] = regions

    def read(self, node: Value, target: TargetFacts) -> None:
        regions = node.get(self.element, ())
        text = re.sub(r"(?i)^via\b:?", "", node.get(f"{self.element}Desc", ""))
        codes = [code for region in regions for code in _codes(region.get("viaStations", {}))]
        if codes or target.item > 1 or _names_stations(node):
            target.put("legs.*.via", _with_codes(text, codes) if codes else text)
        else:
            target.put("area_name", node.get(f"{self.element}Desc"))
        trains = [region["trainLink"] for region in regions if "trainLink" in region]
        for item, train in enumerate(trains):
            read_table(
                _TRAIN_LINKS[self.connections if item else "legs"], train, target.at(item or target.item)
            )


def _names_stations(node: Value) -> bool:
    return any(name.startswith(("fromStation", "toStation")) for name in node)


def _sections(route: Route) -> list[Value]:
    """One via station for each carrier's part of the route, which holds that part's stations."""
    sections: list[Value] = []
    for step in route.steps:
        if not sections or (isinstance(step, Carrier) and "route" in sections[-1]):
            sections.append({"border": False})
        if isinstance(step, Carrier):
            sections[-1].setdefault("carrierNum", []).append(int(step.code))
        else:
            sections[-1].setdefault("route", []).append(_via(step))
    return sections


def _via(step: Stop | Alternatives) -> Value:
    if isinstance(step, Stop):
        return {"stationNum": int(step.code[:18]), "border": False}
    options = [_sections(route) for route in step.routes]
    routes = [parts[0] if len(parts) == 1 else {"route": parts, "border": False} for parts in options]
    return {"alternativeRoutes": routes, "border": False}


def _codes(via: Value) -> Iterator[int]:
    if "stationNum" in via:
        yield via["stationNum"]
    for inner in (*via.get("route", ()), *via.get("alternativeRoutes", ())):
        yield from _codes(inner)


def _with_codes(text: str, codes: list[int]) -> str:
    """The structure holds codes and the text names. They are paired if there are as many of each."""

    def coded(route: Route) -> Route:
        return Route(tuple(map(coded_step, route.steps)))

    def coded_step(step: Carrier | Stop | Alternatives) -> Carrier | Stop | Alternatives:
        if isinstance(step, Alternatives):
            return Alternatives(tuple(map(coded, step.routes)))
        return Stop(step.name, str(codes.pop(0))) if isinstance(step, Stop) else step

    try:
        route = parse_route(text)
    except InputError:
        return text
    return str(coded(route)) if len(route.stops) == len(codes) else text


class Return(Link):
    """The second leg, which row H shows."""

    table = (Stations(has_table=False), Region("validReturnRegion", "return_connections"))

    def write(self, source: SourceTicket, node: Value) -> None:
        back = written(self.table, source.at(2))
        node["returnIncluded"] = bool(back)
        if back:
            node["returnDescription"] = back
        if source.text("legs.2.travel_class") not in ("", source.text("travel_class")):
            source.remark("legs.2.travel_class", "FCB has one class for both ways: the outward journey's.")

    def read(self, node: Value, target: TargetFacts) -> None:
        back = {"stationCodeTable": node.get("stationCodeTable")} | node.get("returnDescription", {})
        read_table(self.table, back, target.at(2))
        if node.get("returnIncluded"):  # the description may be left out when the way back is the same
            for kind in ("name", "code", "alpha"):
                for end, other in (_ENDS, _ENDS[::-1]):
                    if f"{end}StationNameUTF8" not in back and not Code(f"{end}Station", "").text(back):
                        target.put(f"legs.2.{end}_{kind}", target.found.facts.get(f"{other}_{kind}"))


@dataclass(frozen=True)
class TravelClass(Link):
    """The class. A letter is a service level of UIC 918-1, which only some documents can hold."""

    has_level: bool = False

    def write(self, source: SourceTicket, node: Value) -> None:
        text = source.text("legs.*.travel_class") or source.text("travel_class")
        code = {"1": "first", "2": "second"}.get(text, "notApplicable")
        source.put(node, "classCode", code, "legs.*.travel_class")
        if text in ("", "1", "2"):
            return
        if self.has_level:
            source.put(node, "serviceLevel", text, "legs.*.travel_class")
        else:
            source.remark("legs.*.travel_class", f'This FCB document has no place for the class "{text}".')

    def read(self, node: Value, target: TargetFacts) -> None:
        name = node.get("classCode", "").lower()
        number = "1" if name.endswith("first") else "2" if name.endswith("second") else None
        target.put("legs.*.travel_class", number or node.get("serviceLevel"))


class Places(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        facts = source.facts
        count = facts.number("places") or 1
        if facts.flag("overbooked"):
            source.put(node, "numberOfOverbooked", count, "places")
            return
        places = written((Plain("coach", "legs.*.coach"), Plain("placeString", "legs.*.seats")), source)
        seats = source.text("legs.*.seats").replace(",", " ").split()
        if seats and all(re.fullmatch("[1-9][0-9]{0,2}", seat) and int(seat) <= 254 for seat in seats):
            places["placeNum"] = list(map(int, seats))
        if source.item == 1 and facts.text("place_kind") != "bicycle":  # it has no seat to describe
            source.put(places, "placeDescription", source.words("positions."), "positions.1.kind")
            if described := source.words("smoking", "compartment"):
                node["compartmentDetails"] = {"compartmentTypeDescr": described}
        if places:
            node["bicyclePlaces" if facts.text("place_kind") == "bicycle" else "places"] = places
        if facts.text("place_kind") == "berth" and (kind := facts.text("compartment")) in _BERTHS:
            node["berth"] = [{"berthType": kind, "numberOfBerths": count, "gender": "unspecified"}]

    def read(self, node: Value, target: TargetFacts) -> None:
        places = node.get("places") or node.get("bicyclePlaces", {})
        listed = [*places.get("placeIA5", ()), *places.get("placeNum", ())]
        target.put("legs.*.coach", places.get("coach"))
        target.put("legs.*.seats", places.get("placeString") or " ".join(map(str, listed)))
        if places and "places" not in node:
            target.put("place_kind", "bicycle")
        if node.get("numberOfOverbooked") and not places:
            target.put("overbooked", "yes")
        for berth in node.get("berth", ()):
            target.put("compartment", berth.get("berthType"))


class Countries(Link):
    """A pass names its countries by their UIC codes."""

    def write(self, source: SourceTicket, node: Value) -> None:
        for item, text in enumerate(source.facts.texts("countries"), 1):
            if (country := find_country(text)) and country.uic:
                node.setdefault("countries", []).append(country.uic)
            else:
                source.remark(f"countries.{item}", f'"{text}" has no UIC country code, so U_FLEX lacks it.')

    def read(self, node: Value, target: TargetFacts) -> None:
        for item, code in enumerate(node.get("countries", ()), 1):
            country = find_country(str(code))
            target.put(f"countries.{item}", country.iso if country else code)
