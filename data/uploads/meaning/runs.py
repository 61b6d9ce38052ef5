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
from data.uploads.roles import COUNT_ROLES, NUMBER_ROLES, NumberRole, SeriesMeasure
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
    """Some rows of one column. Their cells are read only if the user's choice needs them.

    `named_by` are the heading and the indicator from which the reader took what they hold.
    """

    table: TidyTable
    column: TidyColumn
    rows: list[int]
    quantity: NumberRole
    kin: Kin
    context: Context
    counts_age_reached: bool = False
    named_by: tuple[str, ...] = ()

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
    numbers = [column for column in columns if column.holds_numbers or column.rival_role]
    if len(groups) * len(numbers) > MAX_SERIES:
        raise too_large(table.origin, f"{MAX_SERIES:,} series by age")
    sex, year = _implied(table.origin, numbers, list(groups), context, notes)
    # Beside deaths, a date is only a way to write the year.
    dates_are_census_days = not any(column.role.startswith("deaths") for column in numbers)
    kin = {measure: Kin(fractional=measure in _FRACTIONAL) for measure in SeriesMeasure}
    is_reached = any(column.role == "age_reached" for column in columns)
    alike = Counter((column.role, column.sex, column.year) for column in numbers)
    for column in numbers:
        # Columns that agree in all else, and do not name their measure, are places side by side.
        is_place = alike[column.role, column.sex, column.year] > 1 and not (
            column.sex or column.year or quantity_named(column.heading.text)
        )
        is_users = column.is_chosen and not quantity_named(column.heading.text)
        heading: tuple[str, ...] = () if is_users else (column.heading.text,)
        for labels, rows in groups.items():
            role, named_by = column.rival_role or column.role, heading
            if labels.indicator and role == "value":
                role, named_by = labels.indicator, (*heading, *_indicators(columns, rows[0]))
            role = _in_metric(role, labels.metric)
            stock = labels.stock if dates_are_census_days else None
            if stock and role in ("population", "population_thousands"):
                role = role.replace("population", stock)
            if all(is_missing(column.cells[row]) for row in rows):
                notes.append(f"{table.origin}: series with no value at any age were left out.")
            elif quantity := NUMBER_ROLES.get(role):
                own = Kin(quantity.measure in _FRACTIONAL) if column.rival_role else None
                own = own or kin[quantity.measure]
                own.in_thousands |= role.endswith("_thousands")
                own.parts.append((column, rows))
                where = labels.place or place
                where = _place_of_column(where, column) if is_place else where
                whose = labels.sex or column.sex or sex, labels.year or column.year or year
                run = Run(table, column, rows, quantity, own, context, is_reached, named_by)
                yield SeriesKey(quantity.measure, where, *whose), run


def _indicators(columns: list[TidyColumn], row: int) -> list[str]:
    """The labels that say what a row holds, but for those that the user has explained."""
    indicators = (column for column in columns if column.role == "indicator")
    return [c.cells[row] for c in indicators if c.cells[row] not in c.meanings]


def _in_metric(role: str, metric: str | None) -> str:
    """Deaths as a "Rate" are a death rate. No other count is of use but as a number."""
    if metric in (None, "number") or role not in ("value", *COUNT_ROLES):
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
