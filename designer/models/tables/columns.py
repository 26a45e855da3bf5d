"""What a table's header stands for, in any letter case and with any spacing."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from designer.models.design.settings import Barcode, Paper, Settings
from designer.models.edits.edits import FLEX
from designer.models.edits.page_edits import PAGE_OPTIONS
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.stations import folded
from designer.models.tables.cells import currency_in, currency_named, squashed
from designer.support.data_folders import shipped
from designer.support.errors import suggest
from designer.support.identity_cache import by_identity
from designer.support.remedies import Remedy, with_remedy
from designer.support.storage import read_toml

ColumnKind = Literal["fact", "flex", "option", "template", "fault", "note", "unknown"]
_NOTE = "#"
_HALVES = ("date", "time")
_EITHER_NAME = "full or first name"
_SHORTEST_SURE_WORD = 4
_TABLE_ENTRY = re.compile(r"(?:setting\.)?(barcode\.(?:dynamic|head_elements)\.)(.+)", re.IGNORECASE)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_OPTIONS = (
    {"barcode": "barcode.kind", "paper": "paper.kind", "setting.page": "page", "page_design": "page"}
    | {name: name for name in PAGE_OPTIONS[1:]}
    | {name: f"barcode.{name}" for name in ("header", "fcb_version", "symbol", "key")}
    | {f"{prefix}{name}": name for prefix in ("", "setting.") for name in Settings.model_fields}
    | {f"barcode.{name}": f"barcode.{name}" for name in Barcode.model_fields}
    | {f"paper.{name}": f"paper.{name}" for name in Paper.model_fields}
)


@dataclass(frozen=True, slots=True)
class Column:
    header: str
    kind: ColumnKind
    path: str = ""  # as `set_facts` or `set_options` takes it
    fact: Fact | None = None
    part: Literal["", "date", "time"] = ""  # of a moment that has two columns
    currency: str = ""  # of amounts, where the header names it


def column_for(header: str, catalogue: Catalogue) -> Column:
    """A fact by its path or its label, an element of U_FLEX, or a choice for the row's ticket."""
    header = header.strip()
    column = _named(header, catalogue)
    if column.kind in ("unknown", "fact") and (sign := currency_in(header[:200])):
        bare = re.sub(rf"(\b(in|en|w) )?{re.escape(sign)}", "", header[:200])
        amount = column if column.fact else _named(bare, catalogue)
        if amount.fact and amount.fact.type == "money":
            return replace(amount, header=header, currency=currency_named(sign))
    return column


def _named(header: str, catalogue: Catalogue) -> Column:
    column = _by_path_or_label(header, catalogue)
    if column.kind == "unknown" and (meaning := _meaning(header)):
        path = "first_name" if meaning == _EITHER_NAME else meaning
        return replace(_by_path_or_label(path, catalogue), header=header)
    return column


def _by_path_or_label(header: str, catalogue: Catalogue) -> Column:
    if entry := _TABLE_ENTRY.fullmatch(header):
        return Column(header, "option", entry[1].lower() + entry[2])
    if header.startswith(_NOTE):
        return Column(header, "note", header[1:].strip())
    if header.lower().startswith(FLEX):
        return Column(header, "flex", FLEX + header[len(FLEX) :])
    key = squashed(header)
    if fact := catalogue.find(header) or _fact(key, _paths(catalogue), catalogue):
        return Column(header, "fact", fact.name, fact)
    if key in ("template", "fault"):
        return Column(header, "template" if key == "template" else "fault", key)
    if option := _option_keys().get(key):
        return Column(header, "option", option)
    if fact := _fact(key, _labels(catalogue), catalogue):
        return Column(header, "fact", fact.name, fact)
    fact = _fact(key[:-4], _paths(catalogue), catalogue) if key.endswith(_HALVES) else None
    if fact and fact.type == "moment":
        return Column(header, "fact", fact.name, fact, "date" if key.endswith("date") else "time")
    return Column(header, "unknown")


def named_column(header: str, catalogue: Catalogue, names: Mapping[str, str]) -> Column:
    """The column for a header. `names` maps headers to what the user says they stand for."""
    name = next((name for own, name in names.items() if squashed(own) == squashed(header)), header)
    column = replace(column_for(name, catalogue), header=header.strip())
    if column.fact and column.fact.type == "money" and not column.currency:
        return replace(column, currency=currency_named(currency_in(header)))
    return column


def marks_header(cell: str, catalogue: Catalogue, names: Mapping[str, str]) -> bool:
    """Whether a cell shows its row to be the header. "A" and "Van" may as well be somebody's name."""
    column = named_column(cell, catalogue, names)
    is_doubtful = len(cell.strip()) < _SHORTEST_SURE_WORD and _meaning(cell) and cell.strip() not in names
    return column.kind not in ("unknown", "note") and not is_doubtful


def in_context(
    columns: Sequence[Column], catalogue: Catalogue, holds_clocks: Callable[[int], bool]
) -> list[Column]:
    """Some headers mean what the others leave for them, as "Name" beside "Vorname" and "Date" beside "Time"."""
    by_path = {column.path: column for column in columns if column.fact}
    halves = {(column.path, column.part) for column in columns if column.fact}
    bare = {_meaning(column.header) for column in columns if column.kind == "unknown"} & set(_HALVES)
    has_time = any(
        column.path == "departure" and (column.part == "time" or (not column.part and holds_clocks(at)))
        for at, column in enumerate(columns)
    )
    has_day = ("departure", "date") in halves or ("date" in bare and (has_time or "time" in bare))
    first = by_path.get("first_name")
    lacks_surname = "last_name" not in by_path

    def meant(at: int, column: Column) -> str:
        word = _meaning(column.header)
        if column.kind == "unknown" and word in _HALVES and has_day:
            return "" if ("departure", word) in halves else f"departure {word}"
        if column.path in ("departure", "arrival") and not column.part and has_day and holds_clocks(at):
            return "" if (column.path, "time") in halves else f"{column.path} time"
        if column.path == "first_name" and word == _EITHER_NAME and lacks_surname:
            return "name"
        if squashed(column.header) in ("name", "naam") and column.path == "name" and lacks_surname:
            return "last_name" if first and first.header != first.path else ""
        return ""

    return [
        replace(column_for(path, catalogue), header=column.header) if (path := meant(at, column)) else column
        for at, column in enumerate(columns)
    ]


def advice(header: str, catalogue: Catalogue) -> str:
    item = re.search(r"[1-9][0-9]{0,2}", header)
    names = [*catalogue.names(item[0] if item else "1"), "template", "fault", *_OPTIONS]
    words = re.sub(r"[\s-]+", "_", header.partition("(")[0].strip())  # without a unit, as in "Price (EUR)"
    half = _meaning(words)
    nearest = f' Did you mean "departure {half}"?' if half in _HALVES else suggest(words, names)
    return with_remedy(f'There is no fact "{header}".{nearest}', Remedy.NAME_COLUMN)


def _meaning(header: str) -> str:
    """What a usual word of a shipped language stands for."""
    return _usual_words().get(_word_key(header), "")


def _word_key(word: str) -> str:
    return folded(squashed(word.replace("º", ""))).replace(" ", "")


@cache
def _usual_words() -> dict[str, str]:
    return {
        _word_key(spelling): meaning
        for language in read_toml(shipped("resources", "headers.toml")).values()
        for meaning, words in language.items()
        for word in words
        for spelling in (word, word.lower().translate(_UMLAUTS))
    }


def _fact(key: str, paths: dict[str, str], catalogue: Catalogue) -> Fact | None:
    if key in paths:
        return catalogue.find(paths[key])
    item = re.search(r"[0-9]+", key)
    path = paths.get(key.replace(item[0], "*", 1)) if item else None
    return catalogue.find(path.replace("*", item[0])) if path and item else None


@by_identity
def _paths(catalogue: Catalogue) -> dict[str, str]:
    return {"*".join(map(squashed, name.split("*"))): name for name in catalogue.names("*")}


@by_identity
def _labels(catalogue: Catalogue) -> dict[str, str]:
    """Facts by label, without labels that several share. A team's label wins over a shipped fact's other name."""
    facts = {path.replace("*", "1"): fact for path, fact in catalogue.facts.items()}
    uses = Counter(squashed(fact.label) for fact in facts.values())
    others = {squashed(name): path for path, fact in facts.items() for name in fact.also}
    return others | {key: path for path, fact in facts.items() if uses[key := squashed(fact.label)] == 1}


@by_identity
def _option_keys() -> dict[str, str]:
    return {squashed(name): path for name, path in _OPTIONS.items()}
