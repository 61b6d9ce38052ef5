"""Our own schedules by age, for tables whose sources are used with little other change."""

import numpy as np
from scipy.interpolate import PchipInterpolator, make_smoothing_spline
from scipy.optimize import brentq

from data.arrays import Flags, Floats, Ints
from model.life_table import life_table

_STIFFNESS = 1.0


def spread_from_totals(ages: Ints, people: Floats, width: int) -> Floats:
    """People summed into groups of this many years, and shared out again along a smooth curve.

    The open group stays as it is.
    """
    younger = np.cumsum(people, axis=-1) - people
    edges = ages % width == 0
    curve = PchipInterpolator(ages[edges], younger[..., edges], axis=-1)
    return np.concatenate([np.diff(curve(ages), axis=-1), people[..., -1:]], axis=-1)


def graduated(ages: Ints, rates: Floats) -> Floats:
    """One schedule's rates by a smoothing spline through their logs.

    Each ten years of age are then scaled to keep the life expectancy at their start.
    """
    table = life_table(ages, rates)
    # Infants and the open group lie off any smooth curve.
    inner = slice(1, -1)
    middles, weights = (ages[inner] + ages[2:]) / 2, np.sqrt(table.dx[inner])
    spline = make_smoothing_spline(
        middles, np.log(rates[inner]), weights / weights.mean(), _STIFFNESS
    )
    smooth = np.concatenate([rates[:1], np.exp(spline(middles)), rates[-1:]])

    def gap(factor: float, decade: Flags) -> float:
        scaled = life_table(ages, np.where(decade, factor * smooth, smooth))
        return float((scaled.ex - table.ex)[decade][0])

    for start in reversed(range(0, ages[-1], 10)):
        decade = (ages >= start) & (ages < start + 10)
        smooth[decade] *= brentq(gap, 0.5, 2, args=(decade,))
    return smooth
