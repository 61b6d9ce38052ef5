"""Give each row its age, where that is written once for a block of rows.

The age stands either in the block's first row, or in a row of its own above it. There, the rows
below may use its column for labels of their own.
"""

from functools import cache
from itertools import islice, pairwise

from data.uploads.grids.grid import Cells, cell_at, with_cell
from data.uploads.layout.body import has_values
from data.uploads.limits import check_cells
from data.uploads.words.ages import AgeGroup, read_age

_SAMPLE_AGES = 30
_FEWEST_AGES = 4


def with_ages_filled_in(origin: str, rows: list[Cells], position: int) -> list[Cells]:
    """Return the rows as they are, unless nearly every age heads such a block."""
    is_age = cache(lambda label: isinstance(read_age(label), AgeGroup))
    aged = (pair for pair in pairwise(rows) if is_age(cell_at(pair[0], position)))
    sample = list(islice(aged, _SAMPLE_AGES))
    heads = [
        (row, cell_at(below, position))
        for row, below in sample
        if has_values(below, position) and not is_age(cell_at(below, position))
    ]
    least = max(_FEWEST_AGES, len(sample) - 1)
    if sum(not has_values(row, position) for row, _ in heads) >= least:
        check_cells(origin, len(rows), max(map(len, rows)))
        return _under_sections(rows, position)
    if sum(not label for _, label in heads) >= least:
        check_cells(origin, len(rows), position)
        return _filled_down(rows, position)
    return rows


def _filled_down(rows: list[Cells], position: int) -> list[Cells]:
    filled, age = [], ""
    for row in rows:
        age = (cell_at(row, position) or age) if has_values(row, position) else ""
        filled.append(with_cell(row, position, age) if read_age(age) else row)
    return filled


def _under_sections(rows: list[Cells], position: int) -> list[Cells]:
    """The labels that the ages displace move to a new last column."""
    width = max(map(len, rows))
    filled: list[Cells] = []
    age = ""
    for row in rows:
        label = cell_at(row, position)
        if label and not has_values(row, position):
            age = label if read_age(label) or age else ""
            filled.append(() if read_age(label) else with_cell(row, width, ""))
        elif age and has_values(row, position):
            filled.append(with_cell(with_cell(row, position, age), width, label))
        else:
            filled.append(with_cell(row, width, ""))
    return filled
