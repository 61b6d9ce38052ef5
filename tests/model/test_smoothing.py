import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from data.ifr_curves import IfrCurve, ifr_curves
from model import answers
from model.bundled import Bundled
from model.ifr import people_by_year
from model.parameters import Infection, Simulation
from model.smoothing import _slopes, smoothed


def refined(place, sex="both"):
    return Bundled(dataset="best", place_id=place, sex=sex)


def band_means(curve, rates, people):
    firsts = np.append(0, curve.ages[1:])
    return np.add.reduceat(rates * people, firsts, axis=-1) / np.add.reduceat(people, firsts)


@pytest.mark.parametrize("name", ifr_curves())
@pytest.mark.parametrize(("place", "sex"), [("JPN", "female"), ("NER", "both"), ("US-UT", "male")])
def test_each_band_keeps_the_studys_mean_and_bounds(name, place, sex):
    subject, curve = refined(place, sex), ifr_curves()[name]
    rates = subject.fatality_rates(name).for_sex(sex)
    means = band_means(curve, rates, people_by_year(subject.population()))
    assert means == pytest.approx(curve.for_sex(sex), rel=1e-9, abs=1e-15)
    assert rates.max() < 0.35


@given(
    st.lists(st.integers(1, 100), min_size=1, max_size=12, unique=True),
    st.lists(st.one_of(st.just(0.0), st.just(1.0), st.floats(1e-7, 1)), min_size=13, max_size=13),
)
def test_any_users_curve_keeps_its_means_and_stays_a_chance(edges, published):
    ages = np.array([0, *sorted(edges)])
    curve = IfrCurve("", "", "", "", ages, {"both": np.array([published[: len(ages)]])})
    people = people_by_year(refined("ITA").population())
    rates = smoothed(curve, "both", people).for_sex("both")
    assert band_means(curve, rates, people) == pytest.approx(curve.for_sex("both"), abs=1e-12)
    assert rates.min() >= 0
    assert rates.max() <= 1 + 1e-12


def test_the_inner_slopes_are_scipys():
    x, y = np.array([3.0, 14, 25, 31, 55, 84]), np.array([-9.0, -11, -7, -7, -4, -1])
    assert _slopes(x, y)[1:-1] == pytest.approx(PchipInterpolator(x, y)(x, nu=1)[1:-1])


def test_no_birthday_makes_the_risk_jump():
    rates = refined("BRA").fatality_rates("verity").for_sex("both")[0]
    rises = rates[20:] / rates[19:-1]
    assert rises.min() > 1 - 1e-6
    assert rises.max() <= 1.2
    months = 12 * answers.by_age(refined("BRA"), Infection()).loss.value
    assert months[[59, 60]].round(1).tolist() == [2.7, 3.0]


def test_1918_keeps_its_peak_among_young_adults():
    rates = refined("ITA").fatality_rates("flu-1918").for_sex("both")[0]
    assert rates[7] < rates[27] > rates[47]


@pytest.mark.parametrize("name", ifr_curves())
def test_the_age_slider_makes_no_jump_where_the_bands_do(name):
    def has_a_jump(method):
        """A step of over 5%, and twice both steps around it. A band printed as 0 must stay 0."""
        loss = answers.by_age(refined("DEU").but(method=method), Infection(ifr=name)).loss.value
        steps = np.abs(np.diff(np.log(loss[loss > 0])))
        return np.any(steps[1:-1] > np.maximum(2 * np.maximum(steps[:-2], steps[2:]), 0.05))

    assert (has_a_jump("paper"), has_a_jump("refined")) == (True, False)


@pytest.mark.parametrize(
    ("slider", "stops"),
    [
        ("prevalence", np.arange(0, 101.0)),
        ("ifr_bound", np.linspace(-1, 1, 41)),
        ("ifr_scale", np.linspace(0, 10, 101)),
        ("shield", np.arange(0, 101.0)),
        ("shield_age", range(121)),
    ],
)
def test_no_slider_makes_a_what_if_jump(slider, stops):
    scenario = Simulation(prevalence=40, shield=50)
    losses = [
        answers.simulate(refined("ITA"), scenario.but(**{slider: stop})).loss.value
        for stop in stops
    ]
    steps = np.diff(losses) * (-1 if slider == "shield" else 1)
    assert steps.min() > -1e-9
    assert steps.max() < 0.05 * np.ptp(losses)
