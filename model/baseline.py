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
    """A polynomial through the last `span` years before the pandemic.

    Degree 1 is a straight line, and degree 0 the mean. An id in `BASELINES` names the window's
    first year, for a history that ends in 2019.
    """

    span: int
    degree: int

    def describe(self, history: Ints) -> str:
        """Return the baseline in words, such as "2015–2019 trend", for a history of these years."""
        first, last = history[-self.span], history[-1]
        return f"{first}–{last} {'trend' if self.degree else 'average'}"


BASELINES: dict[str, Baseline] = {
    "trend-2015": Baseline(span=5, degree=1),
    "trend-2010": Baseline(span=10, degree=1),
    "trend-1999": Baseline(span=21, degree=1),
    "mean-2015": Baseline(span=5, degree=0),
}


def baselines_for(history: Ints) -> tuple[str, ...]:
    """Return the ids of the baselines for which a history of these years is long enough."""
    return tuple(name for name, baseline in BASELINES.items() if baseline.span <= len(history))


def predict(years: Ints, values: Floats, year: int, degree: int) -> Floats:
    """Return the least-squares prediction for `year`, and the ends of its 95% interval.

    `values` has `years` on its first axis, and each series along the others is fitted on its own.
    The result's first axis holds the fit, then the lower and the upper end of Student's t
    prediction interval.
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
    """Return the matrix that turns the values of `years` into least-squares fits at `targets`."""
    centre = years.mean()
    solver = np.linalg.pinv(np.vander(years - centre, degree + 1))
    return np.asarray(np.vander(targets - centre, degree + 1) @ solver)


def expected_counts(baseline: Baseline, years: Ints, deaths: Floats, year: int) -> Floats:
    """Return the deaths expected in `year`, from a fit to earlier deaths (Chan et al. 2021).

    The axes are those of `predict`. No count falls to 0 or below.
    """
    window = slice(-baseline.span, None)
    return np.maximum(predict(years[window], deaths[window], year, baseline.degree), _FEWEST_DEATHS)


def expected_rates(baseline: Baseline, years: Ints, rates: Floats, year: int) -> Floats:
    """Return the death rates expected in `year`, from a fit to the logarithms of earlier ones.

    The axes are those of `predict`. A rate of 0 counts as half the lowest other in its series.
    """
    window = slice(-baseline.span, None)
    lowest = np.min(rates[window], axis=0, where=rates[window] > 0, initial=np.inf)
    floor = np.where(np.isfinite(lowest), lowest / 2, _FEWEST_DEATHS)
    logs = np.log(np.maximum(rates[window], floor))
    return np.exp(predict(years[window], logs, year, baseline.degree))


def wobble(years: Ints, values: Floats) -> tuple[Floats, Floats]:
    """Return how far `values` stray at most from their straight line, and its slope per year.

    The years are on the last axis.
    """
    offsets = years - years.mean()
    slope = values @ offsets / (offsets @ offsets)
    line = values.mean(axis=-1, keepdims=True) + np.multiply.outer(slope, offsets)
    return np.abs(values - line).max(axis=-1), slope
