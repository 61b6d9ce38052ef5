"""Age-standardised rates, which let an old population and a young one be compared."""

import numpy as np

from data.arrays import Floats, Ints
from model.life_table import ratio

STANDARD = "WHO World Standard Population"
PER = 100_000

# Percent aged 0-4, 5-9 ... 100+ (Ahmad et al. 2001, WHO GPE Discussion Paper 31, Table 4).
_UNDER_50 = (8.86, 8.69, 8.60, 8.47, 8.22, 7.93, 7.61, 7.15, 6.59, 6.04)
_FROM_50 = (5.37, 4.55, 3.72, 2.96, 2.21, 1.52, 0.91, 0.44, 0.15, 0.04, 0.005)
_YOUNGER = np.cumsum([0, *_UNDER_50, *_FROM_50])


def standardised(ages: Ints, counts: Floats, population: Floats) -> Floats:
    """Return the age-standardised rate of `counts`, per 100,000 of the WHO's standard population.

    Each age group's count per person is weighted by its share of the standard (Ahmad et al. 2001).
    """
    younger = np.interp(ages, 5 * np.arange(len(_YOUNGER)), _YOUNGER / _YOUNGER[-1])
    rate: Floats = PER * ratio(counts, population) @ np.diff(younger, append=1.0)
    return rate
