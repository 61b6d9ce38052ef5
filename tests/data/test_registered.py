"""`registered` against known figures, and its split by sex against countries that need none."""

import numpy as np
import pytest

from data.datasets import Key, load_dataset
from model.baseline import BASELINES, expected_rates
from model.life_table import life_table
from scripts import registered, un
from tests.data.figures import year_of

LAST_YEARS = {
    2024: "BEL CHE DNK EST FIN LTU LVA NOR SWE",
    2023: "AUT CAN ESP FRA ISL JPN LUX NLD POL PRT USA CYP CZE DEU GRC HUN IRL ITA ROU SVK SVN",
    2022: "GBR",
    2021: "AUS BGR NZL",
}
TO_EUROSTATS_AGES = np.searchsorted(un.AGES, registered.EUROSTAT_AGES)


def eurostat_like(counts):
    return np.add.reduceat(counts.sum(axis=2), TO_EUROSTATS_AGES, axis=-1)


def test_each_country_has_every_year_up_to_its_last():
    assert load_dataset("registered").years_by_place == {
        code: tuple(range(2020, last + 1))
        for last, codes in LAST_YEARS.items()
        for code in codes.split()
    }


def test_places_and_ages_are_those_of_un():
    ours, theirs = load_dataset("registered"), load_dataset("un")
    assert set(ours.places) < set(theirs.places)
    assert ours.ages.tolist() == theirs.ages.tolist()
    assert ours.history_years.tolist() == theirs.history_years.tolist()


def test_germany_in_2021():
    germany = year_of("registered", "DEU", 2021)
    assert round(germany.deaths, -3) == 1_024_000
    assert round(germany.life_expectancy, 1) == 80.8
    assert germany.loss == pytest.approx(0.65, abs=0.03)
    assert round(germany.excess_deaths, -3) == 53_000
    assert round(year_of("un", "DEU", 2021).excess_deaths, -2) == -4_200


def test_austria_and_poland_in_2021():
    austria = year_of("registered", "AUT", 2021)
    assert austria.loss == pytest.approx(0.96, abs=0.02)
    assert round(austria.excess_deaths, -3) == 8_000
    assert round(year_of("un", "AUT", 2021).excess_deaths) == 263
    assert round(year_of("registered", "POL", 2021).loss, 1) == 2.4


def test_austria_has_8100_excess_deaths_with_one_more_age_group(sources):
    """The table's 7,800 differs from that figure only by its open group, 90+ in place of 95+."""
    ages = np.append(un.AGES, 95)
    deaths, people = registered.read_hmd(sources, "AUT", ages).sum(axis=2)
    rates = deaths / people
    expected = expected_rates(BASELINES["trend-2015"], un.HISTORY_YEARS, rates[:20], 2021)[0]
    assert round((rates[21] - expected) @ people[21], -2) == 8_100
    assert round(life_table(ages, expected).e0 - life_table(ages, rates[21]).e0, 2) == 0.96


def test_the_split_keeps_the_registered_totals(sources):
    totals = eurostat_like(registered.read_hmd(sources, "POL"))
    split = registered.split_like_un(sources, "POL", totals)
    assert eurostat_like(split)[:, :-1] == pytest.approx(totals[:, :-1])


def test_the_split_comes_nearer_to_each_sexs_loss_than_un_does(sources):
    def loss(counts, year, sex):
        deaths, people = counts[:, :, ["female", "male"].index(sex)]
        rates = deaths / people
        expected = expected_rates(BASELINES["trend-2015"], un.HISTORY_YEARS, rates[:20], year)[0]
        reference, actual = life_table(un.AGES, [expected, rates[year - 2000]], sex=sex).e0
        return reference - actual

    misses = []
    for code in registered.HMD:
        known = registered.read_hmd(sources, code)
        split = registered.split_like_un(sources, code, eurostat_like(known))
        misses += [
            np.subtract([loss(split, year, sex), year_of("un", code, year, sex).loss], true)
            for year in load_dataset("registered").years_by_place[code][:4]
            for sex in ("female", "male")
            for true in [loss(known, year, sex)]
        ]
    ours, theirs = np.abs(misses).mean(axis=0)
    print(ours, theirs)
    assert ours < 0.1 < 0.2 < theirs


@pytest.mark.parametrize("name", ["registered", "us"])
def test_women_and_men_add_up_to_both(name):
    data = load_dataset(name)
    for key in (Key(measure, year) for measure in ("deaths", "population") for year in data.years):
        both, women, men = data.arrays[key]
        assert women + men == pytest.approx(both, rel=1e-4, nan_ok=True)
