"""Rates from deaths and population."""

from dataclasses import dataclass, replace

import numpy as np

from data.arrays import Floats, Ints
from data.uploads import AgeSeries, SeriesKey, SeriesMeasure, UploadError
from model.uploaded.checks.pooled_years import check_pooled_years
from model.uploaded.findings import Findings
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.readings.age_reached import check_completed_ages
from model.uploaded.readings.closing import with_open_top
from model.uploaded.readings.schedule import Schedule, added_up, check_little_moved, common_ages

_YOUNGEST_POOLED_AGE = 65
_SPARSE_FROM_AGE = 90
_FEWEST_IN_OPEN_GROUP = 50
_LIKELY_YEARLY_CHANGE = 0.05
_NEGLIGIBLE_FROM_AGE = 100


@dataclass(frozen=True)
class Count:
    """Series that add up (the sexes), or are averaged (the two ends of a year), to one count."""

    parts: list[AgeSeries]
    weight: float = 1

    def on(self, ages: Ints) -> Floats:
        counts = (self.weight * added_up(part.ages, part.values, ages) for part in self.parts)
        return sum(counts, np.zeros(len(ages)))


def schedule_from_counts(
    inventory: Inventory, selection: Selection, within: Ints | None, findings: Findings
) -> Schedule:
    """Divide deaths by the mid-year population, in groups no finer than those `within`."""
    keys = inventory.count_keys(SeriesMeasure.DEATHS, selection)
    deaths = _read(inventory, keys, selection, findings)
    population = read_population(inventory, selection, findings)
    check_completed_ages(deaths.parts[0], findings, population.parts)
    own = Findings()
    schedule = _divided(deaths, population, None, within, own.notes)
    covid_keys = inventory.count_keys(SeriesMeasure.COVID_DEATHS, selection)
    if SeriesMeasure.COVID_DEATHS in inventory.measures and not covid_keys:
        own.notes.append("COVID-19 deaths were left out: none are for this place, sex and year.")
    if covid_keys and within is None:
        try:
            covid = _read(inventory, covid_keys, selection, with_covid := Findings())
            merged = _divided(deaths, population, covid, within, with_covid.notes)
            check_little_moved(schedule, merged, selection.sex, covid.parts[0].origin)
            schedule, own = merged, with_covid
        except UploadError as fault:
            findings.warnings.append(f"COVID-19 deaths were left out. {fault}")
    findings.extend(own)
    check_pooled_years(inventory, selection, schedule, findings.notes)
    return schedule


def _divided(
    deaths: Count, population: Count, covid: Count | None, within: Ints | None, notes: list[str]
) -> Schedule:
    parts = [*deaths.parts, *population.parts, *(covid.parts if covid else ())]
    _check_same_top(parts)
    ages = common_ages(
        [*(part.ages for part in parts), *([] if within is None else [within])], notes
    )
    _check_counts(ages, deaths, population)
    ages = _with_sparse_top_pooled(ages, deaths.on(ages), population.on(ages), notes)
    _check_groups(ages, deaths, population, covid)
    rates = deaths.on(ages) / population.on(ages)
    shortest = _shortest(parts, notes)
    with_top = with_open_top(ages, rates, shortest, notes)
    return Schedule(
        source="deaths and population",
        origin=_joint_origin(deaths, population),
        ages=ages,
        rates=with_top,
        population=population.on(ages),
        deaths=deaths.on(ages),
        covid_deaths=covid.on(ages) if covid else None,
        counts_end=None if with_top[-1] == rates[-1] else int(shortest.end),
    )


def read_population(inventory: Inventory, selection: Selection, findings: Findings) -> Count:
    """The mid-year population: as given, or the mean of the year's first and last day."""
    keys, notes = inventory.population_keys(selection), findings.notes
    stocks = [_read(inventory, same_day, selection, findings).parts for same_day in keys]
    days = [f"{key.measure} {key.year or ''}".strip() for key, *_ in keys]
    if len(keys) == 2:
        notes.append(f"The mid-year population is the mean of the {days[0]} and the {days[1]}.")
        start, end = (sum(part.values.sum() for part in parts) for parts in stocks)
        if abs(end - start) > _LIKELY_YEARLY_CHANGE * start:
            notes.append(f"These differ a lot ({start:,.0f} and {end:,.0f}): is the area the same?")
    elif keys[0][0].measure is not SeriesMeasure.POPULATION:
        notes.append(
            f"The {days[0]} stands in for the mid-year population. Add the count at the year's "
            "other end for a better figure."
        )
    return Count([part for parts in stocks for part in parts], 1 / len(stocks))


def _read(
    inventory: Inventory, keys: list[SeriesKey], selection: Selection, findings: Findings
) -> Count:
    parts = [inventory.read(key, selection, findings) for key in keys]
    if len(parts) > 1:
        findings.notes.append("Both sexes are the sum of females and males.")
    return Count(parts)


def _joint_origin(deaths: Count, population: Count) -> str:
    return f"{deaths.parts[0].origin} over {population.parts[0].origin}"


def _shortest(parts: list[AgeSeries], notes: list[str]) -> AgeSeries:
    """The series whose last label says whether the common last group is open."""
    shortest = min(parts, key=lambda part: (part.ages[-1], part.top != "open"))
    if shortest.top != "unstated" or shortest.ages[-1] < _NEGLIGIBLE_FROM_AGE:
        return shortest
    # This high, counts rarely stop short, and an open group's rate no longer stands out.
    notes.append(f"{shortest.origin}: the last age was read as {shortest.ages[-1]} and over.")
    return replace(shortest, top="open")


def _check_same_top(parts: list[AgeSeries]) -> None:
    """Refuse to set the deaths of 90-94 against the population of 90+."""
    furthest = max(parts, key=lambda part: part.end)
    for part in parts:
        if part.top == "closed" and part.end < min(furthest.end, _NEGLIGIBLE_FROM_AGE):
            raise UploadError(
                f"{part.origin}: ages stop at {part.end - 1:.0f}, but {furthest.origin} goes on. "
                "Add the older ages."
            )


def _check_counts(ages: Ints, deaths: Count, population: Count) -> None:
    died, living = deaths.on(ages).sum(), population.on(ages).sum()
    both = _joint_origin(deaths, population)
    if died > living:
        raise UploadError(
            f"{both}: {died:,.0f} deaths are more than the population of {living:,.0f}. If the two "
            "are swapped, swap their headings; if the population is in thousands, add "
            '"(thousands)" to its heading. On the page, the columns\' roles can say the same.'
        )
    if ages[-1] < _YOUNGEST_POOLED_AGE:
        raise UploadError(f"{both}: the age groups do not line up. Use the same groups in both.")


def _with_sparse_top_pooled(
    ages: Ints, deaths: Floats, population: Floats, notes: list[str]
) -> Ints:
    """Open the last group at the highest age that leaves every group a meaningful rate."""
    deaths_above, people_above = (np.cumsum(count[::-1])[::-1] for count in (deaths, population))
    is_old = ages >= _YOUNGEST_POOLED_AGE
    is_faulty = (population == 0) | (deaths > population)
    is_sparse_fault = is_old & is_faulty & (deaths < _FEWEST_IN_OPEN_GROUP)
    can_open = (
        (np.cumsum(is_sparse_fault) == is_sparse_fault)
        & ((deaths_above > 0) | (people_above >= 2 * _FEWEST_IN_OPEN_GROUP))
        & ((deaths_above <= people_above) | (deaths_above >= _FEWEST_IN_OPEN_GROUP))
        & ((people_above >= _FEWEST_IN_OPEN_GROUP) | (ages <= _SPARSE_FROM_AGE))
    )
    candidates = np.flatnonzero(can_open & is_old)
    if not candidates.size or candidates[-1] == len(ages) - 1:
        return ages
    last = candidates[-1]
    notes.append(
        f"Ages from {ages[last]} were pooled, as they have too few people or deaths to stand apart."
    )
    return ages[: last + 1]


def _check_groups(ages: Ints, deaths: Count, population: Count, covid: Count | None) -> None:
    died, living = deaths.on(ages), population.on(ages)
    # Among the very old, a year's deaths can well exceed the people alive at any one time.
    most_deaths = living * np.where(ages >= _SPARSE_FROM_AGE, 2, 1)
    reached = "nobody lives, as on 1 January when ages are those reached during the year"
    faults = [
        ((living == 0) & (ages == 0), population, f"{reached}. Add the count of 31 December"),
        (living == 0, population, "the population is 0. Correct it, or use wider age groups"),
        (died > most_deaths, deaths, "there are more deaths than people. Correct the row"),
    ]
    if covid:
        too_many = covid.on(ages) > died
        faults.append((too_many, covid, "COVID-19 deaths exceed all deaths. Check the headings"))
    for is_faulty, count, fault in faults:
        if is_faulty.any():
            age, series = ages[np.argmax(is_faulty)], count.parts[0]
            raise UploadError(f"{series.cell_of(age)}: at age {age} {fault}.")
