"""Holds a dataset of estimates against the deaths that countries registered month by month."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

from data.datasets import DatasetId, Key, load_dataset
from data.monthly import monthly_excess
from model.caveats import Caveat

LARGEST_CREDIBLE_GAP = 5
"""Between two figures for the excess, in percent of the deaths expected."""


class _Excess(NamedTuple):
    """Of both sexes, in percent of the deaths expected."""

    estimated: float
    registered: float

    @property
    def is_contradicted(self) -> bool:
        return abs(self.estimated - self.registered) > LARGEST_CREDIBLE_GAP


def is_contradicted(dataset: DatasetId, place_id: str, years: Sequence[int]) -> bool:
    """Over these years as a whole, as far as their deaths were registered."""
    known = [each for year, each in _by_place(dataset).get(place_id, {}).items() if year in years]
    return bool(known) and _Excess(*map(fmean, zip(*known, strict=True))).is_contradicted


def contradictions(dataset: DatasetId, place_id: str, years: Sequence[int]) -> Iterator[Caveat]:
    gaps = [
        f"in {year} they were {_in_words(each.registered)}, not {_in_words(each.estimated)}"
        for year, each in _by_place(dataset).get(place_id, {}).items()
        if year in years and each.is_contradicted
    ]
    if gaps:
        yield Caveat(
            f"Registered deaths contradict this estimate. Against normal, {'; '.join(gaps)}."
        )


def _in_words(percent: float) -> str:
    return f"{abs(percent):.0f}% {'down' if round(percent) < 0 else 'up'}"


@cache
def _by_place(dataset: DatasetId) -> dict[str, dict[int, _Excess]]:
    """By the default baseline, which is the nearest to that of the monthly figures."""
    data = load_dataset(dataset)
    if not data.declaration.is_estimate:
        return {}

    def estimated(row: int, year: int) -> float:
        keys = Key("deaths", year), Key("expected", year, data.declaration.baseline)
        deaths, expected = (float(data.get(key, "both", row).sum()) for key in keys)
        return 100 * (deaths / expected - 1)

    return {
        place_id: {
            year: _Excess(estimated(row, year), registered.total)
            for year, registered in monthly_excess().get(place_id, {}).items()
            if year in data.years_by_place[place_id] and not math.isnan(registered.total)
        }
        for place_id, row in data.rows.items()
    }
