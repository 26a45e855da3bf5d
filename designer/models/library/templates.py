"""Templates: the shipped ones, and a team's own, which are designs in a folder."""

import re
from dataclasses import dataclass
from pathlib import Path

from designer.models.design.design import Design
from designer.models.design.samples import with_samples_marked
from designer.models.library.design_files import SUFFIX, read_design, write_design
from designer.models.library.shipped_templates import (
    LISTING_KEYS,
    shipped_files,
    shipped_template,
    template_content,
)
from designer.support.data_folders import home
from designer.support.errors import InputError, unknown
from designer.support.remedies import Remedy
from designer.support.storage import make_folder, toml_bytes, write_bytes
from designer.support.stored_model import Stored

_OF_THE_TEAM = ("Issue", "Own facts")


@dataclass(frozen=True, slots=True)
class Template:
    id: str
    title: str
    clause: str = ""
    kind: str = "document"  # or "set", "team" or "example"
    problem: str = ""  # why a team's template can't be opened
    about: str = ""  # what a shipped one is for
    keyword: str = ""  # a word by which an import knows it in a stranger's title
    usual: bool = False  # an import prefers it when nothing speaks for another
    typical: tuple[str, ...] = ()  # conditions on the facts of U_FLEX, any of which speaks for it

    def as_json(self) -> dict[str, str]:
        return {"id": self.id, "title": self.title, "clause": self.clause, "kind": self.kind}


class _Folders(Stored):
    folders: tuple[str, ...] = ()


def templates() -> list[Template]:
    """The shipped documents in the leaflet's order, then the sets, then the team's."""
    listed = []
    for name, path in shipped_files().items():
        content = template_content(path)
        kind = "set" if "coupon" in content else "document"
        described = {key: content[key] for key in ("clause", *LISTING_KEYS) if key in content}
        described["typical"] = tuple(content.get("typical", ()))
        listed.append(Template(name, content["title"], kind=kind, **described))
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
    raise unknown("template", name, [*shipped_files(), *team], Remedy.LIST_TEMPLATES)


def save_template(design: Design, name: str, folder: Path | None = None) -> Path:
    """Store a design as a team's template. A folder that is new is listed from now on."""
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,63}", name):
        raise InputError(
            f"\"{name}\" can't be a template's id: use small letters, digits and -, as in night-train."
        )
    if name in shipped_files():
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


def _clause_order(clause: str) -> list[int]:
    return [int(step) for step in re.findall(r"\d+", clause.split(",")[0])] if clause[:1].isdigit() else [99]
