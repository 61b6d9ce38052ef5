"""Choose a place, sex and year from an upload, and report all that was understood."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeVar

from data.arrays import Sex
from data.uploads import Choices, FileReport, SeriesMeasure, Upload, UploadError, UserFile
from data.uploads.errors import listed, quoted
from data.uploads.reader import collect, open_files
from data.uploads.reporting import report_file
from data.uploads.specification import PopulationDate
from data.uploads.words.labels import is_total
from data.uploads.words.spelling import fold
from model.life_table import life_table
from model.uploaded.checks.agreement import AGREEING_READINGS, Proven, prove
from model.uploaded.checks.population_date import DAYS, counted_on, evident_date
from model.uploaded.checks.rivals import check_rivals
from model.uploaded.clean_table import clean_table
from model.uploaded.earlier_years import read_earlier_years
from model.uploaded.findings import Findings, Switch
from model.uploaded.inventory import Inventory, Selection
from model.uploaded.to_browser import for_browser
from model.uploaded.user_population import LONGEST_NAME, MOST_WARNINGS, UserPopulation

UNNAMED = "Your population"

_MOST_YEARS_TRIED = 40
_MOST_PLACES_TRIED = 5
_MOST_NOTES = MOST_WARNINGS - 1  # The last says how many more there are.

_Offered = TypeVar("_Offered", bound=str | None)


@dataclass(frozen=True)
class Understood:
    """An upload as it was read.

    `years`, `sexes` and `places` are on offer, the first two for the chosen place. A dimension
    that the files do not have is empty, and its choice None.

    `notes` begin with the `warnings`, which put the result in doubt; `confirmations` bear it out.
    `choices` read the same files the same way, and `clean_table` gives the same result.
    `population_date` is the one in use, if the files leave it open. `switches` has, for each
    warning of rival columns, the ways to settle it.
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
    warnings: tuple[str, ...] = ()
    confirmations: tuple[str, ...] = ()
    choices: Choices = field(default_factory=Choices)
    population_date: PopulationDate | None = None
    clean_table: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    switches: dict[str, list[Switch]] = field(default_factory=dict)


def understand(files: Sequence[UserFile], choices: Choices) -> Understood:
    """Read the files, or raise an `UploadError` that says what to change."""
    read, notes = open_files(files, choices)

    def sheets_alone(reason: str) -> Iterator[Understood]:
        for named in () if read[1:] else read[0].alternatives:
            with suppress(UploadError):
                upload = collect([replace(read[0], tables=[named])], notes, choices)
                doubt = (
                    f"Only {named.table.origin} was read: it is the first sheet that gives a life "
                    f"table. You can choose another. {reason}"
                )
                # The sheet stays a guess, or sending the choices back would silence the doubt.
                upload = replace(upload, warnings=(doubt, *upload.warnings), choices=choices)
                yield _first_usable_place(upload, choices)

    try:
        found = _first_usable_place(collect(read, notes, choices), choices)
    except UploadError as error:
        error.reports = tuple(map(report_file, read))
        if first := next(sheets_alone(f"Our first reading failed: {error}"), None):
            return first
        raise
    others = () if read[0].tables[1:] else sheets_alone("Other sheets give other results.")
    sheets = list(islice(others, _MOST_PLACES_TRIED))
    years = [life_table(each.population.ages, each.population.rates).e0 for each in sheets]
    return sheets[0] if years and max(years) - min(years) > AGREEING_READINGS else found


def _first_usable_place(upload: Upload, choices: Choices) -> Understood:
    inventory = Inventory(counted_on(upload, choices.population_date))
    places = inventory.places
    if not places:
        raise inventory.shortfall()
    if choices.place:
        place = _asked(inventory, "place", choices.place, places)
        return _understand_place(inventory, place, choices, Findings())
    failures: list[UploadError] = []
    for place in sorted(places, key=lambda p: not is_total(p or ""))[:_MOST_PLACES_TRIED]:
        findings = Findings(
            notes=[f"Of {len(places):,} places, {place} is shown."] if len(places) > 1 else [],
            warnings=[f"An earlier place could not be used. {error}" for error in failures[:1]],
        )
        try:
            return _understand_place(inventory, place, choices, findings)
        except UploadError as error:
            failures.append(error)
    if inventory.pairing:
        raise UploadError(f"{failures[0]} {inventory.pairing.warning}")
    raise failures[0]


def _understand_place(
    inventory: Inventory, place: str | None, choices: Choices, findings: Findings
) -> Understood:
    sexes = inventory.sexes(place)
    # The choices of a table that stated no sex select "both", also once the user has stated one.
    is_selected = choices.sex and not (choices.stated_sex and choices.sex == "both")
    sex = _asked(inventory, "sex", choices.sex or "", sexes) if is_selected else sexes[0]
    if len(sexes) > 1 and not choices.sex:
        shown = "both together are" if sex == "both" else f"{sex}s are"
        findings.notes.append(f"Of the sexes, {shown} shown.")
    date = choices.population_date or _open_date(inventory, Selection(place, sex, None), findings)
    if date in ("start", "end") and not choices.population_date:
        inventory = Inventory(counted_on(inventory.upload, date))
    years = inventory.years(place, sex)
    tried = (
        [_asked(inventory, "year", choices.year, years)] if choices.year else _latest_first(years)
    )
    selection, proven = _first_usable_year(inventory, place, sex, tried, findings)
    check_rivals(inventory, selection, proven.schedule, findings)
    as_read, regrouped = read_earlier_years(inventory, selection, proven, findings)
    upload, schedule = inventory.upload.narrowed(inventory.keys(selection)), proven.schedule
    name = (place if place and not is_total(place) else upload.subject or UNNAMED)[:LONGEST_NAME]
    date = None if schedule.population is None else date
    warnings = _condensed(_doubts(inventory, selection, findings.warnings))
    table = for_browser(name, selection, schedule, regrouped, warnings, inventory.has_sexes)
    chosen = {"year": selection.year, "sex": sex, "place": place, "population_date": date}
    return Understood(
        files=upload.reports,
        years=tuple(filter(None, years)),
        sexes=tuple(sexes) if inventory.has_sexes else (),
        places=tuple(filter(None, inventory.places)),
        year=selection.year,
        sex=sex if inventory.has_sexes else None,
        place=place,
        source=schedule.source,
        notes=(*warnings, *_condensed([*findings.notes, *upload.notes])),
        population=table,
        warnings=warnings,
        confirmations=_condensed(findings.confirmations),
        choices=upload.choices.model_copy(update=chosen),
        population_date=date,
        clean_table=clean_table(table, schedule, as_read, warnings),
        switches=findings.switches,
    )


def _doubts(inventory: Inventory, selection: Selection, found: list[str]) -> list[str]:
    places = {key.place for key in inventory.keys(selection)}
    paired = [inventory.pairing.warning] if inventory.pairing and len(places) > 1 else []
    # A clean CSV brings back doubts that are found again. Only their ends do not name the file.
    new = [d for d in found if not any(d.endswith(old[-70:]) for old in inventory.upload.warnings)]
    return [*paired, *inventory.upload.warnings, *new]


def _open_date(
    inventory: Inventory, selection: Selection, findings: Findings
) -> PopulationDate | None:
    """The day to assume for a population that states none."""
    upload = inventory.upload
    keys = (key for key in upload.runs if key.measure is SeriesMeasure.POPULATION)
    key = next(keys, None)
    if key is None or not upload.is_undated(key):
        return None
    date = evident_date(inventory, selection)
    if date:
        findings.confirmations.append(
            f"The population states no date, but its losses in old age match the deaths if it is "
            f"that of {DAYS[date]}."
        )
    return date or "middle"


def _asked(inventory: Inventory, dimension: str, wanted: str, offered: list[_Offered]) -> _Offered:
    for label in offered:
        if label and fold(str(label)) == fold(wanted):
            return label
    labels = [str(label) for label in offered if label]
    remedy = (
        f"Choose from: {listed(labels[::-1] if dimension == 'year' else labels, 120)}."
        if labels
        else f"No {dimension} is stated there: leave it unset."
    )
    if dimension == "sex" and not inventory.has_sexes:
        remedy += ' To say whose table it is, put "stated_sex" in "choices".'
    raise UploadError(
        f"{inventory.names}: nothing usable for {dimension} {quoted(wanted)}. {remedy}"
    )


def _latest_first(years: list[str | None]) -> list[str | None]:
    """Order the years to try by default. Projections come last."""
    this_year = str(datetime.date.today().year)
    future = [year for year in years if year and year[-4:] > this_year]
    return [*reversed(years[: len(years) - len(future)]), *future]


def _first_usable_year(
    inventory: Inventory, place: str | None, sex: Sex, years: list[str | None], findings: Findings
) -> tuple[Selection, Proven]:
    failures: dict[str, UploadError] = {}
    for year in years[:_MOST_YEARS_TRIED]:
        selection, of_the_year = Selection(place, sex, year), Findings()
        try:
            proven = prove(inventory, selection, of_the_year)
        except UploadError as error:
            failures[str(year)] = error
            continue
        if len(years) > 1:
            findings.notes.append(
                f"Of {len(years)} years, the latest usable one, {year}, is shown."
            )
        if failures:
            reason = next(iter(failures.values()))
            findings.notes.append(f"{listed(failures)} could not be used. {reason}")
        findings.extend(of_the_year)
        return selection, proven
    raise next(iter(failures.values()))


def _condensed(notes: list[str]) -> tuple[str, ...]:
    distinct = list(dict.fromkeys(notes))
    rest = len(distinct) - _MOST_NOTES
    return (*distinct[:_MOST_NOTES], *([f"There are {rest:,} more notes."] if rest > 0 else []))
