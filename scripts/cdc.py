"""What `chan` and `us` share: CDC's places and age groups, hidden cells, and the 1999-2019 history.

Arrays here end in the axes sex, place, age. The nation is the first place.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import pycountry
from scipy.special import factorial

from data.arrays import Floats
from data.datasets import Place
from model.baseline import BASELINES, expected_counts
from scripts.sources import Sources
from scripts.tables import cube, with_both

AGES = np.array([0, 1, *range(5, 95, 10)])
HISTORY_YEARS = np.arange(1999, 2020)
NATION = "United States"
SEX_LABELS = ["Female", "Male"]

_STATES = sorted(
    (state.name, state.code)
    for state in pycountry.subdivisions.get(country_code="US")
    if state.type in ("State", "District")
)
PLACES = [Place("USA", NATION, "country"), *(Place(code, name, "state") for name, code in _STATES)]
NAMES = [place.name for place in PLACES]

_GROUP_LABELS = {
    "< 1 year": 0,
    "Under 1 year": 0,
    "1-4 years": 1,
    **{f"{age}-{age + 9} years": age for age in range(5, 85, 10)},
    "85+ years": 85,
    "85 years and over": 85,
}


@dataclass(frozen=True)
class History:
    """By year, sex (both, female, male), place and age."""

    deaths: Floats
    population: Floats


def age_group(labels: "pd.Series[str]") -> "pd.Series[float]":
    """The first year of the eleven usual groups; NaN for totals and the overlapping other set."""
    return labels.map(_GROUP_LABELS)


def containing_group(ages: "pd.Series[int]") -> Floats:
    return AGES[np.searchsorted(AGES, ages, side="right") - 1].astype(float)


def fill_hidden(counts: Floats, guess: Floats, fewest: int = 1) -> Floats:
    """Fill NaN with the mean of a Poisson count around `guess`, given that it is at most 9.

    CDC's terms forbid recovering a hidden count, so totals and neighbouring cells are not used.
    """
    possible = np.arange(fewest, 10)
    odds = np.maximum(guess, 1e-6)[..., None] ** possible / factorial(possible)
    return np.where(np.isnan(counts), odds @ possible / odds.sum(axis=-1), counts)


def at_national_ratio(counts: Floats, base: Floats) -> Floats:
    """What each place would count if its ratio of `counts` to `base` were the nation's."""
    return base * counts[..., :1, :] / base[..., :1, :]


def fill_provisional(
    deaths: Floats, covid: Floats, history: History, fewest_covid: int
) -> tuple[Floats, Floats, Floats]:
    """Fill deaths and COVID-19 deaths, add New York City to New York, and mark what was filled.

    The counts have the city as an extra last place. The guess at hidden deaths is the place's own
    long trend for both sexes, times what the nation counted for each death on its trend.
    """
    state = NAMES.index("New York")
    usual = expected_counts(BASELINES["trend-1999"], HISTORY_YEARS, history.deaths, 2020)[0, :1]
    # The guess hardly matters so far above 9, so the state's deaths stand in for the city's.
    usual = np.concatenate([usual, usual[:, [state]]], axis=1)
    filled = fill_hidden(deaths, at_national_ratio(deaths, usual))
    filled_covid = fill_hidden(covid, at_national_ratio(covid, filled), fewest_covid)
    hidden = np.isnan(deaths) | np.isnan(covid)
    stacked = np.stack([filled, np.minimum(filled_covid, filled), hidden])
    stacked[..., state, :] += stacked[..., -1, :]
    return stacked[0, ..., :-1, :], stacked[1, ..., :-1, :], stacked[2, ..., :-1, :]


@cache
def read_history(sources: Sources) -> History:
    by_sex = pd.concat(
        [
            _read_deaths(sources, "national-deaths").assign(State=NATION),
            _read_deaths(sources, "state-deaths-by-sex"),
        ],
        ignore_index=True,
    )
    axes = {"Year": list(HISTORY_YEARS), "Gender": SEX_LABELS, "State": NAMES, "age": list(AGES)}
    counted, population = cube(by_sex, "Deaths", axes), cube(by_sex, "Population", axes)
    deaths = with_both(fill_hidden(counted, at_national_ratio(counted, population)))

    states = _read_deaths(sources, "state-deaths-both-sexes").assign(Gender="Both")
    both = cube(states, "Deaths", {**axes, "Gender": ["Both"]})
    deaths[:, :1, 1:] = fill_hidden(both, deaths[:, :1])[:, :, 1:]
    deaths[:, :1, :1] = counted[:, :, :1].sum(axis=1, keepdims=True)
    return History(deaths, with_both(population))


def read_population(sources: Sources, years: Sequence[int]) -> Floats:
    """Mid-year estimates by year, sex (both, female, male), place and age."""
    table = pd.read_csv(sources.file("us-jan-2021/population-1990-2019.csv"))
    first_years = table["Age Group"].map(lambda label: int(re.sub(r"^<.*|\D.*", "", label) or 0))
    table["age"] = containing_group(first_years)
    axes = {"Yearly July 1st Estimates": years, "Gender": SEX_LABELS, "State": NAMES}
    return with_both(cube(table, "Population", {**axes, "age": list(AGES)}))


def _read_deaths(sources: Sources, name: str) -> pd.DataFrame:
    table = pd.read_csv(sources.file(f"us-jan-2021/{name}-1999-2019.csv"))
    return table.assign(age=age_group(table["Ten-Year Age Groups"]))
