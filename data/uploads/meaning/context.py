"""Take what the columns leave unsaid from the sheet's name, the title and the file's name."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from data.uploads.meaning.column import TidyColumn
from data.uploads.roles import COUNT_ROLES, NUMBER_ROLES
from data.uploads.words.labels import is_total, sex_named, stock_role, year_named
from data.uploads.words.lookalikes import names_other_events
from data.uploads.words.periods import is_part_of_year
from data.uploads.words.spelling import mention_of
from data.uploads.words.vocabulary import (
    dimension_named,
    is_about_the_file,
    quantity_named,
    with_unit,
)

_TIMESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
# The last is the HMD's "Life tables (period 1x1), Total".
_names_everybody = mention_of(r"total population|men and women|males and females|\d x \d+ total")
_PLACE_IN_TITLE = re.compile(
    r"(\w+)(?=(?:[:,]| for| in) ([A-ZÄÖÜÉ][^\W\d]+(?:[ -][A-Z][^\W\d]+){0,3})(?:,| \d|$))"
)
_TITLE_LINES = 20
_LONGEST_LINE = 200


@dataclass(frozen=True)
class Context:
    """The texts around a table. A name is the weakest evidence, unless `sheet_comes_first`.

    `place` is what tells a sheet that is read alone from the others.
    """

    file: str
    sheet: str
    title: tuple[str, ...]
    sheet_comes_first: bool = False
    place: str | None = None

    @property
    def texts(self) -> tuple[str, ...]:
        """All of them, from the most telling to the least."""
        if self.sheet_comes_first:
            return (self.sheet, *self.title, self.file)
        credits = [line for line in self.title if is_about_the_file(line)]
        lines = [line for line in self.title if line not in credits]
        return (*lines, self.sheet, *credits, self.file)

    @property
    def quantity(self) -> str | None:
        """Return the role of the numbers, if a text describes them."""
        return next((r for r in map(quantity_named, self.texts) if r and r in NUMBER_ROLES), None)

    @property
    def sex(self) -> str | None:
        """Return the sex, if a text names one."""
        both = "both" if any(map(_names_everybody, self.title)) else None
        return next(filter(None, map(sex_named, self.texts)), both)

    @property
    def year(self) -> str | None:
        """Return the year of the data, if a text names one."""
        return self._about_the_data(year_named)

    @property
    def stock(self) -> str | None:
        """Return the role of a population, if a text says on which day it was counted."""
        return self._about_the_data(stock_role)

    @property
    def subject(self) -> str | None:
        """Return the place that a title names, as in "Deaths: Germany, years" or "Table for X"."""
        lines = (line[:_LONGEST_LINE] for line in self.title if not is_about_the_file(line))
        found = (
            name
            for line in lines
            for before, name in _PLACE_IN_TITLE.findall(line)
            if quantity_named(before) or before.lower() in ("table", "tables")
        )
        return self.place or next(filter(_may_be_a_place, found), None)

    @property
    def headlines(self) -> list[str]:
        """Return the sheet's name, the title's first line that names a measure, the file's name."""
        named = (t for t in self.title if quantity_named(t) or names_other_events(t))
        lines = [line for line in named if not is_about_the_file(line)]
        return [self.sheet, *lines[:1], _TIMESTAMP.sub("", self.file)]

    def _about_the_data(self, read: Callable[[str], str | None]) -> str | None:
        texts = (_TIMESTAMP.sub("", t) for t in self.texts if not is_about_the_file(t))
        return next(filter(None, map(read, texts)), None)


def _may_be_a_place(name: str) -> bool:
    is_known = quantity_named(name) or dimension_named(name) or sex_named(name) or is_total(name)
    return not (is_known or is_part_of_year(name))


def contexts_of(file: str, sheets: list[tuple[str, tuple[str, ...]]]) -> list[Context]:
    """Give each sheet its context. Names come first only if they tell more sheets apart."""

    def told_apart(contexts: list[Context]) -> int:
        return len({(context.quantity, context.sex, context.year) for context in contexts})

    by_title = [Context(file, name, title[:_TITLE_LINES]) for name, title in sheets]
    by_name = [replace(context, sheet_comes_first=True) for context in by_title]
    return max(by_title, by_name, key=told_apart) if len(sheets) > 1 else by_title


def with_context(columns: list[TidyColumn], context: Context) -> list[TidyColumn]:
    """Name the columns that hold only "values", and give a lone quantity the stated unit."""
    if any(column.role == "indicator" for column in columns):
        return columns
    if context.quantity and _bear_out(columns, context.quantity):
        columns = with_values_named(_with_places_across(columns), context.quantity)
    roles = {column.role for column in columns if column.role in NUMBER_ROLES}
    if len(roles) != 1:
        return columns
    role = roles.pop()
    refined = (context.stock or role) if role == "population" else role
    for text in context.texts:
        refined = with_unit(refined, text)
    return [replace(c, role=refined) if c.role == role else c for c in columns]


def _bear_out(columns: list[TidyColumn], role: str) -> bool:
    """Numbers that are all fractions count nobody, whatever the file is called."""
    if role not in COUNT_ROLES or role.endswith("_thousands"):
        return True
    values = [column for column in columns if column.role == "value"]
    return not (values and all(0 < column.highest <= 1 for column in values))


def with_numbers_named(columns: list[TidyColumn], role: str) -> list[TidyColumn]:
    """Give the user's role to all the numbers that their headings do not name."""
    if not any(column.is_unnamed for column in columns):
        columns = [replace(c, is_unnamed=c.is_unexplained) for c in columns]
    freed = partial(replace, role="value", objection=None, is_chosen=True)
    return with_values_named([freed(c) if c.is_unnamed else c for c in columns], role)


def _with_places_across(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Under a title that names the measure, headings that name nothing else are places."""
    if not all(is_total(column.heading.text) for column in columns if column.holds_numbers):
        return columns
    return [
        replace(c, role="value", is_unnamed=True) if c.is_unexplained and c.heading.parts else c
        for c in columns
    ]


def with_values_named(columns: list[TidyColumn], role: str) -> list[TidyColumn]:
    """Give the columns of unnamed values a role. A date over a population is its census day."""

    def named(column: TidyColumn) -> TidyColumn:
        stock = stock_role(column.heading.text) or "population"
        is_mid_year = role in ("population", "population_thousands")
        return replace(column, role=role.replace("population", stock) if is_mid_year else role)

    return [named(column) if column.role == "value" else column for column in columns]
