"""Rates from a table of rates, or from a life table's qx, lx and nLx."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from data.arrays import Floats, Ints
from data.uploads import Series, SeriesMeasure, UploadError
from model.life_table import rates_from_probabilities
from model.uploaded.catalogue import Catalogue, Selection
from model.uploaded.readings.closing import closing_note, open_group_rate, with_open_top
from model.uploaded.readings.counts import read_population
from model.uploaded.readings.schedule import Schedule, common_ages, merged_rates, regrouping_notes
from model.uploaded.readings.units import per_person

_RAGGED_FROM_AGE = 90
_COARSE_DECIMALS = 3
_LOWEST_OPEN_AGE = 65

Reader = Callable[[SeriesMeasure], Series | None]


def schedule_from_rates(catalogue: Catalogue, selection: Selection, notes: list[str]) -> Schedule:
    """Use the most precise columns that the table has, and its population if it has one."""

    def read(measure: SeriesMeasure) -> Series | None:
        key = catalogue.key(measure, selection)
        series = catalogue.read(key, selection, notes) if key else None
        return series and per_person(series, measure, notes)

    schedule = _best_schedule(read, selection, notes)
    if not catalogue.population_keys(selection):
        if catalogue.has_population:
            notes.append("The population was left out: it is for another place, sex or year.")
        return schedule
    population = read_population(catalogue, selection, notes)
    groupings = [schedule.ages, *(part.ages for part in population.parts)]
    ages = common_ages(groupings)
    if ages[-1] < _LOWEST_OPEN_AGE or not population.on(ages).any():
        raise UploadError(
            f"{population.parts[0].origin} is 0 or does not line up with the age groups of "
            f"{schedule.origin}. Use the same groups in both, or leave the population out."
        )
    notes.extend(regrouping_notes(np.unique(np.concatenate(groupings)), ages))
    rates = merged_rates(schedule.ages, schedule.rates, ages, selection.sex)
    return replace(schedule, ages=ages, rates=rates, population=population.on(ages))


def _best_schedule(read: Reader, selection: Selection, notes: list[str]) -> Schedule:
    rates = read(SeriesMeasure.RATE)
    if rates and not _is_coarse(rates):
        return _from_rates(rates, notes)
    survivors, probabilities = read(SeriesMeasure.SURVIVORS), read(SeriesMeasure.PROBABILITY)
    if rates:
        outcome = "they were not used" if survivors or probabilities else "the result is rough"
        notes.append(
            f"{rates.origin}: the death rates per person have only {_COARSE_DECIMALS} decimals, "
            f"so {outcome}."
        )
    if survivors and (lived := read(SeriesMeasure.PERSON_YEARS)):
        return _from_person_years(survivors, lived, notes)
    if probabilities and not (survivors and _is_coarse(probabilities)):
        return _from_probabilities("qx", probabilities, read, selection, notes)
    if survivors:
        return _from_probabilities("lx", _probabilities(survivors), read, selection, notes)
    assert rates is not None  # The catalogue offers only selections with one of the three.
    return _from_rates(rates, notes)


def _is_coarse(series: Series) -> bool:
    return bool(np.allclose(series.values, series.values.round(_COARSE_DECIMALS), 0, 1e-12))


def _from_rates(series: Series, notes: list[str]) -> Schedule:
    # A rate of 0 among the very old says only that nobody was left to die.
    is_empty = (series.ages >= _RAGGED_FROM_AGE) & (series.values == 0)
    if is_empty.any():
        series = series.below(int(np.argmax(is_empty)))
        notes.append(
            f"{series.origin}: the rate is 0 at age {series.end:.0f}, so the table ends there."
        )
    if series.values[-1] == 0:
        raise UploadError(
            f"{series.cells[-1]}: the last rate is 0, so nobody would die. Correct it."
        )
    rates = with_open_top(series.ages, series.values, series, notes)
    return Schedule("death rates", series.origin, series.ages, rates)


def _probabilities(survivors: Series) -> Series:
    """Turn lx into qx, up to the last age that anybody reaches."""
    alive = survivors.values
    if (rises := np.diff(alive) > 0).any() or not alive[1]:
        raise UploadError(
            f"{survivors.cells[int(np.argmax(rises)) + 1]}: survivors (lx) must fall gradually "
            "with age. Correct the row, or the heading if the column holds something else."
        )
    reached = survivors.below(int(np.count_nonzero(alive)))
    return replace(reached, values=1 - np.append(reached.values[1:], 0) / reached.values)


def _from_person_years(survivors: Series, lived: Series, notes: list[str]) -> Schedule:
    """m = d / L. An open group's L is l e, so its rate comes out as 1/e."""
    if not np.array_equal(survivors.ages, lived.ages):
        raise UploadError(f"{survivors.origin} and {lived.origin} must have the same age groups.")
    dying = _probabilities(survivors).values
    groups = min(len(dying), int(np.argmin(np.append(lived.values, 0) > 0)))
    ages, alive = survivors.ages[:groups], survivors.values[:groups]
    if groups < 2 or np.any(lived.values[: groups - 1] > 1.01 * np.diff(ages) * alive[:-1] + 1):
        raise UploadError(
            f"{lived.origin} is not the nLx of {survivors.origin}. Rename or delete the column."
        )
    rates = alive * dying[:groups] / lived.values[:groups]
    rates[-1] = alive[-1] / lived.values[groups - 1 :].sum()
    is_one_year = ages[-1] - ages[-2] == 1 and 1 / rates[-1] <= 1 and ages[-1] <= 100
    if survivors.top == "closed" or (survivors.top == "unstated" and is_one_year):
        rates[-1] = _extended_rate(ages, rates[:-1], survivors.origin, notes)
    return Schedule("lx and nLx", survivors.origin, ages, rates)


def _from_probabilities(
    source: str, series: Series, read: Reader, selection: Selection, notes: list[str]
) -> Schedule:
    if (too_high := series.values > 1).any():
        raise UploadError(
            f"{series.cells[int(np.argmax(too_high))]}: a probability cannot be above 1. Correct "
            'it, or put the unit in the heading, as in "qx per 1,000".'
        )
    if (certain := series.values[:-1] == 1).any():
        series = series.below(int(np.argmax(certain)) + 1)
        notes.append(f"{series.cells[-1]}: nobody survives this age, so the table ends here.")
    if series.ages[-1] < _LOWEST_OPEN_AGE:
        raise UploadError(f"{series.cells[-1]}: nobody would reach old age. Correct the row.")
    closed = rates_from_probabilities(series.ages, series.values, sex=selection.sex)
    open_rate = _stated_open_rate(series, read) or _extended_rate(
        series.ages, closed, series.origin, notes
    )
    return Schedule(source, series.origin, series.ages, np.append(closed, open_rate))


def _stated_open_rate(series: Series, read: Reader) -> float | None:
    """The open group's q is 1 whatever its rate, but the table's ex or mx may give that."""
    expectancy = read(SeriesMeasure.LIFE_EXPECTANCY)
    if expectancy and (years := expectancy.values[expectancy.ages == series.ages[-1]].sum()):
        return float(1 / years)
    rates = read(SeriesMeasure.RATE)
    if rates and rates.top == "open" and rates.ages[-1] == series.ages[-1]:
        return float(rates.values[-1])
    return None


def _extended_rate(ages: Ints, closed: Floats, origin: str, notes: list[str]) -> float:
    """Extend the last closed group in which anybody died."""
    if not closed.any():
        raise UploadError(
            f"{origin}: nobody dies before the last age. Check that its heading fits."
        )
    known = np.flatnonzero(closed)[-1]
    notes.append(closing_note(origin, int(ages[-1])))
    return open_group_rate(closed[known], ages[known : known + 2].mean(), int(ages[-1]))
