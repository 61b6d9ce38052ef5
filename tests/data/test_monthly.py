"""The excess month by month, against known totals and the traps of its sources."""

import numpy as np
import pandas as pd
import pytest

from data.datasets import TABLES, load_dataset
from scripts import monthly
from tests.data.figures import year_of

TABLE = pd.read_csv(TABLES / "monthly.csv.gz", index_col=["place", "year"])
PLACES = set(TABLE.index.get_level_values("place"))


@pytest.fixture(scope="module")
def deaths(sources):
    return monthly.read_deaths(sources)


@pytest.mark.parametrize(
    ("place", "excess"),
    [("BRA", [192_700, 473_700]), ("DEU", [30_800, 62_100]), ("POL", [61_000, 97_600])],
)
def test_the_excess_of_2020_and_2021(deaths, place, excess):
    expected = monthly.expected_deaths(deaths[place]).sum(axis=1)[5:7]
    assert np.round(deaths[place].sum(axis=1)[5:7] - expected, -2).tolist() == excess
    shipped = TABLE.loc[place].loc[[2020, 2021], "total"].tolist()
    assert shipped == pytest.approx(100 * np.array(excess) / expected, abs=0.06)


def test_53_weeks_are_not_taken_for_a_year(deaths):
    assert deaths["DEU"][5].sum() == pytest.approx(
        year_of("registered", "DEU", 2020).deaths, rel=1e-3
    )


def test_steady_deaths_have_no_season_even_in_a_leap_year():
    steady = 100.0 * np.array(
        [
            [pd.Period(f"{year}-{month}").days_in_month for month in range(1, 13)]
            for year in monthly.YEARS
        ]
    )
    assert np.ptp(steady / monthly.expected_deaths(steady), axis=1).max() < 1e-9


def test_it_has_every_state_and_over_100_countries():
    states = {place.id for place in load_dataset("us").places}
    assert states < PLACES
    assert len(PLACES - states) > 100
    assert PLACES - states < set(load_dataset("un").rows)


def test_a_place_needs_three_whole_years_before_2020():
    assert "PER" in PLACES  # Its weeks start on 2 January 2017.
    assert not PLACES & {"FJI", "DZA", "BTN"}


def test_missing_and_short_months_are_blank_and_so_is_their_year():
    assert TABLE.loc["USA", 2024].isna().tolist() == [False] * 10 + [True] * 3
    assert TABLE.loc["PER", 2022].isna().tolist() == [False] * 9 + [True] * 4
    assert TABLE["total"].isna().equals(TABLE.drop(columns="total").isna().any(axis=1))


def test_a_quarter_of_the_uns_years_are_contradicted():
    def estimated(place, year):
        figures = year_of("un", place, year)
        return 100 * figures.excess_deaths / (figures.deaths - figures.excess_deaths)

    pairs = {
        (place, year): (estimated(place, year), total)
        for (place, year), total in TABLE["total"].dropna().items()
        if year <= 2023 and place in load_dataset("un").rows
    }
    assert np.round([pairs["PER", 2020], pairs["HRV", 2021]]).tolist() == [[19, 50], [8, 22]]
    share = np.mean([abs(ours - theirs) > 5 for ours, theirs in pairs.values()])
    assert share == pytest.approx(0.25, abs=0.05)
