"""Hold a schedule against what is known of human mortality."""

import numpy as np

from data.arrays import Sex
from data.uploads import UploadError
from data.uploads.words.ages import AgeGroup
from model.life_table import life_table
from model.uploaded.findings import Findings
from model.uploaded.readings.schedule import Schedule

POSSIBLE_LIFE_EXPECTANCY = (10, 105)
_USUAL_LIFE_EXPECTANCY = (40, 92)
_HIGHEST_RATE = 100
_DRIVING_YEARS = 10
_ADVICE = (
    "Check the headings, units and decimal marks, and that deaths are from all causes, "
    "for a whole year, and of the same people as the population."
)


def check_possible(schedule: Schedule, sex: Sex) -> None:
    if (too_high := schedule.rates > _HIGHEST_RATE).any():
        age = schedule.ages[np.argmax(too_high)]
        raise UploadError(
            f"{schedule.origin}: the death rate at age {age} is impossible. {_ADVICE}"
        )
    years = schedule.life_expectancy(sex)
    if not POSSIBLE_LIFE_EXPECTANCY[0] <= years <= POSSIBLE_LIFE_EXPECTANCY[1]:
        raise UploadError(
            f"{_comes_out(schedule, years)}, which cannot be right. {_remedy(schedule, sex)}"
        )


def is_usual(life_expectancy: float) -> bool:
    return _USUAL_LIFE_EXPECTANCY[0] <= life_expectancy <= _USUAL_LIFE_EXPECTANCY[1]


def check_usual(schedule: Schedule, sex: Sex, findings: Findings) -> None:
    years = schedule.life_expectancy(sex)
    if not is_usual(years):
        findings.warnings.append(
            f"{_comes_out(schedule, years)}, which is unusual. {_ADVICE}"
        )


def _remedy(schedule: Schedule, sex: Sex) -> str:
    """Name the one age group, if any, with whose neighbours' rate the result would be usual."""
    ages, rates = schedule.ages, schedule.rates
    beside = np.pad(rates, 1, mode="reflect")
    mended = np.where(np.eye(len(ages)), np.sqrt(beside[:-2] * beside[2:]), rates)
    results = life_table(ages, mended, sex=sex).e0
    moved = np.abs(results - schedule.life_expectancy(sex)) * list(map(is_usual, results))
    row = int(np.argmax(moved))
    if moved[row] < _DRIVING_YEARS:
        return _ADVICE
    group = AgeGroup(int(ages[row]), np.append(ages, np.inf)[row + 1])
    return (
        f"The age group {group} drives it, with a death rate of {rates[row]:.3g}. Check that row."
    )


def _comes_out(schedule: Schedule, years: float) -> str:
    return f"{schedule.origin}: life expectancy comes out as {years:.0f} years"
