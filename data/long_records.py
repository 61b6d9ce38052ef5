"""Our estimates of life expectancy in every year that the Human Mortality Database covers."""

from collections.abc import Mapping
from functools import cache

import pandas as pd

from data.arrays import Sex
from data.declarations import TABLES

LONG_RECORD_SOURCE = "Human Mortality Database"
EARLIER_FALLS = {"USA": "NCHS has a larger one in 1943"}
"""By country: a fall of both sexes that another source has, and the record lacks."""


def long_record(place_id: str, sex: Sex) -> Mapping[int, float]:
    """Return life expectancy at birth by year, in years; empty for a place without a record."""
    return _records().get((place_id, sex), {})


@cache
def _records() -> dict[object, dict[int, float]]:
    table = pd.read_csv(TABLES / "long-records.csv.gz", index_col=["place", "sex"])
    years = table.columns.astype(int).tolist()
    return {
        key: {year: level for year, level in zip(years, row, strict=True) if level > 0}
        for key, row in zip(table.index, table.to_numpy().tolist(), strict=True)
    }
