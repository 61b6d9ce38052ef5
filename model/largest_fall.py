"""How a fall in life expectancy during the pandemic stands against the whole record."""

from collections.abc import Mapping
from dataclasses import dataclass

from model.pandemic import YEARS

SMALLEST_NOTABLE = 0.5
"""In years. A smaller fall is not held against the record."""
LEEWAY = 0.1
"""In years. An earlier fall that is this much smaller still counts as being as large."""


@dataclass(frozen=True)
class LargestFall:
    """A fall is from one year to the next. It is not the loss against the trend."""

    year: int
    years: float
    """Its size."""
    since: int | None
    """The latest year before 2020 with a fall as large; None if there is none on record."""
    records_from: int


def falls(life_expectancy: Mapping[int, float]) -> dict[int, float]:
    """Return by year how far life expectancy fell from the year before; a rise is below zero."""
    return {
        year: life_expectancy[year - 1] - level
        for year, level in life_expectancy.items()
        if year - 1 in life_expectancy
    }


def largest_fall(record: Mapping[int, float], recent: Mapping[int, float]) -> LargestFall | None:
    """Return the largest fall of 2020–2023; None without a record, or if it is under 0.5 years.

    Both arguments are life expectancy by year. `recent`, from the place's own source, gives the
    falls of the years after the record's end.
    """
    if not record:
        return None
    known = falls(recent) | falls(record)
    year = max((each for each in YEARS if each in known), key=known.__getitem__)
    if known[year] < SMALLEST_NOTABLE:
        return None
    as_large = (
        each
        for each, fall in falls(record).items()
        if each < YEARS[0] and fall >= known[year] - LEEWAY
    )
    return LargestFall(year, known[year], max(as_large, default=None), min(record))
