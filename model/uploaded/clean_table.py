"""What was understood, as one plain table that is read back to the same result."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from data.arrays import Floats
from data.uploads.meaning.named_table import DOUBTS
from model.uploaded.readings.schedule import Schedule
from model.uploaded.user_population import UserPopulation

_DIGITS = 12
# Among the very old, a rate of exactly 0 would be taken for the table's end.
_NEXT_TO_NOTHING = 1e-15


def clean_table(
    table: UserPopulation, schedule: Schedule, earlier: dict[int, Schedule], doubts: Sequence[str]
) -> tuple[tuple[str, ...], ...]:
    """The headings, then a row for each year and age. A year has its deaths, or else its rates.

    The doubts stand in a column of their own, from the top down.
    """
    years = [*((str(year), each) for year, each in earlier.items()), (table.year, schedule)]
    whose = table.name, table.sex if table.sex_is_stated else ""
    rows = [(*whose, year or "", *row) for year, each in years for row in _by_age(each)]
    rows = [(*row, " ".join(doubts[n :: len(rows)])) for n, row in enumerate(rows)]
    is_period = table.year is not None and not table.year.isdecimal()
    people = "person-years" if is_period else "mid-year population"
    headings = ("place", "sex", "year", "age", "deaths", people, "COVID-19 deaths")
    columns = zip((*headings, "death rate per person", DOUBTS), *rows, strict=True)
    return tuple(zip(*(column for column in columns if any(column[1:])), strict=True))


def _by_age(schedule: Schedule) -> Iterator[tuple[str, ...]]:
    ages = schedule.ages.tolist()
    # Words, because a spreadsheet would turn 5-9 into a date.
    labels = [str(a) if b == a + 1 else f"{a} to {b - 1}" for a, b in pairwise(ages)]
    end = schedule.counts_end
    labels.append(f"{ages[-1]}+" if end is None else f"{ages[-1]} to {end - 1}")
    rates = np.maximum(schedule.rates, _NEXT_TO_NOTHING) if schedule.deaths is None else None
    columns = (schedule.deaths, schedule.population, schedule.covid_deaths, rates)
    return zip(labels, *(_written(column, len(ages)) for column in columns), strict=True)


def _written(values: Floats | None, count: int) -> list[str]:
    if values is None:
        return [""] * count
    texts = (f"{value:.{_DIGITS}g}" for value in values)
    # A fourth decimal keeps 5.813 from being taken for 5813 with a thousands mark.
    return [text + "0" if text[-4:-3] == "." else text for text in texts]
