"""A place of a bundled dataset, as a subject of questions."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Self

import numpy as np

from data.arrays import SEXES, Flags, Floats, Ints, Sex
from data.catalogue import Catalogue, catalogue
from data.corrections import corrected_shares, reasons_not_to_correct
from data.datasets import (
    DATASET_IDS,
    Dataset,
    DatasetId,
    Key,
    Place,
    Places,
    Span,
    load_dataset,
    reported_covid_deaths,
)
from data.declarations import DECLARATIONS, OFFERS, Declaration, Method
from data.ifr_curves import IfrCurve
from data.long_records import EARLIER_FALLS, long_record
from data.monthly import monthly_excess
from data.projections import PROJECTED_YEARS, load_projection
from model import caveats, registration
from model.backtest import Margins
from model.baseline import BASELINES, baselines_for
from model.cache import of_places
from model.caveats import Caveat
from model.excess import Record
from model.ifr import smoothed_for
from model.parameters import ParameterError, Parameters, PlaceChoice, PopulationYear
from model.place_search import find_place
from model.population import Population
from model.projection import about_projection, check_population_year, credit_for_projection
from model.provenance import Provenance, ProvenanceShortcuts
from model.subject import published_curve

_WHAT_IF_YEAR = 2020


class Bundled(ProvenanceShortcuts, Parameters):
    """One sex of one place of a bundled dataset: a `model.subject.Subject`.

    A method that takes `place_ids` answers for those places of the same source at once, along a
    first axis.
    """

    dataset: DatasetId
    place_id: str
    sex: Sex
    method: Method | None = None
    """By default the dataset's."""
    chosen_year: int | None = None
    """Whose people and death rates an epidemic strikes. By default the dataset's own year."""

    @classmethod
    def chosen(cls, choice: PlaceChoice) -> Self:
        """Return the subject that a reader's choice names, with the dataset's defaults."""
        places = catalogue(choice.dataset)
        place_id = (
            places.places[0] if choice.place is None else find_place(choice.place, places)
        ).id
        method = choice.method or OFFERS[choice.dataset].method
        year = choice.population_year if isinstance(choice, PopulationYear) else None
        subject = cls(
            dataset=choice.dataset,
            place_id=place_id,
            sex=choice.sex,
            method=method,
            chosen_year=year,
        )
        subject.check()
        return subject

    def check(self, needs_years: bool = False) -> None:
        """Raise `ParameterError` if the data lacks this place, sex or method, or observed years."""
        check_place("place", self.place_id, self.catalogue)
        if self.sex not in (sexes := self.declaration.sexes):
            raise ParameterError("sex", self.sex, f"one that the data has: {', '.join(sexes)}")
        if self.is_refined and self.years and not self.data.margins:
            raise ParameterError("method", "refined", "paper, as this data has no tested ranges")
        if self.chosen_year is not None:
            check_population_year(
                self.chosen_year, self.own_year, bool(self.declaration.projection)
            )
        if needs_years and not self.years:
            with_years = ", ".join(name for name in DATASET_IDS if load_dataset(name).years)
            raise ParameterError("dataset", self.dataset, f"one with observed years: {with_years}")

    @property
    def catalogue(self) -> Catalogue:
        """The places that the chosen dataset offers."""
        return catalogue(self.dataset)

    @property
    def source(self) -> DatasetId:
        """The dataset that answers for this place."""
        return self.catalogue.sources[self.place_id]

    @property
    def data(self) -> Dataset:
        """The tables of the dataset that answers for this place."""
        return load_dataset(self.source)

    @property
    def declaration(self) -> Declaration:
        """The rules, defaults and caveats of the dataset that answers for this place."""
        return DECLARATIONS[self.source]

    @property
    def is_refined(self) -> bool:
        """Whether the method is the refined one, and not the papers'."""
        return (self.method or OFFERS[self.dataset].method) == "refined"

    @property
    def place(self) -> Place:
        """The place's id, name, kind and regions."""
        return self.catalogue.place(self.place_id)

    @property
    def name(self) -> str:
        """The place's English name."""
        return self.place.name

    @property
    def provenance(self) -> Provenance:
        """What the figures rest on, and what other sources say of the same place."""
        return _provenance(self.source, self.place, self.sex)

    def provenances(self, place_ids: list[str]) -> list[Provenance]:
        """Return what the figures of each of these places rest on."""
        source, places = self.source, self.catalogue
        return [_provenance(source, places.place(each), self.sex) for each in place_ids]

    @property
    def widest(self) -> Self:
        """The same choices for the dataset's widest place, such as the world."""
        return self.but(place_id=self.catalogue.places[0].id)

    @property
    def credit(self) -> str:
        """The source of the data, as a chart's source line names it."""
        source = self.declaration.source_of(self.place_id)
        if not self.projected_year:
            return source
        last_rates = load_projection(self.declaration.projection).last_rates[self.place_id]
        return credit_for_projection(source, self.projected_year, last_rates)

    @property
    def years(self) -> tuple[int, ...]:
        """The years in which this place has observed deaths."""
        return self.data.years_by_place[self.place_id]

    @property
    def own_year(self) -> int:
        """The year of the people that an epidemic strikes, unless another is chosen."""
        return _WHAT_IF_YEAR if self.years else next(iter(self.data.arrays)).year

    @property
    def population_year(self) -> str:
        """The year that `population` stands for."""
        return str(self.chosen_year or self.own_year)

    @property
    def projected_year(self) -> int | None:
        """The chosen year, if its people come from the dataset's projection."""
        is_projected = self.declaration.projection and self.chosen_year in PROJECTED_YEARS
        return self.chosen_year if is_projected else None

    @property
    def history_years(self) -> Ints:
        """The years before the pandemic, to which baselines are fitted."""
        return self.data.history_years

    @property
    def default_baseline(self) -> str:
        """The id of the baseline that is used where none is chosen."""
        return self.declaration.baseline

    @property
    def baselines(self) -> tuple[str, ...]:
        """The ids of the baselines that the history is long enough for."""
        return baselines_for(self.history_years)

    @property
    def peers(self) -> tuple[Place, ...]:
        """The places that a map or a ranking shows beside this one."""
        return self.catalogue.peers_of(self.place)

    def alike(self, years: Sequence[int] = ()) -> list[tuple[Self, list[str]]]:
        """Return the peers in groups that can be computed at once: a subject and the places' ids.

        A group has one source, and its places have the same of these years.
        """
        groups = defaultdict(list)
        sources = self.catalogue.sources
        for place in self.peers:
            source = sources[place.id]
            known = load_dataset(source).years_by_place[place.id]
            groups[source, *(year in known for year in years)].append(place.id)
        return [(self.but(place_id=ids[0]), ids) for ids in groups.values()]

    def curve(self, curve_id: str) -> IfrCurve:
        """Return infection fatality rates by age, in the bands in which they were published."""
        return published_curve(curve_id)

    def fatality_rates(self, curve_id: str, place_ids: list[str] | None = None) -> IfrCurve:
        """Return infection fatality rates by age: smoothed by the refined method, else in bands."""
        if not self.is_refined:
            return self.curve(curve_id)
        return _smoothed(self, curve_id, tuple(place_ids or ()))

    def population(self, place_ids: list[str] | None = None) -> Population:
        """Return the people and their central death rates by age in a year without an epidemic."""
        data, rows = self.data, self._rows(place_ids)
        if year := self.projected_year:
            projection = load_projection(self.declaration.projection)
            places = self.place_id if place_ids is None else place_ids
            people, rates = (
                each(year, self.sex, places) for each in (projection.people, projection.rates)
            )
        elif self.years:
            people = data.get(Key("population", _WHAT_IF_YEAR), self.sex, rows)
            expected = Key("expected", _WHAT_IF_YEAR, self.default_baseline)
            rates = data.get(expected, self.sex, rows) / people
        else:
            keys = {key.measure: key for key in data.arrays}
            people, rates = (
                data.get(keys[name], self.sex, rows) for name in ("population", "rate")
            )
        return Population(
            data.ages,
            rates * self._calibration(rows),
            people,
            self.sex,
            data.declaration.life_table,
            data.declaration.rates_are_probabilities,
        )

    def record(self, year: int, baseline: str, place_ids: list[str] | None = None) -> Record:
        """Return a year's observed and expected deaths and its population, by age."""
        data, rows = self.data, self._rows(place_ids)

        def variants(measure: str, *endings: str, baseline: str = "") -> Floats:
            keys = (Key(measure + ending, year, baseline) for ending in ("", *endings))
            return np.array([data.get(key, self.sex, rows) for key in keys if key in data.arrays])

        covid_deaths = variants("covid_deaths")
        return Record(
            ages=data.ages,
            deaths=variants("deaths")[0],
            covid_deaths=covid_deaths[0] if len(covid_deaths) else None,
            expected=variants("expected", "_upper", "_lower", baseline=baseline),
            population=variants("population", "_lower", "_upper"),
            history_years=data.history_years,
            history=data.history[SEXES.index(self.sex), rows],
            year=year,
            sex=self.sex,
            rule=data.declaration.life_table,
            population_is_projected=data.declaration.population_is_projected,
            calibration=self._calibration(rows),
            margins=self.margins([year], baseline, place_ids),
        )

    def margins(
        self, years: Sequence[int], baseline: str, place_ids: list[str] | None = None
    ) -> Margins | None:
        """Return the 95% half-widths of the sum over these years; None by the paper's method."""
        if not self.is_refined:
            return None
        table = self.data.margins[Span(baseline, years[0], years[-1])]
        return Margins(*table[SEXES.index(self.sex), self._rows(place_ids)].T)

    def unstable(self, place_ids: list[str], baseline: str | None = None) -> list[bool]:
        """Return for each place whether its past was too unsteady to fit the baseline to."""
        if not self.provenance.is_screened_for_shocks or (self.projected_year and not baseline):
            return [False] * len(place_ids)
        history = self.data.history[SEXES.index(self.sex), self._rows(place_ids)]
        fit = BASELINES[baseline or self.default_baseline]
        return list(map(bool, caveats.is_unstable(fit, self.history_years, history)))

    def caveats(self, year: int | None = None, baseline: str | None = None) -> list[Caveat]:
        """Return what qualifies the rates without a pandemic or, given a year, its deaths."""
        found = list(caveats.declared(self.source, self.place, self.sex, year))
        if year is None and self.projected_year:
            last_rates = load_projection(self.declaration.projection).last_rates[self.place_id]
            return [*found, *about_projection(self.projected_year, last_rates)]
        if year is None:
            is_unstable = self.unstable([self.place_id])[0]
            return [caveats.UNSTABLE_BASELINE, *found] if is_unstable else found
        found[:0] = _caveats_of_members(self, year, baseline or self.default_baseline)
        return [*found, caveats.HIDDEN_COUNTS] if self.estimated(year).any() else found

    def caveats_of_members(self, year: int, baseline: str) -> list[Caveat]:
        """Return a caveat if a distorted country makes up much of this region's excess deaths."""
        if self.place.kind != "region":
            return []
        # A dataset that corrects another holds only some of a region's countries.
        everywhere = self.but(dataset=self.declaration.corrects or self.source)
        members = [place for place in everywhere.data.peers if place.lies_in(self.place_id)]
        ids = [place.id for place in members]
        excess_deaths: dict[str, float] = {}
        for subject in (everywhere, self):
            known = [each for each in ids if each in subject.data.rows]
            record = subject.record(year, baseline, known)
            excess_deaths |= zip(
                known, (record.deaths - record.expected[0]).sum(axis=-1), strict=True
            )
        unstable = everywhere.unstable(ids, baseline)
        return list(caveats.about_members(members, unstable, np.array([*excess_deaths.values()])))

    def estimated(self, year: int) -> Flags:
        """Return for each age group whether it includes our estimate of a count that CDC hides."""
        if not self.provenance.hides_small_counts:
            return np.zeros(len(self.data.ages), dtype=bool)
        return self.data.get(Key("estimated", year), self.sex, self._rows(None)) > 0

    def _calibration(self, rows: int | list[int]) -> Floats | float:
        key = Key("calibration", 0)
        return self.data.get(key, self.sex, rows) if key in self.data.arrays else 1.0

    def _rows(self, place_ids: list[str] | None) -> int | list[int]:
        rows = self.data.rows
        return rows[self.place_id] if place_ids is None else [rows[each] for each in place_ids]


@of_places.memoize
def _caveats_of_members(subject: Bundled, year: int, baseline: str) -> tuple[Caveat, ...]:
    """Kept, as they take all of a region's countries to work out, and no slider changes them."""
    return tuple(subject.caveats_of_members(year, baseline))


@cache
def _provenance(source: DatasetId, place: Place, sex: Sex) -> Provenance:
    declaration = DECLARATIONS[source]
    reports = reported_covid_deaths(source) if sex == "both" else {}
    return Provenance(
        place=place,
        is_screened_for_shocks=declaration.is_estimate,
        has_modelled_past=declaration.is_estimate and place.kind == "country",
        hides_small_counts=place.kind in declaration.hides_small_counts,
        has_exact_counts=declaration.has_exact_counts,
        according_to=declaration.according_to,
        provisional_years=declaration.provisional_years,
        monthly=monthly_excess().get(place.id, {}),
        reported_covid_deaths={
            year: reports[place.id, year]
            for year in load_dataset(source).years
            if (place.id, year) in reports
        },
        cross_check=registration.cross_check(source, place.id),
        is_estimate=declaration.is_estimate,
        corrected_shares=corrected_shares(source).get(place.id, {}),
        why_not_corrected=reasons_not_to_correct(source).get(place.id, ""),
        long_record=long_record(place.id, sex),
        earlier_fall=EARLIER_FALLS.get(place.id, "") if sex == "both" else "",
    )


@of_places.memoize
def _smoothed(subject: Bundled, curve_id: str, place_ids: tuple[str, ...]) -> IfrCurve:
    population = subject.population(list(place_ids) or None)
    return smoothed_for(population, subject.curve(curve_id))


def check_place(parameter: str, place_id: str, data: Places) -> None:
    """Raise `ParameterError` under this parameter's name if the data has no place of this id."""
    if place_id not in data.rows:
        ids = list(data.rows)
        some = ", ".join(ids if len(ids) <= 5 else [ids[0], ids[len(ids) // 2], ids[-1], "..."])
        allowed = f"a place of the dataset {data.id} ({some}), as /api/v1/places lists them"
        if others := [name for name in DATASET_IDS if place_id in load_dataset(name).rows]:
            allowed += f"; {place_id} is in dataset={others[0]}"
        raise ParameterError(parameter, place_id, allowed)
