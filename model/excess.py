"""What a year really cost, against a baseline (Chan, Cheng & Martin 2021)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Self

import numpy as np

from data.arrays import Floats, Ints, Sex
from model.backtest import Margins
from model.decomposition import loss_by_age
from model.estimate import Estimate
from model.life_table import LifeTable, Rule, life_table, ratio
from model.standard import standardised


@dataclass(frozen=True)
class Record:
    """A year's observed and expected deaths and its people, by age.

    It is of one place, or of many along the leading axes.
    """

    ages: Ints
    deaths: Floats
    covid_deaths: Floats | None
    expected: Floats
    """A first axis of variants: central, high and low deaths."""
    population: Floats
    """A first axis of one variant, or of three: central, low and high population."""
    history_years: Ints
    history: Floats
    """Life expectancy in the years that baselines are fitted to."""
    year: int
    sex: Sex
    rule: Rule = "default"
    population_is_projected: bool = False
    """A projection from before the pandemic still counts those who then died."""
    has_counts: bool = True
    """False where deaths are rates and the population is 1."""
    calibration: Floats | float = 1.0
    """A factor on each age's death rate in the life tables."""
    margins: Margins | None = None
    """With these the method is the refined one, and without them the paper's."""


@dataclass(frozen=True)
class Effects:
    """A figure for all causes (overall), for COVID-19 (direct) and for the rest (indirect).

    An effect is None where the data cannot tell.
    """

    overall: Estimate | None = None
    direct: Estimate | None = None
    indirect: Estimate | None = None

    @classmethod
    def stacked(cls, each: Sequence["Effects"]) -> Self:
        """Return several results' effects as arrays. One that only some have is NaN elsewhere."""
        unknown = Estimate(np.asarray(np.nan))
        columns = zip(*(vars(effects).values() for effects in each), strict=True)
        return cls(
            *(
                Estimate.stacked([figure or unknown for figure in column]) if any(column) else None
                for column in columns
            )
        )

    def __iter__(self) -> Iterator[tuple[str, Estimate | None]]:
        return iter(vars(self).items())

    def map(self, change: Callable[[Estimate], Estimate]) -> Self:
        """Return the effects with a function applied to each that is known."""
        return type(self)(*(None if each is None else change(each) for _, each in self))


@dataclass(frozen=True)
class Excess:
    """What a year cost against its baseline.

    `reference` and `actual` are the expected and the observed life expectancy at birth, and `loss`
    is their difference, all in years. Deaths are people, and `yll` is years of life lost.
    """

    ages: Ints
    people: Floats
    reference: Estimate
    actual: Estimate
    loss: Effects
    excess_deaths: Effects
    yll: Effects
    years_reverted: Estimate
    """NaN where no year of the history was that low."""
    deaths_by_age: Floats
    expected_by_age: Estimate
    excess_deaths_by_age: Effects
    yll_by_age: Effects
    loss_by_age: Estimate
    excess_deaths_standardised: Effects = Effects()

    @property
    def overall_loss(self) -> Estimate:
        """The fall in life expectancy at birth from all causes, in years."""
        assert self.loss.overall is not None
        return self.loss.overall


def excess(record: Record) -> Excess:
    """Return a year's excess deaths, loss and years of life lost (Chan et al. 2021, Table 2).

    Excess deaths are observed less expected, and the years lost are those times the life
    expectancy left. Without `record.margins`, a range has every age at its own bound at once, as in
    the paper, which is wider than a 95% interval.
    """
    overall = np.round(record.deaths - record.expected)
    survivors = record.population
    if record.population_is_projected:
        # As in the paper's results, the low population is also the one that loses most people.
        survivors = record.population - np.maximum(overall[[0, 2, 1]], 0) / 2
    rates = [ratio(record.expected, record.population), ratio(record.deaths, survivors)]
    if record.covid_deaths is not None:
        rates.append(ratio(record.deaths - record.covid_deaths, record.population))
    reference, actual, *others = _tables(record, rates)

    deaths, losses = [overall], [reference.e0 - actual.e0]
    if record.covid_deaths is not None:
        direct = np.round(record.covid_deaths)[None]
        (other_causes,) = others
        deaths += [direct, overall - direct]
        losses += [other_causes.e0 - actual.e0, reference.e0 - other_causes.e0]
    if not record.has_counts:
        deaths = []
    years_left = reference.remaining_at_death if record.margins else reference.ex
    yll = [count * years_left for count in deaths]

    result = Excess(
        ages=record.ages,
        people=record.population[0].sum(axis=-1),
        reference=Estimate.of(reference.e0),
        actual=Estimate.of(actual.e0),
        loss=_effects(losses),
        excess_deaths=_effects([count.sum(axis=-1) for count in deaths]),
        yll=_effects([years.sum(axis=-1) for years in yll]),
        years_reverted=_years_reverted(record, Estimate.of(actual.e0)),
        deaths_by_age=record.deaths,
        expected_by_age=Estimate.of(record.expected),
        excess_deaths_by_age=_effects(deaths),
        yll_by_age=_effects(yll),
        loss_by_age=Estimate.of(loss_by_age(reference, actual)),
        excess_deaths_standardised=_effects(
            [standardised(record.ages, count, record.population[0]) for count in deaths]
        ),
    )
    return _with_margins(result, record, record.margins) if record.margins else result


def without_small_counts(result: Excess, record: Record) -> Excess:
    """Return the result with NaN for each count of 1 to 9, and for what would give it away.

    CDC's terms forbid publishing such a count for a state.
    """
    few_deaths = (record.deaths > 0) & (record.deaths < 10)
    covid = record.deaths if record.covid_deaths is None else record.covid_deaths
    few_of_either = few_deaths | ((covid > 0) & (covid < 10))

    def withhold(effects: Effects) -> Effects:
        overall = effects.map(lambda each: each.without(few_deaths)).overall
        return replace(effects.map(lambda each: each.without(few_of_either)), overall=overall)

    return replace(
        result,
        deaths_by_age=np.where(few_deaths, np.nan, record.deaths),
        expected_by_age=result.expected_by_age.without(few_deaths),
        excess_deaths_by_age=withhold(result.excess_deaths_by_age),
        yll_by_age=withhold(result.yll_by_age),
    )


def _tables(record: Record, rates: list[Floats]) -> list[LifeTable]:
    """In one call, which takes hardly longer than one table does."""
    calibrated = np.concatenate(rates) * record.calibration
    tables = life_table(record.ages, calibrated, sex=record.sex, rule=record.rule)
    ends = accumulate(map(len, rates), initial=0)
    return [tables[start:end] for start, end in pairwise(ends)]


def _with_margins(result: Excess, record: Record, margins: Margins) -> Excess:
    """All of the error is the baseline's, so what was observed has none. Ages keep their own."""

    def around(measure: str) -> Effects:
        effects: Effects = getattr(result, measure)
        ranged = effects.map(lambda each: each.give_or_take(getattr(margins, measure)))
        return replace(ranged, direct=effects.direct and Estimate(effects.direct.value))

    actual = Estimate(result.actual.value)
    return replace(
        result,
        reference=result.reference.give_or_take(margins.loss),
        actual=actual,
        years_reverted=_years_reverted(record, actual),
        loss=around("loss"),
        excess_deaths=around("excess_deaths"),
        yll=around("yll"),
        excess_deaths_standardised=around("excess_deaths_standardised"),
    )


def _effects(variants: list[Floats]) -> Effects:
    return Effects(*map(Estimate.of, variants))


def _years_reverted(record: Record, actual: Estimate) -> Estimate:
    """Back to the latest year of the history whose life expectancy was below the actual one."""
    below = record.history < actual.variants[..., None]
    latest = np.max(np.where(below, record.history_years, -np.inf), axis=-1)
    value, *bounds = np.where(np.isfinite(latest), record.year - latest, np.nan)
    return Estimate(value, *reversed(bounds))
