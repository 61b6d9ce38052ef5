"""The period life table, for any age groups. The last group is open."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from data.arrays import Floats, Ints, Sex
from model.ax import constant_hazard, default_hazard, hazard_from_ax

Rule = Literal["default", "constant-hazard"]

RADIX = 100_000
"""The births that a printed table starts from."""

# Keeps 1/m finite even where nobody at all died, which `pooled_rates` cannot mend.
_LOWEST_OPEN_RATE = 1e-3
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class LifeTable:
    """A period life table's textbook columns (Preston et al. 2001, box 3.1), with a radix of 1.

    `ages` are the groups' first years. `mx` is deaths per person-year, `ax` the years lived in a
    group by those who die in it, `qx` the probability of dying in it, `lx` the survivors to its
    start and `dx` its deaths. `Lx` is the years lived in it, `Tx` those from its start on, and `ex`
    life expectancy there. Age is on the last axis.
    """

    ages: Ints
    mx: Floats
    ax: Floats
    qx: Floats
    lx: Floats
    dx: Floats
    Lx: Floats
    Tx: Floats
    ex: Floats

    @property
    def e0(self) -> Floats:
        """Life expectancy at birth, in years."""
        return self.ex[..., 0]

    @property
    def remaining_at_death(self) -> Floats:
        """The years left to someone who dies in each group, by which years of life lost count.

        It is life expectancy in the middle of each closed group, and at the start of the open one.
        """
        middles = (self.ex[..., :-1] + self.ex[..., 1:]) / 2
        return np.concatenate([middles, self.ex[..., -1:]], axis=-1)

    def __getitem__(self, index: int | slice) -> "LifeTable":
        """One or some of the tables along the first axis."""
        columns = {name: values[index] for name, values in vars(self).items() if name != "ages"}
        return LifeTable(ages=self.ages, **columns)


def life_table(
    ages: ArrayLike,
    rates: ArrayLike,
    *,
    sex: Sex = "both",
    rule: Rule = "default",
    ax: ArrayLike | None = None,
) -> LifeTable:
    """Return the life table of central death rates, in deaths per person-year.

    `ages` are the groups' first years, and the last axis of `rates`. `rule` says when in a group
    its deaths happen: see `model.ax`. A given `ax` replaces the rule. Life expectancy in the open
    group is 1 / m (Preston et al. 2001, box 3.1).
    """
    ages, mx = _checked(ages, rates)
    widths = np.diff(ages)
    if ax is not None:
        hazard = _given_hazard(ages, mx, np.asarray(ax, dtype=float))
    elif rule == "constant-hazard":
        hazard = constant_hazard(ages, mx)
    else:
        hazard = default_hazard(ages, mx, sex)

    ones = np.ones_like(mx[..., :1])
    dying, surviving = -np.expm1(-hazard), np.exp(-hazard)
    # Years lived in a group by each who enters it: L/l = q/m, which tends to n as m tends to 0.
    lived = ratio(dying, mx[..., :-1], widths, least=_NEGLIGIBLE**2)
    lived_by_the_dying = ratio(lived - widths * surviving, dying, widths / 2, least=_NEGLIGIBLE)
    lived_when_open = 1 / np.maximum(mx[..., -1:], _LOWEST_OPEN_RATE)

    lx: Floats = np.concatenate([ones, np.cumprod(surviving, axis=-1)], axis=-1)
    qx = np.concatenate([dying, ones], axis=-1)
    lived = np.concatenate([lived, lived_when_open], axis=-1)
    # Backwards rather than as T/l, so that e is defined at ages that nobody reaches.
    ex = lived.copy()
    for group in reversed(range(len(widths))):
        ex[..., group] += surviving[..., group] * ex[..., group + 1]
    return LifeTable(
        ages=ages,
        mx=mx,
        ax=np.concatenate([lived_by_the_dying, lived_when_open], axis=-1),
        qx=qx,
        lx=lx,
        dx=lx * qx,
        Lx=lx * lived,
        Tx=lx * ex,
        ex=ex,
    )


def rates_from_probabilities(ages: ArrayLike, qx: ArrayLike, *, sex: Sex = "both") -> Floats:
    """Return the closed groups' central death rates, from their probabilities of dying.

    This inverts `life_table` under the default rule. `ages` includes the open group; `qx` may or
    may not.
    """
    ages = np.asarray(ages, dtype=np.int64)
    closed = np.asarray(qx, dtype=float)[..., : len(ages) - 1]
    if not np.all((closed >= 0) & (closed < 1)):
        raise ValueError("A closed age group's probability of dying must be from 0 to below 1.")
    wanted = -np.log1p(-closed)
    rates: Floats = wanted / np.diff(ages)
    # H lies between m and m² in steepness, so a damped proportional correction converges.
    for _ in range(60):
        with_open = np.insert(rates, len(ages) - 1, 0.0, axis=-1)
        rates = rates * ratio(wanted, default_hazard(ages, with_open, sex), 1.0) ** 0.7
    return rates


def pooled_rates(deaths: Floats, exposure: Floats) -> tuple[Floats, bool]:
    """Return deaths per person-year by age, and whether any open group had to be pooled.

    An open group without deaths would live for ever. So it is joined with the groups below, down to
    the last that has deaths, and all of them get the joint rate.
    """
    deaths_above = np.cumsum(deaths[..., ::-1], axis=-1)[..., ::-1]
    exposure_above = np.cumsum(exposure[..., ::-1], axis=-1)[..., ::-1]
    pooled = deaths_above - deaths <= 0
    start = np.argmax(pooled, axis=-1, keepdims=True)
    open_rate = np.take_along_axis(ratio(deaths_above, exposure_above), start, axis=-1)
    rates = np.where(pooled, open_rate, ratio(deaths, exposure))
    return rates, bool(np.any(deaths[..., -1] <= 0))


def ratio(
    numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike = 0.0, *, least: float = 0.0
) -> Floats:
    """Return the quotient where the denominator is above `least`, and `otherwise` elsewhere."""
    usable = np.greater(denominator, least)
    return np.where(usable, np.divide(numerator, np.where(usable, denominator, 1.0)), otherwise)


def _checked(ages: ArrayLike, rates: ArrayLike) -> tuple[Ints, Floats]:
    starts, mx = np.asarray(ages, dtype=np.int64), np.asarray(rates, dtype=float)
    if starts.ndim != 1 or not starts.size or mx.shape[-1:] != starts.shape:
        raise ValueError(f"There are {starts.size} age groups but rates of shape {mx.shape}.")
    if np.any(np.diff(starts) <= 0):
        raise ValueError("The first years of the age groups must increase.")
    if not np.all(np.isfinite(mx) & (mx >= 0)):
        raise ValueError("Death rates must be finite and not negative.")
    return starts, mx


def _given_hazard(ages: Ints, rates: Floats, ax: Floats) -> Floats:
    widths = np.diff(ages)
    share_lived = ax[..., : len(widths)] / widths
    if not np.all((share_lived >= 0) & (share_lived <= 1)):
        raise ValueError("Each ax must lie between 0 and the width of its age group.")
    exposure = constant_hazard(ages, rates)
    # From a m = 1 on, the given ax would have more than everybody die: everybody does.
    possible = np.minimum(share_lived, ratio(1 - 1e-15, exposure, 1.0, least=_NEGLIGIBLE))
    return hazard_from_ax(exposure, possible)
