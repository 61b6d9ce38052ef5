"""Infection fatality rates (IFR) by age, as proportions: published ones, and our own of 1918."""

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from data.arrays import Floats, Ints, Sex, read_only
from data.datasets import TABLES

CurveId = Literal[
    "verity",
    "levin",
    "odriscoll",
    "brazeau",
    "ukhsa-2024",
    "flu-1918",
    "flu-1918-observed",
    "flu-1957",
    "flu-2009",
]


@dataclass(frozen=True)
class IfrCurve:
    """The proportion of the infected who die in each age band, with its source."""

    label: str
    """For a menu."""
    disease: str
    """For a sentence: "infected with ..."."""
    citation: str
    caveat: str
    ages: Ints
    """The first year of each band. The first and the last band reach to every age beyond."""
    rates: Mapping[str, Floats]
    """By sex: the central rates, then the lower and upper bounds where the curve has them."""
    period: str = ""
    """When these rates of COVID-19 held, such as "early 2020"."""
    has_immunity: bool = False
    is_in_menus: bool = True
    """False for a curve that a better one has replaced. Links and the API still take it."""
    is_caveat_in_view: bool = False
    """Whether the caveat stands beside the answer, and not in the small print."""

    @property
    def short_citation(self) -> str:
        """The authors and the year, for a chart's source line."""
        return self.citation.partition(", ")[0]

    def band_of(self, ages: ArrayLike) -> Ints:
        """Return the index of the band that holds each of these ages."""
        return np.asarray(np.maximum(np.searchsorted(self.ages, ages, side="right") - 1, 0))

    def for_sex(self, sex: Sex) -> Floats:
        """Return this sex's rates by bound and band, or those of both sexes if it has none."""
        return self.rates.get(sex, self.rates["both"])

    @property
    def tells_sexes_apart(self) -> bool:
        """Whether women and men have rates of their own."""
        return len(self.rates) > 1

    @property
    def has_bounds(self) -> bool:
        """Whether the source gives lower and upper rates."""
        return len(self.rates["both"]) > 1


@cache
def ifr_curves() -> dict[str, IfrCurve]:
    """Return every bundled curve, by its value of the parameter `ifr`."""
    entries = tomllib.loads((TABLES / "ifr-curves.toml").read_text(encoding="utf-8"))
    return read_only({name: _curve(entry) for name, entry in entries.items()})


def _curve(entry: dict[str, Any]) -> IfrCurve:
    if "table" in entry:
        with (TABLES / entry.pop("table")).open(encoding="utf-8") as file:
            columns = {
                name: list(map(float, cells))
                for name, *cells in zip(*csv.reader(file), strict=True)
            }
        entry |= {"ages": list(map(int, columns.pop("age"))), "percent": {"both": columns}}
    rates = {
        sex: np.array([percent[end] for end in ("central", "lower", "upper") if end in percent])
        / 100
        for sex, percent in entry.pop("percent").items()
    }
    return IfrCurve(ages=np.array(entry.pop("ages")), rates=rates, **entry)
