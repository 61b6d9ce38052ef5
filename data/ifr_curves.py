"""Published infection fatality rates (IFR) by age, as proportions."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from data.arrays import Floats, Ints, Sex, read_only
from data.datasets import TABLES

CurveId = Literal["verity", "levin", "odriscoll", "brazeau", "ukhsa-2024", "flu-1918"]


@dataclass(frozen=True)
class IfrCurve:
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

    @property
    def short_citation(self) -> str:
        return self.citation.partition(", ")[0]

    def band_of(self, ages: ArrayLike) -> Ints:
        return np.asarray(np.maximum(np.searchsorted(self.ages, ages, side="right") - 1, 0))

    def for_sex(self, sex: Sex) -> Floats:
        return self.rates.get(sex, self.rates["both"])

    @property
    def tells_sexes_apart(self) -> bool:
        return len(self.rates) > 1

    @property
    def has_bounds(self) -> bool:
        return len(self.rates["both"]) > 1


@cache
def ifr_curves() -> dict[str, IfrCurve]:
    entries = tomllib.loads((TABLES / "ifr-curves.toml").read_text(encoding="utf-8"))
    return read_only({name: _curve(entry) for name, entry in entries.items()})


def _curve(entry: dict[str, Any]) -> IfrCurve:
    rates = {
        sex: np.array([percent[end] for end in ("central", "lower", "upper") if end in percent])
        / 100
        for sex, percent in entry.pop("percent").items()
    }
    return IfrCurve(ages=np.array(entry.pop("ages")), rates=rates, **entry)
