"""What a table's header stands for, in any letter case and with any spacing."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from designer.models.catalogue import Catalogue, Fact
from designer.models.edits import FLEX
from designer.models.errors import suggest
from designer.models.memo import by_identity
from designer.models.remedies import Remedy, with_remedy
from designer.models.settings import Barcode, Paper, Settings

Kind = Literal["fact", "flex", "option", "template", "fault", "note", "unknown"]
_NOTE = "#"
_HALVES = {half: f' Did you mean "departure {half}"?' for half in ("date", "time")}
_OPTIONS = (
    {"barcode": "barcode.kind", "paper": "paper.kind"}
    | {name: f"barcode.{name}" for name in ("header", "fcb_version", "symbol", "key")}
    | {f"{prefix}{name}": name for prefix in ("", "setting.") for name in Settings.model_fields}
    | {f"barcode.{name}": f"barcode.{name}" for name in Barcode.model_fields}
    | {f"paper.{name}": f"paper.{name}" for name in Paper.model_fields}
)


@dataclass(frozen=True, slots=True)
class Column:
    header: str
    kind: Kind
    path: str = ""  # as `set_facts` or `set_options` takes it
    fact: Fact | None = None
    part: Literal["", "date", "time"] = ""  # of a moment that has two columns


def squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text[:200].casefold())


def column_for(header: str, catalogue: Catalogue) -> Column:
    """A fact by its path or its label, an element of U_FLEX, or a choice for the row's ticket."""
    header = header.strip()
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
    fact = _fact(key[:-4], _paths(catalogue), catalogue) if key.endswith(("date", "time")) else None
    if fact and fact.type == "moment":
        return Column(header, "fact", fact.name, fact, "date" if key.endswith("date") else "time")
    return Column(header, "unknown")


def named_column(header: str, catalogue: Catalogue, names: Mapping[str, str]) -> Column:
    """`names` tell what some headers stand for."""
    name = next((name for own, name in names.items() if squashed(own) == squashed(header)), header)
    return replace(column_for(name, catalogue), header=header.strip())


def advice(header: str, catalogue: Catalogue) -> str:
    item = re.search(r"[1-9][0-9]{0,2}", header)
    names = [*catalogue.names(item[0] if item else "1"), "template", "fault", *_OPTIONS]
    words = re.sub(r"[\s-]+", "_", header.partition("(")[0].strip())  # without a unit, as in "Price (EUR)"
    nearest = _HALVES.get(words.lower()) or suggest(words, names)
    return with_remedy(f'There is no fact "{header}".{nearest}', Remedy.NAME_COLUMN)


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
    """Only a label that one fact alone has. A team's own label wins over another name of a shipped fact."""
    facts = {path.replace("*", "1"): fact for path, fact in catalogue.facts.items()}
    uses = Counter(squashed(fact.label) for fact in facts.values())
    others = {squashed(name): path for path, fact in facts.items() for name in fact.also}
    return others | {key: path for path, fact in facts.items() if uses[key := squashed(fact.label)] == 1}


@by_identity
def _option_keys() -> dict[str, str]:
    return {squashed(name): path for name, path in _OPTIONS.items()}
