from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.person_by_person import follow_group
from model import answers, what_if
from model.parameters import Epidemic, Infection, Sampling, Simulation
from model.simulation import Vaccine, Wave, exact, monte_carlo
from tests.model.test_simulation import risks, shares, totals, waves
from tests.model.test_what_if import WORLD, scenarios, subjects

FEW = settings(max_examples=30)
CASES = [
    (0.15, 0.7, 0.3, Wave(26, 10, 2), 0.7, 0.9, 15),
    (0.9, 1.0, 0.6, Wave(50, 3, 8), 0.5, 0.8, 49),
    (0.05, 0.9, 1.0, Wave(10, 1, 3), 0.9, 1.0, 10),
]


def vaccinated(chances, coverage, efficacy, week):
    return replace(chances, vaccine=Vaccine(np.array([coverage]), efficacy, week))


@pytest.mark.parametrize("case", CASES)
def test_exact_is_the_mean_of_following_each_person(case):
    *chances, wave, coverage, efficacy, week = case
    people, rng = 200_000, np.random.default_rng(1)
    literal = follow_group(*chances, people, rng, *asdict(wave).values(), coverage, efficacy, week)
    expected = totals(exact(vaccinated(risks(*chances), coverage, efficacy, week), wave))[:, 0]
    assert np.all(np.abs(literal - expected) <= 4 * np.sqrt(expected * (1 - expected) / people))


def test_monte_carlo_has_the_distribution_of_following_each_person():
    *chances, wave, coverage, efficacy, week = CASES[0]
    people, runs, rng, vaccine = 300, 300, np.random.default_rng(2), (coverage, efficacy, week)
    literal = np.transpose(
        [follow_group(*chances, people, rng, *asdict(wave).values(), *vaccine) for _ in range(runs)]
    )
    drawn = totals(monte_carlo(vaccinated(risks(*chances, runs), *vaccine), wave, people, rng))
    spread = literal.std(axis=1)
    gap = np.abs(drawn.mean(axis=1) - literal.mean(axis=1))
    assert np.all(gap <= 4 * spread * np.sqrt(2 / runs))
    assert drawn.std(axis=1) == pytest.approx(spread, rel=4 / np.sqrt(runs))


@given(st.floats(0, 5), shares, shares, waves, shares, shares, st.integers(1, 52))
def test_the_engines_agree(rate, prevalence, fatality, wave, coverage, efficacy, week):
    chances = vaccinated(risks(rate, prevalence, fatality), coverage, efficacy, week)
    drawn = monte_carlo(chances, wave, 10**10, np.random.default_rng(3))
    assert totals(drawn) == pytest.approx(totals(exact(chances, wave)), abs=3e-5)


@FEW
@given(subjects, scenarios, st.sampled_from(["exact", "monte-carlo"]))
def test_no_coverage_or_no_efficacy_changes_nothing(subject, scenario, engine):
    none = scenario.but(engine=engine, vaccinated=0, vaccine_age=0, vaccine_week=1)
    for useless in ({"vaccinated": 0}, {"vaccine_efficacy": 0}):
        result = answers.simulate(subject, scenario.but(engine=engine, **useless))
        assert np.array_equal(result.loss.variants, answers.simulate(subject, none).loss.variants)
        assert not result.deaths_averted.variants.any()


@FEW
@given(subjects, scenarios)
def test_a_perfect_vaccine_for_all_from_the_start_averts_every_death(subject, scenario):
    perfect = scenario.but(vaccinated=100, vaccine_efficacy=100, vaccine_age=0, vaccine_week=1)
    result, none = (answers.simulate(subject, perfect.but(vaccinated=each)) for each in (100, 0))
    assert not result.loss.variants.any()
    assert not result.fatality_by_age.any()
    assert result.deaths_averted.variants == pytest.approx(none.toll.deaths.variants)
    assert result.loss_without_vaccine.variants == pytest.approx(none.loss.variants)
    assert not answers.by_age(subject, perfect.only(Infection)).loss.variants.any()


@FEW
@given(subjects, scenarios)
def test_an_earlier_vaccine_is_never_worse(subject, scenario):
    event = what_if.outbreak(subject.population(), subject.fatality_rates(scenario.ifr), scenario)
    losses = what_if.loss_by_vaccine_week(event)
    assert np.all(np.diff(losses.variants) >= -1e-9)
    assert losses[scenario.vaccine_week - 1].variants == pytest.approx(
        answers.simulate(subject, scenario).loss.variants, abs=1e-9
    )


@FEW
@given(subjects, scenarios)
def test_those_below_the_vaccines_age_are_untouched(subject, scenario):
    both = [scenario, scenario.but(vaccinated=0)]
    some, none = (answers.simulate(subject, each) for each in both)
    young = np.flatnonzero(some.with_epidemic.ages[1:] <= scenario.vaccine_age)
    assert some.with_epidemic.mx[young] == pytest.approx(none.with_epidemic.mx[young], rel=1e-9)
    some, none = (answers.by_age(subject, each.only(Infection)).loss.value for each in both)
    spared = scenario.vaccinated * scenario.vaccine_efficacy / 1e4
    age = scenario.vaccine_age
    assert some == pytest.approx(np.append(none[:age], none[age:] * (1 - spared)))


def test_an_age_inside_a_group_protects_the_part_above_it():
    def deaths(**vaccine):
        scenario = Simulation(ifr="flu-1918", vaccine_efficacy=100, **vaccine)
        return answers.simulate(WORLD, scenario).toll.deaths_by_age.value[5]

    # The group is 20-24, with one fatality rate.
    assert deaths(vaccinated=100, vaccine_age=22) / deaths() == pytest.approx(2 / 5, abs=0.002)


@pytest.mark.parametrize(("week", "to_come"), [(1, 1), (15, 0.88), (26, 0.52), (40, 0.085)])
def test_deaths_fall_by_coverage_times_efficacy_times_the_infections_to_come(week, to_come):
    scenario = Simulation(vaccinated=70, vaccine_efficacy=90, vaccine_week=week)
    result = answers.simulate(WORLD, scenario)
    averted, deaths = result.deaths_averted.value, result.toll.deaths.value
    assert averted / (averted + deaths) == pytest.approx(0.7 * 0.9 * to_come, abs=0.005)


def test_random_runs_scatter_around_the_loss_with_the_vaccine():
    epidemic = Epidemic(prevalence=50, vaccinated=80, vaccine_week=20, vaccine_age=62)
    runs = answers.experiment(WORLD, epidemic, Sampling())
    error = runs.standard_deviation / np.sqrt(len(runs.losses))
    assert runs.losses.mean() == pytest.approx(runs.exact_loss, abs=4 * error)
