"""Pack schedules into the `UserPopulation` that travels to the browser."""

from collections.abc import Sequence
from textwrap import shorten

from data.arrays import Floats
from model.uploaded.inventory import Selection
from model.uploaded.readings.schedule import Schedule
from model.uploaded.user_population import LONGEST_WARNING, UserPopulation

_DIGITS = 10
_HISTORY_DIGITS = 6


def for_browser(
    name: str,
    selection: Selection,
    schedule: Schedule,
    history: dict[int, Schedule],
    warnings: Sequence[str],
    sex_is_stated: bool,
) -> UserPopulation:
    population, deaths, covid_deaths = (
        None if counts is None else _compact(counts, _DIGITS)
        for counts in (schedule.population, schedule.deaths, schedule.covid_deaths)
    )
    return UserPopulation(
        name=name,
        sex=selection.sex,
        year=selection.year,
        ages=schedule.ages.tolist(),
        rates=_compact(schedule.rates, _DIGITS),
        population=population,
        deaths=deaths,
        covid_deaths=covid_deaths,
        history_years=list(history),
        history_rates=[_compact(year.rates, _HISTORY_DIGITS) for year in history.values()],
        history_population=_history_population(list(history.values())),
        warnings=[shorten(text, LONGEST_WARNING, placeholder=" …") for text in warnings],
        sex_is_stated=sex_is_stated,
    )


def _history_population(history: list[Schedule]) -> list[list[float]]:
    if all(year.population is None for year in history):
        return []
    known = (0 * year.rates if year.population is None else year.population for year in history)
    return [_compact(people, _HISTORY_DIGITS) for people in known]


def _compact(values: Floats, digits: int) -> list[float]:
    """Round off the digits that would only make the JSON longer."""
    return [float(f"{value:.{digits}g}") for value in values]
