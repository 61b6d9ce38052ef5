"""Holds a dataset of estimates against the deaths that countries registered month by month."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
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


@dataclass(frozen=True)
class CrossCheck:
    """One place's estimated excess beside its registered one, in the years that have both."""

    by_year: Mapping[int, _Excess] = field(default_factory=dict)

    def is_contradicted(self, years: Sequence[int]) -> bool:
        """Return whether the means over these years differ by over 5% of expected deaths."""
        known = [each for year, each in self.by_year.items() if year in years]
        return bool(known) and _Excess(*map(fmean, zip(*known, strict=True))).is_contradicted

    def contradictions(self, years: Sequence[int]) -> list[Caveat]:
        """Return one caveat with both figures of each year in which they differ so, or none."""
        gaps = [
            f"in {year} they were {_in_words(each.registered)}, but this estimate is "
            f"{_in_words(each.estimated)}"
            for year, each in self.by_year.items()
            if year in years and each.is_contradicted
        ]
        text = f"Registered deaths contradict this estimate: {'; '.join(gaps)}."
        return [Caveat(text)] if gaps else []


def cross_check(dataset: DatasetId, place_id: str) -> CrossCheck:
    """Return a place's estimated and registered excess; empty unless the dataset is estimated."""
    return CrossCheck(_by_place(dataset).get(place_id, {}))


def is_contradicted(dataset: DatasetId, place_id: str, years: Sequence[int]) -> bool:
    """Return whether registered deaths contradict a place's estimated excess over these years."""
    return cross_check(dataset, place_id).is_contradicted(years)


def contradictions(dataset: DatasetId, place_id: str, years: Sequence[int]) -> Iterator[Caveat]:
    """Yield a caveat with both figures, if registered deaths contradict any of these years."""
    yield from cross_check(dataset, place_id).contradictions(years)


def _in_words(percent: float) -> str:
    if not round(percent):
        return "about normal"
    return f"{abs(percent):.0f}% {'below' if percent < 0 else 'above'} normal"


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
