"""Give a table that stops at some age the open group that a life table needs.

Keeping the last rate for ever would overstate life expectancy, so rates go on rising as
Gompertz's law has it, by a tenth a year, up to the plateau seen among supercentenarians.
"""

import numpy as np

from data.arrays import Floats, Ints
from data.uploads import AgeSeries, UploadError
from data.uploads.series.checked import LOWEST_CLOSED_END, LOWEST_OPEN_AGE

YEARLY_RISE = 0.1
_WIDEST_TO_EXTEND, _NOBODY_LEFT = 10, 100  # So 85-119 is an open group, and 70-94 is refused.
_PLATEAU = 0.8
_STEP = 0.1
_YEARS_AHEAD = np.arange(_STEP / 2, 60, _STEP)
# An open group's rate stands well above that of the single year below it; the next year's does not.
_LEAST_STEP_TO_OPEN_GROUP = 1.2


def with_open_top(ages: Ints, rates: Floats, series: AgeSeries, notes: list[str]) -> Floats:
    """Return the rates with the last one made that of an open group. `series` has the labels."""
    last = int(ages[-1])
    if not rates[-1]:
        first = ages[1:][rates[:-1] > 0].max(initial=LOWEST_OPEN_AGE)
        raise UploadError(f"{series.origin}: there are no deaths from age {first} up. Add them.")
    is_wide = series.end - last > _WIDEST_TO_EXTEND
    if series.top == "open" or last < series.ages[-1] or (is_wide and series.end >= _NOBODY_LEFT):
        return rates
    is_one_year = last - ages[-2] == 1 and rates[-1] < _LEAST_STEP_TO_OPEN_GROUP * rates[-2]
    if series.top == "unstated" and not is_one_year:
        notes.append(f"{series.origin}: the last age, {last}, was read as {last} and over.")
        return rates
    if series.end < LOWEST_CLOSED_END or is_wide:
        raise UploadError(
            f"{series.cells[-1]}: ages seem to stop at {series.end - 1:.0f}. Add the older ages, "
            f"or write {last}+ if this row includes them."
        )
    notes.append(closing_note(series.origin, last))
    return np.append(rates[:-1], open_group_rate(rates[-1], (last + series.end) / 2, last))


def open_group_rate(known_rate: float, known_age: float, open_age: int) -> float:
    """The rate 1/e of everyone from `open_age` up, given the rate at the exact `known_age`."""
    rising = known_rate * np.exp(YEARLY_RISE * (open_age + _YEARS_AHEAD - known_age))
    rates = np.minimum(rising, max(_PLATEAU, known_rate))
    survival = np.exp(-_STEP * (np.cumsum(rates) - rates / 2))
    return float(1 / max(_STEP * survival.sum(), _STEP))


def closing_note(origin: str, open_age: int) -> str:
    return (
        f"{origin} gives no rate for an open age group. One was made for {open_age}+ by letting "
        f"the last known rate rise by {YEARLY_RISE:.0%} a year."
    )
