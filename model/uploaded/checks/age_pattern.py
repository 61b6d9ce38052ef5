"""Find what breaks the smooth course of death rates over the ages, as a slip of the finger does."""

from dataclasses import replace

import numpy as np

from data.arrays import Sex
from model.uploaded.findings import Findings
from model.uploaded.readings.schedule import Schedule

_ADULT_AGES = (20, 90)
_FACTOR = 3
_STANDARD_ERRORS = 5
_NOTABLE_YEARS = 0.3


def check_age_pattern(schedule: Schedule, sex: Sex, findings: Findings) -> None:
    if schedule.source == "death rates" and schedule.rates[-1] == 1:
        findings.warnings.append(
            f"{schedule.origin} was read as death rates, but ends in 1, as probabilities of dying "
            'do. If it holds those, head it "qx", or choose that role on the page.'
        )
    for row in _outliers(schedule):
        rates = schedule.rates.copy()
        rates[row] = np.sqrt(rates[row - 1] * rates[row + 1])
        smoothed = replace(schedule, rates=rates).life_expectancy(sex)
        if abs(smoothed - schedule.life_expectancy(sex)) >= _NOTABLE_YEARS:
            side = "above" if schedule.rates[row] > rates[row] else "below"
            findings.warnings.append(
                f"{schedule.origin}: the death rate at age {schedule.ages[row]} is far {side} "
                f"those of the ages beside it. In line with them, life expectancy would be "
                f"{smoothed:.1f}. Check that row."
            )
            return


def _outliers(schedule: Schedule) -> list[int]:
    """The adult groups that are far from both neighbours, and by more than chance."""
    ages, rates = schedule.ages[1:-1], schedule.rates[1:-1]
    beside = np.stack([schedule.rates[:-2], schedule.rates[2:]])
    nearest = np.clip(rates, beside.min(axis=0), beside.max(axis=0))
    high, low = np.maximum(rates, nearest), np.minimum(rates, nearest)
    is_odd = (high > _FACTOR * low) & (ages >= _ADULT_AGES[0]) & (ages < _ADULT_AGES[1])
    if schedule.population is not None:
        people = schedule.population[1:-1]
        is_odd &= (high - low) * people > _STANDARD_ERRORS * np.sqrt(high * people)
    return [int(row) + 1 for row in np.flatnonzero(is_odd & beside.all(axis=0))]
