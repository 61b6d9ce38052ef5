from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.datasets import DATASET_IDS, load_dataset
from data.ifr_curves import IfrCurve, ifr_curves
from model import answers
from model.bundled import Bundled
from model.ifr import by_age_group, fatality_at
from model.parameters import Epidemic, Fatality, Period, PlaceChoice, Sampling, Simulation
from model.population import Population
from model.what_if import CURVE_PREVALENCES

WORLD = Bundled.chosen(PlaceChoice())
subjects = st.sampled_from(
    [
        Bundled(dataset=dataset, place_id=place.id, sex=sex)
        for dataset in DATASET_IDS
        for place in load_dataset(dataset).places[::7]
        for sex in ("both", "female", "male")
    ]
)
scenarios = st.builds(
    Simulation,
    prevalence=st.floats(0, 100),
    ifr=st.sampled_from(list(ifr_curves())),
    ifr_bound=st.floats(-1, 1),
    ifr_scale=st.floats(0, 10),
    shield=st.floats(0, 100),
    shield_age=st.integers(0, 120),
    peak_week=st.integers(1, 52),
    spread_weeks=st.floats(1, 26),
    illness_weeks=st.integers(1, 8),
    vaccinated=st.floats(0, 100),
    vaccine_efficacy=st.floats(0, 100),
    vaccine_age=st.integers(0, 120),
    vaccine_week=st.integers(1, 52),
)
STEPS = IfrCurve(
    "",
    "",
    "",
    "",
    np.array([3, 10, 20]),
    {"both": np.array([[0.1, 0.2, 0.4], [0, 0.1, 0.2], [0.2, 0.4, 0.8]])},
)


@given(subjects, scenarios)
def test_no_infections_cost_exactly_nothing(subject, scenario):
    result = answers.simulate(subject, scenario.but(prevalence=0.0))
    assert not result.loss.variants.any()
    assert not result.toll.deaths.variants.any()


@given(subjects, scenarios)
def test_the_parts_agree_with_the_whole(subject, scenario):
    result = answers.simulate(subject, scenario)
    assert result.loss_by_age.value.sum() == pytest.approx(result.loss.value, abs=1e-9)
    assert result.with_epidemic.e0 + result.loss.value == pytest.approx(result.without_epidemic.e0)
    weeks = answers.week_by_week(subject, scenario.only(Epidemic))
    assert weeks.deaths.value.sum() == pytest.approx(result.toll.deaths.value)
    assert weeks.infections.sum() * result.toll.fatality_rate.value == pytest.approx(
        result.toll.deaths.value
    )


@given(subjects, scenarios)
def test_the_loss_rises_with_prevalence(subject, scenario):
    curve = answers.loss_curve(subject, scenario.only(Epidemic))
    assert np.all(np.diff(curve.variants) >= -1e-9)
    assert curve.value[list(CURVE_PREVALENCES).index(40)] == pytest.approx(
        answers.simulate(subject, scenario.but(prevalence=40.0)).loss.value, abs=1e-9
    )


@pytest.mark.parametrize("engine", ["exact", "monte-carlo"])
def test_every_corner_of_the_ranges_is_finite(engine):
    ends = {
        "prevalence": (0, 100),
        "ifr_scale": (0, 10),
        "shield": (0, 100),
        "shield_age": (0, 120),
        "peak_week": (1, 52),
        "illness_weeks": (1, 8),
        "people": (1, 10**7),
    }
    for corner in product(*ends.values()):
        scenario = Simulation(engine=engine, spread_weeks=1, **dict(zip(ends, corner, strict=True)))
        result = answers.simulate(WORLD, scenario)
        figures = [result.loss, *vars(result.toll).values()]
        assert all(np.isfinite(figure.variants).all() for figure in figures), scenario


def test_a_ranking_gives_each_country_its_own_answer():
    scenario = Simulation(prevalence=35, ifr="odriscoll", shield=40)
    women = WORLD.but(sex="female")
    ranking = answers.rank_what_if(women, scenario.only(Epidemic))
    alone = [
        answers.simulate(women.but(place_id=place.id), scenario).loss.variants
        for place in ranking.places
    ]
    assert len(alone) == 187
    assert ranking.figures.variants == pytest.approx(np.transpose(alone))


def test_the_bound_runs_from_the_lower_rates_to_the_upper():
    def rates(**changes):
        return fatality_at(np.array([0, 15, 99]), STEPS, "male", Fatality(**changes))[0]

    assert rates() == pytest.approx([0.1, 0.2, 0.4])
    assert rates(ifr_bound=-1) == pytest.approx([0, 0.1, 0.2])
    assert rates(ifr_bound=0.5) == pytest.approx([0.15, 0.3, 0.6])
    assert rates(ifr_scale=4) == pytest.approx([0.4, 0.8, 1])


def test_bands_are_averaged_over_the_people_alive_in_a_group():
    rate = 0.05
    population = Population(np.array([0, 5, 15]), np.full(3, rate), None)
    exposure, fatality = by_age_group(population, STEPS, Epidemic(shield=50, shield_age=10))
    older = np.exp(-5 * rate)  # People aged 10-14 for each aged 5-9.
    assert exposure == pytest.approx([1, (1 + older / 2) / (1 + older), 0.5])
    assert fatality[0] == pytest.approx(
        [0.1, (0.1 + 0.2 * older / 2) / (1 + older / 2), 0.2 + 0.2 * older]
    )


def test_a_curve_by_sex_is_used_by_sex_and_one_without_bounds_gives_no_range():
    curve = ifr_curves()["odriscoll"]
    assert [curve.for_sex(sex)[0, -1] for sex in ("female", "male")] == pytest.approx(
        [0.05759, 0.10825]
    )
    assert answers.simulate(WORLD, Simulation(ifr="flu-1918")).loss.lower is None


def test_random_runs_scatter_around_the_exact_answer_and_a_seed_repeats_them():
    europe = Bundled.chosen(PlaceChoice(dataset="marois"))
    runs = answers.experiment(europe, Epidemic(), Sampling())
    assert runs.losses.mean() == pytest.approx(
        runs.exact_loss, abs=4 * runs.standard_deviation / np.sqrt(len(runs.losses))
    )
    again, other = (
        answers.experiment.__wrapped__(europe, Epidemic(), Sampling(seed=seed)) for seed in (0, 1)
    )
    assert np.array_equal(again.losses, runs.losses)
    assert not np.array_equal(other.losses, runs.losses)


@pytest.mark.parametrize("place", ["USA", "US-NY", "US-ME"])
def test_the_equivalent_prevalence_costs_the_real_loss(place):
    subject = Bundled(dataset="us", place_id=place, sex="both")
    real = answers.observe(subject, Period()).figures.overall_loss.value
    share = answers.equivalent_prevalence(subject, Epidemic(), Period())
    for prevalence, bound in zip(share.variants, (0, 1, -1), strict=True):
        loss = answers.simulate(subject, Simulation(prevalence=prevalence, ifr_bound=bound)).loss
        assert loss.value == pytest.approx(real, rel=0.002)


def test_a_gain_or_too_large_a_loss_has_no_equivalent():
    gain = Bundled(dataset="chan", place_id="US-NC", sex="both")
    assert np.isnan(answers.equivalent_prevalence(gain, Epidemic(), Period()).value)
    assert np.isnan(answers.equivalent_prevalence(WORLD, Epidemic(ifr_scale=0.01), Period()).value)


@pytest.mark.parametrize("prevalence", [0, 1, 50])
def test_a_random_runs_range_is_as_wide_as_the_exact_one(prevalence):
    exact, run = (
        answers.simulate(WORLD, Simulation(engine=engine, prevalence=prevalence)).loss
        for engine in ("exact", "monte-carlo")
    )
    assert run.value != exact.value
    assert run.variants - run.value == pytest.approx(exact.variants - exact.value)


def test_an_epidemic_that_outlasts_the_year_says_so():
    def warnings(**timing):
        return " ".join(each.text for each in answers.simulate(WORLD, Simulation(**timing)).caveats)

    assert "year’s end" not in warnings()
    # Those infected in week 52, 51, 50 … are 57%, 35%, 8% … and have 1, 2, 3 … of 8 weeks left.
    assert "About 81% of the illness" in warnings(peak_week=52, spread_weeks=1, illness_weeks=8)
