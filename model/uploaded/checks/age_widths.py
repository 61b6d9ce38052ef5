"""Say how far wide age groups put life expectancy off, by giving the bundled countries the same."""

from functools import partial

import numpy as np

from data.arrays import Floats, Sex
from data.uploads import UploadError
from data.uploads.errors import listed
from model.bundled import Bundled
from model.life_table import life_table
from model.uploaded.findings import Findings
from model.uploaded.readings.schedule import Schedule

# In years of life expectancy.
_NOTABLE_ERROR = 0.3
_UNUSABLE_ERROR = 2

_ALIKE_COUNTRIES = 30
_NARROW, _WIDE = 5, 10
_END_OF_CHILDHOOD, _ADVISED_OPEN_AGE = 18, 85


def check_age_widths(schedule: Schedule, sex: Sex, findings: Findings, *, is_proven: bool) -> None:
    """Doubt wide groups of adults, and any others whose error is notable. Refuse a large error."""
    ages, widths = schedule.ages, np.diff(schedule.ages)
    has_wide = ((widths > _WIDE) & (ages[1:] > _END_OF_CHILDHOOD)).any()
    if not has_wide and (is_proven or (widths.max() <= _NARROW and ages[-1] >= _ADVISED_OPEN_AGE)):
        return
    errors = _errors_elsewhere(schedule, sex)
    error = float(np.median(errors))
    if abs(error) < _NOTABLE_ERROR and not has_wide:
        return
    too_wide = widths > (_WIDE if widths.max() > _WIDE else _NARROW)
    groups = [
        f"{a}-{a + n - 1}" for a, n in zip(ages[:-1][too_wide], widths[too_wide], strict=True)
    ]
    groups += [f"{ages[-1]}+"] if ages[-1] < _ADVISED_OPEN_AGE else []
    # Where the median is small, errors of both signs may still be large.
    size = f"about {abs(error):.1f} years too {'high' if error > 0 else 'low'}"
    size = size if abs(error) >= _NOTABLE_ERROR else f"up to {abs(errors).max():.1f} years off"
    finding = (
        f"{schedule.origin}: {'these age groups are' if groups[1:] else 'this age group is'} too "
        f"wide for a life table: {listed(groups, 4)}. In countries like this one, such groups put "
        f"life expectancy {size}. Use groups of {_NARROW} years, up to {_ADVISED_OPEN_AGE}+."
    )
    if widths.max() > _WIDE and abs(error) >= _UNUSABLE_ERROR and not is_proven:
        raise UploadError(finding)
    findings.warnings.append(finding)


def _errors_elsewhere(schedule: Schedule, sex: Sex) -> Floats:
    """The errors of the countries that, so grouped, come nearest to the schedule."""
    world = Bundled(dataset="un", place_id="world", sex=sex)
    countries = world.population([place.id for place in world.peers])
    truth = countries.table()
    # A life table's own groups are weighted by its survivors, and not by a real population.
    is_real = schedule.source in ("deaths and population", "death rates")
    people = countries.people if is_real and countries.people is not None else truth.Lx
    ages = np.unique(np.minimum(schedule.ages, countries.ages[-1]))
    # Counts are spread evenly over a group that has to be split.
    above = np.cumsum(np.stack([people * truth.mx, people])[..., ::-1], axis=-1)[..., ::-1]
    above = np.apply_along_axis(partial(np.interp, ages, countries.ages), -1, above)
    deaths, exposure = -np.diff(above, append=0)
    grouped = life_table(ages, deaths / exposure, sex=sex).e0
    alike = np.argsort(abs(grouped - schedule.life_expectancy(sex)))[:_ALIKE_COUNTRIES]
    return np.asarray((grouped - truth.e0)[alike])
