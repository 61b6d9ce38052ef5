"""The cached layer: every question that a page or a route may ask of the model.

Each takes a subject, a bundled place or a user's own population, and validated parameters. Each
raises `ParameterError` for a place, sex, year, baseline or curve that the subject lacks.
"""

from dataclasses import dataclass, replace

from data.arrays import Floats
from model import caveats, cohort, observed, pandemic, peers, what_if
from model.bundled import Bundled
from model.cache import of_places, results
from model.caveats import Caveat
from model.confidence import life_expectancy_intervals
from model.estimate import Estimate
from model.life_table import LifeTable
from model.observed import Observed as Observed
from model.observed import Pandemic as Pandemic
from model.own import Own
from model.parameters import (
    Epidemic,
    Infection,
    ParameterError,
    Period,
    Sampling,
    Simulation,
)
from model.population import Population
from model.ranking import Measure as Measure
from model.ranking import Ranking as Ranking
from model.subject import Subject as Subject


@dataclass(frozen=True)
class OwnLifeTable:
    """The life table of an uploaded population, with 95% intervals where it has counts."""

    table: LifeTable
    life_expectancy: Estimate
    """At each age. The bounds are NaN where they are withheld."""
    caveats: tuple[Caveat, ...]


def resolve_period(subject: Subject, period: Period) -> Period:
    """Return the period with the subject's default baseline, if the subject has both."""
    subject.check(needs_years=True)
    if period.year not in subject.years:
        raise ParameterError("year", period.year, _one_of(tuple(sorted(subject.years))))
    baseline = period.baseline or subject.default_baseline
    if baseline not in subject.baselines:
        raise ParameterError("baseline", baseline, _one_of(subject.baselines))
    return Period.model_validate({"year": period.year, "baseline": baseline})


@results.memoize
def simulate(subject: Subject, simulation: Simulation) -> what_if.WhatIf:
    """Return what a year's epidemic would cost, by the weekly model of Marois et al. 2020.

    The loss is the fall in period life expectancy at birth, in years. Deaths are people, and each
    range spans the lowest and highest fatality rates of the study.
    """
    result = what_if.what_if(_outbreak(subject, simulation), simulation)
    return replace(result, caveats=(*result.caveats, *_scenario_caveats(subject, simulation.ifr)))


@results.memoize
def _loss_curve(subject: Subject, epidemic: Epidemic) -> Estimate:
    return what_if.loss_curve(_outbreak(subject, epidemic))


def loss_curve(subject: Subject, epidemic: Epidemic) -> Estimate:
    """Return the fall in life expectancy, in years, at each of `what_if.CURVE_PREVALENCES`."""
    # One result serves a whole drag of that slider.
    return _loss_curve(subject, epidemic.model_copy(update={"prevalence": 0.0}))


@results.memoize
def _loss_by_vaccine_week(subject: Subject, epidemic: Epidemic) -> Estimate:
    return what_if.loss_by_vaccine_week(_outbreak(subject, epidemic))


def loss_by_vaccine_week(subject: Subject, epidemic: Epidemic) -> Estimate:
    """Return the fall in life expectancy, in years, if the vaccine came in each of the 52 weeks."""
    return _loss_by_vaccine_week(subject, epidemic.model_copy(update={"vaccine_week": 1}))


@results.memoize
def week_by_week(subject: Subject, epidemic: Epidemic) -> what_if.Weekly:
    """Return the people newly infected, and those who die of it, in each of the 52 weeks."""
    return what_if.week_by_week(_outbreak(subject, epidemic))


@results.memoize
def experiment(subject: Subject, epidemic: Epidemic, sampling: Sampling) -> what_if.Experiment:
    """Return the loss, in years, of each of many random runs, beside the exact one."""
    return what_if.experiment(_outbreak(subject, epidemic), sampling)


def rank_what_if(subject: Bundled, epidemic: Epidemic) -> Ranking:
    """Return the subject's peers in the order of the years that this epidemic would cost them."""
    subject.check()
    return _rank_what_if(_first_peer(subject), epidemic)


@results.memoize
def _rank_what_if(subject: Bundled, epidemic: Epidemic) -> Ranking:
    return _with_caveats(peers.rank_what_if(subject, epidemic), subject, (), "")


def equivalent_prevalence(subject: Subject, epidemic: Epidemic, period: Period) -> Estimate:
    """Return the percent infected at which this epidemic would cost what the year really did.

    It is NaN for a gain, and for a loss that infecting everybody would not reach.
    """
    loss = float(observe(subject, period).figures.overall_loss.value)
    return what_if.equivalent_prevalence(loss_curve(subject, epidemic), loss)


@results.memoize
def by_age(subject: Subject, infection: Infection) -> cohort.Cohort:
    """Return the fall in expected age at death, in years, at each age (Martens & Lühder 2020).

    The risk of infection strikes in one year only, so this is far below the period loss.
    """
    subject.check()
    result = cohort.cohort(
        subject.population(),
        subject.fatality_rates(infection.ifr),
        infection,
        _single_years(subject),
    )
    return replace(result, caveats=_scenario_caveats(subject, infection.ifr))


@results.memoize
def observe(subject: Subject, period: Period) -> Observed:
    """Return one year's excess deaths, loss and years of life lost (Chan et al. 2021).

    Excess deaths are those observed less those that the baseline expects. The loss is expected
    less observed life expectancy at birth, in years; below zero it is a gain.
    """
    period = resolve_period(subject, period)
    return observed.one_year(subject, period.year, str(period.baseline))


def observe_pandemic(subject: Subject, baseline: str | None = None) -> Pandemic:
    """Return the excess deaths and years of life lost of 2020–2023, each year, and the recovery."""
    return _observe_pandemic(subject, _first_period(subject, baseline))


@results.memoize
def _observe_pandemic(subject: Subject, first: Period) -> Pandemic:
    baseline = str(first.baseline)
    by_year = {year: observed.one_year(subject, year, baseline) for year in sorted(subject.years)}
    return observed.all_years(subject, by_year, baseline)


def rank_observed(subject: Bundled, period: Period, measure: Measure, effect: str) -> Ranking:
    """Return the subject's peers in the order of one year's figure; those without are left out.

    `effect` is overall or, where causes of death are known, direct or indirect.
    """
    baseline = str(resolve_period(subject, period).baseline)
    return _rank_observed(_first_peer(subject), (period.year,), baseline, measure, effect)


def rank_pandemic(subject: Bundled, baseline: str | None, measure: Measure) -> Ranking:
    """Return the subject's peers in the order of their total of 2020–2023, or their worst loss."""
    baseline = str(_first_period(subject, baseline).baseline)
    return _rank_observed(_first_peer(subject), pandemic.YEARS, baseline, measure, "overall")


@results.memoize
def _rank_observed(
    subject: Bundled, wanted: tuple[int, ...], baseline: str, measure: Measure, effect: str
) -> Ranking:
    ranked = peers.rank_observed(subject, wanted, baseline, measure, effect)
    return _with_caveats(ranked, subject, wanted, baseline)


def _with_caveats(
    ranked: Ranking, subject: Bundled, years: tuple[int, ...], baseline: str
) -> Ranking:
    by_place = peers.caveats_of_peers(subject, years, baseline)
    return replace(ranked, caveats=tuple(by_place[place.id] for place in ranked.places))


def own_life_table(subject: Own) -> OwnLifeTable:
    """Return an upload's life table, with 95% intervals from its counts (Chiang, Silcocks)."""
    table, counts = subject.population().table(), subject.table
    if counts.deaths is None or counts.population is None:
        return OwnLifeTable(table, Estimate(table.ex), (caveats.NO_COUNTS,))
    intervals = life_expectancy_intervals(counts.ages, counts.deaths, counts.population)
    margin = intervals.upper - intervals.ex
    life_expectancy = Estimate(table.ex, table.ex - margin, table.ex + margin)
    return OwnLifeTable(table, life_expectancy, tuple(map(Caveat, intervals.warnings)))


def _first_period(subject: Subject, baseline: str | None) -> Period:
    subject.check(needs_years=True)
    if baseline is not None and baseline not in subject.baselines:
        raise ParameterError("baseline", baseline, _one_of(subject.baselines))
    return resolve_period(subject, Period().but(year=pandemic.YEARS[0], baseline=baseline))


@of_places.memoize
def _single_years(subject: Subject) -> tuple[Floats, Floats | None]:
    return cohort.single_years(subject.population())


def _outbreak(subject: Subject, epidemic: Epidemic) -> what_if.Outbreak:
    """The result and both curves of one scenario share their risks by age."""
    subject.check()
    subject.curve(epidemic.ifr)  # Refuses an unknown curve by its name.
    shared = epidemic.only(Epidemic).model_copy(update={"prevalence": 0.0, "vaccine_week": 1})
    return _any_outbreak(subject, shared).varied(epidemic.prevalence / 100, epidemic.vaccine_week)


@results.memoize
def _any_outbreak(subject: Subject, epidemic: Epidemic) -> what_if.Outbreak:
    return what_if.outbreak(_population(subject), subject.fatality_rates(epidemic.ifr), epidemic)


@of_places.memoize
def _population(subject: Subject) -> Population:
    return subject.population().ready_for_epidemics()


def _scenario_caveats(subject: Subject, curve_id: str) -> tuple[Caveat, ...]:
    curve = subject.curve(curve_id)
    about_the_curve = Caveat(curve.caveat, "answer" if curve.is_caveat_in_view else "table")
    return (*subject.caveats(), about_the_curve)


def _first_peer(subject: Bundled) -> Bundled:
    """Stands for all of its peers, so that they share one cached ranking."""
    return subject.but(place_id=subject.peers[0].id)


def _one_of(offered: tuple[object, ...]) -> str:
    return f"one that the data has: {', '.join(map(str, offered))}"
