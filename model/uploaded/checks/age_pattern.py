"""Find what breaks the smooth course of death rates over the ages, as a slip of the finger does."""

from dataclasses import replace

import numpy as np

from data.arrays import Sex
from model.uploaded.findings import Findings
from model.uploaded.readings.closing import open_group_rate
from model.uploaded.readings.schedule import Schedule

_ADULT_AGES = (20, 90)
_FACTOR = 3
_STANDARD_ERRORS, _OPEN_STANDARD_ERRORS = 5, 3
_NOTABLE_YEARS, _VISIBLE_YEARS = 0.3, 0.05


def check_age_pattern(schedule: Schedule, sex: Sex, findings: Findings) -> None:
    if schedule.source == "death rates" and schedule.rates[-1] == 1:
        findings.warnings.append(
            f"{schedule.origin} was read as death rates, but ends in 1, as probabilities of dying "
            'do. If it holds those, head it "qx", or choose that role on the page.'
        )
    _check_open_group(schedule, sex, findings)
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


def _check_open_group(schedule: Schedule, sex: Sex, findings: Findings) -> None:
    """Its years of life are 1 / rate, so one lost digit there can add many."""
    ages, (before, rate) = schedule.ages, schedule.rates[-2:]
    usual = open_group_rate(before, ages[-2:].mean(), ages[-1])
    if rate < before:
        pace, compared = "more slowly than the group before it", before
    elif rate > _FACTOR * usual and before:
        pace, compared = "far faster than the group before it suggests", usual
    else:
        return
    in_line = replace(schedule, rates=np.append(schedule.rates[:-1], usual)).life_expectancy(sex)
    moved = abs(in_line - schedule.life_expectancy(sex))
    if schedule.population is None:
        is_clear = moved >= _NOTABLE_YEARS / 2
    else:
        # Were the two rates alike, they would differ by this much through chance.
        chance = np.sqrt(max(rate, compared) * (1 / np.maximum(schedule.population[-2:], 1)).sum())
        is_clear = abs(rate - compared) > _OPEN_STANDARD_ERRORS * chance and moved >= _VISIBLE_YEARS
    if is_clear:
        findings.warnings.append(
            f"{schedule.origin}: the open age group, {ages[-1]}+, dies {pace} (a rate of "
            f"{rate:.3g} after {before:.3g}). With the usual rise, life expectancy would be "
            f"{in_line:.1f}. Check that row for a lost digit."
        )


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
