"""A user's own population, as a subject of the same questions as a bundled place."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from data.arrays import Floats, Ints, Sex
from data.declarations import Method
from data.ifr_curves import IfrCurve
from data.uploads import IfrTable
from model import caveats
from model.backtest import MOST_YEARS_AHEAD, Margins, own_margins
from model.baseline import (
    BASELINES,
    LAST_YEAR_BEFORE_THE_PANDEMIC,
    baselines_for,
    expected_rates,
)
from model.cache import Private
from model.caveats import Caveat
from model.confidence import SMALL_POPULATION
from model.excess import Record
from model.ifr import smoothed_for
from model.life_table import life_table, ratio
from model.parameters import ParameterError
from model.population import Population
from model.provenance import Provenance, ProvenanceShortcuts
from model.subject import published_curve
from model.uploaded import UserPopulation
from model.uploaded.user_population import LONGEST_NAME

FEWEST_EARLIER_YEARS = min(baseline.span for baseline in BASELINES.values())
_HIGHEST_EXPECTED_RATE = 100

Proportions = list[Annotated[float, Field(ge=0, le=1)]]


class OwnCurve(BaseModel):
    """A user's infection fatality rates, as proportions, for bands that start at `ages`."""

    name: str = Field(max_length=LONGEST_NAME)
    ages: list[Annotated[int, Field(ge=0, le=130)]] = Field(min_length=1, max_length=131)
    rates: list[Proportions] = Field(max_length=3)
    """Central, then lower and upper if there are bounds."""

    @classmethod
    def of(cls, name: str, table: IfrTable) -> Self:
        """Return the curve of an uploaded table of fatality rates."""
        rates = [list(row) for row in (table.central, table.lower, table.upper) if row]
        return cls(name=name[:LONGEST_NAME], ages=list(table.ages), rates=rates)

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if len(self.rates) not in (1, 3) or any(len(row) != len(self.ages) for row in self.rates):
            raise ValueError("an IFR curve needs one rate, or three, for each age")
        if any(age >= following for age, following in pairwise(self.ages)):
            raise ValueError("the ages of an IFR curve must increase")
        return self


class Own(ProvenanceShortcuts, Private):
    """An uploaded population, with any uploaded fatality rates: a `model.subject.Subject`."""

    table: UserPopulation
    own_curve: OwnCurve | None = None
    method: Method = "paper"

    @property
    def is_refined(self) -> bool:
        """Whether the method is the refined one, and not the papers'."""
        return self.method == "refined"

    @property
    def name(self) -> str:
        """The name that the upload gives its population."""
        return self.table.name

    @property
    def population_year(self) -> str:
        """The year, or span of years, of the table. Empty if it is unknown."""
        return self.table.year or ""

    @property
    def provenance(self) -> Provenance:
        """What is known of the table beside its rates."""
        return Provenance(
            has_people=self.table.population is not None,
            sex_is_stated=self.table.sex_is_stated,
            doubts=self.table.warnings,
        )

    @property
    def sex(self) -> Sex:
        """Whose deaths are counted."""
        return self.table.sex

    @property
    def credit(self) -> str:
        """The source of the data, as a chart's source line names it."""
        return "your own data"

    @property
    def years(self) -> tuple[int, ...]:
        """The years that can be held against a baseline, the table's own first."""
        if self.why_no_years:
            return ()
        since = (year for year in self.table.history_years if year > self.history_years[-1])
        return (int(self.table.year or ""), *since)

    @property
    def why_no_years(self) -> str:
        """Why no year can be held against a baseline, and what to add; empty if one can."""
        year = self.table.year or ""
        if not (year.isdecimal() and self.baselines and self.history_years[-1] < int(year)):
            return (
                f"To see what happened in a year, add at least {FEWEST_EARLIER_YEARS} earlier "
                "ones, each a single calendar year."
            )
        if int(year) > self.history_years[-1] + MOST_YEARS_AHEAD:
            return (
                f"The history is too old to say what happened in {year}: it ends in "
                f"{self.history_years[-1]}, and a trend holds for {MOST_YEARS_AHEAD} years at "
                f"most. Add the {FEWEST_EARLIER_YEARS} years before {year}."
            )
        return ""

    @property
    def history_years(self) -> Ints:
        """The years to fit baselines to: only those before the pandemic, if they are enough."""
        years = np.array(self.table.history_years, dtype=np.int64)
        before = years[years <= LAST_YEAR_BEFORE_THE_PANDEMIC]
        return before if len(before) >= FEWEST_EARLIER_YEARS else years

    @property
    def default_baseline(self) -> str:
        """The id of the baseline that is used where none is chosen."""
        return "trend-2015"

    @property
    def baselines(self) -> tuple[str, ...]:
        """The ids of the baselines that the history is long enough for."""
        return baselines_for(self.history_years)

    def check(self, needs_years: bool = False) -> None:
        """Raise `ParameterError` if observed years are needed and the table has no baseline."""
        if needs_years and (why := self.why_no_years):
            allowed = f"one that has a baseline. {why.removesuffix('.')}"
            raise ParameterError("year", self.table.year or "", allowed)

    def curve(self, curve_id: str) -> IfrCurve:
        """Return the user's own fatality rates if there are any, and else the published ones."""
        if self.own_curve is None:
            return published_curve(curve_id)
        return IfrCurve(
            label=self.own_curve.name,
            disease="a disease with your fatality rates",
            citation=self.own_curve.name,
            caveat="The fatality rates are your own.",
            ages=np.array(self.own_curve.ages),
            rates={"both": np.array(self.own_curve.rates)},
        )

    def fatality_rates(self, curve_id: str) -> IfrCurve:
        """Return infection fatality rates by age: smoothed by the refined method, else in bands."""
        curve = self.curve(curve_id)
        return smoothed_for(self.population(), curve) if self.is_refined else curve

    def population(self, year: int | None = None) -> Population:
        """Return the central death rates and any people by age, of the table's or another year."""
        table = self.table
        rates, people = table.rates, table.population
        if year is not None and year in table.history_years:
            row = table.history_years.index(year)
            rates = table.history_rates[row]
            people = table.history_population[row] if table.history_population else None
        counted = np.array(people) if people and any(people) else None
        return Population(np.array(table.ages), np.array(rates), counted, self.sex)

    def record(self, year: int, baseline: str) -> Record:
        """Return a year's observed and expected deaths and its people, in five-year groups."""
        fine, years = self.population(year), self.history_years
        ages, starts, people, history = self._grouped(fine)
        with np.errstate(over="ignore"):
            expected = expected_rates(BASELINES[baseline], years, history, year)[[0, 2, 1]]
        deaths = np.add.reduceat(fine.rates * _weights(fine), starts)
        covid = None if year in self.table.history_years else self.table.covid_deaths
        return Record(
            ages=ages,
            deaths=deaths,
            covid_deaths=None
            if covid is None
            else np.minimum(np.add.reduceat(covid, starts), deaths),
            expected=np.minimum(expected, _HIGHEST_EXPECTED_RATE) * people,
            population=people[None],
            history_years=years,
            history=life_table(ages, history, sex=self.sex).e0,
            year=year,
            sex=self.sex,
            has_counts=fine.people is not None,
            margins=self.margins([year], baseline),
        )

    def margins(self, years: Sequence[int], baseline: str) -> Margins | None:
        """Return the 95% half-widths of the sum over these years; None by the paper's method."""
        if not self.is_refined:
            return None
        fine = self.population(years[-1])
        ages, _, people, history = self._grouped(fine)
        counted = None if fine.people is None else people
        return own_margins(ages, self.history_years, history, counted, self.sex, baseline, years)

    def _grouped(self, fine: Population) -> tuple[Ints, Ints, Floats, Floats]:
        """The groups' first ages and first rows, their people, and their rates in the history.

        Five-year groups at the finest: single years of a small place are too noisy to fit.
        """
        starts = np.flatnonzero(np.diff(np.where(fine.ages == 0, -1, fine.ages // 5), prepend=-2))
        weights, rates = _weights(fine), self.table.history_rates[: len(self.history_years)]
        people = np.add.reduceat(weights, starts)
        history = ratio(np.add.reduceat(rates * weights, starts, axis=-1), people)
        return fine.ages[starts], starts, people, history

    def caveats(self, year: int | None = None, baseline: str | None = None) -> list[Caveat]:
        """Return what qualifies the table's rates or, given a year, the deaths observed in it."""
        found = list(map(Caveat, self.table.warnings))
        if self.table.population is None:
            found.append(caveats.NO_POPULATION)
        if self.table.population and sum(self.table.population) <= SMALL_POPULATION:
            found.append(
                Caveat(
                    f"Unreliable: among {SMALL_POPULATION:,} people or fewer, the death rates by "
                    "age are mostly chance."
                )
            )
        if year is not None and self.history_years[-1] > LAST_YEAR_BEFORE_THE_PANDEMIC:
            found.append(
                Caveat("The baseline includes years of the pandemic, so it understates the loss.")
            )
        if year is None and (self.table.year or "")[-4:] in ("2020", "2021", "2022"):
            found.append(
                Caveat(
                    f"The death rates of {self.table.year} already include COVID-19. For a "
                    "baseline without a pandemic, choose an earlier year."
                )
            )
        return found


def _weights(population: Population) -> Floats:
    return population.table().Lx if population.people is None else population.people
