"""Today's populations and the influenza curves, against figures worked out independently."""

import numpy as np
import pytest

from data.arrays import SEXES
from data.catalogue import catalogue
from data.datasets import Key, load_dataset
from data.ifr_curves import ifr_curves
from data.projections import PROJECTED_YEARS
from model import answers
from model.bundled import Bundled
from model.parameters import Epidemic, Infection, Simulation


def today(place, dataset="best", sex="both", year=2026):
    return Bundled(dataset=dataset, place_id=place, sex=sex, chosen_year=year)


def what_if(client, query):
    return client.get(f"/api/v1/whatif?dataset=best&{query}").json


@pytest.mark.parametrize(
    ("query", "deaths", "loss"),
    [
        ("population_year=2026&ifr=flu-1918-observed&prevalence=30", 36e6, 12.1),
        ("population_year=2026&ifr=flu-1918-observed&prevalence=30&place=USA", 1.39e6, 13.0),
        ("population_year=2026&ifr=flu-1957&prevalence=30", 4.45e6, 0.87),
        ("population_year=2026&ifr=flu-2009&prevalence=24", 282_000, None),
        ("population_year=2026&prevalence=50", 25.6e6, None),
        ("prevalence=50", 21.8e6, None),
    ],
)
def test_the_tolls_of_the_next_pandemic(client, query, deaths, loss):
    result = what_if(client, query)
    assert result["deaths"]["value"] == pytest.approx(deaths, rel=0.05)
    assert loss is None or result["loss"]["value"] == pytest.approx(loss, rel=0.05)


def test_the_people_of_2026(client):
    world, us, germany = (
        what_if(client, f"population_year=2026&place={each}") for each in ("world", "USA", "DEU")
    )
    assert [round(each["population"] / 1e6) for each in (world, us, germany)] == [8215, 343, 83]
    assert world["life_expectancy"] == pytest.approx(73.85, abs=0.01)


def test_our_curve_of_1918():
    curve = ifr_curves()["flu-1918-observed"]
    central, lower, upper = 100 * curve.rates["both"]
    assert central[curve.band_of([0, 25, 65])] == pytest.approx([1.25, 3.68, 0.79], abs=0.005)
    assert np.all((lower <= central) & (central <= upper))


@pytest.mark.parametrize("sex", SEXES)
def test_every_place_has_every_year_and_grows_plausibly(sex):
    for place in catalogue("best").places:
        people = [
            today(place.id, sex=sex, year=year).population().people.sum()
            for year in PROJECTED_YEARS
        ]
        assert np.all(np.abs(np.diff(np.log(people))) < 0.05), place.id


@pytest.mark.parametrize("place", ["ISL", "LUX", "US-WY", "US-DC", "TON"])
def test_small_places_have_finite_answers(place):
    subject = today(place, sex="female")
    assert 0 < answers.simulate(subject, Simulation(ifr="flu-1918-observed")).loss.value < 10
    assert np.all(answers.by_age(subject, Infection()).loss.value > 0)


@pytest.mark.parametrize(
    ("dataset", "place", "year"), [("registered", "SWE", 2024), ("us", "US-TX", 2023)]
)
def test_counted_places_keep_their_latest_final_death_rates(dataset, place, year):
    subject, data = today(place, year=2030), load_dataset(dataset)
    rates = subject.population().rates[:-1]
    assert rates == pytest.approx(data.get(Key("rate", year), "both", data.rows[place])[:-1])
    assert f"those of {year}" in str(subject.caveats())


def test_rates_that_hold_covid_deaths_are_warned_of():
    assert "of 2021, already include COVID-19" in today("AUS", "registered").caveats()[0].text


def test_a_ranking_takes_each_countrys_people_of_that_year():
    ranking = answers.rank_what_if(today("world"), Epidemic())
    for row in range(0, 187, 17):
        alone = answers.simulate(today(ranking.places[row].id), Simulation())
        assert ranking.figures.value[row] == pytest.approx(alone.loss.value)


@pytest.mark.parametrize("route", ["whatif", "cohort"])
def test_a_year_that_the_data_lacks_is_refused_and_its_own_is_the_default(client, route):
    for query, allowed in [
        ("population_year=2023", "2020, or 2025 to 2030"),
        ("dataset=marois&population_year=2026", "only the population of 2020"),
        ("dataset=chan&population_year=2026", "only the population of 2020"),
        ("dataset=germany&population_year=2020", "only the population of 2018"),
    ]:
        reply = client.get(f"/api/v1/{route}?{query}")
        assert (reply.status_code, allowed in reply.json["error"]) == (422, True), query
    assert (
        client.get(f"/api/v1/{route}?population_year=2020").json
        == client.get(f"/api/v1/{route}").json
    )
