"""A job that is cut and stacked. A coupon keeps its place on its sheet, so a sheet can be printed again."""

from collections.abc import Iterable, Iterator
from itertools import islice

from designer.print.outputs.pdf.imposition import stacked
from designer.print.outputs.pdf.spool import Spool
from designer.print.page.display_list import Page
from designer.print.page.printed import Printed

Group = tuple[list[int], list[Printed]]  # the coupons' numbers, and what is sent for them


class Pile:
    def __init__(self, numbers: range, on_a_sheet: int) -> None:
        self._first, self._on_a_sheet = numbers.start, on_a_sheet
        self._sheets = [[numbers[index] for index in sheet] for sheet in stacked(len(numbers), on_a_sheet)]

    def whole_sheets(self, chosen: range, *, to_the_end: bool) -> list[int]:
        """The numbers on the sheets that bear the `chosen`, or else on the first one's sheet and all after it."""
        count = len(self._sheets)
        start = (chosen.start - self._first) % count
        wanted = range(start, count) if to_the_end else {(number - self._first) % count for number in chosen}
        return sorted(number for index in wanted for number in self._sheets[index])

    def groups(self, due: Iterable[int], coupons: Iterable[Printed], at_once: int) -> Iterator[Group]:
        """`coupons` are all of the job's. Blank pages stand in the places that a sheet leaves empty."""
        wanted, spool = set(due), Spool()
        for printed in coupons if wanted else ():
            spool.append(printed.pages)
        sheets = (sheet for sheet in self._sheets if wanted.intersection(sheet))
        while group := list(islice(sheets, at_once // self._on_a_sheet)):
            sent = []
            for sheet in group:
                sent += [Printed(spool[number - self._first]) for number in sheet]
                front = sent[-1].pages[0]
                sent += [Printed((Page(front.width, front.height),))] * (self._on_a_sheet - len(sheet))
            yield sorted(number for sheet in group for number in sheet), sent
