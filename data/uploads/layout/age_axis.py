"""Find the column, or else the row, of a sheet that holds the ages."""

from itertools import zip_longest
from typing import NamedTuple

from data.uploads.grids.grid import Cells, cell_at
from data.uploads.words.ages import AgeGroup, read_age
from data.uploads.words.numerals import is_number
from data.uploads.words.vocabulary import names_age, quantity_named

_TOP_ROWS = 60
_SAMPLE_ROWS = 400
_FEWEST_AGES = 4
_FEWEST_ACROSS = 8
_OPENINGS = ([0, 1, 2, 3], [0, 1, 5, 10], [0, 1, 5, 15], [0, 5, 10, 15], [0, 10, 20, 30])


class _Evidence(NamedTuple):
    """Reasons to take some cells for ages, the strongest first."""

    headed_age: bool
    has_age_labels: bool
    counts_up_from_birth: bool
    heading_mentions_age: bool  # "Age at death", but also "Deaths at age x"
    labels: int


def age_column(rows: list[Cells]) -> int | None:
    """Return the position of the column that looks most like ages."""
    evidence = _likely_columns(rows)
    return max(evidence, key=evidence.__getitem__, default=None)


def ages_run_across(rows: list[Cells], row: int) -> bool:
    """A row of ages outranks a column that is only headed "age", as by a caption over that row."""
    columns = _likely_columns(rows).values()
    if any(reasons.has_age_labels or reasons.counts_up_from_birth for reasons in columns):
        return False
    return not columns or sum(read_age(cell) is not None for cell in rows[row]) >= _FEWEST_ACROSS


def _likely_columns(rows: list[Cells]) -> dict[int, _Evidence]:
    # Long files repeat an age for thousands of rows, so sample all the way down.
    sample = rows[:_SAMPLE_ROWS] + rows[_SAMPLE_ROWS :: len(rows) // _SAMPLE_ROWS + 1]
    top = [row for row in rows[:_TOP_ROWS] if sum(map(bool, row)) > 1]
    evidence = {
        position: _weigh(cells, {cell_at(row, position) for row in top})
        for position, cells in enumerate(zip_longest(*sample, fillvalue=""))
    }
    return {position: reasons for position, reasons in evidence.items() if any(reasons[:-1])}


def age_row(rows: list[Cells]) -> int | None:
    """Return the index of the first row that looks like ages."""
    return next((i for i, row in enumerate(rows[:_TOP_ROWS]) if any(_weigh(row, set())[:-1])), None)


def _weigh(cells: Cells, top_cells: set[str]) -> _Evidence:
    distinct = list(dict.fromkeys(cells))
    numbers = {cell for cell in distinct if is_number(cell)}
    # Only a number that is an age as it stands counts: 45421 may be a date, but rarely is.
    readable = (cell for cell in distinct if cell not in numbers or len(cell) <= len("100.0"))
    ages = {cell: age for cell in readable if isinstance(age := read_age(cell), AgeGroup)}
    groups = [age for cell, age in ages.items() if age.bare or cell not in numbers]
    labels = sum(not group.bare for group in groups)
    headings = [cell for cell in top_cells - numbers - set(ages) if groups and names_age(cell)]
    return _Evidence(
        headed_age=any(quantity_named(heading) is None for heading in headings),
        has_age_labels=labels >= _FEWEST_AGES,
        counts_up_from_birth=[group.first for group in groups[:_FEWEST_AGES]] in _OPENINGS,
        heading_mentions_age=bool(headings),
        labels=labels,
    )
