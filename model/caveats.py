"""What a reader must know before quoting a number. `docs/data.md` gives the background."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from data.arrays import Flags, Floats, Ints, Sex
from data.datasets import DatasetId, Place
from data.declarations import DECLARATIONS, About
from model.baseline import Baseline, wobble
from model.excess import Excess
from model.simulation import Wave

UNSTEADY_YEARS = 0.5
STEEPEST_YEARLY_CHANGE = 1.5
YOUNG_BELOW = 45
WIDEST_TELLING_RANGE = 8
NARROWEST_CREDIBLE_RANGE = 0.3


class Caveat(NamedTuple):
    """A warning in words that a reader can quote."""

    text: str
    about: About = "answer"
    """Which figures it qualifies, so that a page can put it beside them."""


WIDE_RANGES = Caveat(
    "A range puts every age at the end of its own 95% prediction interval at once, so it is wider "
    "than a true 95% interval of the total.",
    "table",
)
TESTED_RANGES = Caveat(
    "A range is as wide as it had to be to hold 95% of the errors when the same method predicted "
    "earlier years. It leaves out errors in the data.",
    "table",
)
UNSTABLE_BASELINE = Caveat(
    "Unreliable: life expectancy here was too unsteady before the pandemic to say what would have "
    "happened without it."
)
OTHER_SHOCK = Caveat(
    f"Probably not COVID-19: most of this change is in people under {YOUNG_BELOW}, whom it rarely "
    "kills. Look for another cause."
)
RANDOM_RUN = Caveat(
    "This is one random run, so it carries noise, which the range does not cover. The exact engine "
    "has none."
)
POOLED_RUN = Caveat(
    "Nobody in the oldest age group died in this run, so it was pooled with younger groups. "
    "Simulate more people for a meaningful result."
)
NO_CAUSES = Caveat(
    "The data has no causes of death, so deaths from COVID-19 cannot be told from others.", "table"
)
NO_POPULATION = Caveat(
    "Your data has no population counts, so losses can be computed but totals and averages over "
    "people cannot."
)
NO_COUNTS = Caveat(
    "An interval needs counts of both deaths and population, so none is given.", "table"
)
HIDDEN_COUNTS = Caveat(
    "CDC hides a state’s counts of 1 to 9. We give them as fewer than 10. Sums over ages or sexes "
    "include our estimates for them, so subtracting does not reveal a true count.",
    "table",
)
VERY_WIDE_RANGE = Caveat(
    f"The loss of life expectancy says little, as its range spans over {WIDEST_TELLING_RANGE} "
    "years: in the past, death rates here strayed far from their trend."
)
VERY_NARROW_RANGE = Caveat(
    "The range is narrow only because the UN’s earlier rates for this country are very smooth. The "
    "real uncertainty is larger."
)
AGES_ESTIMATED = Caveat(
    "Only the total of the deaths is registered: their ages and sexes are estimated, which the "
    "ranges of the loss and of the years of life lost allow for.",
    "table",
)
NOT_CORRECTED = Caveat("Only the UN’s estimate, as too few registered deaths are published.")
MORE_REPORTED = Caveat(
    "More COVID-19 deaths were reported than this range of excess deaths allows: either other "
    "causes fell, or the UN’s estimate is too low."
)


def texts(caveats: Iterable[Caveat], about: str) -> list[str]:
    """Return the words of those caveats that qualify `about`, such as the answer or the table."""
    return [caveat.text for caveat in caveats if caveat.about == about]


def is_unstable(baseline: Baseline, years: Ints, history: Floats) -> Flags:
    """Return whether life expectancy was too unsteady in the baseline's years to extend it.

    It was if it strayed over 0.5 years from a straight line, or moved over 1.5 years a year.
    """
    straying, slope = wobble(years[-baseline.span :], history[..., -baseline.span :])
    return (straying > UNSTEADY_YEARS) | (np.abs(slope) > STEEPEST_YEARLY_CHANGE)


def is_other_shock(result: Excess) -> Flags:
    """Return whether a year's change in life expectancy is probably not due to COVID-19."""
    return is_mostly_young(result.ages, result.loss_by_age.value)


def is_mostly_young(ages: Ints, loss_by_age: Floats) -> Flags:
    """Return whether a year or more, and over half, of a loss comes from ages under 45."""
    young = np.abs(loss_by_age[..., ages < YOUNG_BELOW].sum(axis=-1))
    shocked: Flags = (young >= 1) & (young > np.abs(loss_by_age.sum(axis=-1)) / 2)
    return shocked


def about_timing(wave: Wave) -> Iterator[Caveat]:
    """Yield a caveat if over 5% of an epidemic's illness falls after the year's end."""
    if wave.unfinished > 0.05:
        yield Caveat(
            f"About {wave.unfinished:.0%} of the illness falls after the year’s end, and the "
            "deaths that it brings are not counted."
        )


def about_members(
    members: Sequence[Place], unstable: Sequence[bool], excess_deaths: Floats
) -> Iterator[Caveat]:
    """Yield a caveat if a distorted country makes up over a quarter of a region's excess."""
    is_large = np.abs(excess_deaths) > abs(excess_deaths.sum()) / 4
    struck = {
        place_id
        for declaration in DECLARATIONS.values()
        for weakness in declaration.caveats
        if weakness.distorts_regions
        for place_id in weakness.places
    }
    if names := [
        place.name
        for place, is_doubtful, counts in zip(members, unstable, is_large, strict=True)
        if counts and (is_doubtful or place.id in struck)
    ]:
        yield Caveat(
            "Much of this region’s result comes from where war, disaster or an unsteady past "
            f"makes the estimate unreliable: {', '.join(names)}."
        )


def about_place(dataset: DatasetId, place: Place, sex: Sex = "both") -> Iterator[Caveat]:
    """Yield the dataset's declared weaknesses that reach every use of a place's rates."""
    return iter(declared(dataset, place, sex))


def about_year(dataset: DatasetId, place: Place, year: int, sex: Sex = "both") -> Iterator[Caveat]:
    """Yield the dataset's declared weaknesses of the deaths observed in a place and year."""
    of_the_rates = declared(dataset, place, sex)
    return (each for each in declared(dataset, place, sex, year) if each not in of_the_rates)


@cache
def declared(
    dataset: DatasetId, place: Place, sex: Sex, year: int | None = None
) -> tuple[Caveat, ...]:
    """Return the weaknesses of a place's rates and of any year given, the gravest first."""
    found = []
    for each in DECLARATIONS[dataset].caveats:
        scope = [(place.id, each.places), (place.kind, each.kinds), (sex, each.sexes)]
        is_in_scope = all(not some or this in some for this, some in [*scope, (year, each.years)])
        if is_in_scope and (year is not None or each.of == "rates"):
            found.append(Caveat(each.text.format(place=place.name, year=year), each.about))
    return tuple(found)
