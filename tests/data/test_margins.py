"""The back-test on real places, and the margins that are shipped."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from data.arrays import SEXES
from data.datasets import TABLES, Span, load_dataset
from model.backtest import own_margins
from model.baseline import baselines_for
from scripts import margins


@pytest.mark.parametrize("ahead", range(1, 6))
@pytest.mark.parametrize("panel", [margins.us_histories, margins.registered_histories])
def test_ranges_hold_95_percent_of_the_years_left_out(sources, panel, ahead):
    result = margins.coverage(panel(sources), "trend-2015", ahead)
    assert len(result) == 4
    assert result["cases"].min() > 300
    assert result["coverage"].between(93, 97).all()


def test_the_states_widths_are_those_of_an_independent_calculation():
    table = pd.read_csv(TABLES / "backtest-coverage.csv").query(
        "places == 'states' and baseline == 'trend-2015' and measure == 'loss' and years_ahead < 5"
    )
    assert table["median_half_width"].tolist() == pytest.approx([0.52, 0.73, 0.99, 1.25], rel=0.05)
    envelopes = table["median_envelope_half_width"]
    assert (envelopes - [1.40, 1.62, 1.88, 2.15]).abs().round(2).max() <= 0.02


def loss_margins(name, span=("trend-2015", 2020, 2020)):
    data = load_dataset(name)
    return pd.Series(data.margins[Span(*span)][0, :, 0], list(data.rows))


def test_the_median_state_is_known_within_eight_months():
    assert loss_margins("us").drop("USA").median() < 0.65


def test_no_estimated_country_is_surer_than_the_registered_ones():
    constants = pd.read_csv(TABLES / "backtest.csv", index_col=[0, 1, 2, 3, 4])
    least = 1.959 * constants.loc[("countries", "both", "trend-2015", 1, 1), "loss"]
    found = loss_margins("un")
    assert found[[place.id for place in load_dataset("un").peers]].min() > least > 0.4
    assert found["HTI"] > 5  # Its own errors: the earthquake of 2010.
    assert found["world"] < least


@pytest.mark.parametrize("name", ["un", "registered", "us", "chan"])
def test_every_year_and_sum_that_a_place_has_has_its_margins(name):
    data = load_dataset(name)
    spans = {(year, year) for year in data.years}
    spans |= {(2020, year) for year in data.years if year <= 2023}
    wanted = {Span(each, *span) for each, span in product(baselines_for(data.history_years), spans)}
    assert set(data.margins) == wanted
    for span, values in data.margins.items():
        has_years = np.array([span.last_year in years for years in data.years_by_place.values()])
        assert (values[:, has_years] > 0).all()
        assert np.isnan(values[:, ~has_years]).all()


def test_errors_of_several_years_do_not_cancel():
    found = load_dataset("us").margins
    yearly = np.array([found[Span("trend-2015", year, year)] for year in range(2020, 2024)])
    total = found[Span("trend-2015", 2020, 2023)]
    assert (total > np.sqrt(np.sum(yearly**2, axis=0))).all()
    assert (total < yearly.sum(axis=0)).all()


@pytest.mark.parametrize("sex", SEXES)
def test_an_upload_of_a_un_country_gets_that_countrys_margins(sources, sex):
    panel, data = margins.un_histories(sources), load_dataset("un")
    series, row = panel.series[sex], data.rows["PER"]
    rates, people = series.rates[:, row], series.people[0, row]
    ours = own_margins(series.ages, series.years, rates, people, sex, "trend-2010", [2020])
    shipped = data.margins[Span("trend-2010", 2020, 2020)][SEXES.index(sex), row]
    assert list(ours) == pytest.approx(shipped.tolist(), rel=1e-3)
