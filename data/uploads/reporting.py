"""Describe to the user how a file was read: its columns, and its sheet coloured by their use."""

from collections.abc import Container
from dataclasses import dataclass, field

from data.uploads.grids.cell_range import CellRange, column_letter
from data.uploads.grids.grid import Grid, cell_at
from data.uploads.meaning.column import SAMPLE_CELLS, TidyColumn
from data.uploads.meaning.named_table import NamedTable
from data.uploads.meaning.row_groups import label_meanings
from data.uploads.reports import ColumnReport, Excerpt, FileReport, ShownCell, Use
from data.uploads.roles import AGE_ROLES, LABEL_MEANINGS
from data.uploads.words.ages import read_age

_MOST_CELLS = 2500
_FEWEST_ROWS = 40
_FIRST_COLUMNS, _LAST_COLUMNS = 50, 10
_ROWS_AROUND = 5
_LONGEST_CELL = 80
_MOST_LABELS = 40


@dataclass(frozen=True)
class ReadFile:
    """A file's sheets, the one that the user chose, and the tables that were read from them.

    Should those give no result, each of the `alternatives` may do so alone.
    """

    name: str
    grids: list[Grid]
    chosen: str | None
    tables: list[NamedTable] = field(default_factory=list)
    alternatives: list[NamedTable] = field(default_factory=list)

    @property
    def columns(self) -> list[TidyColumn]:
        return [column for table in self.tables for column in table.columns]


def report_file(file: ReadFile, in_use: Container[str] = ()) -> FileReport:
    """Show the first table whose origin is `in_use`, or else the first of all."""
    name, grids, chosen = file.name, file.grids, file.chosen
    tables = sorted(file.tables, key=lambda named: named.table.origin not in in_use)
    sheets = tuple(grid.name for grid in grids if grid.name)
    if not tables:
        asked = [grid for grid in grids if grid.name == chosen]
        grid = asked[0] if asked else max(grids, key=lambda grid: len(grid.rows), default=None)
        sheet = asked[0].name if asked else None
        return FileReport(name, sheets, sheet, (), None, _excerpt(grid, None) if grid else None)
    first = tables[0]
    columns: dict[str, ColumnReport] = {}
    for named in tables:
        for column, sources in zip(named.columns, named.table.sources, strict=True):
            is_placed = named is first and len(sources) == 1 and not named.table.is_turned
            if column.heading.label not in columns:
                letter = column_letter(sources[0]) if is_placed else None
                columns[column.heading.label] = _column_report(column, letter)
    has_indicator = any(column.role == "indicator" for column in first.columns)
    unnamed = [column.role for column in first.columns if column.is_unnamed and not has_indicator]
    return FileReport(
        name=name,
        sheets=sheets,
        sheet=first.grid.name if len(tables) == 1 and first.grid.name else None,
        columns=tuple(columns.values()),
        layout=first.table.layout,
        excerpt=_excerpt(first.grid, first),
        numbers=max(unnamed, key=unnamed.count, default=None),
    )


def _column_report(column: TidyColumn, letter: str | None) -> ColumnReport:
    first = [cell[:30] for cell in dict.fromkeys(column.cells[:SAMPLE_CELLS]) if cell][:3]
    meanings: list[tuple[str, str]] = []
    if column.role in LABEL_MEANINGS:
        labels = [label for label in dict.fromkeys(column.cells) if label][:_MOST_LABELS]
        meanings = [(label, m or "ignore") for label, m in label_meanings(column, labels).items()]
    elif column.role in AGE_ROLES:
        unread = [label for label in dict.fromkeys(column.cells) if label and not read_age(label)]
        meanings = [*column.meanings.items(), *((label, "") for label in unread[:_MOST_LABELS])]
    return ColumnReport(column.heading.label, column.role, "; ".join(first), letter, (*meanings,))


def _excerpt(grid: Grid, named: NamedTable | None) -> Excerpt:
    width = max(map(len, grid.rows), default=0)
    positions = [p for p in range(width) if p < _FIRST_COLUMNS or p >= width - _LAST_COLUMNS]
    indices = _rows_shown(grid, named, max(_FEWEST_ROWS, _MOST_CELLS // max(len(positions), 1)))
    uses = _uses(named, indices) if named else {}
    rows = {
        index + 1: tuple(
            ShownCell(cell_at(grid.rows[index], p)[:_LONGEST_CELL], uses.get((index, p), "unused"))
            for p in positions
        )
        for index in indices
    }
    return Excerpt(grid.name, tuple(map(column_letter, positions)), rows)


def _rows_shown(grid: Grid, named: NamedTable | None, most: int) -> list[int]:
    """The top of the sheet, its end, and the rows around the data's first and last."""
    height = len(grid.rows)
    while height and not any(grid.rows[height - 1]):
        height -= 1
    edges = [height]
    if named and named.table.layout.cells:
        data = CellRange.named(named.table.layout.cells).rows
        edges += [data.start, data.stop]
    around = (range(edge - _ROWS_AROUND, edge + _ROWS_AROUND) for edge in edges)
    return sorted(index for index in set(range(most)).union(*around) if 0 <= index < height)


def _uses(named: NamedTable, indices: list[int]) -> dict[tuple[int, int], Use]:
    """What each cell of these rows is used as, by row and column."""
    table, layout = named.table, named.table.layout
    lines = {
        source: _use(column)
        for column, sources in zip(named.columns, table.sources, strict=True)
        for source in sources
    }
    if table.is_turned:
        return {(i, n - 1): lines[i] for i in indices if i in lines for n in table.row_numbers}
    data = {index + 1 for index in indices}.intersection(table.row_numbers)
    uses = {(n - 1, position): use for n in data for position, use in lines.items()}
    for number in layout.heading_rows or ():
        for position, use in lines.items():
            is_age = layout.ages_run == "across" and use != "label"
            uses[number - 1, position] = "age" if is_age and use != "unused" else "heading"
    return uses


def _use(column: TidyColumn) -> Use:
    if column.role in AGE_ROLES:
        return "age"
    if column.role == "ignore":
        return "unused"
    return "number" if column.holds_numbers else "label"
