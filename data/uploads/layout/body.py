"""Tell a table's rows of data from the headings, footnotes and other lines around them."""

import math
from collections.abc import Mapping

from data.uploads.grids.grid import Cells, cell_at
from data.uploads.words.ages import Age, AgeGroup, read_age
from data.uploads.words.labels import year_named
from data.uploads.words.numerals import is_missing, is_number
from data.uploads.words.vocabulary import names_age, quantity_named

Ages = Mapping[str, Age | None]


def find_body(rows: list[Cells], position: int, ages: Ages) -> list[int]:
    """Index the rows of data. One with an unreadable age is kept, to be refused by name later."""
    grouped = {label for label, age in ages.items() if isinstance(age, AgeGroup)}
    aged = [
        index
        for index, row in enumerate(rows)
        if (label := cell_at(row, position)) in grouped
        or (ages[label] and (_has_number(row, position) or _has_gap_mark(row)))
    ]
    start = next(
        (i for i in aged if _has_number(rows[i], position) and not _numbers_columns(rows, i)), None
    )
    if start is None:
        return []
    while start and _is_faulty_first_row(rows, start - 1, position, ages):
        start -= 1
    last = aged[-1] + _may_precede_open_group(rows, aged[-1], position, ages)

    def is_data(index: int) -> bool:
        label = cell_at(rows[index], position)
        if label in grouped or (ages[label] and _has_gap_mark(rows[index])):
            return True
        is_footnote_or_heading = index > last or (ages[label] is None and names_age(label))
        has_digits = any(map(str.isdecimal, label))
        return (has_digits or not is_footnote_or_heading) and _has_number(rows[index], position)

    return list(filter(is_data, range(start, len(rows))))


def _has_number(row: Cells, age_position: int) -> bool:
    """Tell whether a row has a number beside its age cell. A lone year heads a section."""
    others = row[:age_position] + row[age_position + 1 :]
    return sum(map(bool, row)) > 1 and any(map(is_number, others))


def has_values(row: Cells, age_position: int) -> bool:
    """Tell whether a row has a number, or the mark of a missing one, beside its age cell."""
    return _has_number(row, age_position) or (_has_gap_mark(row) and sum(map(bool, row)) > 1)


def is_data_by_age(row: Cells) -> bool:
    """Tell whether a row could be one of some table's body."""
    return any(
        isinstance(read_age(cell), AgeGroup) and _has_number(row, position)
        for position, cell in enumerate(row)
    )


def _has_gap_mark(row: Cells) -> bool:
    return any(map(is_missing, filter(None, row)))


def _may_precede_open_group(rows: list[Cells], index: int, position: int, ages: Ages) -> bool:
    """With no open group so far, the row after the last age may be that group, oddly spelled."""
    if any(isinstance(age, AgeGroup) and age.end == math.inf for age in ages.values()):
        return False
    following = cell_at(rows[index + 1], position) if index + 1 < len(rows) else ""
    is_remark = ":" in following or quantity_named(following)
    return isinstance(ages[cell_at(rows[index], position)], AgeGroup) and not is_remark


def _numbers_columns(rows: list[Cells], index: int) -> bool:
    """Tell whether a row is the `1 2 3` that printed tables have under their headings."""
    cells = list(filter(None, rows[index]))
    return len(cells) > 2 and cells == [str(n) for n in range(1, len(cells) + 1)]


def _is_faulty_first_row(rows: list[Cells], index: int, position: int, ages: Ages) -> bool:
    """Tell whether the row above the data is data too, with no value or with a mistyped age."""
    row, label = rows[index], cell_at(rows[index], position)
    if _numbers_columns(rows, index):
        return False
    if isinstance(ages[label], AgeGroup) or (ages[label] and _has_gap_mark(row)):
        return True
    # The rows above the cells that a user has chosen are empty here.
    has_headings = index > 0 and (sum(map(bool, rows[index - 1])) > 1 or not any(rows[:index]))
    amounts = [cell for cell in row if is_number(cell) and cell != year_named(cell)]
    return bool(has_headings and label and amounts and not names_age(label))
