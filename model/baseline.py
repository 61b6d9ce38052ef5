"""What a year would have brought without a shock: polynomial trends with prediction intervals."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import stdtrit

from data.arrays import Floats, Ints

BaselineId = Literal["trend-2015", "trend-2010", "trend-1999", "mean-2015"]

LAST_YEAR_BEFORE_THE_PANDEMIC = 2019
_FEWEST_DEATHS = 1e-6


@dataclass(frozen=True)
class Baseline:
    """A fit to the last `span` years of a history. The ids name the windows that end in 2019."""

    span: int
    degree: int

    def describe(self, history: Ints) -> str:
        first, last = history[-self.span], history[-1]
        return f"{first}–{last} {'trend' if self.degree else 'average'}"


BASELINES: dict[str, Baseline] = {
    "trend-2015": Baseline(span=5, degree=1),
    "trend-2010": Baseline(span=10, degree=1),
    "trend-1999": Baseline(span=21, degree=1),
    "mean-2015": Baseline(span=5, degree=0),
}


def baselines_for(history: Ints) -> tuple[str, ...]:
    """The baselines that a history is long enough for."""
    return tuple(name for name, baseline in BASELINES.items() if baseline.span <= len(history))


def predict(years: Ints, values: Floats, year: int, degree: int) -> Floats:
    """Least squares over the first axis of `values`, for all of its series at once.

    Returns the fit at `year` and the lower and upper ends of its 95% Student-t prediction
    interval, stacked on a new first axis.
    """
    centre = years.mean()
    design = np.vander(years - centre, degree + 1)
    solver = np.linalg.pinv(design)
    series = values.reshape(len(years), -1)
    weights = np.vander([year - centre], degree + 1)[0] @ solver
    freedom = len(years) - degree - 1
    variance = np.sum((series - design @ (solver @ series)) ** 2, axis=0) / freedom
    margin = stdtrit(freedom, 0.975) * np.sqrt(variance * (1 + weights @ weights))
    fit = weights @ series
    return np.stack([fit, fit - margin, fit + margin]).reshape(3, *values.shape[1:])


def fit_weights(years: Ints, targets: Ints, degree: int) -> Floats:
    """For each target year, the weight that each year's value has in the fit there."""
    centre = years.mean()
    solver = np.linalg.pinv(np.vander(years - centre, degree + 1))
    return np.asarray(np.vander(targets - centre, degree + 1) @ solver)


def expected_counts(baseline: Baseline, years: Ints, deaths: Floats, year: int) -> Floats:
    """Deaths as a straight line, floored just above 0 (Chan et al.)."""
    window = slice(-baseline.span, None)
    return np.maximum(predict(years[window], deaths[window], year, baseline.degree), _FEWEST_DEATHS)


def expected_rates(baseline: Baseline, years: Ints, rates: Floats, year: int) -> Floats:
    """Log rates as a straight line. A rate of 0 counts as half the lowest other in its series."""
    window = slice(-baseline.span, None)
    lowest = np.min(rates[window], axis=0, where=rates[window] > 0, initial=np.inf)
    floor = np.where(np.isfinite(lowest), lowest / 2, _FEWEST_DEATHS)
    logs = np.log(np.maximum(rates[window], floor))
    return np.exp(predict(years[window], logs, year, baseline.degree))


def wobble(years: Ints, values: Floats) -> tuple[Floats, Floats]:
    """The largest gap from a straight line along the last axis, and that line's yearly slope."""
    offsets = years - years.mean()
    slope = values @ offsets / (offsets @ offsets)
    line = values.mean(axis=-1, keepdims=True) + np.multiply.outer(slope, offsets)
    return np.abs(values - line).max(axis=-1), slope
