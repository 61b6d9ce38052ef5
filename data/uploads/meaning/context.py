"""Take what the columns leave unsaid from the sheet's name, the title and the file's name."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from data.uploads.meaning.columns import TidyColumn
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.labels import is_total, sex_named, stock_role, year_named
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import quantity_named, with_unit

# The day a file was made says nothing about its data.
_ABOUT_THE_FILE = any_of(
    r"export\w*|modified|updated?|created|generated|extracted|downloaded|released?|published"
    r"|source|quelle|fuente|stand|copyright|version|wpp|revision"
)
_TIMESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


@dataclass(frozen=True)
class Context:
    """The texts around a table, from the most telling to the least."""

    texts: tuple[str, ...]

    @property
    def quantity(self) -> str | None:
        """Return the role of the numbers, if a text describes them."""
        return next((r for r in map(quantity_named, self.texts) if r and r in NUMBER_ROLES), None)

    @property
    def sex(self) -> str | None:
        """Return the sex, if a text names one."""
        return next(filter(None, map(sex_named, self.texts)), None)

    @property
    def year(self) -> str | None:
        """Return the year of the data, if a text names one."""
        return self._about_the_data(year_named)

    @property
    def stock(self) -> str | None:
        """Return the role of a population, if a text says on which day it was counted."""
        return self._about_the_data(stock_role)

    @property
    def subjects(self) -> list[str]:
        """Return the sheet's name, the title's first line that names a measure, the file's name."""
        sheet, *title, name = self.texts
        lines = [t for t in title if quantity_named(t) and not _ABOUT_THE_FILE.search(words(t))]
        return [sheet, *lines[:1], _TIMESTAMP.sub("", name)]

    def _about_the_data(self, read: Callable[[str], str | None]) -> str | None:
        texts = (_TIMESTAMP.sub("", t) for t in self.texts if not _ABOUT_THE_FILE.search(words(t)))
        return next(filter(None, map(read, texts)), None)


def with_context(columns: list[TidyColumn], context: Context) -> list[TidyColumn]:
    """Name the columns that hold only "values", and give a lone quantity the stated unit."""
    if any(column.role == "indicator" for column in columns):
        return columns
    if context.quantity:
        columns = with_values_named(_with_places_across(columns), context.quantity)
    roles = {column.role for column in columns if column.role in NUMBER_ROLES}
    if len(roles) != 1:
        return columns
    role = roles.pop()
    refined = (context.stock or role) if role == "population" else role
    for text in context.texts:
        refined = with_unit(refined, text)
    return [replace(c, role=refined) if c.role == role else c for c in columns]


def _with_places_across(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Under a title that names the measure, headings that name nothing else are places."""
    if not all(is_total(column.heading.text) for column in columns if column.holds_numbers):
        return columns
    return [
        replace(c, role="value") if c.is_unexplained and c.heading.parts else c for c in columns
    ]


def with_values_named(columns: list[TidyColumn], role: str) -> list[TidyColumn]:
    """Give the columns of unnamed values a role. A date over a population is its census day."""

    def named(column: TidyColumn) -> TidyColumn:
        stock = stock_role(column.heading.text) or "population"
        is_mid_year = role in ("population", "population_thousands")
        return replace(column, role=role.replace("population", stock) if is_mid_year else role)

    return [named(column) if column.role == "value" else column for column in columns]
