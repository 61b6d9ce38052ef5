"""Find the table in a sheet: its age column, its body, its headings and the title above."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import itemgetter

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.grid import Cells, Grid, cell_at
from data.uploads.layout.age_axis import age_column, age_row
from data.uploads.layout.age_headings import AgeHeading, find_age_headings
from data.uploads.layout.ages_across import (
    all_ages_positions,
    has_label_columns,
    melted,
    plain_ages,
    transposed,
)
from data.uploads.layout.body import find_body
from data.uploads.layout.headings import Heading, find_headings
from data.uploads.words.ages import Age, AgeGroup, read_age
from data.uploads.words.vocabulary import names_age, names_age_end

_SAMPLE_ROWS = 400


@dataclass(frozen=True)
class TidyTable:
    """The body of a sheet, by column.

    `sections` maps a row of the body to the lines of text just above it, such as "Males".
    `ages` holds the meaning of each distinct age label, None if it has none.
    """

    origin: str
    title: tuple[str, ...]
    headings: tuple[Heading, ...]
    columns: tuple[Cells, ...]
    age_position: int
    age_labels: Cells
    ages: dict[str, Age | None]
    sections: dict[int, list[str]]
    row_numbers: Sequence[int]
    row_word: str
    notes: tuple[str, ...]

    def row_name(self, index: int) -> str:
        """Name a row of the body as the user sees it."""
        return f"{self.row_word} {self.row_numbers[index]}"

    def with_age_column(self, position: int) -> "TidyTable":
        """Take the ages from another column."""
        labels = self.columns[position]
        ages = {label: read_age(label) for label in set(labels)}
        return replace(self, age_position=position, age_labels=labels, ages=ages)


def find_table(origin: str, sheet: Grid) -> TidyTable | None:
    """Find the table, whether its ages run down or across."""
    rows = sheet.rows
    if not sheet.aligned and (headed := find_age_headings(rows)):
        return _table_under_age_headings(origin, rows, *headed)
    if (position := age_column(rows)) is not None:
        return _table_around(origin, rows, position, aligned=sheet.aligned)
    top = None if sheet.aligned else age_row(rows)
    if top is None:
        return None
    if has_label_columns(rows[top]):
        long, numbers = melted(origin, rows, top, plain_ages(rows[top]))
        table = _table_around(origin, long, 0, numbers=numbers)
    else:
        table = _table_around(origin, transposed(rows, top), 0, row_word="column")
    return table and replace(table, title=tuple(filter(None, map(_as_line, rows[:top]))))


def _table_under_age_headings(
    origin: str, rows: list[Cells], top: int, aged: dict[int, AgeHeading]
) -> TidyTable | None:
    left_out = all_ages_positions(rows, top, aged)
    long, numbers = melted(origin, rows, top, aged, left_out)
    table = _table_around(origin, long, 0, numbers=numbers)
    if table is None or not left_out:
        return table
    names = listed(quoted(rows[top][position]) for position in left_out)
    note = f"{origin}: columns that name no age group were left out ({names})."
    return replace(table, notes=(*table.notes, note))


def _table_around(
    origin: str,
    rows: list[Cells],
    position: int,
    *,
    row_word: str = "row",
    numbers: Sequence[int] = (),
    aligned: bool = False,
) -> TidyTable | None:
    numbers = numbers or range(1, len(rows) + 1)
    ages = {label: read_age(label) for label in {cell_at(row, position) for row in rows}}
    body = find_body(rows, position, ages)
    if not body:
        return None
    top, headings = find_headings(rows[: body[0]], [rows[i] for i in body[:_SAMPLE_ROWS]], position)
    width = len(headings)
    for index in body:
        row = rows[index]
        is_misfit = len(row) != width and (any(row[width:]) or (aligned and len(row) < width))
        if is_misfit and isinstance(ages[cell_at(row, position)], AgeGroup):
            raise UploadError(
                f"{origin}, {row_word} {numbers[index]} has {len(row)} cells under {width} "
                "headings. Give every column a heading and every row a cell in each, and put "
                "numbers that hold the separator in quotes."
            )
    skipped = _lines_skipped(rows, body)
    if second := _second_heading(rows, rows[top : body[0]], skipped, body[-1], position):
        raise UploadError(
            f"{origin}, {row_word} {numbers[second]}: a second table begins here, with other "
            "headings. Put each table in a file of its own."
        )
    columns = _columns([rows[index] for index in body], width)
    age_labels = _age_labels(headings, columns, position)
    # A lone line after which the ages start again heads a section, and is read as such.
    restarts = {i - 1 for i, label in zip(body, age_labels, strict=True) if label == age_labels[0]}
    unread = [i for i in skipped if i not in restarts or sum(map(bool, rows[i])) > 1]
    table = TidyTable(
        origin=origin,
        title=tuple(filter(None, map(_as_line, rows[:top]))),
        headings=headings,
        columns=columns,
        age_position=position,
        age_labels=age_labels,
        ages={label: ages.get(label) or read_age(label) for label in set(age_labels)},
        sections=_sections(rows, body, top),
        row_numbers=[numbers[index] for index in body],
        row_word=row_word,
        notes=_text_left_out(origin, {numbers[index]: rows[index] for index in unread}),
    )
    _check_ages_side_by_side(table)
    return table


def _columns(rows: list[Cells], width: int) -> tuple[Cells, ...]:
    padded = [row if len(row) >= width else row + ("",) * (width - len(row)) for row in rows]
    return tuple(tuple(map(itemgetter(position), padded)) for position in range(width))


def _lines_skipped(rows: list[Cells], body: list[int]) -> list[int]:
    gaps = (range(a + 1, b) for a, b in pairwise([*body, len(rows)]) if b - a > 1)
    return [index for gap in gaps for index in gap if any(rows[index])]


def _second_heading(
    rows: list[Cells], headings: list[Cells], skipped: list[int], end: int, position: int
) -> int | None:
    """Find a row of headings among the data that does not merely repeat the first."""
    known = {_as_line(row).casefold() for row in headings}
    for index in skipped:
        row = rows[index]
        is_heading = index < end and sum(map(bool, row)) > 1 and names_age(cell_at(row, position))
        if is_heading and _as_line(row).casefold() not in known:
            return index
    return None


def _check_ages_side_by_side(table: TidyTable) -> None:
    """Two tables beside each other read as one only if their rows are for the same ages."""
    own = set(filter(names_age, table.headings[table.age_position].parts))
    first = table.columns[table.age_position]
    for heading, cells in zip(table.headings, table.columns, strict=True):
        if not own.intersection(heading.parts[-1:]) or cells == first:
            continue
        for one, other in dict.fromkeys(zip(first, cells, strict=True)):
            if isinstance(age := read_age(other), AgeGroup) and str(age) != str(read_age(one)):
                raise UploadError(
                    f"{table.origin}, {table.row_name(cells.index(other))}: age {quoted(one)} "
                    f"stands beside age {quoted(other)}. Put each table in a file of its own."
                )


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
            sections[index] = [_as_line(row) for row in between if sum(map(bool, row)) == 1]
    return sections


def _text_left_out(origin: str, skipped: dict[int, Cells]) -> tuple[str, ...]:
    """Account for the lines in and below the table. Mere rules need no mention."""
    lines = {n: line for n, row in skipped.items() if any(map(str.isalnum, line := _as_line(row)))}
    if not lines:
        return ()
    numbers, example = listed(map(str, lines), most=3), quoted(next(iter(lines.values())))
    return (
        f"{origin}: lines that are not data by age were left out ({numbers}), such as {example}.",
    )


def _as_line(row: Cells) -> str:
    return " ".join(filter(None, row))
