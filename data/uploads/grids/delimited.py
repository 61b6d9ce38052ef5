"""Split text into cells, at a separator or at the spaces of aligned columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from data.uploads.errors import UploadError
from data.uploads.grids.grid import Cells
from data.uploads.limits import MAX_COLUMNS, Budget, too_large
from data.uploads.words.ages import read_age
from data.uploads.words.numerals import is_missing, is_number

_WIDE_GAP, _SPACE = "  ", " "
# In order of preference: commas and spaces also occur inside numbers.
_SEPARATORS = ("\t", ";", "|", _WIDE_GAP, ",", _SPACE)
_GAPS = re.compile(r" {2,}")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_LINES = 150
_SAMPLE_CELLS = 40
_LONGEST_LINE = 200_000


def split_text(file_name: str, text: str, budget: Budget) -> tuple[list[Cells], bool]:
    """Split `text` at the separator that fits it best, and tell whether that was spaces."""
    budget.spend(file_name, rows=max(text.count("\n"), text.count("\r")))
    sample = list(_lines(file_name, text[:_SAMPLE_CHARACTERS]))[:_SAMPLE_LINES]
    separator = max(_SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    rows: list[Cells] = []
    shared: dict[str, str] = {}  # Long files repeat their labels: keep one copy of each.
    try:
        for cells in _split(_lines(file_name, text), separator):
            if len(cells) > MAX_COLUMNS:
                raise too_large(file_name, f"{MAX_COLUMNS:,} columns")
            budget.spend(file_name, cells=len(cells))
            rows.append(tuple(map(shared.setdefault, cells, cells)))
    except csv.Error:
        raise UploadError(
            f"{file_name}, row {len(rows) + 1}: a quotation mark is never closed. Remove it."
        ) from None
    return rows, separator in (_WIDE_GAP, _SPACE)


def _lines(file_name: str, text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise too_large(file_name, f"{_LONGEST_LINE:,} characters a row")
        yield line[0]


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    rows: Iterable[list[str]]
    if separator == _WIDE_GAP:
        rows = (_GAPS.split(line.strip()) for line in lines)
    else:
        trimmed = map(str.strip, lines) if separator == _SPACE else lines
        rows = csv.reader(trimmed, delimiter=separator, skipinitialspace=True)
    return (list(map(str.strip, row)) for row in rows)


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """Count the equally wide rows that have two data cells, and those that have one."""
    try:
        rows = [row for row in _split(lines, separator) if len(row) > 1]
    except csv.Error:
        return 0, 0
    shapes = [(len(row), sum(map(_is_data, row[:_SAMPLE_CELLS]))) for row in rows]

    def equally_wide(least: int) -> int:
        return max(Counter(width for width, data in shapes if data >= least).values(), default=0)

    return equally_wide(2), equally_wide(1)


def _is_data(cell: str) -> bool:
    return bool(cell) and (is_number(cell) or is_missing(cell) or read_age(cell) is not None)
