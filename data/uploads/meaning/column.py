"""A column of a tidy table, with its role."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from data.uploads.grids.grid import Cells
from data.uploads.layout.headings import Heading
from data.uploads.meaning.objections import Objection
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.numerals import find_notation, is_nil, is_number, read_number
from data.uploads.words.vocabulary import dimension_named, names_code, quantity_named

SAMPLE_CELLS = 200


@dataclass(frozen=True)
class TidyColumn:
    """`year` and `sex` are those that the heading gives its numbers.

    `objection` is why numbers that look usable are ignored. `is_unnamed` says that the heading
    leaves open what the numbers are. `meanings` are those that the user gave some of its labels,
    and `is_chosen` says that the user gave it its role. A column that is ignored only because a
    plainer one holds the same measure keeps its role in `rival_role`.
    """

    heading: Heading
    cells: Cells
    role: str
    year: str | None = None
    sex: str | None = None
    objection: Objection | None = None
    is_unnamed: bool = False
    meanings: Mapping[str, str] = field(default_factory=dict)
    is_chosen: bool = False
    rival_role: str | None = None

    @property
    def holds_numbers(self) -> bool:
        """Tell whether the column's numbers are to be read."""
        return self.role == "value" or self.role in NUMBER_ROLES

    @property
    def is_unexplained(self) -> bool:
        """Tell whether the column has numbers under a heading that means nothing to the reader."""
        text = self.heading.text
        is_numeric = is_number(self.cells[0]) or is_nil(self.cells[0])
        is_known = dimension_named(text) or quantity_named(text) or names_code(text)
        return self.role == "ignore" and is_numeric and not is_known

    @property
    def highest(self) -> float:
        """The highest number, of a sample from top to bottom."""
        sample = self.cells[:SAMPLE_CELLS] + self.cells[:: len(self.cells) // SAMPLE_CELLS + 1]
        notation = find_notation(sample, fractional=True)
        return max(read_number(cell, notation) or 0 for cell in sample)

    def set_aside(self, objection: Objection | None) -> "TidyColumn":
        """Ignore the column if there is an objection to it."""
        return replace(self, role="ignore", objection=objection) if objection else self
