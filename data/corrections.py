"""Which estimates were brought to registered totals of deaths, and why others were not."""

import csv
from collections.abc import Iterator, Mapping
from functools import cache

from data.declarations import TABLES


@cache
def corrected_shares(dataset_id: str) -> Mapping[str, Mapping[int, float]]:
    """Return by place and year the share of deaths (0 to 1) that rests on registered totals."""
    shares: dict[str, dict[int, float]] = {}
    for row in _rows(f"{dataset_id}-shares.csv"):
        shares.setdefault(row["place"], {})[int(row["year"])] = float(row["share"])
    return shares


@cache
def reasons_not_to_correct(dataset_id: str) -> Mapping[str, str]:
    """Return by country why its registered deaths could not correct this dataset's estimates."""
    return {row["place"]: row["reason"] for row in _rows(f"{dataset_id}-uncorrected.csv")}


def _rows(name: str) -> Iterator[dict[str, str]]:
    if (path := TABLES / name).exists():
        with path.open(encoding="utf-8") as file:
            yield from csv.DictReader(file)
