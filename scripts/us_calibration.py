"""Life expectancy at 85 in the US, where 1/m runs high against the official tables."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.special import expit, logit

from data.arrays import SEXES, Floats
from model.life_table import life_table
from scripts import cdc
from scripts.sources import Sources
from scripts.tables import cube

OFFICIAL_YEARS = np.arange(2001, 2020)
_YEARS_AVERAGED = 5
_STEP = 0.25
# From the middle of ages 75-84 to the middle of each step between 85 and 125.
_YEARS_ON = np.arange(5, 45, _STEP) + _STEP / 2


def read_official(sources: Sources) -> Floats:
    """NCHS's national life expectancy at birth, by year and sex."""
    table = pd.read_csv(sources.published("nchs-national-life-expectancy.csv"))
    return cube(table, "e0", {"year": OFFICIAL_YEARS, "sex": SEXES})


def calibration(sources: Sources, rates: Floats) -> Floats:
    """Factors on the history's rates, which are by year, sex, place and age: 1 below age 85."""
    slopes = fitted_slopes(sources, rates)
    return np.stack([_factors(rates[:, row], slope) for row, slope in enumerate(slopes)], axis=1)


def fitted_slopes(sources: Sources, rates: Floats) -> list[float]:
    """For each sex, the yearly rise of the logit that best gives the nation's official figures."""
    official, is_official = read_official(sources), np.isin(cdc.HISTORY_YEARS, OFFICIAL_YEARS)

    def squared_gaps(slope: float, row: int) -> float:
        nation = rates[:, row, 0]
        ours = life_table(cdc.AGES, nation * _factors(nation, slope), sex=SEXES[row]).e0
        return float(np.sum((ours[is_official] - official[:, row]) ** 2))

    fits = (minimize_scalar(squared_gaps, bounds=(0.05, 0.2), args=(row,)) for row in range(3))
    return [round(float(fit.x), 3) for fit in fits]


def _factors(rates: Floats, slope: float) -> Floats:
    """For each year, the five-year mean of 1/m over the life expectancy that ages 75-84 imply.

    As it is a mean, one year's deaths at 85+ still move that year's life expectancy.
    """
    yearly = 1 / rates[..., -1] / _implied_at_85(rates[..., -2], slope)
    factors = np.ones_like(rates)
    for row in range(len(rates)):
        start = max(row + 1 - _YEARS_AVERAGED, 0)
        factors[row, ..., -1] = yearly[start : start + _YEARS_AVERAGED].mean(axis=0)
    return factors


def _implied_at_85(rate_at_75: Floats, slope: float) -> Floats:
    hazards = _STEP * expit(logit(rate_at_75)[..., None] + slope * _YEARS_ON)
    return np.asarray(_STEP * np.exp(hazards / 2 - np.cumsum(hazards, axis=-1)).sum(axis=-1))
