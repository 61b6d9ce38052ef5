from itertools import product

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import stats

from data.arrays import SEXES
from data.datasets import DATASET_IDS, load_dataset
from data.ifr_curves import ifr_curves
from model import answers, caveats
from model.baseline import predict
from model.bundled import Bundled
from model.excess import excess
from model.parameters import Epidemic, Period

WITH_YEARS = [name for name in DATASET_IDS if load_dataset(name).years]


def observe(dataset, place, sex="both", method=None, **period):
    subject = Bundled(dataset=dataset, place_id=place, sex=sex, method=method)
    return answers.observe(subject, Period(**period))


def test_a_prediction_interval_is_the_textbooks():
    years = np.arange(2010, 2020)
    values = 100 + 3.0 * (years - 2010) + np.random.default_rng(0).normal(0, 5, 10)
    line = stats.linregress(years, values)
    residual = np.sqrt(np.sum((values - line.intercept - line.slope * years) ** 2) / 8)
    leverage = 1 / 10 + (2022 - years.mean()) ** 2 / np.sum((years - years.mean()) ** 2)
    fit = line.intercept + line.slope * 2022
    assert predict(years, values, 2022, 1) == pytest.approx(
        [fit, *stats.t.interval(0.95, 8, fit, residual * np.sqrt(1 + leverage))]
    )


def test_a_copy_is_checked_like_the_original():
    assert Period().but(year="2021").year == 2021
    for changes in ({"yaer": 2021}, {"baseline": "trend-1900"}):
        with pytest.raises(ValidationError):
            Period().but(**changes)
    with pytest.raises(ValidationError):
        Epidemic().but(prevalence=101)


def test_what_is_shared_cannot_be_changed():
    result = observe("us", "US-NY")
    shared = [result.figures.deaths_by_age, result.history, result.figures.overall_loss.variants]
    for array in (*shared, load_dataset("un").history, ifr_curves()["verity"].rates["both"]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def every_result(dataset, sex, method):
    """The places of a year at once, but one by one where small counts are withheld afterwards."""
    data = load_dataset(dataset)
    widest = Bundled(dataset=dataset, place_id=data.places[0].id, sex=sex, method=method)
    for year, baseline in product(data.years, widest.baselines):
        places = [place for place in data.places if year in data.years_by_place[place.id]]
        states = [place.id for place in places if place.kind == "state"]
        others = [place.id for place in places if place.kind != "state"]
        yield (year, baseline), year, excess(widest.record(year, baseline, others))
        for state in states:
            figures = observe(dataset, state, sex, method, year=year, baseline=baseline).figures
            assert_no_small_count(figures, (state, year, baseline))
            yield (state, year, baseline), year, figures


@pytest.mark.parametrize(("dataset", "sex"), list(product(WITH_YEARS, SEXES)))
@pytest.mark.parametrize("method", ["paper", "refined"])
def test_every_place_year_and_baseline_is_coherent(dataset, sex, method):
    for case, year, figures in every_result(dataset, sex, method):
        measures = (figures.excess_deaths, figures.loss, figures.yll)
        measures += (figures.excess_deaths_standardised,)
        present = [figure for effects in measures for _, figure in effects if figure]
        has_causes = dataset in ("us", "chan") and year <= 2022
        assert len(present) == (12 if has_causes else 4)
        assert np.all(np.ptp(figures.overall_loss.variants, axis=0) > 0), case
        for figure in (figures.reference, figures.actual, *present):
            assert np.isfinite(figure.variants).all(), case
            assert is_ordered(*figure.variants), case
        for effects in measures if has_causes else ():
            assert effects.direct.value + effects.indirect.value == pytest.approx(
                effects.overall.value, abs=1e-6
            ), case
        unexplained = figures.loss_by_age.value.sum(axis=-1) - figures.overall_loss.value
        assert np.all(abs(unexplained) < 1e-9), case
        # Where no earlier year was as low, the setback is longer than any other.
        assert is_ordered(*np.nan_to_num(figures.years_reverted.variants, nan=np.inf)), case


def is_ordered(value, lower=None, upper=None):
    return lower is None or np.all((lower <= value) & (value <= upper))


def assert_no_small_count(figures, case):
    by_age = figures.excess_deaths_by_age
    counts = [figures.deaths_by_age, by_age.overall.value + figures.expected_by_age.value]
    if by_age.direct:
        counts += [by_age.direct.value, figures.excess_deaths.direct.value]
        counts.append(by_age.overall.value - by_age.indirect.value)
    assert not any(np.any((count >= 0.5) & (count < 9.5)) for count in counts), case


@pytest.mark.parametrize("measure", ["loss", "excess_deaths_per_100k", "yll"])
def test_a_ranking_gives_each_state_its_own_answer(measure):
    nation = Bundled(dataset="us", place_id="USA", sex="male")
    ranking = answers.rank_observed(nation, Period(year=2021), measure, "indirect")
    assert len(ranking.places) == 51
    assert np.all(np.diff(ranking.figures.value) <= 0)
    for row, place in enumerate(ranking.places):
        figures = observe("us", place.id, "male", year=2021).figures
        alone = getattr(figures, measure.removesuffix("_per_100k")).indirect.variants
        per = 100_000 / figures.people if measure.endswith("100k") else 1
        assert ranking.figures.variants[:, row] == pytest.approx(alone * per)


@pytest.mark.parametrize(("year", "expected"), [(2020, 77.0), (2021, 76.4), (2022, 77.5)])
def test_us_life_expectancy_is_the_official_one(year, expected):
    assert observe("us", "USA", year=year).figures.actual.value == pytest.approx(expected, abs=0.15)


def test_the_uns_world_and_us_are_as_published():
    world, us = (
        [observe("un", place, year=year).figures for year in (2020, 2021)]
        for place in ("world", "USA")
    )
    assert round(world[1].deaths_by_age.sum(), -6) == 70e6
    assert sum(year.excess_deaths.overall.value for year in world) == pytest.approx(15e6, abs=0.3e6)
    assert [round(float(year.overall_loss.value), 1) for year in us] == [1.9, 2.6]


@pytest.mark.parametrize(
    ("place", "year"), [("CAF", 2022), ("SYR", 2020), ("PSE", 2023), ("UKR", 2022)]
)
def test_a_war_neither_heads_the_ranking_nor_goes_without_a_warning(place, year):
    ranking = answers.rank_observed(
        Bundled(dataset="un", place_id=place, sex="both"), Period(year=year), "loss", "overall"
    )
    row = [each.id for each in ranking.places].index(place)
    assert ranking.doubtful[row:].all()
    assert {caveats.UNSTABLE_BASELINE, caveats.OTHER_SHOCK} & set(
        observe("un", place, year=year).caveats
    )


@pytest.mark.parametrize(
    ("dataset", "place", "year", "words"),
    [
        ("un", "DEU", 2021, "understates"),
        ("un", "USA", 2023, "79.3"),
        ("un", "HTI", 2020, "War or disaster"),
        ("un", "world", 2020, "Somalia"),
        ("un", "PER", 2020, "More COVID-19 deaths were reported"),
        ("un", "AZE", 2020, "War, not COVID-19"),
        ("un", "middle-africa", 2020, "unreliable: Central African Republic"),
        ("un", "sub-saharan-africa", 2023, "Central African Republic"),
        ("un", "BOL", 2021, "real uncertainty is larger"),
        ("un", "ISL", 2023, "says little"),
        ("chan", "US-NC", 2020, "6% short"),
        ("chan", "US-VT", 2020, "fewer than 10"),
        ("us", "USA", 2020, "any mention of COVID-19"),
        ("us", "US-TX", 2024, "provisional"),
        ("un", "PER", 2020, "in 2020 they were 50% above normal, but this estimate is 19% above"),
        ("un", "HRV", 2021, "in 2021 they were 22% above normal, but this estimate is 8% above"),
        ("best", "POL", 2021, "census"),
        ("best", "SWE", 2024, "uncertain by over a year"),
        ("best", "FRA", 2020, "overseas"),
    ],
)
def test_a_known_weakness_comes_with_its_warning(dataset, place, year, words):
    assert any(words in caveat.text for caveat in observe(dataset, place, year=year).caveats)
