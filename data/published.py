"""The figures that ours are held against: the three papers', NCHS's, and the back-test's."""

import csv
import tomllib
from functools import cache
from typing import Any, Literal, NamedTuple

from data.datasets import TABLES


@cache
def published(paper: Literal["marois", "martens", "chan", "influenza"]) -> dict[str, Any]:
    """Return the figures that a paper prints, as `tables/published.toml` quotes them."""
    figures: dict[str, Any] = tomllib.loads((TABLES / "published.toml").read_text("utf-8"))[paper]
    return figures


@cache
def nchs() -> dict[str, Any]:
    """Return how our US life expectancy compares with that of NCHS, from `tables/nchs.toml`."""
    return tomllib.loads((TABLES / "nchs.toml").read_text("utf-8"))


class Coverage(NamedTuple):
    """The percent of past errors that our ranges held, and their and the paper's half-width."""

    percent: float
    half_width: float
    envelope_half_width: float


@cache
def back_test_coverage() -> dict[tuple[str, str, int, str], Coverage]:
    """Return the back-test's results by group of places, baseline, years ahead and measure.

    The half-widths are medians.
    """
    columns = ("coverage", "median_half_width", "median_envelope_half_width")
    with (TABLES / "backtest-coverage.csv").open(encoding="utf-8") as file:
        return {
            (row["places"], row["baseline"], int(row["years_ahead"]), row["measure"]): Coverage(
                *(float(row[name]) for name in columns)
            )
            for row in csv.DictReader(file)
        }
