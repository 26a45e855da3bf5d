"""Countries, so that one fact gives both the name on the face and the code in a barcode."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from designer.support.data_folders import shipped
from designer.support.storage import read_toml


@dataclass(frozen=True, slots=True)
class Country:
    iso: str
    number: int  # of ISO 3166-1
    names: Mapping[str, str]  # by language; "own" is the country's
    uic: int | None = None


def find_country(text: str) -> Country | None:
    """The country of an ISO code, a UIC country code or a name. Any other is printed as it was typed."""
    return _by_spelling().get(text.strip().casefold())


def countries() -> list[Country]:
    return list({country.iso: country for country in _by_spelling().values()}.values())


def country_numbered(number: int) -> Country | None:
    """The country of an ISO 3166-1 number."""
    return next((country for country in _by_spelling().values() if country.number == number), None)


@cache
def _by_spelling() -> dict[str, Country]:
    table = read_toml(shipped("resources", "countries.toml"))["countries"]
    return {
        str(spelling).casefold(): country
        for country in (Country(iso, **entry) for iso, entry in table.items())
        for spelling in (country.iso, country.uic or country.iso, *country.names.values())
    }
