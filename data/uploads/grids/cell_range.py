"""Rows, columns and ranges as a spreadsheet names them."""

import re
import string
from typing import NamedTuple

from data.uploads.grids.grid import Cells

_LETTERS = string.ascii_uppercase


def column_letter(position: int) -> str:
    """Name a column: 0 is A, and 26 is AA."""
    before, last = divmod(position, len(_LETTERS))
    return (column_letter(before - 1) if before else "") + _LETTERS[last]


def column_position(letter: str) -> int:
    before = column_position(letter[:-1]) + 1 if letter[:-1] else 0
    return before * len(_LETTERS) + _LETTERS.index(letter[-1])


class CellRange(NamedTuple):
    """A rectangle of cells, counted from 0."""

    rows: range
    columns: range

    @classmethod
    def named(cls, name: str) -> "CellRange":
        """Read a range such as `A8:I108`."""
        top, bottom = sorted(map(int, re.findall("[0-9]+", name)))
        left, right = sorted(map(column_position, re.findall("[A-Z]+", name)))
        return cls(range(top - 1, bottom), range(left, right + 1))

    def __str__(self) -> str:
        left, right = column_letter(self.columns[0]), column_letter(self.columns[-1])
        return f"{left}{self.rows[0] + 1}:{right}{self.rows[-1] + 1}"

    def crop(self, row: Cells) -> Cells:
        """Empty a row's cells to the left, and drop those to the right."""
        kept = row[self.columns.start : self.columns.stop]
        return ("",) * self.columns.start + kept if kept else ()
