"""95% intervals of life expectancy from counts, by Public Health England's method and rules.

Chiang's variance for the closed groups, plus Silcocks' term l^2 / (D m^2) for the open one, as in
`phe_life_expectancy` of the R package PHEindicatormethods.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from data.arrays import Floats, Ints
from model.life_table import LifeTable, life_table, ratio

Z_95 = 1.959963984540054
SMALL_POPULATION = 5000
_WIDEST_INTERVAL = 20
_YEARS_LIVED_BY_INFANTS_WHO_DIE = 0.1


@dataclass(frozen=True)
class LifeExpectancyIntervals:
    """Life expectancy at each age with its 95% limits, in years. NaN is a figure withheld.

    Where only the interval's width withholds `ex`, its limits and standard error remain.
    """

    ex: Floats
    lower: Floats
    upper: Floats
    standard_error: Floats
    warnings: tuple[str, ...]


def life_expectancy_intervals(
    ages: ArrayLike, deaths: ArrayLike, population: ArrayLike
) -> LifeExpectancyIntervals:
    """Return life expectancy at each age with its 95% interval, from deaths and population.

    Everything is withheld, with the reason, for negative deaths, a group with no population, a
    group with more deaths than people, a population of 5,000 or fewer, or an open group with no
    deaths. Life expectancy alone is withheld at each age where its interval is over 20 years wide.
    """
    starts = np.asarray(ages, dtype=np.int64)
    died, living = np.asarray(deaths, dtype=float), np.asarray(population, dtype=float)
    if reasons := _reasons_to_withhold(starts, died, living):
        ex, lower, upper, standard_error = np.full((4, len(starts)), np.nan)
        return LifeExpectancyIntervals(ex, lower, upper, standard_error, reasons)
    ax = np.diff(starts) / 2
    if starts[1] == 1:
        ax[0] = _YEARS_LIVED_BY_INFANTS_WHO_DIE
    table = life_table(starts, died / living, ax=ax)
    standard_error = np.sqrt(_variance(table, died))
    margin = Z_95 * standard_error
    too_wide = 2 * margin > _WIDEST_INTERVAL
    return LifeExpectancyIntervals(
        ex=np.where(too_wide, np.nan, table.ex),
        lower=table.ex - margin,
        upper=table.ex + margin,
        standard_error=standard_error,
        warnings=_width_warning(starts[too_wide]),
    )


def _variance(table: LifeTable, deaths: Floats) -> Floats:
    """Backwards from the open group, so that it is defined at ages that nobody reaches."""
    qx = table.qx[:-1]
    variance_of_q = ratio(qx**2 * (1 - qx), deaths[:-1])
    years_at_stake = np.diff(table.ages) - table.ax[:-1] + table.ex[1:]
    variance = np.append(years_at_stake**2 * variance_of_q, table.ex[-1] ** 2 / deaths[-1])
    for group in reversed(range(len(qx))):
        variance[group] += (1 - qx[group]) ** 2 * variance[group + 1]
    return variance


def _reasons_to_withhold(ages: Ints, deaths: Floats, population: Floats) -> tuple[str, ...]:
    faults = {
        "deaths are negative": deaths < 0,
        "there is no population": population <= 0,
        "there are more deaths than people": (deaths > population) & (population > 0),
        "the open group has no deaths": (ages == ages[-1]) & (deaths == 0),
    }
    reasons = [f"at age {ages[at][0]} {fault}" for fault, at in faults.items() if at.any()]
    if population.sum() <= SMALL_POPULATION:
        reasons.append(f"a population of {SMALL_POPULATION:,} or fewer is too small to be reliable")
    return tuple(
        f"Life expectancy is unreliable, and its interval withheld: {reason}." for reason in reasons
    )


def _width_warning(ages: Ints) -> tuple[str, ...]:
    if not ages.size:
        return ()
    where = f"age {ages[0]}" if ages.size == 1 else f"{ages.size} ages from {ages[0]} to {ages[-1]}"
    return (
        f"Life expectancy is unreliable at {where}: its 95% interval is over {_WIDEST_INTERVAL} "
        "years wide, and withheld.",
    )
