"""Cut a table, long or wide, into one run of cells for each measure, place, sex and year."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from data.uploads.errors import quoted
from data.uploads.layout.table import TidyTable
from data.uploads.limits import MAX_SERIES, too_large
from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.context import Context
from data.uploads.meaning.row_groups import RowLabels, group_rows
from data.uploads.roles import NUMBER_ROLES, NumberRole, SeriesMeasure
from data.uploads.words.labels import is_total
from data.uploads.words.numerals import Notation, find_notation, is_missing
from data.uploads.words.vocabulary import quantity_named

_FRACTIONAL = (SeriesMeasure.RATE, SeriesMeasure.PROBABILITY, SeriesMeasure.LIFE_EXPECTANCY)


class SeriesKey(NamedTuple):
    """Whose numbers these are, and of what. None is a dimension that the file does not have."""

    measure: SeriesMeasure
    place: str | None
    sex: str | None
    year: str | None


@dataclass
class Kin:
    """A table's cells of one measure, which share a notation. Rates are `fractional`."""

    fractional: bool
    in_thousands: bool = False
    parts: list[tuple[TidyColumn, list[int]]] = field(default_factory=list)

    @cached_property
    def notation(self) -> Notation:
        """Find the notation, when it is first needed."""
        cells = (map(column.cells.__getitem__, rows) for column, rows in self.parts)
        distinct = dict.fromkeys(chain.from_iterable(cells))
        # Thousands with three decimals are whole people, which is how the UN writes them.
        has_points = self.in_thousands and all("." in cell for cell in distinct)
        return find_notation(distinct, fractional=self.fractional or has_points)


@dataclass(frozen=True)
class Run:
    """Some rows of one column. Their cells are read only if the user's choice needs them."""

    table: TidyTable
    column: TidyColumn
    rows: list[int]
    quantity: NumberRole
    kin: Kin
    context: Context
    counts_age_reached: bool = False

    @property
    def origin(self) -> str:
        """Name the file and the column."""
        return f"{self.table.origin}, column {quoted(self.column.heading.label)}"


def reshape(
    table: TidyTable,
    columns: list[TidyColumn],
    context: Context,
    place: str | None,
    notes: list[str],
) -> Iterator[tuple[SeriesKey, Run]]:
    """Yield every run with its key, and add to `notes` what was left out or assumed."""
    groups = group_rows(table, columns, notes)
    numbers = [column for column in columns if column.holds_numbers]
    if len(groups) * len(numbers) > MAX_SERIES:
        raise too_large(table.origin, f"{MAX_SERIES:,} series by age")
    sex, year = _implied(table.origin, numbers, list(groups), context, notes)
    # Beside deaths, a date is only a way to write the year.
    dates_are_census_days = not any(column.role.startswith("deaths") for column in numbers)
    kin = {measure: Kin(fractional=measure in _FRACTIONAL) for measure in SeriesMeasure}
    is_reached = any(column.role == "age_reached" for column in columns)
    rivals = Counter((column.role, column.sex, column.year) for column in numbers)
    for column in numbers:
        # Columns that agree in all else, and do not name their measure, are places side by side.
        is_place = rivals[column.role, column.sex, column.year] > 1 and not (
            column.sex or column.year or quantity_named(column.heading.text)
        )
        for labels, rows in groups.items():
            role = labels.quantity if labels.quantity and column.role == "value" else column.role
            role = _in_metric(role, labels.metric)
            stock = labels.stock if dates_are_census_days else None
            if stock and role in ("population", "population_thousands"):
                role = role.replace("population", stock)
            if all(is_missing(column.cells[row]) for row in rows):
                notes.append(f"{table.origin}: series with no value at any age were left out.")
            elif quantity := NUMBER_ROLES.get(role):
                kin[quantity.measure].in_thousands |= role.endswith("_thousands")
                kin[quantity.measure].parts.append((column, rows))
                key = SeriesKey(
                    quantity.measure,
                    _place_of_column(labels.place or place, column)
                    if is_place
                    else labels.place or place,
                    labels.sex or column.sex or sex,
                    labels.year or column.year or year,
                )
                yield (
                    key,
                    Run(table, column, rows, quantity, kin[quantity.measure], context, is_reached),
                )


def _in_metric(role: str, metric: str | None) -> str:
    """Deaths as a "Rate" are a death rate. No other count is of use but as a number."""
    is_count = role == "value" or (role in NUMBER_ROLES and NUMBER_ROLES[role].measure.is_count)
    if metric in (None, "number") or not is_count:
        return role
    return metric if metric in NUMBER_ROLES and role in ("deaths", "value") else "ignore"


def _place_of_column(place: str | None, column: TidyColumn) -> str:
    """Name a column's place, which is a part of the row's if that has one."""
    name = column.heading.label
    if place is None:
        return name
    return place if is_total(name) else f"{place} / {name}"


def _implied(
    origin: str,
    numbers: list[TidyColumn],
    groups: list[RowLabels],
    context: Context,
    notes: list[str],
) -> tuple[str | None, str | None]:
    """Return the context's sex and year, each only if no row or column has its own."""
    labelled: list[TidyColumn | RowLabels] = [*numbers, *groups]
    sex = None if any(item.sex for item in labelled) else context.sex
    year = None if any(item.year for item in labelled) else context.year
    if sex:
        notes.append(f"{origin}: the sex ({sex}) was taken from the title or name.")
    if year and year not in context.texts:
        notes.append(f"{origin}: the year ({year}) was taken from the title or name.")
    return sex, year
