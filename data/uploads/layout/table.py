"""What the layout stage gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from data.uploads.grids.grid import Cells
from data.uploads.layout.headings import Heading
from data.uploads.specification import Layout
from data.uploads.words.ages import Age


@dataclass(frozen=True)
class TidyTable:
    """The body of a sheet, by column, with a row for each age. `layout` is where it was found.

    `sections` maps a row of the body to the lines of text just above it, such as "Males".
    `ages` holds the meaning of each distinct age label, None if it has none.
    `sources` has the sheet's columns that each column came from, and `row_numbers` the row that
    each row did. In a table that `is_turned`, they are its rows and its columns.
    """

    origin: str
    layout: Layout
    title: tuple[str, ...]
    headings: tuple[Heading, ...]
    columns: tuple[Cells, ...]
    age_position: int
    age_labels: Cells
    ages: dict[str, Age | None]
    sections: dict[int, list[str]]
    sources: tuple[tuple[int, ...], ...]
    row_numbers: Sequence[int]
    is_turned: bool
    notes: tuple[str, ...]

    def row_name(self, index: int) -> str:
        """Name a row of the body as the user sees it."""
        return line_name(self.row_numbers[index], is_turned=self.is_turned)


def line_name(number: int, *, is_turned: bool) -> str:
    return f"column {number}" if is_turned else f"row {number}"
