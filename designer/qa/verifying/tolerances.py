"""How far print may stray before it counts as a difference."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from math import isfinite

from designer.support.errors import InputError, choose

# For each tolerance, its unit, what it applies to, and the most that still tells one place from the next.
MEANINGS = {
    "cell": ("cells", "A field from its cells", 3.0),
    "place": ("mm", "The grid, the symbol or a frame from its place", 300.0),
    "size": ("%", "The grid's pitch or the symbol's size", 100.0),
}


@dataclass(frozen=True, slots=True)
class Tolerances:
    cell: float = 0.35
    place: float = 1.0
    size: float = 3.0

    @classmethod
    def of(cls, given: Mapping[str, object]) -> "Tolerances":
        values = {}
        for key, value in given.items():
            unit, _, most = MEANINGS[name := choose("A tolerance", key, MEANINGS)]
            try:
                number = float(str(value).replace(",", ".").removesuffix(unit))
            except ValueError:
                number = -1
            if not (isfinite(number) and 0 < number <= most):
                message = (
                    f'The tolerance {name} can\'t be "{value}": use a number above 0, up to {most:g} {unit}.'
                )
                raise InputError(message, where=name, value=str(value))
            values[name] = number
        return cls(**values)

    def same_size(self, measured: float, wanted: float) -> bool:
        return abs(measured - wanted) <= wanted * self.size / 100

    def __str__(self) -> str:
        return ", ".join(f"{name} {value:g} {MEANINGS[name][0]}" for name, value in asdict(self).items())
