"""From a simulated year to what it costs: life expectancy, deaths and years of life."""

from dataclasses import dataclass, replace

import numpy as np

from data.arrays import Floats, Ints
from data.ifr_curves import IfrCurve
from model.caveats import POOLED_RUN, RANDOM_RUN, Caveat, about_timing
from model.decomposition import loss_by_age
from model.estimate import Estimate
from model.ifr import risks_by_age_group
from model.life_table import LifeTable, pooled_rates, ratio
from model.parameters import Epidemic, Sampling, Simulation
from model.population import Population
from model.simulation import (
    WEEKS,
    Outcome,
    Risks,
    Vaccine,
    Wave,
    exact,
    exact_by_week,
    monte_carlo,
    without_disease,
)

# Closer where the curve bends most, so that a prevalence can be read off it between points.
CURVE_PREVALENCES = np.array([0, 1, 2, 3, 5, 7, 10, 13, 16, *range(20, 101, 5)], dtype=float)
VACCINE_WEEKS = np.arange(1, WEEKS + 1)
_OLDEST_SURVIVORS = 110
_MOST_RUNS = 200
# Binomial draws in each simulated week: keeps the largest experiment well under a second.
_MOST_DRAWS = 90_000


@dataclass(frozen=True)
class Toll:
    """Deaths from the disease, years of life lost (YLL), and the proportion of infected who die."""

    deaths: Estimate
    yll: Estimate
    fatality_rate: Estimate
    deaths_by_age: Estimate
    yll_by_age: Estimate


@dataclass(frozen=True)
class WhatIf:
    """What an epidemic costs one population. A loss is a fall in life expectancy, in years."""

    without_epidemic: LifeTable
    with_epidemic: LifeTable
    loss: Estimate
    loss_by_age: Estimate
    fatality_by_age: Floats
    """The proportion of each group's infected who die, with any vaccine."""
    toll: Toll | None
    """None where the number of people is unknown."""
    caveats: tuple[Caveat, ...]
    exact_loss: float | None = None
    """Of a random run: the loss without its noise."""
    infected: float | None = None
    """People, where their number is known."""
    share_infected: float = 0.0
    """The proportion of all people, less the few who die of other causes before they catch it."""
    overall_prevalence: float = 0.0
    """The proportion infected as it was chosen, over the shielded and the unshielded together."""
    people: float | None = None
    """At the start of the year, where their number is known."""
    deaths_averted: Estimate | None = None
    """By the vaccine: the expected number, also in a random run. None without a toll."""
    loss_without_vaccine: Estimate | None = None
    """The expected loss. None if there is no vaccine."""


@dataclass(frozen=True)
class Weekly:
    """People in each week; out of 100,000 in a life-table population if their number is unknown."""

    infections: Floats
    deaths: Estimate


@dataclass(frozen=True)
class Experiment:
    """The loss in each of many random runs, and without their noise, in years."""

    losses: Floats
    exact_loss: float

    @property
    def standard_deviation(self) -> float:
        """Of the runs' losses, in years."""
        return float(self.losses.std(ddof=1))


@dataclass(frozen=True)
class Outbreak:
    """One epidemic in one population, or in many along the leading axes."""

    population: Population
    risks: Risks
    """For each unit of prevalence. The fatality rates have a leading axis of bounds."""
    prevalence: float
    wave: Wave
    reference: LifeTable

    def risks_at(self, prevalence: Floats | float) -> Risks:
        """Return the risks when this proportion of the unshielded is infected."""
        return replace(self.risks, prevalence=prevalence * self.risks.prevalence)

    def varied(self, prevalence: float, vaccine_week: int) -> "Outbreak":
        """Return the same outbreak with this proportion infected, and any vaccine in this week."""
        vaccine = self.risks.vaccine and replace(self.risks.vaccine, week=vaccine_week)
        return replace(self, prevalence=prevalence, risks=replace(self.risks, vaccine=vaccine))

    def loss(self, rates: Floats) -> Floats:
        """Return the fall in life expectancy at birth that these death rates bring, in years."""
        return self.reference.e0 - self.population.table(rates).e0


@dataclass(frozen=True)
class Extremes:
    """An outbreak's expected outcome if nobody is infected, and if all the unshielded are.

    Deaths and person-years are linear in the prevalence, so these two give every other.
    """

    outbreak: Outbreak
    nobody: Outcome
    everybody: Outcome

    @classmethod
    def of(cls, event: Outbreak) -> "Extremes":
        """Return both outcomes, by the exact engine."""
        return cls(event, without_disease(event.risks.rates), exact(event.risks, event.wave))

    def loss_at(self, prevalence: float) -> Estimate:
        """Return the fall in life expectancy at birth, in years, at this proportion infected."""
        low, high = self.nobody, self.everybody
        deaths = low.deaths + prevalence * (high.deaths - low.deaths)
        person_years = low.person_years + prevalence * (high.person_years - low.person_years)
        return Estimate.of(self.outbreak.loss(deaths / person_years))


def outbreak(population: Population, curve: IfrCurve, epidemic: Epidemic) -> Outbreak:
    """Return the epidemic's risks in the population's age groups, and its life table without it."""
    wave = Wave(epidemic.peak_week, epidemic.spread_weeks, epidemic.illness_weeks)
    exposure, fatality, coverage = risks_by_age_group(population, curve, epidemic)
    vaccine = None
    if coverage is not None:
        vaccine = Vaccine(coverage, epidemic.vaccine_efficacy / 100, epidemic.vaccine_week)
    risks = Risks(population.rates, exposure, fatality, vaccine)
    return Outbreak(
        population, risks, epidemic.prevalence / 100, wave, population.table_without_epidemic
    )


def what_if(event: Outbreak, simulation: Simulation) -> WhatIf:
    """Return the life tables, loss and toll of one population, by the chosen engine."""
    risks = event.risks_at(event.prevalence)
    outcome = exact(risks, event.wave)
    expected = _with_vaccines_worth(event, outcome, _result(event, outcome, outcome.rates))
    if simulation.engine == "exact":
        return expected
    rng = np.random.default_rng(simulation.seed)
    outcome = monte_carlo(risks.rows(slice(1)), event.wave, simulation.people, rng)
    rates, pooled = pooled_rates(outcome.deaths, outcome.person_years)
    run = _with_ranges_of(expected, _result(event, outcome, rates))
    about_the_run = (POOLED_RUN, RANDOM_RUN) if pooled else (RANDOM_RUN,)
    return replace(run, caveats=(*run.caveats, *about_the_run))


def _result(event: Outbreak, outcome: Outcome, rates: Floats) -> WhatIf:
    tables, people = event.population.table(rates), _people(event)
    infected = float(np.ravel(outcome.infected @ people)[0])
    return WhatIf(
        without_epidemic=event.reference,
        with_epidemic=tables[0],
        loss=Estimate.of(event.reference.e0 - tables.e0),
        loss_by_age=Estimate.of(loss_by_age(event.reference, tables)),
        fatality_by_age=_fatality_over_the_year(event),
        toll=_toll(event, outcome),
        caveats=tuple(about_timing(event.wave)),
        infected=None if event.population.people is None else infected,
        share_infected=infected / people.sum(),
        overall_prevalence=float(
            event.prevalence * (event.risks.prevalence @ people) / people.sum()
        ),
        people=None if event.population.people is None else float(people.sum()),
    )


def _fatality_over_the_year(event: Outbreak) -> Floats:
    fatality: Floats = event.risks.fatality[0]
    if (vaccine := event.risks.vaccine) is None:
        return fatality
    to_come = 1 - event.wave.weights[vaccine.week > VACCINE_WEEKS].sum()
    protected: Floats = vaccine.coverage[0] * max(to_come, 0)
    return fatality * (1 - vaccine.efficacy * protected)


def _with_vaccines_worth(event: Outbreak, outcome: Outcome, result: WhatIf) -> WhatIf:
    unprotected, loss, people = outcome, None, event.population.people
    if event.risks.vaccine:
        unprotected = exact(replace(event.risks_at(event.prevalence), vaccine=None), event.wave)
        loss = Estimate.of(event.loss(unprotected.rates))
    spared = np.maximum(unprotected.disease_deaths - outcome.disease_deaths, 0)
    averted = None if people is None else Estimate.of(spared @ people)
    return replace(result, deaths_averted=averted, loss_without_vaccine=loss)


def _with_ranges_of(expected: WhatIf, run: WhatIf) -> WhatIf:
    """Further runs at the IFR's bounds would pass their noise off as a range."""
    toll = None
    if run.toll and expected.toll:
        pairs = zip(vars(expected.toll).values(), vars(run.toll).values(), strict=True)
        toll = Toll(*(figure.moved_to(drawn.value, least=0) for figure, drawn in pairs))
    return replace(
        run,
        loss=expected.loss.moved_to(run.loss.value),
        loss_by_age=expected.loss_by_age.moved_to(run.loss_by_age.value),
        toll=toll,
        exact_loss=float(expected.loss.value),
        deaths_averted=expected.deaths_averted,
        loss_without_vaccine=expected.loss_without_vaccine,
    )


def expected_loss(event: Outbreak) -> Estimate:
    """Return the fall in life expectancy at birth, in years, by the exact engine."""
    return Estimate.of(event.loss(exact(event.risks_at(event.prevalence), event.wave).rates))


def loss_curve(event: Outbreak) -> Estimate:
    """Return the expected loss in years at each of `CURVE_PREVALENCES` (percent)."""
    shares = CURVE_PREVALENCES.reshape(-1, *[1] * event.risks.fatality.ndim) / 100
    losses = event.loss(exact(event.risks_at(shares), event.wave).rates)
    return Estimate.of(np.moveaxis(losses, 1, 0))


def loss_by_vaccine_week(event: Outbreak) -> Estimate:
    """Return the expected loss in years, if the vaccine came in each of the 52 weeks."""
    risks = event.risks_at(event.prevalence)
    vaccine = risks.vaccine and replace(risks.vaccine, week=VACCINE_WEEKS[:, None])
    losses = event.loss(exact(replace(risks, vaccine=vaccine), event.wave).rates)
    return Estimate.of(np.broadcast_to(losses, (WEEKS, len(risks.fatality))).T)


def survivors(table: LifeTable) -> tuple[Ints, Floats]:
    """Return ages, and the proportion of births that reaches each: the area below is e0.

    The open group goes on in steps of five years, at the constant rate that the life table assumes.
    """
    beyond = np.arange(5, _OLDEST_SURVIVORS - table.ages[-1] + 1, 5)
    tail = table.lx[-1] * np.exp(-beyond / table.ex[-1])
    return np.append(table.ages, table.ages[-1] + beyond), np.append(table.lx, tail)


def equivalent_prevalence(curve: Estimate, loss: float) -> Estimate:
    """Return the prevalence (percent) that costs `loss`; NaN if 100% costs less, or for a gain.

    The range comes from the IFR's bounds: a deadlier disease needs fewer infections.
    """
    value, *bounds = (
        np.asarray(np.interp(loss, losses, CURVE_PREVALENCES, left=np.nan, right=np.nan))
        if loss > 0
        else np.asarray(np.nan)
        for losses in curve.variants
    )
    return Estimate(value, *reversed(bounds))


def week_by_week(event: Outbreak) -> Weekly:
    """Return the expected infections and deaths from the disease in each of the 52 weeks."""
    people = _people(event)
    infections, deaths = exact_by_week(event.risks_at(event.prevalence), event.wave)
    return Weekly(people @ infections, Estimate.of(people @ deaths))


def experiment(event: Outbreak, sampling: Sampling) -> Experiment:
    """Return the losses of the paper's random run, repeated at the chosen fatality rates."""
    draws_a_group = (2 * event.wave.illness_weeks + 3) * (2 if event.risks.vaccine else 1)
    draws_a_run = len(event.population.ages) * draws_a_group
    runs = min(_MOST_RUNS, _MOST_DRAWS // draws_a_run)
    repeated = event.risks_at(event.prevalence).rows(np.zeros(runs, dtype=np.int64))
    rng = np.random.default_rng(sampling.seed)
    outcome = monte_carlo(repeated, event.wave, sampling.people, rng)
    rates, _ = pooled_rates(outcome.deaths, outcome.person_years)
    return Experiment(event.loss(rates), float(expected_loss(event).value))


def _people(event: Outbreak) -> Floats:
    people = event.population.people
    return 100_000 * event.reference.Lx / event.reference.e0 if people is None else people


def _toll(event: Outbreak, outcome: Outcome) -> Toll | None:
    people = event.population.people
    if people is None:
        return None
    deaths = outcome.disease_deaths * people
    yll = deaths * event.reference.remaining_at_death
    # The fatality rate does not depend on how many are infected, so it has a value at 0% too.
    some = outcome if np.all(outcome.infected @ people > 0) else exact(event.risks, event.wave)
    return Toll(
        deaths=Estimate.of(deaths.sum(axis=-1)),
        yll=Estimate.of(yll.sum(axis=-1)),
        fatality_rate=Estimate.of(ratio(some.disease_deaths @ people, some.infected @ people)),
        deaths_by_age=Estimate.of(deaths),
        yll_by_age=Estimate.of(yll),
    )
