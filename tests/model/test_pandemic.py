import numpy as np
import pytest

from data.catalogue import catalogue
from model import answers, ranking
from model.bundled import Bundled
from model.pandemic import loss_by_broad_age, recovery
from model.parameters import Period
from model.standard import standardised


def subject(place, dataset="best", sex="both", method=None):
    return Bundled(dataset=dataset, place_id=place, sex=sex, method=method)


@pytest.mark.parametrize(
    ("dataset", "sex", "method"),
    [("best", "both", "refined"), ("best", "male", "paper"), ("registered", "female", "refined")],
)
def test_every_total_is_the_sum_of_its_years(dataset, sex, method):
    for place in catalogue(dataset).places:
        chosen = subject(place.id, dataset, sex, method)
        result = answers.observe_pandemic(chosen)
        assert result.years == tuple(year for year in chosen.years if year <= 2023)
        years = [answers.observe(chosen, Period(year=year)).figures for year in result.years]
        for measure in ("excess_deaths", "yll", "excess_deaths_standardised"):
            total = getattr(result.totals, measure).overall
            parts = [getattr(year, measure).overall for year in years]
            assert total.value == pytest.approx(sum(part.value for part in parts)), place
            assert total.lower < total.value < total.upper, place
        deaths = [year.excess_deaths.overall.value for year in years]
        assert result.running_total.value == pytest.approx(np.cumsum(deaths)), place
        losses = [year.overall_loss.value for year in years]
        assert result.worst.year == 2020 + np.argmax(losses), place
        assert result.totals.loss.overall.value == max(losses), place
        assert loss_by_broad_age(years)[1].sum(axis=1) == pytest.approx(losses), place


@pytest.mark.parametrize(
    ("levels", "worst", "year", "has_recovered", "relapse"),
    [
        ([79, 78, 79.5, 80], 2021, 2023, True, None),
        ([79, 78, 79.5, 79.9], 2021, None, False, None),
        ([80.1, 80.2, 80.3, 80.4], 2022, 2023, False, None),
        ([79, 80.1, 79.9, 80.5], 2020, 2021, True, 2022),
        ([80.3, 78, 79, 80.2], 2021, 2023, True, None),
    ],
)
def test_recovery_is_the_first_year_after_the_worst_at_the_level_of_2019(
    levels, worst, year, has_recovered, relapse
):
    found = recovery(dict(enumerate(levels, start=2020)), 80, worst)
    assert (found.year, found.has_recovered, found.relapse) == (year, has_recovered, relapse)


def test_a_standardised_rate_is_the_same_for_the_same_rates_at_any_ages():
    ages, rates = np.array([0, 50, 80]), np.array([1e-4, 1e-3, 2e-2])
    # The WHO standard has 78.16% under 50 and 1.545% from 80, of a printed total of 100.035%.
    by_hand = 1e5 * rates @ np.array([78.16, 20.33, 1.545]) / 100.035
    for people in (np.array([9e6, 1e6, 1e5]), np.array([3e6, 4e6, 2e6])):
        assert standardised(ages, rates * people, people) == pytest.approx(by_hand)


@pytest.mark.parametrize(
    "measure", ["loss", "excess_deaths_per_100k", "excess_deaths_standardised"]
)
@pytest.mark.parametrize("peer", ["PER", "US-TX"])
def test_a_ranking_gives_each_place_its_own_totals(measure, peer):
    found = answers.rank_pandemic(subject(peer), None, measure)
    assert len(found.places) == (187 if peer == "PER" else 51)
    assert np.all(np.diff(found.figures.value[~found.doubtful]) <= 0)
    for row, place in enumerate(found.places):
        alone = ranking.measured(answers.observe_pandemic(subject(place.id)).totals, measure)
        assert found.figures.variants[:, row] == pytest.approx(alone.variants)
        assert found.sources[row] == subject(place.id).source


def test_a_shorter_span_or_a_contradicted_estimate_is_not_ranked():
    def doubts(dataset):
        found = answers.rank_pandemic(subject("DEU", dataset), None, "excess_deaths")
        return {place.id: why for place, why in zip(found.places, found.doubts, strict=True) if why}

    assert doubts("registered") == {
        "GBR": "only for 2020–2022",
        **dict.fromkeys(["AUS", "BGR", "NZL"], "only for 2020–2021"),
    }
    best = doubts("best")
    assert "UKR" in best
    assert (best["KWT"], best["PSE"], best["CAF"]) == (
        ranking.CONTRADICTED,
        ranking.NOT_COVID,
        ranking.UNSTEADY,
    )


@pytest.mark.parametrize(
    ("place", "source"),
    [
        ("USA", "us"),
        ("US-DC", "us"),
        ("DEU", "registered"),
        ("GBR", "corrected"),
        ("europe", "corrected"),
        ("IND", "un"),
    ],
)
def test_best_serves_each_place_from_one_source(client, place, source):
    for route in ("whatif", "cohort", "observed", "pandemic"):
        best = client.get(f"/api/v1/{route}?dataset=best&place={place}&sex=male").json
        address = f"/api/v1/{route}?dataset={source}&place={place}&sex=male&method=refined"
        named = client.get(address).json
        assert best["source"] == source
        assert best | {"parameters": None} == named | {"parameters": None}
