"""Turn mortality by the age reached during the year into mortality by completed age.

Those who reach age x in a year are followed, on average, from x - 1/2 to x + 1/2, and the newborn
for half a year. Read as completed ages, such figures add half a year to life expectancy.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from data.uploads import AgeSeries, SeriesMeasure
from model.uploaded.findings import Findings

_ALMOST_CERTAIN = 1 - 1e-9
_HALF_A_COHORT = 0.56


def by_completed_age(series: AgeSeries, measure: SeriesMeasure, notes: list[str]) -> AgeSeries:
    """Convert rates and probabilities by single age. Anything else stays marked as it is."""
    is_rate = measure is SeriesMeasure.RATE
    is_convertible = is_rate or (measure is SeriesMeasure.PROBABILITY and series.values.max() <= 1)
    if not (series.counts_age_reached and is_convertible and np.all(np.diff(series.ages) == 1)):
        return series
    hazards = series.values.copy()
    if is_rate:
        hazards[0] /= 2
    else:
        hazards = -np.log1p(-np.minimum(hazards, _ALMOST_CERTAIN))
    # The last group may be open, so it is neither shifted nor shared with the one below.
    completed = np.append((hazards[:-2] + hazards[1:-1]) / 2, hazards[-2:])
    completed[0] += hazards[0] / 2
    notes.append(f"{series.origin}: ages reached during the year were turned into completed ages.")
    values = completed if is_rate else -np.expm1(-completed)
    return replace(series, values=values, counts_age_reached=False)


def check_completed_ages(
    series: AgeSeries, findings: Findings, population: Sequence[AgeSeries] = ()
) -> None:
    """Doubt ages that are said to be those reached, or whose population shows that they are."""
    sign = f"{series.origin} is" if series.counts_age_reached else ""
    for part in population:
        # Nobody is 0 on 1 January, and at mid-year only half of the year's children are born.
        newborn, cohorts = part.values[0], part.values[1:-1] / np.diff(part.ages[1:])
        most = _HALF_A_COHORT * min(cohorts[:2], default=0)
        if not sign and part.ages[1] == 1 and newborn + 2 * np.sqrt(newborn + 1) < most:
            few = "age 0 has only half the people of age 1" if newborn else "nobody is 0"
            sign = f"{part.origin}: {few}, so the table seems to be"
    if sign:
        findings.warnings.append(
            f"{sign} by the age reached during the year, which can put life expectancy half a year "
            "too high. Use completed ages if you can."
        )
