"""Choose a place, sex and year from an upload, and report all that was understood."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from data.arrays import Floats, Sex
from data.uploads import Choices, FileReport, Upload, UploadError, UserFile, read_files
from data.uploads.errors import listed, quoted
from data.uploads.words.labels import is_total
from data.uploads.words.spelling import fold
from model.uploaded.catalogue import Catalogue, Selection
from model.uploaded.mortality import read_history, read_schedule, sudden_gain_notes
from model.uploaded.readings.schedule import Schedule
from model.uploaded.user_population import LONGEST_NAME, UserPopulation

_MOST_YEARS_TRIED = 40
_MOST_PLACES_TRIED = 5
_MOST_NOTES = 60
_SIGNIFICANT_DIGITS = 10

Label = TypeVar("Label", bound=str | None)


@dataclass(frozen=True)
class Understood:
    """An upload as it was read.

    `years`, `sexes` and `places` are on offer, the first two for the chosen place. A dimension
    that the files do not have is empty, and its choice None.
    """

    files: tuple[FileReport, ...]
    years: tuple[str, ...]
    sexes: tuple[str, ...]
    places: tuple[str, ...]
    year: str | None
    sex: str | None
    place: str | None
    source: str
    notes: tuple[str, ...]
    population: UserPopulation


def understand(files: Sequence[UserFile], choices: Choices) -> Understood:
    """Read the files, or raise an `UploadError` that says what to change."""
    upload = read_files(files, choices)
    try:
        return _first_usable_place(upload, choices)
    except UploadError as error:
        error.reports = upload.reports
        raise


def _first_usable_place(upload: Upload, choices: Choices) -> Understood:
    catalogue = Catalogue(upload)
    places = catalogue.places
    if not places:
        raise catalogue.shortfall()
    if choices.place:
        return _understand_place(
            catalogue, _asked(catalogue, "place", choices.place, places), choices, []
        )
    failures: list[UploadError] = []
    for place in sorted(places, key=lambda p: not is_total(p or ""))[:_MOST_PLACES_TRIED]:
        notes = [f"Of {len(places):,} places, {place} is shown."] if len(places) > 1 else []
        notes += [f"An earlier place could not be used. {error}" for error in failures[:1]]
        try:
            return _understand_place(catalogue, place, choices, notes)
        except UploadError as error:
            failures.append(error)
    raise failures[0]


def _understand_place(
    catalogue: Catalogue, place: str | None, choices: Choices, notes: list[str]
) -> Understood:
    sexes = catalogue.sexes(place)
    sex = (
        _asked(catalogue, "sex", choices.sex, sexes) if choices.sex else _default_sex(sexes, notes)
    )
    years = catalogue.years(place, sex)
    candidates = (
        [_asked(catalogue, "year", choices.year, years)] if choices.year else _latest_first(years)
    )
    selection, schedule = _first_usable_year(catalogue, place, sex, candidates, notes)
    history = read_history(catalogue, selection, schedule, notes)
    notes += sudden_gain_notes(schedule, selection, history)
    upload = catalogue.upload
    return Understood(
        files=upload.reports,
        years=tuple(filter(None, years)),
        sexes=tuple(sexes) if catalogue.has_sexes else (),
        places=tuple(filter(None, catalogue.places)),
        year=selection.year,
        sex=sex if catalogue.has_sexes else None,
        place=place,
        source=schedule.source,
        notes=_condensed([*notes, *upload.notes]),
        population=_population(upload.reports[0].name, selection, schedule, history),
    )


def _asked(catalogue: Catalogue, dimension: str, wanted: str, offered: list[Label]) -> Label:
    for label in offered:
        if label and fold(str(label)) == fold(wanted):
            return label
    labels = [str(label) for label in offered if label]
    remedy = (
        f"Choose from: {listed(labels[::-1] if dimension == 'year' else labels, 120)}."
        if labels
        else f"No {dimension} is stated there: leave it unset."
    )
    raise UploadError(
        f"{catalogue.names}: nothing usable for {dimension} {quoted(wanted)}. {remedy}"
    )


def _default_sex(sexes: list[Sex], notes: list[str]) -> Sex:
    if len(sexes) > 1:
        shown = "both together are" if sexes[0] == "both" else f"{sexes[0]}s are"
        notes.append(f"Of the sexes, {shown} shown.")
    return sexes[0]


def _latest_first(years: list[str | None]) -> list[str | None]:
    """Order the years to try by default. Projections come last."""
    this_year = str(datetime.date.today().year)
    future = [year for year in years if year and year[-4:] > this_year]
    return [*reversed(years[: len(years) - len(future)]), *future]


def _first_usable_year(
    catalogue: Catalogue, place: str | None, sex: Sex, years: list[str | None], notes: list[str]
) -> tuple[Selection, Schedule]:
    failures: dict[str, UploadError] = {}
    for year in years[:_MOST_YEARS_TRIED]:
        selection, year_notes = Selection(place, sex, year), list[str]()
        try:
            schedule = read_schedule(catalogue, selection, year_notes)
        except UploadError as error:
            failures[str(year)] = error
            continue
        if len(years) > 1:
            notes.append(f"Of {len(years)} years, the latest usable one, {year}, is shown.")
        notes += [f"{listed(failures)} could not be used. {e}" for e in list(failures.values())[:1]]
        notes += year_notes
        return selection, schedule
    raise next(iter(failures.values()))


def _condensed(notes: list[str]) -> tuple[str, ...]:
    distinct = list(dict.fromkeys(notes))
    rest = len(distinct) - _MOST_NOTES
    return (*distinct[:_MOST_NOTES], *([f"There are {rest:,} more notes."] if rest > 0 else []))


def _population(
    file_name: str, selection: Selection, schedule: Schedule, history: dict[int, Schedule]
) -> UserPopulation:
    is_named = selection.place and not is_total(selection.place)
    population, deaths, covid_deaths = (
        None if counts is None else _compact(counts)
        for counts in (schedule.population, schedule.deaths, schedule.covid_deaths)
    )
    return UserPopulation(
        name=str(selection.place if is_named else file_name)[:LONGEST_NAME],
        sex=selection.sex,
        year=selection.year,
        ages=schedule.ages.tolist(),
        rates=_compact(schedule.rates),
        population=population,
        deaths=deaths,
        covid_deaths=covid_deaths,
        history_years=list(history),
        history_rates=[_compact(year.rates, digits=6) for year in history.values()],
        history_population=_history_population(list(history.values())),
    )


def _history_population(history: list[Schedule]) -> list[list[float]]:
    if all(year.population is None for year in history):
        return []
    known = (0 * year.rates if year.population is None else year.population for year in history)
    return [_compact(people, digits=6) for people in known]


def _compact(values: Floats, digits: int = _SIGNIFICANT_DIGITS) -> list[float]:
    """Round off the digits that would only make the JSON longer."""
    return [float(f"{value:.{digits}g}") for value in values]
