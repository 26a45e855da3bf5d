"""The list that ties each coupon of a batch to its row, file, page, payload and facts."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from designer.models.tables.writing import write_csv
from designer.support.errors import InputError
from designer.support.storage import atomic_write

MANIFEST_FORMAT = 1  # of batches and decks; other programs read them
_FIRST = ("row", "coupon", "file", "page", "template", "barcode", "key", "fault", "payload")


class Manifest:
    """Collects a manifest's entries on disk, because a CSV's header is known only after the last."""

    def __init__(self, spool: BinaryIO) -> None:
        self.skipped: list[int] = []
        self._spool = spool
        self._facts: dict[str, None] = {}
        self._notes: dict[str, None] = {}

    def add(self, entry: dict[str, Any]) -> None:
        self._facts |= dict.fromkeys(entry["facts"])
        self._notes |= dict.fromkeys(entry["notes"])
        self._spool.write(
            json.dumps({name: entry[name] for name in (*_FIRST, "facts", "notes")}).encode() + b"\n"
        )

    def write_json(self, stream: BinaryIO) -> None:
        self._spool.seek(0)
        stream.write(f'{{"format": {MANIFEST_FORMAT}, "skipped": {self.skipped}, "coupons": ['.encode())
        for index, line in enumerate(self._spool):
            stream.write((b",\n" if index else b"\n") + line.rstrip())
        stream.write(b"\n]}\n")

    def write_csv(self, stream: BinaryIO) -> None:
        self._spool.seek(0)
        rows = (
            [
                *map(entry.get, _FIRST),
                *map(entry["facts"].get, self._facts),
                *map(entry["notes"].get, self._notes),
            ]
            for entry in map(json.loads, self._spool)
        )
        write_csv(stream, chain([[*_FIRST, *self._facts, *(f"#{name}" for name in self._notes)]], rows))


@contextmanager
def writing_manifest(path: Path) -> Iterator[Manifest]:
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".json"):
        raise InputError(
            f'Can\'t tell from "{path.name}" what manifest to write: end the name with .csv or .json.'
        )
    with atomic_write(path) as stream, tempfile.TemporaryFile(dir=path.parent) as spool:
        manifest = Manifest(spool)
        yield manifest
        (manifest.write_csv if suffix == ".csv" else manifest.write_json)(stream)
