"""Find on which day a population was counted, from the deaths that thinned it out.

Hardly anybody migrates in old age. So those who are missing a year later have died: in that later
year if the counts are of 31 December, and in the earlier one if they are of 1 January.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from data.uploads import SeriesMeasure, Upload, UploadError
from data.uploads.specification import PopulationDate
from model.uploaded.inventory import Inventory, Selection

DAYS = {"start": "1 January", "middle": "mid-year", "end": "31 December"}

_MEASURES = {"start": SeriesMeasure.POPULATION_START, "end": SeriesMeasure.POPULATION_END}
# The years, from that of the later count, whose deaths fall between two counts in equal parts.
_COUNTED_DEATHS: dict[PopulationDate, list[int]] = {"start": [-1], "middle": [-1, 0], "end": [0]}
_OLD_AGE = 80
_YEARS_COMPARED = 6
_FITTING, _NOT_FITTING = 0.005, 0.02


def counted_on(upload: Upload, date: PopulationDate | None) -> Upload:
    """Date the populations that would otherwise pass for those of mid-year."""
    if date not in _MEASURES:
        return upload
    runs = dict(upload.runs)
    for key in upload.runs:
        if key.measure is SeriesMeasure.POPULATION:
            runs.setdefault(key._replace(measure=_MEASURES[date]), runs.pop(key))
    return replace(upload, runs=runs)


def evident_date(inventory: Inventory, selection: Selection) -> PopulationDate | None:
    """The one date that fits at least two years closely, where the others clearly do not."""
    years = [int(y) for y in inventory.years(selection.place, selection.sex) if y and y.isdecimal()]
    recent = years[-_YEARS_COMPARED:]
    span = range(recent[-1] - _YEARS_COMPARED, recent[-1] + 2) if recent else ()
    deaths = _from_old_age(inventory, SeriesMeasure.DEATHS, selection, recent)
    people = _from_old_age(inventory, SeriesMeasure.POPULATION, selection, span)
    # The cohort is 80 and over at the first count, and has half of the deaths at age 80.
    died = {year: sum(counts) / 2 for year, counts in deaths.items()}
    gone = {year: people[year - 1][0] - people[year][1] for year in people if year - 1 in people}
    misfits: dict[PopulationDate, list[float]] = {date: [] for date in _COUNTED_DEATHS}
    for (date, steps), (year, missing) in product(_COUNTED_DEATHS.items(), gone.items()):
        if all(between := [died.get(year + step, 0) for step in steps]):
            misfits[date].append(abs(missing / float(np.mean(between)) - 1))
    best = min(misfits, key=lambda date: max(misfits[date], default=np.inf))
    fits = len(misfits[best]) > 1 and max(misfits[best]) < _FITTING
    others = (max(misfits[date], default=0) for date in misfits if date != best)
    return best if fits and min(others) > _NOT_FITTING else None


def _from_old_age(
    inventory: Inventory, measure: SeriesMeasure, selection: Selection, years: Iterable[int]
) -> dict[int, tuple[float, float]]:
    """The counts from age 80 and from 81, for the years that have those single ages."""
    found = {}
    for year in years:
        keys = inventory.count_keys(measure, replace(selection, year=str(year), dated=True))
        with suppress(UploadError):
            parts = [inventory.upload.series(key) for key in keys]
            if parts and all({_OLD_AGE, _OLD_AGE + 1} <= set(part.ages) for part in parts):
                older, oldest = (
                    float(sum(part.values[part.ages >= age].sum() for part in parts))
                    for age in (_OLD_AGE, _OLD_AGE + 1)
                )
                found[year] = older, oldest
    return found
