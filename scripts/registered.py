"""`registered`: 34 countries from their registered deaths, by way of HMD and Eurostat."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from data.arrays import Floats, Ints
from data.datasets import Key, Place
from model.baseline import BASELINES, baselines_for, expected_rates
from scripts import un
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
from scripts.un import AGES, HISTORY_YEARS

HMD = (
    *("AUS", "AUT", "BEL", "BGR", "CAN", "CHE", "DNK", "ESP", "EST", "FIN", "FRA", "GBR"),
    *("ISL", "JPN", "LTU", "LUX", "LVA", "NLD", "NOR", "NZL", "POL", "PRT", "SWE", "USA"),
)
EUROSTAT = ("CYP", "CZE", "DEU", "GRC", "HUN", "IRL", "ITA", "ROU", "SVK", "SVN")
YEARS = np.arange(2020, 2025)
ALL_YEARS = np.append(HISTORY_YEARS, YEARS)
EUROSTAT_AGES = np.arange(0, 90, 5)


@dataclass(frozen=True)
class Counts:
    """By year, sex (both, female, male), place and age; NaN after a place's last year."""

    places: list[Place]
    deaths: Floats
    people: Floats


def build(sources: Sources) -> Tables:
    counts, past = read_counts(sources), len(HISTORY_YEARS)
    past_rates = counts.deaths[:past] / counts.people[:past]
    arrays: dict[Key, Floats] = {}
    for row, year in enumerate(YEARS.tolist(), past):
        rates, people = rates_and_people(counts.deaths[row], counts.people[row])
        arrays |= {Key("rate", year): rates, Key("population", year): people}
        for name in baselines_for(HISTORY_YEARS):
            fitted = expected_rates(BASELINES[name], HISTORY_YEARS, past_rates, year)
            arrays |= with_bounds(Key("expected", year, name), significant(fitted * people, 5))
    return dataset_tables("registered", counts.places, AGES, arrays) | history_table(
        "registered", counts.places, AGES, HISTORY_YEARS, past_rates, "default"
    )


@cache
def read_counts(sources: Sources) -> Counts:
    places = [place for place in un.read_countries(sources).places if place.id in HMD + EUROSTAT]
    by_place = [
        read_hmd(sources, place.id)
        if place.id in HMD
        else split_like_un(sources, place.id, _read_eurostat(sources, place.name))
        for place in places
    ]
    deaths, people = with_both(np.stack(by_place, axis=-2))
    return Counts(places, deaths, people)


def read_hmd(sources: Sources, code: str, ages: Ints = AGES, years: Ints = ALL_YEARS) -> Floats:
    """Deaths and exposure, each by year, sex (female, male) and age."""

    def read(kind: str) -> Floats:
        file = sources.file(f"registered/hmd/{code}.{kind}_1x1.txt")
        table = pd.read_csv(file, sep=r"\s+", skiprows=2, na_values=".")
        table = table[table["Year"] >= years[0]]
        table["Age"] = table["Age"].str.rstrip("+").astype(int)
        axes = {"Year": years, "Age": range(111)}
        single = np.stack([cube(table, sex, axes) for sex in ("Female", "Male")], axis=1)
        return np.add.reduceat(single, ages, axis=-1)

    return np.stack([read("Deaths"), read("Exposures")])


def split_like_un(sources: Sources, code: str, totals: Floats) -> Floats:
    """Deaths and exposure by year and Eurostat's ages, shared out by sex and `un`'s ages.

    Each total is kept. The UN gives the ratios between the people and between the rates within it.
    """
    estimates = un.read_countries(sources)
    row = [country.id for country in estimates.places].index(code)
    rates = estimates.rates[:, :, row]
    # 2020's people serve for every year, as shares that changed would pass for changes in rates.
    model_people = np.broadcast_to(estimates.people[0, :, row], rates.shape)
    group = np.searchsorted(EUROSTAT_AGES, AGES, side="right") - 1
    starts = np.searchsorted(AGES, EUROSTAT_AGES)

    def shared(total: Floats, weights: Floats) -> Floats:
        sums = np.add.reduceat(weights.sum(axis=1), starts, axis=-1)
        return np.asarray(weights * (total[: len(weights)] / sums)[:, None, group])

    people = shared(totals[1], model_people)
    # Rounding leaves some of the UN's rates at 0.
    split = np.stack([shared(totals[0], people * np.maximum(rates, 1e-6)), people])
    later = np.full((2, len(ALL_YEARS) - len(people), *people.shape[1:]), np.nan)
    return np.concatenate([split, later], axis=1)


def _read_eurostat(sources: Sources, name: str) -> Floats:
    """Deaths and exposure of both sexes, each by year and age."""
    deaths, people = _eurostat_files(sources)
    axes = {"year": ALL_YEARS, "age": EUROSTAT_AGES}
    registered = deaths[deaths["country"] == name]
    first_of_january = people[people["country"] == name]
    start, end = (
        cube(first_of_january, "people", {**axes, "year": ALL_YEARS + later}) for later in (0, 1)
    )
    return np.stack([cube(registered, "deaths", axes), (start + end) / 2])


@cache
def _eurostat_files(sources: Sources) -> tuple[pd.DataFrame, pd.DataFrame]:
    deaths = pd.read_csv(sources.file("registered/eurostat/deaths-1998-2023.csv"))
    deaths["age"] = deaths["age_group_5"].str.extract(r"^(\d+)").astype(int)
    names = {
        "Geopolitical entity (reporting)": "country",
        "TIME_PERIOD": "year",
        "OBS_VALUE": "people",
    }
    people = pd.read_csv(sources.file("registered/eurostat/population-1998-2024.csv"))
    # The file also has totals, and the overlapping groups 75+ and 80+.
    groups = {f"Y{age}-{age + 4}": age for age in EUROSTAT_AGES} | {"Y_LT5": 0, "Y_GE85": 85}
    return deaths, people.rename(columns=names).assign(age=people["age"].map(groups))
