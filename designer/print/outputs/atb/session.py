"""What the printer holds during a run, so that the table and a logo are sent no more often than they change."""

from collections import Counter
from collections.abc import Sequence

from designer.print.outputs.atb import language
from designer.print.outputs.atb.coupon import ElementData
from designer.print.outputs.atb.language import PectabElement
from designer.print.outputs.printer_profiles import Atb
from designer.print.outputs.stripe.elements import ELEMENTS
from designer.support.errors import InputError

_NUMBERS = range(2, 256)
_LOGOS = 99
# An element, the leaflet's number for it if any, and which use of that element on one coupon it is.
_Slot = tuple[PectabElement, int, int]


class Session:
    """The table grows by what each coupon needs. An element keeps its number, so earlier commands stay right."""

    def __init__(self, atb: Atb) -> None:
        self._atb = atb
        self._numbers: dict[_Slot, int] = {}
        self._logos: dict[int, bytes] = {}
        self._sent = 0

    def has_room(self, entries: Sequence[ElementData]) -> bool:
        needed = len(self._numbers.keys() | _slots(entries))
        return needed <= self._atb.max_elements and not self._clashes(entries)

    def expect(self, entries: Sequence[ElementData]) -> None:
        """Add a coupon's elements to the table, or begin a new table when this one is full."""
        if not self.has_room(entries):
            self._numbers, self._sent = {}, 0
        slots = _slots(entries)
        self._numbers |= {slot: slot[1] for slot in slots if slot[1]}
        taken = set(self._numbers.values())
        # The stripe's elements go by the leaflet's numbers, which others take last.
        free = iter(sorted(set(_NUMBERS) - taken, key=lambda number: (number in ELEMENTS, number)))
        for slot in slots:
            if slot not in self._numbers:
                if not (number := next(free, 0)):
                    raise InputError("No ATB table holds more than 255 elements. Use the paper compact.")
                self._numbers[slot] = number

    def _clashes(self, entries: Sequence[ElementData]) -> bool:
        owners = {number: slot for slot, number in self._numbers.items()}
        return any(slot[1] and owners.get(slot[1], slot) != slot for slot in _slots(entries))

    def forget(self) -> None:
        self._logos, self._sent = {}, 0

    def table(self) -> list[bytes]:
        """The table's command, unless the printer has it."""
        if self._sent == len(self._numbers):
            return []
        self._sent = len(self._numbers)
        return [
            language.table_command({number: slot[0] for slot, number in self._numbers.items()}, self._atb)
        ]

    def commands(self, entries: Sequence[ElementData]) -> list[bytes]:
        """For a coupon that was expected: the logos that the printer lacks, and last the print command."""
        wanted = dict.fromkeys(entry.data for entry in entries if isinstance(entry.data, bytes))
        if len(wanted) > _LOGOS:
            raise InputError(f"No ATB printer holds more than {_LOGOS} logos. Turn the background off.")
        held = {pcx: number for number, pcx in self._logos.items() if pcx in wanted}
        spare = [number for number in self._logos if number not in held.values()]
        fresh = range(len(self._logos) + 1, _LOGOS + 1)
        # Logos of the last coupon make way first, so that a run needs no more memory than its largest coupon.
        free = iter([*spare, *fresh])
        commands = []
        for pcx in wanted:
            if pcx not in held:
                held[pcx] = number = next(free)
                self._logos[number] = pcx
                commands.append(language.logo_command(number, pcx))
        values = {
            self._numbers[slot]: data if isinstance(data, str) else f"{self._atb.logo_marker}{held[data]:02}"
            for slot, (_, data, _) in zip(_slots(entries), entries, strict=True)
            if data
        }
        return [*commands, language.print_command(values, self._atb)]


def _slots(entries: Sequence[ElementData]) -> list[_Slot]:
    uses: Counter[PectabElement] = Counter()
    slots = []
    for element, _, number in entries:
        uses[element] += 1
        slots.append((element, number, uses[element]))
    return slots
