"""What the readers of #UT, DOSIPAS and bare records share: facts, validity and the seal's result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta

from designer.barcode.contract import Reading
from designer.barcode.keys import Seal
from designer.barcode.keys.key import hash_title
from designer.models.design.design import ANY_DAY
from designer.models.facts.catalogue import standard_catalogue
from designer.models.facts.moments import Moment
from designer.support.errors import InputError
from designer.support.findings import note, warning


@dataclass(slots=True)
class FoundFacts:
    """Facts read from a record, under the names and in the form that `--set` takes."""

    facts: dict[str, str] = field(default_factory=dict)
    moments: dict[str, Moment] = field(default_factory=dict)  # with their UTC offsets
    unfit: dict[str, str] = field(default_factory=dict)  # values that no fact can take
    limits: dict[str, Moment] = field(default_factory=dict)  # the validity, where known to the minute
    trains: list[str] = field(default_factory=list)  # all that a layout names; the facts have the first

    def put(self, path: str, value: object) -> None:
        """The first value stays. One that the fact can't take is left to the record, with a note."""
        fact = None if value is None or path in self.facts else standard_catalogue().find(path)
        if fact is None or fact.name in self.facts:
            return
        if isinstance(value, Moment):
            self.moments[fact.name] = value
            value = value if fact.name == "issued_at" else Moment(value.day, value.time)
        if text := " ".join(str(value).split()):
            try:
                fact.parse(text, ANY_DAY)
            except InputError:
                self.unfit.setdefault(fact.name, text)
                return
            self.facts[fact.name] = text

    def add(self, others: Mapping[str, object]) -> None:
        for path, value in others.items():
            self.put(path, value)

    @property
    def window(self) -> tuple[Moment | None, Moment | None]:
        """The stated validity, or else the day of departure through the last day of arrival."""
        days = [
            Moment(moment.day, None, moment.offset)
            for name, moment in self.moments.items()
            if name.endswith(("departure", "arrival"))
        ]
        if not days and (loading := self.moments.get("loading_from")):  # car trains run overnight
            days = [Moment(loading.day + timedelta(nights), None, loading.offset) for nights in (0, 1)]
        first = min(days, key=lambda moment: moment.day, default=None)
        last = max(reversed(days), key=lambda moment: moment.day, default=None)
        stated = self.moments | self.limits
        return stated.get("valid_from", first), stated.get("valid_until", last)

    def into(self, reading: Reading) -> None:
        reading.facts = self.facts
        for name, text in self.unfit.items():
            if name not in self.facts:
                message = f"The barcode has {text[:60]!r}, which this fact can't take. The record shows it."
                reading.findings.append(note("fact-unfit", message, where=name))
        reading.valid_from, reading.valid_until = self.window


def take_seal(reading: Reading, seal: Seal) -> None:
    reading.signature, reading.key = seal.status, seal.key
    if seal.status == "valid" and (key := seal.key):
        reading.details["seal"] = {"hash": seal.hash, "form": seal.form}
        reading.specimen |= key.is_test  # B.12 11.5.11
        if key.is_hash_listed and seal.hash != key.hash:
            message = (
                f"The seal is made with {hash_title(seal.hash)}, and the key list names {hash_title(key.hash)} "
                f"for key {key.label}. A reader that follows the list rejects the ticket."
            )
            reading.findings.append(warning("seal-hash", message, clause="B.12 11.5.12"))
