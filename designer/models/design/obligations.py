"""Where a clause puts obligatory fields and blank cells. Stored in the layout, so saved designs keep theirs."""

from itertools import groupby

from designer.models.design.grid import COLUMNS, ROWS, TEAR_OFF, ZONES, Range, parse_range
from designer.models.design.layout import Layout, Obligation

# Both edges and the tear-off, which only field 5 crosses (918-2 1.2.1, 1.2.3).
_ALWAYS_BLANK = (
    Range(0, 0, ROWS),
    Range(0, COLUMNS - 1, ROWS),
    Range(0, TEAR_OFF, ZONES[5].row),
    Range(ZONES[5].bottom, TEAR_OFF, ROWS - ZONES[5].bottom),
)


def with_obligations(layout: Layout) -> Layout:
    """Record in the layout where the clause puts each obligatory element, and which cells stay blank."""
    if layout.document == "vdv":
        return layout
    blank = _cells([*_ALWAYS_BLANK, *map(parse_range, layout.blank)])
    blank -= _cells([at for field in layout.fields for at in field.places])
    obligations = tuple(
        Obligation(name=field.name, at=field.at, when=field.when, clause=field.clause)
        for field in layout.fields
        if field.need == "obligatory" and not layout.product.own_layout
    )
    return layout.model_copy(update={"blank": tuple(map(str, _ranges(blank))), "obligations": obligations})


def blank_ranges(layout: Layout) -> list[Range]:
    return [*map(parse_range, layout.blank)] or ([] if layout.document == "vdv" else [*_ALWAYS_BLANK])


def _cells(ranges: list[Range]) -> set[tuple[int, int]]:
    return {
        (column, row)
        for at in ranges
        for row in range(at.row, at.bottom)
        for column in range(at.column, at.right)
    }


def _ranges(cells: set[tuple[int, int]]) -> list[Range]:
    """The cells as ranges: stretches down each column, merged where neighbouring columns are alike."""
    open_to_the_right: dict[tuple[int, int, int], Range] = {}
    for (column, _), run in groupby(
        enumerate(sorted(cells)), lambda each: (each[1][0], each[1][1] - each[0])
    ):
        rows = [row for _, (_, row) in run]
        left = open_to_the_right.pop((column, rows[0], len(rows)), Range(rows[0], column, len(rows), 0))
        open_to_the_right[column + 1, rows[0], len(rows)] = Range(
            left.row, left.column, left.height, left.width + 1
        )
    return sorted(open_to_the_right.values())
