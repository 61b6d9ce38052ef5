"""How each file was read, for the user to check and correct."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from data.uploads.specification import Layout

Use = Literal["heading", "age", "label", "number", "unused"]


@dataclass(frozen=True)
class ColumnReport:
    """A column's label (unique in its file), its role (a key of `ROLES`) and its first cells.

    `letter` is its column in the sheet, if it is just one. `meanings` pairs its labels with what
    they were taken for, where the role is one of `LABEL_MEANINGS`. For ages, it has only the
    labels that the user explained, and those that could not be read, with an empty meaning.
    """

    label: str
    role: str
    sample: str
    letter: str | None = None
    meanings: tuple[tuple[str, str], ...] = ()


class ShownCell(NamedTuple):
    text: str
    use: Use


@dataclass(frozen=True)
class Excerpt:
    """As much of a sheet as a page can show: cells by row number, under these column letters."""

    sheet: str
    letters: tuple[str, ...]
    rows: dict[int, tuple[ShownCell, ...]]


@dataclass(frozen=True)
class FileReport:
    """`name` is unique in its upload. `sheet` is None unless exactly one sheet was read.

    `layout` and `excerpt` are those of the sheet in use. Without a table there is no layout.
    `numbers` is the role of the columns whose headings do not say what they hold: "value" if
    nothing else does either, and None if there are none.
    """

    name: str
    sheets: tuple[str, ...]
    sheet: str | None
    columns: tuple[ColumnReport, ...]
    layout: Layout | None = None
    excerpt: Excerpt | None = None
    numbers: str | None = None
