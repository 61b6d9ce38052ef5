"""One year's mortality by age, and the regrouping that brings series onto the same ages."""

from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from data.arrays import Floats, Ints, Sex
from data.uploads import UploadError
from model.life_table import life_table, ratio

_MOST_YEARS_MOVED = 0.3

Source = Literal["deaths and population", "death rates", "lx and nLx", "qx", "lx"]


@dataclass(frozen=True)
class Schedule:
    """Death rates whose last group is open, with the counts behind them where there are any.

    `counts_end` is the age at which those stop, if their last group is not open.
    """

    source: Source
    origin: str
    ages: Ints
    rates: Floats
    population: Floats | None = None
    deaths: Floats | None = None
    covid_deaths: Floats | None = None
    counts_end: int | None = None

    def life_expectancy(self, sex: Sex) -> float:
        return float(life_table(self.ages, self.rates, sex=sex).e0)


def common_ages(groupings: list[Ints], notes: list[str]) -> Ints:
    """Return the finest groups that all the groupings add up to, and note what that gives up."""
    ages: Ints = reduce(np.intersect1d, groupings)
    finest = np.unique(np.concatenate(groupings))
    if finest[-1] > ages[-1]:
        notes.append(f"The tables end at different ages, so all were pooled from age {ages[-1]}.")
    if np.count_nonzero(finest <= ages[-1]) > len(ages):
        notes.append("The tables have different age groups, so the finer ones were merged.")
    return ages


def added_up(ages: Ints, counts: Floats, wider: Ints) -> Floats:
    return np.add.reduceat(counts, np.searchsorted(ages, wider))


def merged_rates(ages: Ints, rates: Floats, wider: Ints, sex: Sex) -> Floats:
    """Rates of wider groups, weighted by the life table's own population."""
    if len(wider) == len(ages):
        return rates
    table = life_table(ages, rates, sex=sex)
    return ratio(added_up(ages, table.dx, wider), added_up(ages, table.Lx, wider), rates[-1])


def check_little_moved(own: Schedule, merged: Schedule, sex: Sex, origin: str) -> None:
    """Numbers that are not needed must not move life expectancy by their wider age groups."""
    before, after = own.life_expectancy(sex), merged.life_expectancy(sex)
    if abs(after - before) > _MOST_YEARS_MOVED:
        raise UploadError(
            f"{origin} has age groups so wide that they would turn a life expectancy of "
            f"{before:.2f} into {after:.2f}. Use those of {own.origin}."
        )
