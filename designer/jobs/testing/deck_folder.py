"""A deck's folder, as `deck` wrote it."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from designer.jobs.exporting.manifest import MANIFEST_FORMAT
from designer.qa.decks.scoring import Question
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes

MANIFEST, TICKETS, ANSWERS, SCREENS = "manifest.json", "deck.pdf", "answers.pdf", "screens.json"
OWN_FILE = re.compile(r"(payloads|pictures|keys)/\w[\w.-]*")
GATE_PARTS = ("at", "station", "train", "class", "country", "zone")


@dataclass(frozen=True, slots=True)
class DeckFolder:
    path: Path
    manifest: dict[str, Any]
    fingerprint: str  # tells results of this deck from those of one that it replaced

    @property
    def cases(self) -> list[dict[str, Any]]:
        cases: list[dict[str, Any]] = self.manifest["cases"]
        return cases

    @property
    def questions(self) -> list[Question]:
        return [
            Question(
                case["id"],
                case["expect"],
                str(case.get("reason", "")),
                case.get("gate", {}),
                tuple(case.get("checks", ())),
                bool(case.get("damaged")),
            )
            for case in self.cases
        ]

    @property
    def title(self) -> str:
        return ", ".join(
            filter(None, (self.text("title") or self.path.absolute().name, self.text("barcode")))
        )

    @property
    def about(self) -> tuple[tuple[str, str], ...]:
        in_service = ", for a reader in service" if self.manifest.get("production") else ""
        checks = ", ".join(self.manifest.get("checks", ())) or "everything"
        return (
            ("Deck", f"{self.path.absolute().name}, seed {self.text('seed')}{in_service}"),
            ("Answers hold", f"from {self.text('at')[:10]} until {self.text('until')}"),
            ("Checks", checks),
        )

    @property
    def own_papers(self) -> list[Path]:
        return [self.path / TICKETS, self.path / ANSWERS, self.path / "keys" / "keys.xml"]

    def text(self, name: str) -> str:
        return str(self.manifest.get(name, ""))

    def gate(self, case: dict[str, Any]) -> dict[str, str]:
        """Where and when a case is shown. Without a time of its own, it has the deck's."""
        return {"at": self.text("at"), **case.get("gate", {})}

    def file(self, case: dict[str, Any], part: str) -> Path:
        """A case's payload or picture. A manifest can't name a file outside its folder."""
        name = case.get(part)
        if not (isinstance(name, str) and OWN_FILE.fullmatch(name) and (self.path / name).is_file()):
            raise InputError(
                f'{self.path} lacks the {part} of the case "{case["id"]}". Write the deck again.'
            )
        return (self.path / name).absolute()


def is_deck(name: str) -> bool:
    """Whether a name means a deck rather than a design. Another folder may have the name of a template."""
    path = Path(name)
    return path.name == MANIFEST or (path / MANIFEST).is_file() or (path.is_dir() and name != path.stem)


def open_deck(folder: Path) -> DeckFolder:
    path = folder if folder.name == MANIFEST else folder / MANIFEST
    data = read_bytes(path, limits.STORED_FILE_BYTES)
    try:
        manifest: dict[str, Any] = json.loads(data)
        is_newer = manifest.get("format", MANIFEST_FORMAT) > MANIFEST_FORMAT
        cases = manifest["cases"]
        is_sound = (
            not is_newer and cases and all(map(_is_case, cases)) and _are_texts(manifest.get("checks", []))
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        is_newer = is_sound = False
    if is_newer:
        raise InputError(
            f"{path} has a newer format than {MANIFEST_FORMAT}. Update rct2-designer to read it."
        )
    if not is_sound:
        raise InputError(f'{path} is no deck\'s manifest. Name the folder that "deck" wrote.')
    return DeckFolder(path.parent, manifest, hashlib.sha256(data).hexdigest())


def _is_case(case: dict[str, Any]) -> bool:
    gate = case.get("gate", {})
    return (
        case["expect"] in ("accept", "reject", "either")
        and _are_texts([case["id"], *gate.values()])
        and _are_texts(case.get("checks", []))
        and gate.keys() <= {*GATE_PARTS}
    )


def _are_texts(values: object) -> bool:
    return isinstance(values, list) and all(type(each) is str and each.isprintable() for each in values)
