"""The mortality of the years before the selected one."""

from dataclasses import replace

import numpy as np

from data.uploads import UploadError
from data.uploads.errors import listed
from model.life_table import life_table, ratio
from model.uploaded.checks.age_pattern import check_age_pattern
from model.uploaded.checks.agreement import Proven
from model.uploaded.checks.totals import check_totals
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.added_population import with_population
from model.uploaded.readings.candidates import candidates
from model.uploaded.readings.schedule import Schedule, added_up, common_ages, merged_rates

_HISTORY_YEARS = 30
_LOWEST_SHARED_OPEN_AGE = 80
# In years. The second, over the root of the deaths, is about four standard errors.
_SUSPICIOUS_GAIN, _CHANCE_GAIN = 3, 70
_TREND_YEARS, _YEARLY_FACTOR = 5, 0.975
_PANDEMIC = range(2020, 2023)
# Shares of the expected deaths. Only a last year is likely to be short; any other must be far so.
_SHORT, _FAR_SHORT = 0.08, 0.25
_STANDARD_ERRORS = 3


def read_earlier_years(
    inventory: Inventory, selection: Selection, proven: Proven, findings: Findings
) -> tuple[dict[int, Schedule], dict[int, Schedule]]:
    """Read the usable calendar years before the selected one, the earliest first.

    Return each as it was read, and again in the age groups of the selected year.
    """
    if not (selection.year and selection.year.isdecimal()):
        return {}, {}
    as_read: dict[int, Schedule] = {}
    regrouped: dict[int, Schedule] = {}
    unusable: dict[str, UploadError] = {}
    for year in reversed(inventory.years(selection.place, selection.sex)):
        earlier = replace(selection, year=year, dated=True)
        if year and year.isdecimal() and year < selection.year and inventory.suffices(earlier):
            try:
                schedule = _read_like(proven, inventory, earlier)
                regrouped[int(year)] = _regrouped_like(proven.schedule, schedule, earlier)
                as_read[int(year)] = schedule
            except UploadError as error:
                unusable[year] = error
        if len(regrouped) == _HISTORY_YEARS:
            break
    if unusable:
        year, reason = next(iter(unusable.items()))
        findings.notes.append(
            f"Earlier years left out as unusable: {listed(unusable)}. In {year}: {reason}"
        )
    is_last = selection.year == inventory.years(selection.place, selection.sex)[-1]
    _check_complete(proven.schedule, selection, regrouped, findings, is_last=is_last)
    _check_earlier_years(inventory, selection, proven.schedule, as_read, findings)
    return dict(reversed(as_read.items())), dict(reversed(regrouped.items()))


def _read_like(proven: Proven, inventory: Inventory, selection: Selection) -> Schedule:
    """The sources that the selected year put in doubt serve only where there are no others."""
    ways = list(candidates(inventory, selection, within=proven.schedule.ages))
    faults = []
    for way in [way for way in ways if way.source not in proven.distrusted] or ways:
        try:
            schedule = way.read(selection).schedule
        except UploadError as fault:
            faults.append(fault)
            continue
        if "deaths and population" in proven.distrusted:
            return schedule
        return with_population(schedule, inventory, selection, Findings())
    raise faults[0]


def _regrouped_like(chosen: Schedule, schedule: Schedule, selection: Selection) -> Schedule:
    ages = chosen.ages
    shared = common_ages([ages, schedule.ages], [])
    if shared[-1] < min(_LOWEST_SHARED_OPEN_AGE, ages[-1]) or shared[-1] != ages[len(shared) - 1]:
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


def _check_earlier_years(
    inventory: Inventory,
    selection: Selection,
    chosen: Schedule,
    earlier: dict[int, Schedule],
    findings: Findings,
) -> None:
    """They make the baseline and the pandemic's totals. Warn of the latest one in doubt."""
    years = {**earlier, int(selection.year or 0): chosen}
    levels = {year: schedule.life_expectancy(selection.sex) for year, schedule in years.items()}
    for year, schedule in earlier.items():
        own = Findings()
        beside = [levels[other] for other in (year - 1, year + 1) if other in levels]
        chance = 0 if schedule.deaths is None else _CHANCE_GAIN / np.sqrt(schedule.deaths.sum())
        if beside[1:] and (lead := levels[year] - max(beside)) >= max(_SUSPICIOUS_GAIN, chance):
            own.warnings.append(
                f"life expectancy is {lead:.1f} years higher than in the years before and after. "
                "Check that its deaths are complete."
            )
        check_totals(inventory, replace(selection, year=str(year), dated=True), schedule, own)
        check_age_pattern(schedule, selection.sex, own)
        if own.warnings:
            findings.warnings.append(f"In {year}, an earlier year: {own.warnings[0]}")
            return


def _check_complete(
    schedule: Schedule,
    selection: Selection,
    earlier: dict[int, Schedule],
    findings: Findings,
    *,
    is_last: bool,
) -> None:
    """A year that is not over, or not fully registered, has fewer deaths than the trend gives."""
    year = int(selection.year or 0)
    recent = [each for each in earlier if each >= year - 2 * _TREND_YEARS]
    # The pandemic's years are cut out, so that a return to normal is no surprise.
    normal = [each for each in recent if each not in _PANDEMIC]
    if not (years := sorted(normal or recent)[-_TREND_YEARS:]):
        return
    people = schedule.population
    if people is None:
        people = life_table(schedule.ages, schedule.rates, sex=selection.sex).Lx
    levels = [float(earlier[each].rates @ people) for each in years]
    steps = [each - sum(p < each for p in _PANDEMIC) for each in (*years, year)]
    trend = np.polyval(np.polyfit(steps[:-1], levels, 1), steps[-1]) if normal[2:] else levels[-1]
    # Neither a rising trend nor a steep one is relied on to go on.
    latest = earlier[max(earlier)].rates @ people * _YEARLY_FACTOR ** (year - max(earlier) - 1)
    usual = max(float(np.mean(levels)), min(levels[-2:]))
    expected = min(max(trend, (1 - _SHORT) * min(levels)), usual, latest)
    lacking = 1 - schedule.rates @ people / expected
    chance = 0 if schedule.population is None else _STANDARD_ERRORS / np.sqrt(expected)
    if lacking > max(_SHORT if is_last and normal else _FAR_SHORT, chance):
        findings.warnings.append(
            f"{year} looks incomplete: it has {lacking:.0%} fewer deaths than the earlier years "
            "lead one to expect, which would put life expectancy too high. Check that its deaths "
            "are complete, or choose an earlier year."
        )
