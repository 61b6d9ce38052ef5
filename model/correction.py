"""Estimated deaths by age, brought to the excess that a country registered in total."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from data.arrays import Floats, Ints
from data.corrections import corrected_shares
from data.datasets import Dataset, Key, load_dataset
from data.monthly import MonthlyExcess
from model.life_table import life_table
from model.registration import is_contradicted

FEWEST_MONTHS = 9
FIRST_ADULT_AGE = 25
# What held 95% of the rule's errors in 78 years of countries with known ages, other than those of
# `registered`: in years for the loss, and as a share of the expected years of life lost.
LOSS_MARGIN, YLL_MARGIN = 0.55, 0.08


def registered_excess(year: MonthlyExcess | None) -> float | None:
    """Return a year's registered excess as a share of expected deaths; None if too little is known.

    Where months are missing, the mean of at least nine stands for the year.
    """
    if year is None or np.isfinite(year.months).sum() < FEWEST_MONTHS:
        return None
    return float(np.nanmean(year.months) if np.isnan(year.total) else year.total) / 100


def corrected_deaths(ages: Ints, expected: Floats, estimated: Floats, excess: float) -> Floats:
    """Return D* = (E + D) / 2 + k E [age >= 25], by sex (both, female, male) and age.

    E is expected and D estimated deaths. The one factor k makes the deaths of both sexes exceed
    those expected by the share `excess`.
    """
    halfway, of_adults = (expected + estimated) / 2, expected * (ages >= FIRST_ADULT_AGE)
    factor = ((1 + excess) * expected[0].sum() - halfway[0].sum()) / of_adults[0].sum()
    return np.asarray(halfway + factor * of_adults)


class TrialYear(NamedTuple):
    """How far a country's loss in one year is from that of its deaths by age, in years."""

    estimated_error: float
    corrected_error: float
    was_contradicted: bool


def trial(corrected: Dataset, by_age: Dataset) -> Iterator[TrialYear]:
    """Yield the errors in each year of the corrected countries whose deaths are known by age."""
    estimates = load_dataset(corrected.declaration.corrects)
    for place_id, years in by_age.years_by_place.items():
        shares = corrected_shares(corrected.id).get(place_id, {})
        for year in filter(shares.get, years):
            before, after, true = (
                _loss(each, place_id, year) for each in (estimates, corrected, by_age)
            )
            was_contradicted = is_contradicted(estimates.id, place_id, [year])
            yield TrialYear(abs(before - true), abs(after - true), was_contradicted)


def _loss(data: Dataset, place_id: str, year: int) -> float:
    keys = Key("expected", year, data.declaration.baseline), Key("deaths", year)
    people, *deaths = (
        data.get(key, "both", data.rows[place_id]) for key in (Key("population", year), *keys)
    )
    reference, actual = life_table(data.ages, np.array(deaths) / people).e0
    return float(reference - actual)
