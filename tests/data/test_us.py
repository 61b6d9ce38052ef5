"""`us` against the official life tables, and CDC's terms for small counts."""

import tomllib

import numpy as np
import pandas as pd
import pytest

from data.datasets import TABLES, Key, load_dataset
from scripts import cdc, us, us_calibration, us_population
from tests.data.figures import year_of

STATED = tomllib.loads((TABLES / "nchs.toml").read_text())


def test_the_history_is_the_official_one(sources):
    data = load_dataset("us")
    ours = data.history[:, data.rows["USA"], data.history_years >= 2001]
    gaps = np.abs(ours - us_calibration.read_official(sources).T)
    assert gaps.shape == (3, 19)
    assert gaps.max() <= 0.1
    assert gaps[0].max() == pytest.approx(STATED["history_largest_gap"], abs=0.006)


@pytest.mark.parametrize(
    ("year", "official", "loss"),
    [(2020, 77.0, 1.9), (2021, 76.4, 2.5), (2022, 77.5, 1.4), (2023, 78.4, 0.3)],
)
def test_the_nation_in_the_pandemic(year, official, loss):
    nation = year_of("us", "USA", year)
    assert STATED["national"][str(year)] == official
    assert nation.life_expectancy == pytest.approx(official, abs=0.2)
    assert nation.loss == pytest.approx(loss, abs=0.1)


def test_the_states_of_2020_match_the_official_life_tables(reference_dir):
    table = pd.read_csv(reference_dir / "published/nchs-state-life-expectancy-2020.csv")
    official = table[table["Sex"] == "Total"].set_index("State")["LE"]
    ours = {place.name: year_of("us", place.id, 2020).life_expectancy for place in cdc.PLACES[1:]}
    gaps = (pd.Series(ours) - official).dropna().abs()
    assert len(gaps) == 51
    assert gaps.mean() <= 0.18
    assert gaps.max() <= 0.8
    assert [round(gaps.mean(), 2), round(gaps.max(), 2), gaps.idxmax()] == [
        STATED[f"states_{name}"] for name in ("mean_gap", "largest_gap", "largest_gap_place")
    ]


def test_only_the_open_group_is_calibrated(sources):
    factors = load_dataset("us").arrays[Key("calibration", 0)]
    assert (factors[..., :-1] == 1).all()
    assert (factors[:, 0, -1] > 1).all()
    slopes = us_calibration.fitted_slopes(sources, us.read_rates(sources).past_rates)
    assert round(slopes[0], 2) == 0.13


def test_the_population_has_no_step_at_the_census(sources):
    """Unjoined, the nation's people aged 85+ fall by 8% from 2019 to 2020."""
    oldest = us_population.read_joined(sources)[:, 0, 0, -1]
    unjoined = cdc.read_population(sources, [2010, 2019])[:, 0, 0, -1]
    assert oldest[11] == unjoined[0]
    assert oldest[21] / unjoined[1] < 0.93
    assert oldest[21] / oldest[20] == pytest.approx(oldest[20] / oldest[19], abs=0.005)


@pytest.mark.parametrize(
    ("year", "counted"), [(2020, 3_383_729), (2023, 3_090_964), (2024, 3_055_984)]
)
def test_the_nation_has_cdcs_deaths_and_the_states_add_up_to_it(year, counted):
    nation, *states = load_dataset("us").arrays[Key("deaths", year)][0].sum(axis=-1)
    assert nation == pytest.approx(counted, rel=1e-4)
    assert sum(states) == pytest.approx(nation, rel=1e-3)


def test_causes_end_in_2022_and_are_part_of_the_deaths():
    data = load_dataset("us")
    covid = {key.year: values for key, values in data.arrays.items() if "covid" in key.measure}
    assert (data.years, list(covid)) == ((2020, 2021, 2022, 2023, 2024), [2020, 2021, 2022])
    assert all((covid[year] <= data.arrays[Key("deaths", year)]).all() for year in covid)
    assert covid[2022][0, 0].sum() == pytest.approx(245_554, rel=0.005)


def test_dcs_hidden_deaths_are_guessed_from_its_own_children():
    """Its hospitals serve other states' children, so a guess from deaths there gives 27."""
    data = load_dataset("us")
    aged_1_to_4 = [
        data.get(Key("deaths", year), "both", data.rows["US-DC"])[1] for year in data.years
    ]
    assert max(aged_1_to_4) < 12


@pytest.mark.parametrize("year", range(2020, 2025))
def test_a_small_count_is_an_estimate_that_no_subtraction_corrects(year):
    data = load_dataset("us")
    deaths, estimated = (data.arrays[Key(name, year)][:, 1:] for name in ("deaths", "estimated"))
    small = (deaths > 0) & (deaths < 10)
    assert small.any()
    assert estimated[small].all()
    # The nation less all other states would leave one state's own count, were it the only guess.
    # Only both sexes together are counts of residents: each sex is an estimate in every state.
    assert (estimated[0].sum(axis=0)[small[0].any(axis=0)] >= 5).all()


def test_a_hidden_count_is_filled_from_its_guess_alone():
    filled = cdc.fill_hidden(np.array([np.nan, np.nan, np.nan, 0, 12]), np.array([0, 4, 1e4, 4, 4]))
    # The middle one is the mean of a Poisson count around 4, given that it is from 1 to 9.
    assert filled == pytest.approx([1, 4.02, 9, 0, 12], abs=0.005)
