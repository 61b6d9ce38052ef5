"""Cut out a table whose ages run down a column: its body, its headings and the title above."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.cell_range import CellRange, column_letter
from data.uploads.grids.grid import Cells, as_line, cell_at
from data.uploads.layout.body import Ages, find_body
from data.uploads.layout.headings import Heading, find_heading_rows, read_headings
from data.uploads.layout.side_by_side import check_same_ages, unfolded
from data.uploads.layout.table import TidyTable, line_name
from data.uploads.limits import check_cells
from data.uploads.specification import Layout
from data.uploads.words.ages import AgeGroup, read_age
from data.uploads.words.vocabulary import names_age, names_age_end

_SAMPLE_ROWS = 400


@dataclass(frozen=True)
class Frame:
    """Rows that hold a table, whose data begins at the index `first` or later.

    `heading_rows` count from 1, and are None if they are to be guessed. `numbers` are those that
    the rows have in the sheet, if they were rearranged.
    """

    origin: str
    rows: list[Cells]
    first: int = 0
    heading_rows: tuple[int, ...] | None = None
    numbers: Sequence[int] = ()
    is_turned: bool = False
    aligned: bool = False

    def number(self, index: int) -> int:
        return self.numbers[index] if self.numbers else index + 1

    def where(self, index: int) -> str:
        return f"{self.origin}, {line_name(self.number(index), is_turned=self.is_turned)}"


def table_in(frame: Frame, position: int) -> TidyTable | None:
    """Return the table around the ages in the column at `position`, if there are any."""
    rows = frame.rows
    ages = {label: read_age(label) for label in {"", *(cell_at(row, position) for row in rows)}}
    body = find_body([*[()] * min(frame.first, len(rows)), *rows[frame.first :]], position, ages)
    if not body:
        return None
    sample = [rows[index] for index in body[:_SAMPLE_ROWS]]
    if frame.heading_rows is None:
        heading_rows = find_heading_rows(rows[: body[0]], sample, position)
    else:
        heading_rows = sorted({number - 1 for number in frame.heading_rows})
    headings = read_headings([rows[index] for index in heading_rows], sample, position)
    top = min(heading_rows, default=body[0])
    check_cells(frame.origin, len(body), len(headings))
    _check_widths(frame, body, len(headings), position, ages)
    gaps = (range(a + 1, b) for a, b in pairwise([*body, len(rows)]) if b - a > 1)
    skipped = [index for gap in gaps for index in gap if any(rows[index])]
    _check_one_table(frame, rows[top : body[0]], [i for i in skipped if i < body[-1]], position)
    columns = _columns([rows[index] for index in body], len(headings))
    age_labels = _age_labels(headings, columns, position)
    # A lone line after which the ages start again heads a section, and is read as such.
    restarts = {i - 1 for i, label in zip(body, age_labels, strict=True) if label == age_labels[0]}
    unread = [i for i in skipped if i not in restarts or sum(map(bool, rows[i])) > 1]
    left = next(p for p, cells in enumerate(columns) if any(cells))
    table = TidyTable(
        origin=frame.origin,
        layout=Layout.model_construct(
            ages_run="down",
            ages_in=column_letter(position),
            heading_rows=tuple(index + 1 for index in heading_rows),
            cells=str(CellRange(range(body[0], body[-1] + 1), range(left, len(headings)))),
        ),
        title=tuple(filter(None, map(as_line, rows[:top]))),
        headings=headings,
        columns=columns,
        age_position=position,
        age_labels=age_labels,
        ages={label: ages.get(label) or read_age(label) for label in set(age_labels)},
        sections=_sections(rows, body, top),
        sources=tuple((position,) for position in range(len(headings))),
        row_numbers=list(map(frame.number, body)),
        is_turned=frame.is_turned,
        notes=_text_left_out(frame.origin, {frame.number(i): rows[i] for i in unread}),
    )
    table = unfolded(table)
    check_same_ages(table)
    return table


def _check_widths(frame: Frame, body: list[int], width: int, position: int, ages: Ages) -> None:
    for index in body:
        row = frame.rows[index]
        is_misfit = len(row) != width and (any(row[width:]) or (frame.aligned and len(row) < width))
        if is_misfit and isinstance(ages[cell_at(row, position)], AgeGroup):
            raise UploadError(
                f"{frame.where(index)} has {len(row)} cells under {width} headings. Give every "
                "column a heading and every row a cell in each, and put numbers that hold the "
                "separator in quotes."
            )


def _check_one_table(frame: Frame, headings: list[Cells], among: list[int], position: int) -> None:
    """Refuse a row of headings among the data that does not merely repeat the first."""
    known = {as_line(row).casefold() for row in headings}
    for index in among:
        row = frame.rows[index]
        is_heading = sum(map(bool, row)) > 1 and names_age(cell_at(row, position))
        if is_heading and as_line(row).casefold() not in known:
            raise UploadError(
                f"{frame.where(index)}: a second table begins here, with other headings. Put each "
                "table in a file of its own, or choose the cells of one on the page."
            )


def _columns(rows: list[Cells], width: int) -> tuple[Cells, ...]:
    padded = [row if len(row) >= width else row + ("",) * (width - len(row)) for row in rows]
    return tuple(tuple(map(itemgetter(position), padded)) for position in range(width))


def _age_labels(headings: tuple[Heading, ...], columns: tuple[Cells, ...], position: int) -> Cells:
    """Return the age column, joined with the column of last years if there is one."""
    firsts = columns[position]
    ends = [
        p for p, heading in enumerate(headings) if names_age_end(heading.label) and p != position
    ]
    if not ends or not all(map(str.isdecimal, firsts)):
        return firsts
    pairs = zip(firsts, columns[ends[0]], strict=True)
    return tuple(f"{first}-{last}" if last.isdecimal() else f"{first}+" for first, last in pairs)


def _sections(rows: list[Cells], body: list[int], top: int) -> dict[int, list[str]]:
    sections = {}
    for index, (previous, current) in enumerate(zip([top, *body], body, strict=False)):
        if current - previous > 1:
            between = rows[previous + 1 : current]
            sections[index] = [as_line(row) for row in between if sum(map(bool, row)) == 1]
    return sections


def _text_left_out(origin: str, skipped: dict[int, Cells]) -> tuple[str, ...]:
    """Account for the lines in and below the table. Mere rules need no mention."""
    lines = {n: line for n, row in skipped.items() if any(map(str.isalnum, line := as_line(row)))}
    if not lines:
        return ()
    numbers, example = listed(map(str, lines), most=3), quoted(next(iter(lines.values())))
    return (
        f"{origin}: lines that are not data by age were left out ({numbers}), such as {example}.",
    )
