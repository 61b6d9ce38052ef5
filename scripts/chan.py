"""`chan`: US states in 2020, as counted on 6 January 2021."""

import numpy as np
import pandas as pd

from data.arrays import Floats
from data.datasets import Key
from model.baseline import BASELINES, expected_counts, predict
from scripts import cdc
from scripts.sources import Sources
from scripts.tables import Tables, cube, dataset_tables, history_table, with_both, with_bounds

YEAR = 2020


def build(sources: Sources) -> Tables:
    history = cdc.read_history(sources)
    table = pd.read_csv(sources.file("us-jan-2021/provisional-deaths-2020.csv"))
    table["age"] = cdc.age_group(table["Age group"])
    axes = {"Sex": cdc.SEX_LABELS, "State": [*cdc.NAMES, "New York City"], "age": list(cdc.AGES)}
    columns = ("Total Deaths", "COVID-19 Deaths")
    deaths, covid = (cube(table, column, axes) for column in columns)
    deaths, covid, hidden = map(
        with_both, cdc.fill_provisional(deaths, covid, history, fewest_covid=1)
    )
    # Only the nation has rows for both sexes. They include people whose sex is not recorded.
    for counts, column in zip((deaths, covid), columns, strict=True):
        counts[0, 0] = cube(table, column, {**axes, "Sex": ["All Sexes"]})[0, 0]

    arrays = {
        Key("deaths", YEAR): deaths,
        Key("covid_deaths", YEAR): covid,
        Key("estimated", YEAR): np.minimum(hidden, 1),
        **with_bounds(Key("population", YEAR), projected_population(sources)),
    }
    for name, baseline in BASELINES.items():
        expected = expected_counts(baseline, cdc.HISTORY_YEARS, history.deaths, YEAR)
        arrays |= with_bounds(Key("expected", YEAR, name), expected)
    past_rates = history.deaths / history.population
    return dataset_tables("chan", cdc.PLACES, cdc.AGES, arrays) | history_table(
        "chan", cdc.PLACES, cdc.AGES, cdc.HISTORY_YEARS, past_rates, "constant-hazard"
    )


def projected_population(sources: Sources) -> Floats:
    """Central, low and high, each by sex, place and age."""
    years = np.arange(1990, 2020)
    return predict(years, cdc.read_population(sources, list(years)), YEAR, degree=3)
