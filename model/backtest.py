"""Ranges that mean 95%, from the errors that a baseline made in earlier years.

An error's variance is Poisson noise, of the year and of the fit, plus a constant squared. The
constant is in years for the loss, and a share of what was expected for the other measures.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from data.arrays import Floats, Ints, Sex
from data.backtest import country_constants
from model.baseline import BASELINES, Baseline, expected_counts, expected_rates, fit_weights
from model.life_table import LifeTable, Rule, life_table, ratio
from model.standard import standardised

COVERAGE = 0.95
MOST_YEARS_AHEAD = 10
_Z = 1.959964

_SHORTEST_WINDOW = min(baseline.span for baseline in BASELINES.values())
_FEWEST_TRIALS = 5
# The wars and epidemics of a long history say little about the errors of today.
_MOST_TRIALS = 20
_HIGHEST_RATE = 100
_LARGEST_POPULATION = 1e10


class Margins(NamedTuple):
    """Half the width of each 95% range, for one year or for the sum of several."""

    loss: Floats
    excess_deaths: Floats
    yll: Floats
    excess_deaths_standardised: Floats


@dataclass(frozen=True)
class RateHistory:
    """Death rates and people in the years that baselines are fitted to, of one place or many."""

    ages: Ints
    years: Ints
    rates: Floats
    """Years on the first axis and age on the last, like `people`."""
    people: Floats
    sex: Sex
    rule: Rule = "default"
    calibration: Floats | float = 1.0
    fits_counts: bool = False
    """Trends run through deaths, as in Chan et al., and not through log rates."""

    def table(self, rates: Floats) -> LifeTable:
        """Return the life table of these death rates, by this history's rule and calibration."""
        return life_table(self.ages, rates * self.calibration, sex=self.sex, rule=self.rule)


Series = RateHistory
"""The name under which it was released."""


@dataclass(frozen=True)
class Forecast:
    """How uncertain some predictions are. The last axis has the measures of `Margins`."""

    noise: Floats
    """The variance that chance alone would give."""
    unit: Floats
    """What the constant is a share of."""
    envelope: Floats
    """Half the paper's range, which has every age at its bound at once."""

    def margins(self, constants: Floats) -> Floats:
        """Return half the width of each 95% range: 1.96 √(noise + (constant × unit)²)."""
        return _Z * np.sqrt(self.noise + (constants * self.unit) ** 2)


@dataclass(frozen=True)
class Trials(Forecast):
    """Predictions of earlier years, one for each window along the first axis."""

    errors: Floats

    @property
    def needed(self) -> Floats:
        """For each error, the smallest constant whose 95% range would have held it."""
        return ratio(np.sqrt(np.maximum((self.errors / _Z) ** 2 - self.noise, 0)), self.unit)

    @property
    def own_constants(self) -> Floats:
        """For each place and measure, the constant that holds 95% of its own errors."""
        return enough_for_most(self.needed)


def enough_for_most(needed: Floats) -> Floats:
    """Return the smallest constant that is enough for 95% of those `needed` (first axis)."""
    return np.asarray(np.quantile(needed, COVERAGE, axis=0, method="inverted_cdf"))


def back_test(series: RateHistory, baseline: Baseline, ahead: Sequence[int]) -> Trials | None:
    """Return the errors that the baseline would have made on the history's own years.

    From each earlier window, it predicts the years that lie `ahead` of that window's last, and sums
    their errors. The result is None if the history is too short for any such trial.
    """
    rows = {int(year): row for row, year in enumerate(series.years)}
    ends = [row + 1 for year, row in rows.items() if all(year + each in rows for each in ahead)]
    # A baseline that needs most of the history is tried on the longest windows that there are.
    ends = [
        end
        for end in ends[-_MOST_TRIALS:]
        if end >= baseline.span or (end >= _SHORTEST_WINDOW and end in ends[-_FEWEST_TRIALS:])
    ]
    if not ends:
        return None
    targets = np.array([[rows[series.years[end - 1] + each] for each in ahead] for end in ends])
    prediction = _Prediction.of(series, baseline, ends, ahead, series.people[targets])
    errors = prediction.change(prediction.rates[0], series.rates[targets])
    return Trials(**vars(prediction.forecast()), errors=errors)


def margins_ahead(
    series: RateHistory, baseline: Baseline, ahead: Sequence[int], people: Floats, constants: Floats
) -> Floats:
    """Return half the width of each 95% range, in the order of `Margins` on the last axis.

    The ranges are of the sum over the years that lie `ahead` of the history's last. `people` has
    those years on its first axis.
    """
    prediction = _Prediction.of(series, baseline, [len(series.years)], ahead, people[None])
    margins: Floats = prediction.forecast().margins(constants)[0]
    return margins


def own_margins(
    ages: Ints,
    history_years: Ints,
    history_rates: Floats,
    people: Floats | None,
    sex: Sex,
    baseline_id: str,
    years: Sequence[int],
) -> Margins:
    """Return half the width of each 95% range of an uploaded population, summed over `years`.

    The constants are those of the countries with registered deaths, or the history's own if those
    are larger. Without `people` there are no counts, and only the margin of the loss means
    anything.
    """
    ahead = [int(year - history_years[-1]) for year in years]
    if not ahead or np.any(np.diff(ahead) != 1) or ahead[0] < 1 or ahead[-1] > MOST_YEARS_AHEAD:
        raise ValueError(
            f"A range needs consecutive years, at most {MOST_YEARS_AHEAD} after the history's "
            f"last, {history_years[-1]}; not {list(years)}."
        )
    if people is None:
        people = _implied_people(ages, history_years, history_rates, sex)
    all_years = np.broadcast_to(people, history_rates.shape)
    series = RateHistory(ages, history_years, history_rates, all_years, sex)
    baseline = BASELINES[baseline_id]
    constants = np.array(country_constants(sex, baseline_id, ahead[0], ahead[-1]))
    if trials := back_test(series, baseline, ahead):
        constants = np.maximum(constants, trials.own_constants)
    return Margins(
        *margins_ahead(series, baseline, ahead, np.tile(people, (len(ahead), 1)), constants)
    )


@dataclass(frozen=True)
class _Prediction:
    """Arrays by window, year predicted, any places, and age."""

    series: RateHistory
    rates: Floats
    """With a first axis more: central, low and high."""
    people: Floats
    leverage: Floats
    """By window: the variance of the fit, summed over the years, in units of one year's."""
    slopes: Floats
    """How each measure, on an axis before age, changes with the rate at each age."""

    @classmethod
    def of(
        cls,
        series: RateHistory,
        baseline: Baseline,
        ends: list[int],
        ahead: Sequence[int],
        people: Floats,
    ) -> "_Prediction":
        fit = expected_counts if series.fits_counts else expected_rates
        values = series.rates * series.people if series.fits_counts else series.rates
        fitted, leverage = [], []
        for end in ends:
            window = series.years[:end][-baseline.span :]
            years = window[-1] + np.array(ahead)
            with np.errstate(over="ignore"):
                fitted.append([fit(baseline, window, values[:end], year) for year in years])
            leverage.append(np.sum(fit_weights(window, years, baseline.degree).sum(axis=0) ** 2))
        rates = np.moveaxis(np.array(fitted), 2, 0)
        rates = np.minimum(ratio(rates, people) if series.fits_counts else rates, _HIGHEST_RATE)

        table, ones = series.table(rates[0]), np.ones(len(series.ages))
        slopes = np.broadcast_arrays(
            table.Lx * table.remaining_at_death * series.calibration,
            people,
            people * table.remaining_at_death,
            standardised(series.ages, np.diag(ones), ones),
        )
        return cls(series, rates, people, np.array(leverage), np.stack(slopes, axis=-2))

    def change(self, start: Floats, end: Floats) -> Floats:
        """Each measure of a move between two sets of rates, summed over the years."""
        change = np.matvec(self.slopes, end - start)
        before, after = self.series.table(np.stack([start, end])).e0
        change[..., 0] = before - after
        return np.asarray(change.sum(axis=1))

    def forecast(self) -> Forecast:
        central, low, high = self.rates
        yearly = np.matvec(self.slopes**2, ratio(central, self.people))
        of_the_fit = (yearly.mean(axis=1).T * self.leverage).T
        unit = np.matvec(self.slopes, central)
        unit[..., 0] = 1
        envelope = self.change(low, high) / 2
        return Forecast(yearly.sum(axis=1) + of_the_fit, unit.sum(axis=1), envelope)


def _implied_people(ages: Ints, years: Ints, rates: Floats, sex: Sex) -> Floats:
    """The stationary population in which chance would scatter the latest rates as widely."""
    years, rates = years[-_SHORTEST_WINDOW:], rates[-_SHORTEST_WINDOW:]
    scatter = np.sum((rates - fit_weights(years, years, 1) @ rates) ** 2, axis=0) / (len(years) - 2)
    table = life_table(ages, rates.mean(axis=0), sex=sex)
    # A rate m among P people has the variance m / P.
    per_birth = float(np.mean(ratio(scatter * table.Lx, table.mx)))
    return table.Lx / max(per_birth, 1 / _LARGEST_POPULATION)
