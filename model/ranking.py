"""Places in the order of one figure, with the doubtful ones set apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from data.arrays import Flags
from data.catalogue import Catalogue
from data.datasets import Place
from data.declarations import DECLARATIONS
from model.estimate import Estimate
from model.excess import Excess
from model.pandemic import Totals
from model.provenance import Basis
from model.standard import PER

Measure = Literal[
    "loss",
    "excess_deaths",
    "excess_deaths_per_100k",
    "excess_deaths_standardised",
    "yll",
    "yll_per_100k",
]

UNSTEADY = "based on too unsteady a past"
NOT_COVID = "probably not due to COVID-19"
CONTRADICTED = "contradicted by registered deaths"


@dataclass(frozen=True)
class Ranking:
    """Places with one figure each, the highest first. Doubtful ones come last, unranked."""

    places: tuple[Place, ...]
    figures: Estimate
    doubtful: Flags
    doubts: tuple[str, ...] = ()
    """For each place, why it is doubtful; empty if it is not."""
    sources: tuple[str, ...] = ()
    """For each place, the dataset that answered."""
    years: tuple[int, ...] = ()
    """Of what was observed. A place that lacks some of them is doubtful."""
    bases: tuple[Basis, ...] = ()
    """For each place, what its figure rests on."""
    caveats: tuple[tuple[str, ...], ...] = ()
    """For each place, the caveats that would stand beside its own figure."""

    @property
    def is_estimate(self) -> Flags:
        """For each place, whether its deaths by age are modelled, and not registered."""
        return np.array([DECLARATIONS[source].is_estimate for source in self.sources])


class Group(NamedTuple):
    """The figures of places that were computed together, and why any of them is doubtful."""

    place_ids: Sequence[str]
    figures: Estimate
    doubts: Sequence[str]
    bases: Sequence[Basis] = ()


def measured(result: Excess | Totals, measure: Measure, effect: str = "overall") -> Estimate | None:
    """Return one measure of a result, or None if the data lacks it.

    `loss` and `yll` are in years, excess deaths in people, and the others per 100,000 people.
    """
    figures: Estimate | None = getattr(getattr(result, measure.removesuffix("_per_100k")), effect)
    if figures is not None and measure.endswith("_per_100k"):
        return figures.times(PER / result.people)
    return figures


def ranked(catalogue: Catalogue, groups: Sequence[Group], years: tuple[int, ...] = ()) -> Ranking:
    """Return the places of all groups in order, the highest first and the doubtful last."""
    ids = [place_id for group in groups for place_id in group.place_ids]
    doubts = [doubt for group in groups for doubt in group.doubts]
    bases = [basis for group in groups for basis in group.bases]
    figures = Estimate(*np.concatenate([group.figures.variants for group in groups], axis=1))
    doubtful = np.array(doubts) != ""
    order = np.lexsort((-figures.value, doubtful)).tolist()
    return Ranking(
        places=tuple(catalogue.place(ids[row]) for row in order),
        figures=figures[order],
        doubtful=doubtful[order],
        doubts=tuple(doubts[row] for row in order),
        sources=tuple(catalogue.sources[ids[row]] for row in order),
        years=years,
        bases=tuple(bases[row] for row in order) if bases else (),
    )
