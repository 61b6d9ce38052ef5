"""`us`: US states in 2020-2024, with complete counts by state of residence."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from data.arrays import Floats
from data.datasets import Key
from model.baseline import BASELINES, expected_rates
from scripts import cdc
from scripts.sources import Sources
from scripts.tables import (
    Tables,
    cube,
    dataset_tables,
    history_table,
    rates_and_people,
    significant,
    with_both,
    with_bounds,
)
from scripts.us_calibration import calibration
from scripts.us_population import YEARS, fips_codes, read_joined

_YEARS_WITH_CAUSES = (2020, 2021, 2022)
# Its deaths by occurrence end in September, which is enough to tell women's share from men's.
_PARTIAL_YEAR = 2023
_SINGLE_AGES = np.arange(101)


@dataclass(frozen=True)
class Rates:
    """By year, sex (both, female, male), place and age."""

    past_rates: Floats
    past_people: Floats
    calibration: Floats
    """Of the past years. The last one holds for all later years."""
    people: Floats
    """Of 2020 and later."""


def build(sources: Sources) -> Tables:
    known = read_rates(sources)
    calibrated = known.past_rates * known.calibration
    return dataset_tables("us", cdc.PLACES, cdc.AGES, estimate(sources)) | history_table(
        "us", cdc.PLACES, cdc.AGES, cdc.HISTORY_YEARS, calibrated, "default"
    )


def estimate(sources: Sources) -> dict[Key, Floats]:
    known = read_rates(sources)
    occurred, covid, hidden = _by_occurrence(sources)
    residents, absent = _by_residence(sources, known.people[:, :1])

    arrays = {Key("calibration", 0): known.calibration[-1]}
    for row, year in enumerate(YEARS.tolist()):
        by_sex = occurred[min(row, len(occurred) - 1)]
        scale = residents[row] / by_sex.sum(axis=0)
        rates, people = rates_and_people(with_both(by_sex * scale), known.people[row])
        arrays |= {Key("rate", year): rates, Key("population", year): people}
        estimated = absent[row] + ((rates > 0) & (rates * people < 10))
        if year in _YEARS_WITH_CAUSES:
            arrays[Key("covid_deaths", year)] = with_both(significant(covid[row] * scale, 5))
            estimated = estimated + with_both(hidden[row])
        arrays[Key("estimated", year)] = np.minimum(estimated, 1)
        for name, baseline in BASELINES.items():
            fitted = expected_rates(baseline, cdc.HISTORY_YEARS, known.past_rates, year)
            arrays |= with_bounds(Key("expected", year, name), significant(fitted * people, 5))
    return arrays


@cache
def read_rates(sources: Sources) -> Rates:
    past_people, people = np.split(read_joined(sources), [len(cdc.HISTORY_YEARS)])
    past_rates = cdc.read_history(sources).deaths / past_people
    return Rates(past_rates, past_people, calibration(sources, past_rates), people)


def _by_occurrence(sources: Sources) -> tuple[Floats, Floats, Floats]:
    table = pd.read_csv(sources.file("us-complete/deaths-by-occurrence-2020-2023.csv"))
    table["age"] = cdc.age_group(table["Age Group"])
    axes = {
        "Year": [*_YEARS_WITH_CAUSES, _PARTIAL_YEAR],
        "Sex": cdc.SEX_LABELS,
        "State": [*cdc.NAMES, "New York City"],
        "age": list(cdc.AGES),
    }
    # This copy has 0 for a hidden cell, so a COVID-19 count of 0 may be anything up to 9.
    deaths, covid = (
        np.where(counts == 0, np.nan, counts)
        for counts in (cube(table, name, axes) for name in ("Total Deaths", "COVID-19 Deaths"))
    )
    return cdc.fill_provisional(deaths, covid, cdc.read_history(sources), fewest_covid=0)


def _by_residence(sources: Sources, people: Floats) -> tuple[Floats, Floats]:
    """Deaths of both sexes by year, place and age group, and how many rows each lacked.

    An absent row is guessed from the state's population and the nation's rate.
    """
    files = ["all", *fips_codes(sources)]
    counts = np.stack([_read_wonder(sources, name) for name in files], axis=1)[:, None]
    group = np.searchsorted(cdc.AGES, _SINGLE_AGES, side="right") - 1
    filled = cdc.fill_hidden(counts, cdc.at_national_ratio(counts, people[..., group]))
    absent = np.isnan(counts).astype(float)
    return np.add.reduceat(filled, cdc.AGES, axis=-1), np.add.reduceat(absent, cdc.AGES, axis=-1)


def _read_wonder(sources: Sources, name: str) -> Floats:
    path = f"us-complete/wonder-by-residence/{name}.txt"
    table = pd.read_csv(sources.file(path), sep="\t", dtype=str)
    axes = {
        "Year Code": [str(year) for year in YEARS],
        "Single-Year Ages Code": [str(age) for age in _SINGLE_AGES],
    }
    return cube(table, "Deaths", axes)
