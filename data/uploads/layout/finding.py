"""Find the table in a sheet, by the user's layout and by guessing what that leaves open."""

from dataclasses import replace

from data.uploads.errors import listed, quoted
from data.uploads.grids.cell_range import CellRange, column_position
from data.uploads.grids.grid import Cells, Grid, as_line
from data.uploads.layout.age_axis import age_column, age_row, ages_run_across
from data.uploads.layout.age_headings import find_age_headings
from data.uploads.layout.ages_across import (
    all_ages_positions,
    has_label_columns,
    melted,
    plain_ages,
    transposed,
)
from data.uploads.layout.ages_by_digits import column_by_digits, row_by_digits
from data.uploads.layout.ages_down import Frame, table_in
from data.uploads.layout.blocks import with_ages_filled_in
from data.uploads.layout.body import is_data_by_age
from data.uploads.layout.table import TidyTable
from data.uploads.specification import Layout
from data.uploads.words.numerals import is_number
from data.uploads.words.vocabulary import names_age

_ROWS_ABOVE_THE_DATA = 5


def find_table(origin: str, grid: Grid, given: Layout) -> TidyTable | None:
    """Find the table, whether its ages run down or across."""
    if max(given.heading_rows or [0]) > len(grid.rows):
        return None
    area = CellRange.named(given.cells) if given.cells else None
    rows = _within(area, grid.rows) if area else grid.rows
    first = max([area.rows.start if area else 0, *(given.heading_rows or ())])
    start = min(given.heading_rows) - 1 if given.heading_rows else first - _ROWS_ABOVE_THE_DATA
    start = max(start, 0)
    frame = Frame(origin, rows, first, given.heading_rows, aligned=grid.aligned)
    if given.ages_in and given.direction == "down":
        return _down(frame, column_position(given.ages_in), is_declared=True)
    if given.direction == "across" and (given.ages_in or given.heading_rows):
        top = int(given.ages_in or max(given.heading_rows or ())) - 1
        return _across(frame, top, is_declared=True) if top < len(rows) else None
    searched = rows[start:]
    if given.direction == "across" or not (given.direction or grid.aligned):
        if headed := find_age_headings(searched):
            return _across(frame, start + headed[0])
        row = age_row(searched)
        if row is not None and (given.direction or ages_run_across(searched, row)):
            return _across(frame, start + row)
    position = None if given.direction == "across" else age_column(searched)
    if position is not None:
        return _down(frame, position)
    # Under the heading "age", labels in an unknown language are read by their digits.
    headed_age = [p for row in searched[:1] for p, cell in enumerate(row) if names_age(cell)]
    return (
        _down(frame, headed_age[0], is_declared=True)
        if headed_age and not given.direction
        else None
    )


def _within(area: CellRange, rows: list[Cells]) -> list[Cells]:
    """Cut away all but the area and what heads it, which ends at any earlier table."""
    above = rows[: area.rows.start]
    earlier = [index for index, row in enumerate(above) if is_data_by_age(row)]
    # A lone row of ages and numbers is more likely a heading, such as "Total, 2018, 2019".
    start = earlier[-1] + 1 if len(earlier) > _ROWS_ABOVE_THE_DATA else 0
    heads = [_heading_within(area, row) for row in above[start:]]
    return [*[()] * start, *heads, *map(area.crop, rows[area.rows.start : area.rows.stop])]


def _heading_within(area: CellRange, row: Cells) -> Cells:
    """A line of its own is a title, wherever it begins."""
    cropped = area.crop(row)
    is_title = sum(map(bool, row)) == 1 and not any(cropped) and not is_number(as_line(row))
    return (as_line(row),) if is_title else cropped


def _down(frame: Frame, position: int, *, is_declared: bool = False) -> TidyTable | None:
    rows, notes = frame.rows, list[str]()
    if is_declared:
        rows = column_by_digits(frame.origin, rows, position, frame.first, notes)
    table = table_in(
        replace(frame, rows=with_ages_filled_in(frame.origin, rows, position)), position
    )
    return table and replace(table, notes=(*table.notes, *notes))


def _across(frame: Frame, top: int, *, is_declared: bool = False) -> TidyTable | None:
    """Read ages from the row `top`. All that stands above it, such as a caption, is title."""
    notes: list[str] = []
    headed = find_age_headings([frame.rows[top]])
    header = frame.rows[top]
    if is_declared and not headed:
        header = row_by_digits(frame.origin, header, notes)
    below = [row if index >= frame.first else () for index, row in enumerate(frame.rows)][top + 1 :]
    rows = [*[()] * top, header, *below]
    left_out = all_ages_positions(rows, top, headed[1]) if headed else []
    if names := listed(quoted(header[position]) for position in left_out):
        notes.append(f"{frame.origin}: columns that name no age group were left out ({names}).")
    if headed or has_label_columns(header):
        aged = headed[1] if headed else plain_ages(header)
        long, numbers, sources = melted(frame.origin, rows, top, aged, left_out)
        table = table_in(Frame(frame.origin, long, top + 1, (top + 1,), numbers), 0)
    else:
        turned, sources = transposed(rows, top)
        table = table_in(Frame(frame.origin, turned, is_turned=True), 0)
    if table is None:
        return None
    sources = sources[: len(table.columns)]
    used = [s + 1 for (s,) in sources[1:]] if table.is_turned else table.row_numbers
    if not (used and header):
        return None
    cells = CellRange(range(min(used) - 1, max(used)), range(len(header)))
    return replace(
        table,
        layout=Layout.model_construct(
            ages_run="across", ages_in=str(top + 1), heading_rows=(top + 1,), cells=str(cells)
        ),
        title=tuple(filter(None, map(as_line, frame.rows[:top]))),
        sources=sources,
        notes=(*table.notes, *notes),
    )
