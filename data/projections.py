"""The people and death rates of coming years, as `scripts/projections.py` builds them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from data.arrays import Floats, Sex, read_only
from data.declarations import TABLES

PROJECTED_YEARS = tuple(range(2025, 2031))


@dataclass(frozen=True)
class Projection:
    """One table's people and death rates, in the age groups of the datasets that use it."""

    rows: Mapping[tuple[str, int, Sex, str], int]
    """By measure, year, sex and place."""
    values: Floats
    last_rates: Mapping[str, int]
    """By place: the last year that has death rates of its own. Later years take the same."""

    def people(self, year: int, sex: Sex, places: str | list[str]) -> Floats:
        """Return the mid-year population by age group, of one place or of each of several."""
        if not isinstance(places, str):
            return np.array([self.people(year, sex, each) for each in places])
        people: Floats = self.values[self.rows["population", year, sex, places]]
        return people

    def rates(self, year: int, sex: Sex, places: str | list[str]) -> Floats:
        """Return deaths per person-year by age group, of one place or of each of several."""
        if not isinstance(places, str):
            return np.array([self.rates(year, sex, each) for each in places])
        latest = min(year, self.last_rates[places])
        rates: Floats = self.values[self.rows["rate", latest, sex, places]]
        return rates


@cache
def load_projection(name: str) -> Projection:
    """Return the projection that a dataset declares under this name. It is read on first use."""
    table = pd.read_csv(TABLES / f"{name}-projection.csv.gz", keep_default_na=False)
    names = ["measure", "year", "sex", "place"]
    keys = zip(*(table[each].tolist() for each in names), strict=True)
    rates = table[table["measure"] == "rate"]
    return Projection(
        rows={key: row for row, key in enumerate(keys)},
        values=read_only(table.drop(columns=names).to_numpy(float)),
        last_rates={
            str(place): year for place, year in rates.groupby("place")["year"].max().items()
        },
    )
