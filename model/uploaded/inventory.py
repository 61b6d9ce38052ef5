"""Find which places, sexes and years an upload has enough for, and the series of each."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from data.arrays import SEXES, Sex
from data.uploads import AgeSeries, SeriesKey, SeriesMeasure, Upload, UploadError
from data.uploads.errors import listed, quoted
from data.uploads.meaning.objections import Fault
from data.uploads.meaning.unknown_words import doubts_about_words
from data.uploads.words.labels import is_total
from data.uploads.words.vocabulary import quantity_named
from model.uploaded.findings import Findings
from model.uploaded.pairing import pairing

_RATE_MEASURES = (SeriesMeasure.RATE, SeriesMeasure.PROBABILITY, SeriesMeasure.SURVIVORS)
_POPULATIONS = (
    SeriesMeasure.POPULATION,
    SeriesMeasure.POPULATION_START,
    SeriesMeasure.POPULATION_END,
)


@dataclass(frozen=True)
class Selection:
    """One population in one year. With `dated`, files that state no year do not count."""

    place: str | None
    sex: Sex
    year: str | None
    dated: bool = False


class Inventory:
    """An upload's series.

    A file with no year serves any; one with no sex, both; one with no place, the only place, the
    total, or the sheet of its `pairing`.
    """

    def __init__(self, upload: Upload) -> None:
        self.upload = upload
        self._years: defaultdict[str | None, set[str | None]] = defaultdict(set)
        for key in upload.runs:
            self._years[key.place].add(key.year)
        self.names = listed(report.name for report in upload.reports)
        self.has_sexes = any(key.sex for key in upload.runs)
        self.measures = dict.fromkeys(key.measure for key in upload.runs)
        self.has_population = any(measure in self.measures for measure in _POPULATIONS)
        self.pairing = pairing(upload)
        self._named = [place for place in self._years if place is not None]

    @cached_property
    def places(self) -> list[str | None]:
        """The usable places in the files' order; None stands for files that name none."""
        return [place for place in self._named if self.sexes(place)] or (
            [None] if self.sexes(None) else []
        )

    @cached_property
    def _wholes(self) -> set[str]:
        """The places that a file which names none can be about."""
        if None not in self._years:
            return set()
        if self.pairing and self.pairing.place in self._named:
            return {self.pairing.place}
        return set(self._named if len(self._named) == 1 else filter(is_total, self._named))

    def sexes(self, place: str | None) -> list[Sex]:
        years = self._all_years(place)
        return [s for s in SEXES if any(self.suffices(Selection(place, s, y)) for y in years)]

    def years(self, place: str | None, sex: Sex) -> list[str | None]:
        """The usable years and periods, earliest first; None stands for files that name none."""
        named = sorted(filter(None, self._all_years(place)), key=lambda year: (year[-4:], year))
        usable = [year for year in named if self.suffices(Selection(place, sex, year))]
        return [*usable] or [None]

    def read(self, key: SeriesKey, selection: Selection, findings: Findings) -> AgeSeries:
        """Read a series for the selection, and add to `findings` what that took for granted."""
        series, run, notes = self.upload.series(key), self.upload.runs[key][0], findings.notes
        notes.extend(series.notes)
        findings.warnings += doubts_about_words(run, selection.place)
        findings.runs += [] if key.measure in _POPULATIONS else [run]
        for dimension in ("place", "year"):
            if getattr(key, dimension) is None and (label := getattr(selection, dimension)):
                notes.append(f"{series.origin} names no {dimension}, and was used for {label}.")
        return series

    def key(self, measure: SeriesMeasure, selection: Selection) -> SeriesKey | None:
        """The key of the selection's own series of this measure."""
        sexes = (selection.sex, None) if selection.sex == "both" else (selection.sex,)
        years = (selection.year,) if selection.dated else (selection.year, None)
        is_whole = selection.place in self._wholes
        places = (selection.place, None) if is_whole else (selection.place,)
        keys = (SeriesKey(measure, *rest) for rest in product(places, sexes, years))
        return next((key for key in keys if key in self.upload.runs), None)

    def count_keys(self, measure: SeriesMeasure, selection: Selection) -> list[SeriesKey]:
        """The keys whose counts add up to the selection's: its own, or those of the two sexes."""
        if key := self.key(measure, selection):
            return [key]
        if selection.sex != "both":
            return []
        female, male = (self.key(measure, replace(selection, sex=sex)) for sex in SEXES[1:])
        return [female, male] if female and male else []

    def population_keys(self, selection: Selection) -> list[list[SeriesKey]]:
        """The counts whose mean is the mid-year population: itself, or the year's two ends."""
        if mid_year := self.count_keys(SeriesMeasure.POPULATION, selection):
            return [mid_year]
        start = self.count_keys(SeriesMeasure.POPULATION_START, selection)
        end = self.count_keys(SeriesMeasure.POPULATION_END, selection)
        if selection.year and selection.year.isdecimal():
            before, after = (
                replace(selection, year=str(int(selection.year) + step), dated=True)
                for step in (-1, 1)
            )
            start = start or self.count_keys(SeriesMeasure.POPULATION_END, before)
            end = end or self.count_keys(SeriesMeasure.POPULATION_START, after)
        return [keys for keys in (start, end) if keys]

    def keys(self, selection: Selection) -> list[SeriesKey]:
        """All that a selection may draw on."""
        own = (key for measure in SeriesMeasure for key in self.count_keys(measure, selection))
        return [*own, *(key for same_day in self.population_keys(selection) for key in same_day)]

    def has_counts(self, selection: Selection) -> bool:
        return bool(
            self.count_keys(SeriesMeasure.DEATHS, selection) and self.population_keys(selection)
        )

    def suffices(self, selection: Selection) -> bool:
        return self.has_counts(selection) or any(self.key(m, selection) for m in _RATE_MEASURES)

    def shortfall(self) -> UploadError:
        """Say why no selection has enough."""
        keys = list(self.upload.runs)
        deaths = [key for key in keys if key.measure is SeriesMeasure.DEATHS]
        populations = [key for key in keys if key.measure in _POPULATIONS]
        if deaths and populations:
            return self._mismatch(deaths, populations)
        faults = [Fault.WEIGHTS] if deaths else list(Fault)
        if objection := next(filter(None, map(self.upload.doubts.get, faults)), None):
            return UploadError(f"{objection.finding} {objection.remedy}{self._question()}")
        held = listed(self.measures)
        if deaths:
            lack = f"{self.names}: there are deaths, but the population is missing."
            remedy = "Add a column or a second file with the population by age."
        elif populations:
            lack = f"{self.names} holds {held}, but deaths or rates are missing."
            remedy = "Add a column or a second file with deaths or death rates by age."
        else:
            lack = f"{self.names} holds {held}, not deaths or rates."
            remedy = "Upload deaths with a population, death rates, or a life table (qx), by age."
        return UploadError(f"{lack}{self._question()} {remedy}")

    def _question(self) -> str:
        """Ask about the columns whose heading or labels were not understood: one may serve."""
        columns = [column for table in self.upload.tables for column in table.columns]
        labelled = (c for c in columns if c.role == "indicator")
        unread = [c for c in labelled if None in map(quantity_named, set(c.cells))]
        unread += [column for column in columns if column.is_unexplained]
        names = listed(dict.fromkeys(quoted(column.heading.label) for column in unread))
        way_on = 'Say so on the page, or in the API\'s "roles" or "labels".'
        return names and f" What does column {names} hold? {way_on}"

    def _mismatch(self, deaths: list[SeriesKey], populations: list[SeriesKey]) -> UploadError:
        for keys in (populations, deaths):
            if len(self._named) > 1 and not self._wholes and not any(key.place for key in keys):
                return UploadError(
                    f"{self.upload.runs[keys[0]][0].origin} names no place, but the other numbers "
                    f"are for {listed(map(quoted, self._named), 3)}. Add a place column to it, or "
                    "keep only the place, or choose the sheet, that it is for."
                )
        remedy = "Upload files that match, with any places spelled alike. A year or sex may also "
        remedy += "come from a title or a file's name, and you can state the sex."
        if all(key.year and not key.year.isdecimal() for key in deaths):
            remedy += (
                " Deaths of several years need the population summed over those years, headed "
                f'"person-years {deaths[0].year}".'
            )
        origins = (self.upload.runs[keys[0]][0].origin for keys in (deaths, populations))
        return UploadError(
            f"{' and '.join(origins)}: the deaths ({_scope(deaths)}) and the population "
            f"({_scope(populations)}) have no place, sex and year in common. {remedy}"
        )

    def _all_years(self, place: str | None) -> set[str | None]:
        return self._years.get(place, set()) | self._years.get(None, set())


def _scope(keys: list[SeriesKey]) -> str:
    dimensions = [(key.place, key.sex, key.year) for key in keys]
    labels = (sorted(set(filter(None, column))) for column in zip(*dimensions, strict=True))
    return "; ".join(listed(found, 3) for found in labels if found) or "no sex or year stated"
