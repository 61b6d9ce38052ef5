"""Our estimates of each month's excess, from registered deaths of all ages and both sexes."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import pandas as pd

from data.arrays import Floats, read_only
from data.declarations import TABLES

MONTHLY_SOURCES = {
    "country": "World Mortality Dataset (Karlinsky and Kobak)",
    "state": "CDC WONDER",
}


class MonthlyExcess(NamedTuple):
    """The excess deaths of a year's months and of the year, in percent of those expected.

    A figure is NaN where registered deaths are missing.
    """

    months: Floats
    total: float


@cache
def monthly_excess() -> Mapping[str, Mapping[int, MonthlyExcess]]:
    """Return the excess of registered deaths, in percent of those expected, by place and year."""
    table = pd.read_csv(TABLES / "monthly.csv.gz").set_index(["place", "year"])
    found: dict[str, dict[int, MonthlyExcess]] = {}
    for (place, year), row in zip(table.index, read_only(table.to_numpy(float)), strict=True):
        found.setdefault(place, {})[int(year)] = MonthlyExcess(row[:12], float(row[12]))
    return found
