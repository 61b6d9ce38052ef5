"""The constants that the back-test fitted. `model/backtest.py` says what they mean."""

import csv
from functools import cache

from data.arrays import Sex
from data.datasets import TABLES


def country_constants(sex: Sex, baseline: str, first_ahead: int, last_ahead: int) -> list[float]:
    """Return the constants of the countries with registered deaths, in the order of `Margins`.

    They are for the sum of the years from `first_ahead` to `last_ahead` after a baseline's last.
    """
    row = _rows()["countries", sex, baseline, str(first_ahead), str(last_ahead)]
    return [float(constant) for constant in row]


@cache
def _rows() -> dict[tuple[str, ...], list[str]]:
    with (TABLES / "backtest.csv").open(encoding="utf-8") as file:
        return {tuple(row[:5]): row[5:] for row in csv.reader(file)}
