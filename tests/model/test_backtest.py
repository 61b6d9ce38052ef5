"""The back-test on made-up populations, whose true errors are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from data.arrays import SEXES
from data.backtest import country_constants
from model.backtest import RateHistory, back_test, enough_for_most, own_margins
from model.baseline import BASELINES, baselines_for, expected_rates
from model.life_table import life_table
from model.standard import standardised

AGES = np.array([0, 1, *range(5, 95, 5)])
YEARS = np.arange(2000, 2020)
RATES = np.append(0.005, 0.0003 + 0.00004 * np.exp(0.092 * (AGES[1:] + 2)))
TREND = RATES * 0.985 ** (YEARS - 2000)[:, None]
PER_BIRTH = life_table(AGES, RATES).Lx
FIVE_YEARS = BASELINES["trend-2015"]


def drawn(births, places, shock=0.0):
    """Places that share one trend, and differ by chance and by shocks to all ages at once."""
    random = np.random.default_rng(1)
    people = np.broadcast_to(births * PER_BIRTH, (len(YEARS), places, len(AGES)))
    shocks = random.lognormal(0, shock, (len(YEARS), places, 1))
    return RateHistory(
        AGES, YEARS, random.poisson(TREND[:, None] * shocks * people) / people, people, "both"
    )


def margins(rates=TREND, people=1e7 * PER_BIRTH, years=(2020,), history=YEARS):
    return own_margins(AGES, history[-len(rates) :], rates, people, "both", "trend-2015", years)


@pytest.mark.parametrize("baseline", ["trend-2015", "trend-2010"])
@pytest.mark.parametrize("ahead", [[1], [4], [1, 2, 3, 4]])
def test_where_there_is_only_chance_the_noise_is_the_errors_variance(baseline, ahead):
    trials = back_test(drawn(50_000, 400), BASELINES[baseline], ahead)
    spread = (trials.errors / np.sqrt(trials.noise)).std(axis=(0, 1))
    assert spread == pytest.approx(np.ones(4), abs=0.06)


def test_the_constant_is_the_size_of_the_shocks():
    trials = back_test(drawn(50_000, 400, shock=0.02), FIVE_YEARS, [1])
    constants = enough_for_most(trials.needed.reshape(-1, 4))
    # One year on, a line through five years has 1.1 times the variance of a year.
    assert constants[1:] == pytest.approx([0.02 * np.sqrt(2.1)] * 3, rel=0.06)
    inside = np.abs(trials.errors) <= trials.margins(constants)
    assert inside.mean(axis=(0, 1)) == pytest.approx([0.95] * 4, abs=0.001)


def test_an_error_is_what_the_model_would_have_reported():
    series = drawn(5_000, 1)
    rates, people = series.rates[:, 0], series.people[0, 0]
    reported = []
    for year in (2018, 2019):
        expected = expected_rates(FIVE_YEARS, YEARS[:18], rates[:18], year)[0]
        reference, excess = life_table(AGES, expected), (rates[year - 2000] - expected) * people
        loss = reference.e0 - life_table(AGES, rates[year - 2000]).e0
        yll = excess @ reference.remaining_at_death
        reported.append([loss, excess.sum(), yll, standardised(AGES, excess, people)])
    errors = back_test(series, FIVE_YEARS, [1, 2]).errors
    assert len(errors) == 14
    assert errors[-1, 0] == pytest.approx(np.sum(reported, axis=0))


def test_a_baseline_as_long_as_the_history_is_tried_on_the_five_longest_windows():
    assert len(back_test(drawn(5_000, 1), BASELINES["trend-1999"], [2]).errors) == 5


def test_a_smooth_history_gets_the_registered_countries_constant():
    constant = country_constants("both", "trend-2015", 1, 1)[0]
    assert margins().loss == pytest.approx(1.96 * constant, rel=0.01)
    assert margins(TREND[-5:]) == pytest.approx(margins())


def test_a_history_with_larger_errors_gets_its_own():
    war = TREND * np.where(YEARS == 2008, 1.5, 1)[:, None]
    before, during = life_table(AGES, [TREND[8], war[8]]).e0
    assert margins(war).loss == pytest.approx(before - during, rel=0.05)


def test_a_war_of_long_ago_is_forgotten():
    years = np.arange(1920, 2020)
    rates = RATES * np.where(years == 1944, 3, 1)[:, None]
    assert margins(rates, history=years).loss == pytest.approx(margins().loss, rel=0.01)


def test_margins_grow_with_distance_and_as_people_get_fewer():
    by_year = [margins(years=[year]) for year in (2020, 2022, 2025, 2029)]
    assert (np.diff(by_year, axis=0) > 0).all()
    assert margins(people=100 * PER_BIRTH).loss > 3 * margins().loss


def test_without_people_the_scatter_of_the_rates_tells_the_noise():
    series = drawn(1_000, 30)
    ratios = [
        margins(rates, None).loss / margins(rates, series.people[0, 0]).loss
        for rates in series.rates[-5:].swapaxes(0, 1)
    ]
    assert np.median(ratios) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("years", [[], [2019], [2030], [2020, 2022]])
def test_years_that_have_no_range_are_refused(years):
    with pytest.raises(ValueError, match="consecutive years, at most 10 after"):
        margins(years=years)


@given(st.data())
def test_any_history_has_finite_margins(data):
    ages = np.array([0, *sorted(data.draw(st.sets(st.integers(1, 110), max_size=5)))])
    years = np.array(sorted(data.draw(st.sets(st.integers(1990, 2019), min_size=5))))
    some = st.one_of(st.just(0.0), st.floats(1e-9, 100))
    rates = data.draw(arrays(float, (len(years), len(ages)), elements=some))
    people = data.draw(st.none() | arrays(float, len(ages), elements=some.map(lambda x: 1e7 * x)))
    first, last = sorted(years[-1] + data.draw(st.integers(1, 10)) for _ in range(2))
    sex, baseline = (data.draw(st.sampled_from(each)) for each in (SEXES, baselines_for(years)))
    found = np.array(own_margins(ages, years, rates, people, sex, baseline, range(first, last + 1)))
    assert (np.isfinite(found) & (found >= 0)).all()
    assert found[0] > 0
