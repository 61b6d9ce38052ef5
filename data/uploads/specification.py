"""What a user hands in: files, and the specification of how to read them.

The reader fills in by guessing whatever the specification leaves out, and reports the result in
the same form.
"""

from dataclasses import dataclass, field
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from data.arrays import Sex

PopulationDate = Literal["start", "middle", "end"]

_COLUMN, _ROW = "[A-Z]{1,3}", "[1-9][0-9]{0,6}"
_RowNumber = Annotated[int, Field(ge=1)]


@dataclass(frozen=True)
class UserFile:
    """An uploaded file, or pasted cells under a made-up name."""

    name: str
    content: bytes = field(repr=False)


class Layout(BaseModel):
    """Where a sheet's table is, with rows and columns named as in a spreadsheet."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    ages_run: Literal["down", "across"] | None = Field(None, description='"down" or "across"')
    ages_in: str | None = Field(
        None,
        pattern=f"^({_COLUMN}|{_ROW})$",
        description='the letter of a column, or the number of a row, such as "B" or "5"',
    )
    heading_rows: tuple[_RowNumber, ...] | None = Field(
        None, max_length=10, description="up to ten row numbers, such as [5, 6]; [] for none"
    )
    cells: str | None = Field(
        None,
        pattern=f"^{_COLUMN}{_ROW}:{_COLUMN}{_ROW}$",
        description='the range of the data with its labels, such as "A8:I108"',
    )

    @property
    def direction(self) -> str | None:
        """The way the ages run, if this says or implies it."""
        if self.ages_in is None:
            return self.ages_run
        return "across" if self.ages_in.isdecimal() else "down"

    @model_validator(mode="after")
    def _check_direction(self) -> Self:
        if self.ages_run not in (None, self.direction):
            raise ValueError("Ages that run down are in a column, and those across in a row")
        return self


class FileChoices(NamedTuple):
    """The part of `Choices` that is about one file."""

    sheet: str | None
    layout: Layout
    numbers: str | None
    roles: dict[str, str]
    labels: dict[str, dict[str, str]]


class Choices(BaseModel):
    """How to read an upload. Files and columns are named as in their `FileReport`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    year: str | None = None
    sex: str | None = None
    place: str | None = None
    sheets: dict[str, str] = {}
    roles: dict[str, dict[str, str]] = {}
    layouts: dict[str, Layout] = {}
    numbers: dict[str, str] = {}
    """For each file, the role of all the numbers whose headings do not say what they are."""
    labels: dict[str, dict[str, dict[str, str]]] = {}
    """For each file and column, what some of its labels mean."""
    population_date: PopulationDate | None = Field(None, description='"start", "middle" or "end"')
    stated_sex: Sex | None = Field(None, description='"both", "female" or "male"')
    """Whose table it is, where the files do not say. `sex` only selects."""

    def about(self, file: str) -> FileChoices:
        return FileChoices(
            self.sheets.get(file),
            self.layouts.get(file, Layout()),
            self.numbers.get(file),
            self.roles.get(file, {}),
            self.labels.get(file, {}),
        )
