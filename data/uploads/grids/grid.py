"""A grid of text, whatever format it came in."""

from dataclasses import dataclass

Cells = tuple[str, ...]


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed cells. Blank rows are kept, so that row numbers are the user's.

    `name` is empty for a plain text file. `aligned` says that only spaces kept the cells apart:
    an empty cell then leaves no trace. `place` is set when a publisher's title names one, and
    `restriction` when its notes say that only some deaths were asked for. `code_page` is the
    encoding, if it had to be guessed.
    """

    name: str
    rows: list[Cells]
    aligned: bool = False
    place: str | None = None
    code_page: str | None = None
    restriction: str | None = None


def cell_at(row: Cells, position: int) -> str:
    """Return a row's cell, which is empty past the row's end."""
    return row[position] if position < len(row) else ""


def with_cell(row: Cells, position: int, cell: str) -> Cells:
    """Return a row with one cell replaced, and lengthened if need be."""
    return (*row[:position], *[""] * (position - len(row)), cell, *row[position + 1 :])


def as_line(row: Cells) -> str:
    return " ".join(filter(None, row))
