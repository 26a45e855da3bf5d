"""Countries, so that one fact gives both the name on the face and the code in a barcode."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from designer.support.data_folders import shipped
from designer.support.storage import read_toml

_LAST_OF_A_PASS = 250  # a higher number can only be ISO's, as FCB's list for passes ends here


@dataclass(frozen=True, slots=True)
class Country:
    iso: str
    number: int  # of ISO 3166-1
    names: Mapping[str, str]  # by language; "own" is the country's
    uic: int | None = None


def find_country(text: str) -> Country | None:
    """The country of an ISO code, a UIC country code or a name. Any other is printed as it was typed."""
    spelling = text.strip().casefold()
    if re.fullmatch("[0-9]{3}", spelling) and int(spelling) > _LAST_OF_A_PASS:
        return country_numbered(int(spelling))
    return _by_spelling().get(spelling)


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
