"""The checked mortality of one selection, and of the years before it."""

from dataclasses import replace

import numpy as np

from data.arrays import Ints
from data.uploads import UploadError
from data.uploads.errors import listed
from model.life_table import life_table, ratio
from model.uploaded.catalogue import Catalogue, Selection
from model.uploaded.readings.counts import schedule_from_counts
from model.uploaded.readings.published_rates import schedule_from_rates
from model.uploaded.readings.schedule import Schedule, added_up, common_ages, merged_rates

_HISTORY_YEARS = 30
_POSSIBLE_LIFE_EXPECTANCY = (10, 105)
_USUAL_LIFE_EXPECTANCY = (40, 92)
_ADVISED_OPEN_AGE = 80
_HIGHEST_RATE = 100
_SUSPICIOUS_GAIN = 3


def read_schedule(
    catalogue: Catalogue, selection: Selection, notes: list[str], within: Ints | None = None
) -> Schedule:
    """Prefer counts, which also give totals and intervals, to published rates."""
    if catalogue.has_counts(selection):
        schedule = schedule_from_counts(catalogue, selection, notes, within)
    else:
        schedule = schedule_from_rates(catalogue, selection, notes)
    _check_life_expectancy(schedule, selection, notes)
    if schedule.ages[-1] < _ADVISED_OPEN_AGE:
        notes.append(
            f"The open group starts as early as {schedule.ages[-1]}, which can put life expectancy "
            "off by years. Use groups up to 85+ if you can."
        )
    return schedule


def _check_life_expectancy(schedule: Schedule, selection: Selection, notes: list[str]) -> None:
    advice = (
        "Check the headings, units and decimal marks, and that deaths are from all causes, "
        "for a whole year, and of the same people as the population."
    )
    if (too_high := schedule.rates > _HIGHEST_RATE).any():
        age = schedule.ages[np.argmax(too_high)]
        raise UploadError(f"{schedule.origin}: the death rate at age {age} is impossible. {advice}")
    years = float(life_table(schedule.ages, schedule.rates, sex=selection.sex).e0)
    finding = f"{schedule.origin}: life expectancy comes out as {years:.0f} years"
    if not _POSSIBLE_LIFE_EXPECTANCY[0] <= years <= _POSSIBLE_LIFE_EXPECTANCY[1]:
        raise UploadError(f"{finding}, which cannot be right. {advice}")
    if not _USUAL_LIFE_EXPECTANCY[0] <= years <= _USUAL_LIFE_EXPECTANCY[1]:
        notes.append(f"{finding}, which is unusual. {advice}")


def read_history(
    catalogue: Catalogue, selection: Selection, chosen: Schedule, notes: list[str]
) -> dict[int, Schedule]:
    """The mortality, in the chosen year's groups, of the usable calendar years before it."""
    if not (selection.year and selection.year.isdecimal()):
        return {}
    history: dict[int, Schedule] = {}
    unusable: dict[str, UploadError] = {}
    for year in reversed(catalogue.years(selection.place, selection.sex)):
        earlier = replace(selection, year=year, dated=True)
        if year and year.isdecimal() and year < selection.year and catalogue.suffices(earlier):
            try:
                history[int(year)] = _regrouped_like(chosen, catalogue, earlier)
            except UploadError as error:
                unusable[year] = error
        if len(history) == _HISTORY_YEARS:
            break
    if unusable:
        year, reason = next(iter(unusable.items()))
        notes.append(f"Earlier years left out as unusable: {listed(unusable)}. In {year}: {reason}")
    return dict(reversed(history.items()))


def _regrouped_like(chosen: Schedule, catalogue: Catalogue, selection: Selection) -> Schedule:
    ages = chosen.ages
    schedule = read_schedule(catalogue, selection, [], within=ages)
    shared = common_ages([ages, schedule.ages])
    if shared[-1] < min(_ADVISED_OPEN_AGE, ages[-1]) or shared[-1] != ages[len(shared) - 1]:
        raise UploadError(f"{schedule.origin} has wider age groups than in the chosen year.")
    rates = merged_rates(schedule.ages, schedule.rates, shared, selection.sex)
    # Where the year's open group starts earlier, repeating its rate keeps its life expectancy.
    rates = np.pad(rates, (0, len(ages) - len(shared)), mode="edge")
    if schedule.population is None or chosen.population is None:
        return Schedule(schedule.source, schedule.origin, ages, rates)
    people = added_up(schedule.ages, schedule.population, shared)
    top = chosen.population[len(shared) - 1 :]
    people = np.append(people[:-1], people[-1] * ratio(top, top.sum(), 1 / len(top)))
    return Schedule(schedule.source, schedule.origin, ages, rates, people)


def sudden_gain_notes(
    schedule: Schedule, selection: Selection, history: dict[int, Schedule]
) -> list[str]:
    """A year that is not over, or not fully registered, shows as a leap in life expectancy."""
    if not history:
        return []
    year = max(history)
    rates = [history[year].rates, schedule.rates]
    before, now = life_table(schedule.ages, rates, sex=selection.sex).e0
    if now - before < _SUSPICIOUS_GAIN:
        return []
    return [
        f"Life expectancy is {now - before:.1f} years higher in {selection.year} than in {year}. "
        f"Check that the deaths of {selection.year} are complete."
    ]
