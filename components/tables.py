"""The numbers behind a chart, for the eye and as CSV."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from data.arrays import Floats
from model.estimate import Estimate

Cell = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Column:
    name: str
    cells: Sequence[Cell] | Floats
    decimals: int = 2
    negative: str = ""
    """The word for a value below zero, such as "gained"."""
    missing: str = "withheld"
    is_shown: bool = True
    """False for what only a file needs, as a page says it elsewhere."""

    def show(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return cell
        if cell is None or math.isnan(cell):
            return self.missing
        size = f"{abs(cell):,.{self.decimals}f}"
        if round(cell, self.decimals) >= 0:
            return size
        return f"{size} {self.negative}" if self.negative else f"−{size}"


Table = list[Column]


def with_range(
    name: str, figure: Estimate, decimals: int = 2, negative: str = "", missing: str = "withheld"
) -> Table:
    names = (name, f"{name}, lower", f"{name}, upper")
    return [
        Column(label, cells, decimals, negative, missing)
        for label, cells in zip(names, figure.variants, strict=False)
    ]


def with_facts(table: Table, facts: Mapping[str, str]) -> Table:
    """Adds a column for each fact that holds for all rows, unless the table has its own."""
    names, rows = {column.name for column in table}, len(table[0].cells)
    return table + [
        Column(name, [fact] * rows) for name, fact in facts.items() if name not in names
    ]


def sorted_by(table: Table, position: int, descending: bool) -> Table:
    """What is missing comes last. Labels that start with a number, as ages do, go by that."""
    cells: list[Cell] = [*table[position].cells]
    known = [row for row, cell in enumerate(cells) if not _is_missing(cell)]
    known.sort(key=lambda row: _sort_key(cells[row]), reverse=descending)
    order = known + [row for row, cell in enumerate(cells) if _is_missing(cell)]
    return [replace(column, cells=[column.cells[row] for row in order]) for column in table]


def _is_missing(cell: Cell) -> bool:
    return cell is None or (not isinstance(cell, str) and math.isnan(cell))


def _sort_key(cell: Cell) -> tuple[float, str]:
    if not isinstance(cell, str):
        return float(cell or 0), ""
    number = re.match(r"\d+", cell)
    return float(number[0]) if number else math.inf, unicodedata.normalize("NFD", cell).casefold()


def shown_rows(table: Table) -> list[list[str]]:
    # Python formats its own floats several times faster than NumPy's.
    cells = (
        each.cells.tolist() if isinstance(each.cells, np.ndarray) else each.cells for each in table
    )
    columns = (map(column.show, each) for column, each in zip(table, cells, strict=True))
    return [list(row) for row in zip(*columns, strict=True)]


def table_as_csv(table: Table) -> str:
    rows = zip(*(column.cells for column in table), strict=True)
    return as_csv([column.name for column in table], rows)


def as_csv(header: Iterable[str], rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([map(_csv_cell, row) for row in (header, *rows)])
    return text.getvalue()


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        # A spreadsheet would run a label such as "=1+1"; the apostrophe keeps it text.
        return f"'{cell}" if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
    return "" if cell is None or math.isnan(cell) else f"{cell:.10g}"
