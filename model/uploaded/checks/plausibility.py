"""Hold a schedule against what is known of human mortality."""

import numpy as np

from data.arrays import Sex
from data.uploads import UploadError
from data.uploads.words.ages import AgeGroup
from model.uploaded.checks.age_pattern import in_line
from model.uploaded.readings.schedule import Schedule

POSSIBLE_LIFE_EXPECTANCY = (10, 105)
_USUAL_LIFE_EXPECTANCY = (40, 92)
_HIGHEST_RATE = 100
_DRIVING_YEARS = 10
ADVICE = (
    "Check the headings, units and decimal marks, and that deaths are from all causes, "
    "for a whole year, and of the same people as the population."
)


def check_possible(schedule: Schedule, sex: Sex) -> float:
    """Return life expectancy at birth, or refuse it, naming any one age group that drives it."""
    ages, rates, origin = schedule.ages, schedule.rates, schedule.origin
    if (too_high := rates > _HIGHEST_RATE).any():
        age = ages[np.argmax(too_high)]
        raise UploadError(f"{origin}: the death rate at age {age} is impossible. {ADVICE}")
    years = schedule.life_expectancy(sex)
    if POSSIBLE_LIFE_EXPECTANCY[0] <= years <= POSSIBLE_LIFE_EXPECTANCY[1]:
        return years
    moved = [abs(mended - years) * is_usual(mended) for mended in in_line(schedule, sex)]
    row = int(np.argmax(moved))
    group = AgeGroup(int(ages[row]), np.append(ages, np.inf)[row + 1])
    driver = f"The age group {group} drives it, with a rate of {rates[row]:.3g}. Check that row."
    raise UploadError(
        f"{origin}: life expectancy comes out as {years:.0f} years, which cannot be right. "
        + (driver if moved[row] >= _DRIVING_YEARS else ADVICE)
    )


def is_usual(life_expectancy: float) -> bool:
    return _USUAL_LIFE_EXPECTANCY[0] <= life_expectancy <= _USUAL_LIFE_EXPECTANCY[1]
