"""Tell the rows of headings from the title above them, and give each column one label."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from data.uploads.grids.grid import Cells, cell_at
from data.uploads.words.numerals import is_number
from data.uploads.words.vocabulary import names_age

_MOST_HEADING_ROWS = 5
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Heading:
    """A column's headings from the top down, and the label that the user sees, which is unique."""

    parts: tuple[str, ...]
    label: str

    @property
    def text(self) -> str:
        """Return the headings as one line."""
        return " ".join(self.parts)


def read_headings(rows: list[Cells], body: list[Cells], age_position: int) -> tuple[Heading, ...]:
    """Return the heading of each column, from the rows of headings."""
    rows = _with_merged_cells(rows, _numeric_positions(body, age_position))
    width = max([age_position + 1, *map(len, rows or body)])
    parts = [
        tuple(dict.fromkeys(filter(None, (" ".join(cell_at(row, p).split()) for row in rows))))
        for p in range(width)
    ]
    labels = numbered(
        " ".join(part)[:_LONGEST_LABEL] or f"Column {p}" for p, part in enumerate(parts, 1)
    )
    return tuple(map(Heading, parts, labels))


def numbered(names: Iterable[str]) -> list[str]:
    """Make names unique: the second `deaths` becomes `deaths (2)`."""
    unique: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for name in names:
        candidate = name
        while candidate in unique:
            uses[name] += 1
            candidate = f"{name} ({uses[name] + 1})"
        unique[candidate] = None
    return list(unique)


def find_heading_rows(above: list[Cells], body: list[Cells], age_position: int) -> list[int]:
    """Climb from the body until the columns are told apart, and on while only headings follow."""
    numeric = _numeric_positions(body, age_position)
    found: list[int] = []
    for index in reversed(range(len(above))):
        row = above[index]
        rows = _with_merged_cells([above[i] for i in found], numeric)
        names = [tuple(cell_at(heading, position) for heading in rows) for position in numeric]
        told_apart = len(set(names)) == len(names) and any(map(any, names))
        heads_numbers = any(row[1:]) and any(cell_at(row, position) for position in numeric)
        over_age = cell_at(row, age_position)
        is_heading = heads_numbers and (not over_age or names_age(over_age))
        if len(found) == _MOST_HEADING_ROWS or (told_apart and not is_heading):
            break
        if heads_numbers:
            found.insert(0, index)
    return found


def _numeric_positions(body: list[Cells], age_position: int) -> list[int]:
    return [
        position
        for position in range(max(map(len, body)))
        if position != age_position and any(is_number(cell_at(row, position)) for row in body)
    ]


def _with_merged_cells(rows: list[Cells], numeric: list[int]) -> list[Cells]:
    return [_spread(row, numeric) for row in rows[:-1]] + rows[-1:]


def _spread(row: Cells, numeric: list[int]) -> Cells:
    """Repeat a heading over the columns of numbers that its merged cell covered."""
    cells = [
        cell_at(row, position) for position in range(max([len(row), *(p + 1 for p in numeric)]))
    ]
    current = ""
    for position in numeric:
        current = cells[position] = cells[position] or current
    return tuple(cells)
