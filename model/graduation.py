"""From age groups to single years, keeping the life table's survival and life expectancy."""

import numpy as np

from data.arrays import Floats, Ints
from model.life_table import LifeTable

_OLDEST_AGE = 110
# Kannisto's old-age law: the hazard is logistic in age, so it levels off instead of exploding.
_OLD_AGE_SLOPE = 0.11
_HAZARD_LIMITS = (1e-9, 30.0)


def graduate(table: LifeTable) -> Floats:
    """Return the probability of dying within a year at ages 0, 1, 2 ... from a table in groups.

    The hazard is log-linear between the groups' middles, and follows Kannisto's law in the open
    group. It is scaled to keep life expectancy at birth. The last value holds for all later ages.
    """
    open_age = int(table.ages[-1])
    with np.errstate(divide="ignore"):
        closed = _smoothed(table.ages, np.clip(-np.log1p(-table.qx[:-1]), *_HAZARD_LIMITS))
    years_on = np.arange(max(_OLDEST_AGE - open_age, 0) + 1)
    odds = min(table.mx[-1], 0.9) / 2 * np.exp(_OLD_AGE_SLOPE * years_on) + _HAZARD_LIMITS[0]
    old = _scaled_to(odds / (1 + odds), table.ex[-1])
    # A wide group's L depends on its ax rule, which the single years do not know. One last factor
    # on all ages takes up the difference.
    return -np.expm1(-_scaled_to(np.concatenate([closed, old]), table.ex[0]))


def spread_people(ages: Ints, people: Floats, qx: Floats) -> Floats:
    """Return the people at each single age, from those in the groups that begin at `ages`.

    Within a group they are shared as are the years lived under `qx`, which is by single age.
    """
    alive = np.maximum(survivors(qx) * (1 - qx / 2), np.finfo(float).tiny)
    group = np.searchsorted(ages, np.arange(len(qx)), side="right") - 1
    spread: Floats = people[group] * (alive / np.add.reduceat(alive, ages)[group])
    return spread


def survivors(qx: Floats) -> Floats:
    """Return the share of births that reaches each age, from the probabilities of dying."""
    return np.cumprod(np.append(1.0, 1 - qx[:-1]))


def _smoothed(ages: Ints, group_hazards: Floats) -> Floats:
    """Yearly hazards, log-linear between the groups' middles, that sum to each group's own."""
    widths = np.diff(ages)
    middles, single_ages = ages[:-1] + (widths - 1) / 2, np.arange(ages[-1])
    past_the_last = np.maximum(single_ages - middles[-1], 0)
    knots = np.log(group_hazards / widths)
    for _ in range(6):
        # Past the last middle the rise goes on, where `interp` alone would level off.
        hazards = np.exp(np.interp(single_ages, middles, knots) + _OLD_AGE_SLOPE * past_the_last)
        shortfall = group_hazards / np.add.reduceat(hazards, ages[:-1])
        knots += np.clip(np.log(shortfall), -1, 1)
    smoothed: Floats = hazards * np.repeat(shortfall, widths)
    return smoothed


def _scaled_to(hazards: Floats, life_expectancy: float) -> Floats:
    """The hazards times the one factor that gives this life expectancy, or the nearest to it."""
    low, high = -12.0, 12.0
    for _ in range(3):
        factors = np.linspace(low, high, 13)
        reached = _life_expectancy(np.multiply.outer(np.exp(factors), hazards))
        best = float(np.interp(-life_expectancy, -reached, factors))
        step = (high - low) / 24
        low, high = best - step, best + step
    return hazards * float(np.exp(best))


def _life_expectancy(hazards: Floats) -> Floats:
    """With deaths in the middle of a year of age, and the last hazard holding for ever."""
    alive = np.exp(-np.cumsum(hazards, axis=-1))
    beyond = alive[..., -1] / np.expm1(np.minimum(hazards[..., -1], _HAZARD_LIMITS[1]))
    years: Floats = 0.5 + alive.sum(axis=-1) + beyond
    return years
