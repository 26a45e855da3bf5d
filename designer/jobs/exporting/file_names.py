"""Files named from a ticket's facts. Whatever the facts say, a name is one plain step inside the folder."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from designer.models.facts.catalogue import Catalogue
from designer.support.drafts import draft_folder
from designer.support.errors import InputError
from designer.support.storage import make_folder

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # of Windows
_LONGEST = 180  # bytes of a name without its suffix; file systems take 255
OWN = ("row", "coupon", "template", "barcode", "key", "fault")


def is_pattern(path: Path) -> bool:
    return bool(_PLACEHOLDER.search(path.name))


def check_pattern(path: Path, catalogue: Catalogue, columns: list[str]) -> None:
    if _PLACEHOLDER.search(str(path.parent)) and not path.parent.is_dir():
        raise InputError(
            f"Only the file's name can hold facts, and {path.parent} is its folder. Write out/{{row}}.pdf."
        )
    for name in _PLACEHOLDER.findall(path.name):
        if name not in (*OWN, *columns):
            catalogue[name]


def name_from(pattern: str, values: Mapping[str, str]) -> str:
    """Letters, digits and + - stay, in any script. Any run of other characters becomes one _."""

    def filled(found: re.Match[str]) -> str:
        text = values.get(found[1]) or values.get(found[1].strip().lower(), "")
        return re.sub(r"[^\w+-]+", "_", text).strip("_")

    stem, _, suffix = pattern.rpartition(".")
    stem = (
        _PLACEHOLDER.sub(filled, stem).encode(errors="ignore")[:_LONGEST].decode(errors="ignore").lstrip(".-")
    )
    if not stem or _DEVICES.match(stem):
        stem = f"_{stem}"
    return f"{stem}.{suffix}"


def taken(path: Path, *, numbered: bool = False) -> list[Path]:
    """The files that writing to a name or a pattern may replace. With `numbered`, NAME-1 and so on count too."""
    parts = _PLACEHOLDER.sub("\0", path.stem).split("\0")
    number = r"(-\d+)?" if numbered or len(parts) > 1 else ""
    names = re.compile(".*".join(map(re.escape, parts)) + number + re.escape(path.suffix))
    return sorted(each for each in path.parent.glob("*") if names.fullmatch(each.name))


class Folder:
    """Collects files in a hidden folder until all are made."""

    def __init__(self, folder: Path, drafts: Path) -> None:
        self.folder, self.drafts = folder, drafts
        self.names: list[str] = []
        self._uses: dict[str, int] = {}

    def add(self, name: str, content: bytes) -> str:
        """Add a file. A name that is taken, in any letter case, gets a number."""
        wanted, (stem, _, suffix) = name.casefold(), name.rpartition(".")
        while name.casefold() in self._uses:
            self._uses[wanted] += 1
            name = f"{stem}-{self._uses[wanted]}.{suffix}"
        self._uses[name.casefold()] = 1
        if (self.folder / name).is_dir():
            raise InputError(f"Can't write {self.folder / name}: it is a folder. Choose another place.")
        (self.drafts / name).write_bytes(content)
        self.names.append(name)
        return name


@contextmanager
def made(folder: Path) -> Iterator[None]:
    """Create the folder. If the block fails, the folders that were created are removed."""
    new = [place for place in (folder, *folder.parents) if not os.path.lexists(place)]
    make_folder(folder)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            for place in new:
                place.rmdir()
        raise


@contextmanager
def drafting(folder: Path) -> Iterator[Folder]:
    """The files appear in the folder, which is made if need be, when the block ends without an error."""
    try:
        with (
            made(folder),
            draft_folder(folder) as drafts,
        ):
            files = Folder(folder, drafts)
            yield files
            for name in files.names:  # a link of that name is replaced, never followed
                (files.drafts / name).replace(folder / name)
    except OSError as cause:
        reason = os.strerror(cause.errno).lower() if cause.errno else cause
        raise InputError(f"Can't write into {folder}: {reason}. Choose another place.") from cause
