"""Find what breaks the smooth course of death rates over the ages, as a slip of the finger does."""

import numpy as np

from data.arrays import Floats, Sex
from model.life_table import life_table
from model.uploaded.findings import Findings
from model.uploaded.readings.closing import YEARLY_RISE, open_group_rate
from model.uploaded.readings.schedule import Schedule

_ADULT_AGES = (20, 90)
_FACTOR = 3
_STANDARD_ERRORS, _OPEN_STANDARD_ERRORS = 5, 3
_NOTABLE_YEARS, _VISIBLE_YEARS = 0.3, 0.05


def in_line(schedule: Schedule, sex: Sex) -> Floats:
    """Return, for each group, life expectancy if its rate were what its neighbours suggest."""
    ages, rates = schedule.ages, schedule.rates
    top = open_group_rate(rates[-2], ages[-2:].mean(), ages[-1])
    suggested = np.array([rates[1], *np.sqrt(rates[:-2] * rates[2:]), top])
    return life_table(ages, np.where(np.eye(len(ages)), suggested, rates), sex=sex).e0


def check_age_pattern(schedule: Schedule, sex: Sex, findings: Findings) -> None:
    if schedule.source == "death rates" and schedule.rates[-1] == 1:
        findings.warnings.append(
            f"{schedule.origin} was read as death rates, but ends in 1, as probabilities of dying "
            'do. If it holds those, head it "qx", or choose that role on the page.'
        )
    faults = _odd_open_group(schedule) | _outliers(schedule)
    if not faults:
        return
    mended = in_line(schedule, sex)
    moved = abs(mended - schedule.life_expectancy(sex))
    row = max(faults, key=lambda row: moved[row])
    least = _VISIBLE_YEARS if schedule.population is not None else _NOTABLE_YEARS / 2
    if moved[row] >= (least if row == len(moved) - 1 else _NOTABLE_YEARS):
        findings.warnings.append(
            f"{schedule.origin}: {faults[row]}. In line with the other ages, life expectancy would "
            f"be {mended[row]:.1f}. Check that row."
        )


def _odd_open_group(schedule: Schedule) -> dict[int, str]:
    """Its years of life are 1 / rate, so one lost digit there can add many."""
    ages, (before, rate), chance = schedule.ages, schedule.rates[-2:], 0
    if schedule.population is not None:
        # A single year has few deaths, so the five below the open group, aged to it, stand in.
        near = np.maximum(schedule.population[:-1], 1) * (ages[1:] > ages[-1] - 5)
        before = near @ schedule.rates[:-1] / (near @ np.exp(YEARLY_RISE * (ages[:-1] - ages[-2])))
        chance = np.sqrt(1 / near.sum() + 1 / max(schedule.population[-1], 1)) / 2
    bound = np.clip(rate, before, _FACTOR * open_group_rate(before, ages[-2:].mean(), ages[-1]))
    if not before or abs(np.sqrt(rate) - np.sqrt(bound)) <= _OPEN_STANDARD_ERRORS * chance:
        return {}
    pace = "more slowly" if rate < before else f"{rate / before:.0f} times faster"
    return {len(ages) - 1: f"the open age group, {ages[-1]}+, dies {pace} than the group before it"}


def _outliers(schedule: Schedule) -> dict[int, str]:
    """The adult groups that are far from both neighbours, and by more than chance."""
    ages, rates = schedule.ages[1:-1], schedule.rates[1:-1]
    beside = np.stack([schedule.rates[:-2], schedule.rates[2:]])
    nearest = np.clip(rates, beside.min(axis=0), beside.max(axis=0))
    high, low = np.maximum(rates, nearest), np.minimum(rates, nearest)
    is_odd = (high > _FACTOR * low) & (ages >= _ADULT_AGES[0]) & (ages < _ADULT_AGES[1])
    if schedule.population is not None:
        people = schedule.population[1:-1]
        is_odd &= (high - low) * people > _STANDARD_ERRORS * np.sqrt(high * people)
    sides = np.where(rates > nearest, "above", "below")
    return {
        int(row) + 1: f"the death rate at age {ages[row]} is far {sides[row]} those beside it"
        for row in np.flatnonzero(is_odd & beside.all(axis=0))
    }
