"""The years of the pandemic together: what adds up, the worst year, and the recovery."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from data.arrays import Floats, Ints
from model.backtest import Margins
from model.estimate import Estimate
from model.excess import Effects, Excess

YEARS = (2020, 2021, 2022, 2023)
_BROAD_AGES = (0, 25, 45, 65, 85)


@dataclass(frozen=True)
class Totals:
    """Excess deaths and years of life lost, summed over the years, of one place or of many.

    They have only the overall effect, as causes are not known for all years.
    """

    worst_year: Ints
    loss: Effects
    """The worst year's: falls in life expectancy do not add up."""
    excess_deaths: Effects
    yll: Effects
    excess_deaths_standardised: Effects
    people: Floats
    """The mean over the years."""


@dataclass(frozen=True)
class Recovery:
    """When life expectancy was below that of 2019, and when it was back at that level.

    Being back on the trend is another, later thing.
    """

    year: int | None
    """The first after the worst in which life expectancy was at least that of 2019."""
    years_below: tuple[int, ...]
    last_year: int

    @property
    def has_recovered(self) -> bool:
        """Whether life expectancy fell below that of 2019 and then came back to it."""
        return self.year is not None and any(year < self.year for year in self.years_below)

    @property
    def is_still_below(self) -> bool:
        """Whether life expectancy in the last year of the data is below that of 2019."""
        return self.last_year in self.years_below

    @property
    def relapse(self) -> int | None:
        """The first year after the recovery with life expectancy below that of 2019, if any."""
        return next((year for year in self.years_below if self.year and year > self.year), None)


def summed_years(observed: Sequence[int]) -> tuple[int, ...]:
    """Return the observed years from 2020 to 2023, as far as they go without a gap."""
    gap = next((year for year in YEARS if year not in observed), YEARS[-1] + 1)
    return tuple(range(YEARS[0], gap))


def totals(by_year: Mapping[int, Excess], margins: Margins | None) -> Totals:
    """Return the years' summed excess deaths and years of life lost, and the worst year's loss.

    Without `margins` for the sum, its range has every year at the end of its own.
    """
    years = list(by_year.values())
    losses = np.stack([each.overall_loss.variants for each in years])
    worst = losses[:, :1].argmax(axis=0, keepdims=True)

    def total(measure: str) -> Effects:
        return Effects(summed(years, measure, margins))

    return Totals(
        worst_year=np.array(list(by_year))[worst[0, 0]],
        loss=Effects(Estimate.of(np.take_along_axis(losses, worst, axis=0)[0])),
        excess_deaths=total("excess_deaths"),
        yll=total("yll"),
        excess_deaths_standardised=total("excess_deaths_standardised"),
        people=np.mean([each.people for each in years], axis=0),
    )


def summed(years: Sequence[Excess], measure: str, margins: Margins | None) -> Estimate | None:
    """Return the sum of a measure's overall effect over the years; None if a year lacks it."""
    figures = [getattr(each, measure).overall for each in years]
    if any(figure is None for figure in figures):
        return None
    if margins:
        return Estimate(np.sum([each.value for each in figures], axis=0)).give_or_take(
            getattr(margins, measure)
        )
    return Estimate.of(np.sum([each.variants for each in figures], axis=0))


def direct_share(direct_deaths: float, excess_deaths: Estimate) -> Estimate | None:
    """Return COVID-19 deaths as a share of the excess deaths; None if there is no excess.

    It is above 1 where other causes seem to have fallen. Its upper bound is infinite if the range
    of the excess reaches zero.
    """
    if excess_deaths.value <= 0:
        return None
    shares = [direct_deaths / each if each > 0 else np.inf for each in excess_deaths.variants]
    return Estimate.of(np.array(shares))


def loss_by_broad_age(years: Sequence[Excess]) -> tuple[Ints, Floats]:
    """Return the first ages of up to five groups, and each year's loss in each, in years."""
    ages = years[0].ages
    starts = np.unique(np.searchsorted(ages, _BROAD_AGES).clip(max=len(ages) - 1))
    losses = np.array([each.loss_by_age.value for each in years])
    return ages[starts], np.add.reduceat(losses, starts, axis=-1)


def recovery(life_expectancy: Mapping[int, float], before: float, worst_year: int) -> Recovery:
    """Return the first year after the worst with at least the life expectancy `before` it."""
    below = tuple(year for year, years in life_expectancy.items() if years < before)
    later = (year for year in life_expectancy if year > worst_year and year not in below)
    return Recovery(next(later, None), below, max(life_expectancy))
