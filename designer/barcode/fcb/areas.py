"""The links for where a ticket without a journey is valid: zones, lines, an area, or single stations."""

from dataclasses import dataclass

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.journey import OWN_TABLES, UIC_CODE
from designer.barcode.fcb.links import (
    Company,
    Link,
    Numbers,
    Plain,
    SourceTicket,
    TargetFacts,
    read_table,
    written,
)


@dataclass(frozen=True)
class Area(Link):
    """Zones and lines, after the regions of the route. With a `prefix` they are an add-on's."""

    prefix: str = ""

    def write(self, source: SourceTicket, node: Value) -> None:
        for choice, table in self._tables().items():
            if region := written(table, source):
                Company("carrier", f"{self.prefix}network").write(source, region)
                node.setdefault("validRegion", []).append({choice: region})

    def read(self, node: Value, target: TargetFacts) -> None:
        for region in node.get("validRegion", ()):
            for choice, table in self._tables().items():
                if choice in region:
                    read_table((*table, Company("carrier", f"{self.prefix}network")), region[choice], target)

    def _tables(self) -> dict[str, tuple[Link, ...]]:
        zones = Numbers("zoneId", f"{self.prefix}zone_numbers")
        if self.prefix:
            return {"zones": (zones,)}
        return {
            "zones": (zones, Plain("nutsCode", "area_code")),
            "lines": (Numbers("lineId", "line_numbers"),),
        }


class AreaName(Link):
    """It shares its element with the route, which `Region` reads."""

    def write(self, source: SourceTicket, node: Value) -> None:
        if "via" not in source.facts:
            source.put(node, "validRegionDesc", source.text("area_name"), "area_name")


class PassZones(Link):
    """A pass's zones as numbers, with A as 1. Only an INTER RAIL's zones are known to be letters."""

    def write(self, source: SourceTicket, node: Value) -> None:
        letters = (zone.text("letter").upper() for zone in source.facts.items("zones"))
        numbers = [ord(letter) - ord("@") for letter in letters if len(letter) == 1 and "A" <= letter <= "Z"]
        if numbers:
            node["validRegion"] = [{"zones": {"zoneId": numbers}}]

    def read(self, node: Value, target: TargetFacts) -> None:
        regions = (
            node.get("validRegion", ()) if "inter rail" in node.get("passDescription", "").lower() else ()
        )
        numbers = [number for region in regions for number in region.get("zones", {}).get("zoneId", ())]
        for item, number in enumerate(numbers, 1):
            target.put(f"zones.{item}.letter", chr(ord("@") + number) if 1 <= number <= 26 else None)


class Station(Link):
    """The station of a car park or of a delay. FCB has no place for its name."""

    def write(self, source: SourceTicket, node: Value) -> None:
        if UIC_CODE.fullmatch(code := source.text("station_code")):
            source.put(node, "stationNum", int(code), "station_code")
        elif source.text("station_name"):
            source.remark("station_name", "FCB holds this station by its code alone. Set station_code.")

    def read(self, node: Value, target: TargetFacts) -> None:
        _read_codes([node["stationNum"]] if "stationNum" in node else [], node, target)


class PassageStations(Link):
    """The stations and their parts that a station passage opens."""

    def write(self, source: SourceTicket, node: Value) -> None:
        stations = [each for each in source.facts.items("stations") if each.values]
        codes, names = ([each.text(part) for each in stations] for part in ("code", "name"))
        if stations and all(map(UIC_CODE.fullmatch, codes)):
            source.put(node, "stationNum", list(map(int, codes)), "station_code")
        elif any(codes):  # codes and names are paired by their order
            source.remark(
                "station_code", "Not every station has its code, so U_FLEX holds their names alone."
            )
        if any(names):
            node["stationNameUTF8"] = [name or code for name, code in zip(names, codes, strict=True)]
        source.put(node, "areaNameUTF8", list(source.facts.texts("station_areas")) or None, "station_areas.1")

    def read(self, node: Value, target: TargetFacts) -> None:
        _read_codes(node.get("stationNum", []), node, target)
        for element, fact in (("stationNameUTF8", "stations.*.name"), ("areaNameUTF8", "station_areas.*")):
            for item, name in enumerate(node.get(element, ()), 1):
                target.at(item).put(fact, name)


def _read_codes(codes: list[int], node: Value, target: TargetFacts) -> None:
    if node.get("stationCodeTable") not in OWN_TABLES:
        for item, code in enumerate(filter(UIC_CODE.fullmatch, map(str, codes)), 1):
            target.put(f"stations.{item}.code", code)
