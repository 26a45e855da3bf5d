"""Templates: the shipped ones, built from shared blocks, and a team's own, which are designs in a folder."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from designer.models.base import Stored
from designer.models.demands import with_demands
from designer.models.design import Design
from designer.models.errors import InputError, unknown
from designer.models.files import SUFFIX, read_design, write_design
from designer.models.layout import Layout
from designer.models.remedies import Remedy
from designer.models.resources import home, shipped
from designer.models.samples import with_samples_marked
from designer.models.storage import make_folder, read_toml, toml_bytes, write_bytes

_OF_THE_TEAM = ("Issue", "Own facts")
_COUPON_KEYS = ("reverse",)
_LAYOUT_KEYS = {field.alias or name for name, field in Layout.model_fields.items()}


@dataclass(frozen=True, slots=True)
class Template:
    id: str
    title: str
    clause: str = ""
    kind: str = "document"  # or "set", or "team"
    problem: str = ""  # why a team's template can't be opened
    about: str = ""  # what a shipped one is for

    def as_json(self) -> dict[str, str]:
        return {"id": self.id, "title": self.title, "clause": self.clause, "kind": self.kind}


class _Folders(Stored):
    folders: tuple[str, ...] = ()


def templates() -> list[Template]:
    """The shipped documents in the leaflet's order, then the sets, then the team's."""
    listed = []
    for name, path in _shipped_files().items():
        content = _content(path)
        kind = "set" if "coupon" in content else "document"
        listed.append(
            Template(name, content["title"], content.get("clause", ""), kind, about=content.get("about", ""))
        )
    listed.sort(key=lambda each: (each.kind, _clause_order(each.clause), each.id))
    for name, path in _team_files().items():
        try:
            design = read_design(path)
            listed.append(Template(name, design.title or name, design.coupons[0].layout.clause, "team"))
        except InputError as cause:
            listed.append(Template(name, name, kind="team", problem=str(cause)))
    return listed


def load_template(name: str) -> Design:
    """A team's template wins over a shipped one that a later release gives the same id."""
    name = name.strip().lower()
    team = _team_files()
    if name in team:
        # What the team says of the issuer, and in its own facts, is meant for every ticket.
        return with_samples_marked(read_design(team[name]), lambda fact, _: fact.group not in _OF_THE_TEAM)
    if design := shipped_template(name):
        return design
    raise unknown("template", name, [*_shipped_files(), *team], Remedy.LIST_TEMPLATES)


def shipped_template(name: str) -> Design | None:
    return _built(name) if name in _shipped_files() else None


def blank_design() -> Design:
    """An empty grid, with the facts that every barcode needs."""
    facts = _content(_block("specimen"))["facts"]
    return Design.checked({"title": "Blank grid", "facts": facts, "samples": facts})


def save_template(design: Design, name: str, folder: Path | None = None) -> Path:
    """Store a design as a team's template. A folder that is new is listed from now on."""
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,63}", name):
        raise InputError(
            f"\"{name}\" can't be a template's id: use small letters, digits and -, as in night-train."
        )
    if name in _shipped_files():
        raise InputError(f'"{name}" is the id of a shipped template. Choose another.')
    path = make_folder(folder or home("templates")) / f"{name}{SUFFIX}"
    write_design(design, path)
    add_template_folder(path.parent)
    return path


def template_folders() -> list[Path]:
    path = home("template-folders.toml")
    stored = _Folders.read(path).folders if path.exists() else ()
    return [home("templates"), *map(Path, stored)]


def add_template_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise InputError(f"{folder} is no folder. Name the folder that holds the team's {SUFFIX} files.")
    own, *added = template_folders()
    if folder.resolve() not in [known.resolve() for known in (own, *added)]:
        content = {"folders": [str(path) for path in (*added, folder.resolve())]}
        write_bytes(make_folder(home()) / "template-folders.toml", toml_bytes(content))


def _team_files() -> dict[str, Path]:
    return {
        path.stem.lower(): path for folder in template_folders() for path in sorted(folder.glob(f"*{SUFFIX}"))
    }


@cache
def _shipped_files() -> dict[str, Path]:
    folder = shipped("templates", "rct2")
    return {path.stem: path for path in (*folder.glob("*.toml"), *folder.glob("sets/*.toml"))}


def _clause_order(clause: str) -> list[int]:
    return [int(step) for step in re.findall(r"\d+", clause.split(",")[0])] if clause[:1].isdigit() else [99]


def _block(name: str) -> Path:
    return shipped("templates", "rct2", "blocks", f"{name}.toml")


@cache
def _content(path: Path) -> dict[str, Any]:
    """A file with all that it includes. What comes later wins, down to a field's single attribute."""
    own = read_toml(path)
    bases = [_shipped_files()[own.pop("extends")]] if "extends" in own else []
    bases += map(_block, own.pop("include", ()))
    dropped = set(own.pop("drop", ()))
    content: dict[str, Any] = {}
    for base in bases:
        content = _merged(content, _content(base))
    for key in ("field", "shape"):
        content[key] = [each for each in content.get(key, ()) if f"{key}.{each['name']}" not in dropped]
    for key in ("facts", "follows"):
        table = content.get(key, {})
        content[key] = {name: value for name, value in table.items() if f"{key}.{name}" not in dropped}
    return _merged(content, own)


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        if key in ("field", "shape"):
            named = {element["name"]: element for element in base.get(key, ())}
            for element in value:
                named[element["name"]] = _merged(named.get(element["name"], {}), element)
            merged[key] = list(named.values())
        elif key == "blank":
            merged[key] = list(dict.fromkeys([*base.get(key, ()), *value]))
        else:
            merged[key] = base.get(key, {}) | value if isinstance(value, dict) else value
    return merged


def _layout(content: dict[str, Any]) -> dict[str, Any]:
    """Blocks serve many documents, so an element that cites no clause takes its template's `field_clause`."""
    layout = {key: value for key, value in content.items() if key in _LAYOUT_KEYS}
    cited = {"clause": content.get("field_clause", "")}
    return layout | {key: [cited | element for element in layout[key]] for key in ("field", "shape")}


@cache
def _built(name: str) -> Design:
    """A set takes its facts from its first coupon's template. A later coupon has those and its own alone."""
    own = _content(_shipped_files()[name])
    coupons = [dict(coupon) for coupon in own.get("coupon", [{"template": name}])]
    shared: dict[str, Any] = {}
    for coupon in coupons:
        template = coupon.pop("template")
        content = _content(_shipped_files()[template])
        if "product" not in content:
            raise InputError(
                f"The template {template} has no product. Name one from resources/products.toml."
            )
        layout = _layout(content) | {"template": template}
        coupon["layout"] = with_demands(
            Layout.checked(_merged(layout, coupon.get("layout", {})), f"template {template}")
        )
        coupon |= {key: content[key] for key in _COUPON_KEYS if key in content and key not in coupon}
        shared = shared or content
    content = _merged(shared, own)
    others = {*_LAYOUT_KEYS, *_COUPON_KEYS, "field_clause", "about"}
    design = {key: value for key, value in content.items() if key not in others}
    built = Design.checked(design | {"title": own["title"], "coupon": coupons}, f"template {name}")
    return with_samples_marked(built, lambda fact, text: True)
