"""Figures that stand side by side: they share one unit, and as rounded they add up."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from components.wording.amounts import Worded, _decimals, _Scale, _size, _worded
from model.estimate import Estimate
from model.versus import difference


class _Unit(NamedTuple):
    name: str
    in_a_year: float
    least: float
    """The fewest of them for which it is used."""
    most: float = np.inf
    """The most of them that a reader will take, for the sake of a smaller figure beside."""


_SHORT = [
    _Unit("day", 365.25, 1.95, 365),
    _Unit("hour", 8766, 1.95, 100),
    _Unit("minute", 525_960, 1.95, 120),
    _Unit("second", 31_557_600, 0, 120),
]
_TIMES = [_Unit("year", 1, 0.95), _Unit("month", 12, 1.95, 24), *_SHORT]
_WITHOUT_MONTHS = [_Unit("year", 1, 0.095), *_SHORT]
_LARGE_NUMBERS = [(" billion", 1e9), (" million", 1e6), ("", 0)]
_FEWEST_STEPS = 2.95
"""Of the last digit. A smaller figure or difference would be mostly rounding."""


class CommonScale(NamedTuple):
    """One unit and one precision for several figures."""

    scale: _Scale
    up: str
    down: str

    def word(self, figure: Estimate, up: str = "", down: str = "") -> Worded:
        """A figure that would round to nothing gets up to three more digits."""
        scale, size = self.scale, _size(figure) * self.scale.factor
        if size and scale.decimals < (needed := _decimals(size, 1)) <= scale.decimals + 3:
            scale = scale._replace(decimals=needed if scale.unit else min(needed, 0))
        return _worded(figure, scale, up or self.up, down or self.down)

    def rounded(self, figure: Estimate) -> Estimate:
        factor, decimals = self.scale.factor, self.scale.decimals
        shown = [round(each * factor, decimals) / factor for each in figure.variants.tolist()]
        return Estimate(*map(np.asarray, shown))

    def difference(self, first: Estimate, second: Estimate, at_the_same_bound: bool) -> Estimate:
        """Of the figures as they are shown, so that a reader's own subtraction agrees."""
        gap = difference(self.rounded(first), self.rounded(second), at_the_same_bound)
        return self.rounded(gap)


def falls_in_life_expectancy(figures: Sequence[Estimate], is_compared: bool = False) -> CommonScale:
    """In years, like life expectancy itself and the charts' axes, down to a tenth of one.

    Two figures that are compared may get one more digit.
    """
    sizes = list(map(_size, figures))
    unit = _unit_for(max(sizes), _WITHOUT_MONTHS)
    scale = _in_time(unit, max(sizes))
    return CommonScale(_sharpened(scale, *figures) if is_compared else scale, "lost", "gained")


def lengths_of_time(figures: Sequence[Estimate]) -> CommonScale:
    """In the largest figure's unit, or a shorter one if the smallest would vanish in that."""
    sizes = list(map(_size, figures))
    largest, smallest = max(sizes), min(filter(None, sizes), default=0)
    unit = _unit_for(largest, _TIMES)
    for shorter in _TIMES[_TIMES.index(unit) + 1 :]:
        if 0 < smallest * unit.in_a_year < 0.095 and largest * shorter.in_a_year <= shorter.most:
            unit = shorter
    return CommonScale(_in_time(unit, largest), "lost", "gained")


def counts(figures: Sequence[Estimate]) -> CommonScale:
    """To two digits of the largest; a pair may get a third."""
    largest = float(f"{max(map(_size, figures)):.2g}")
    name, least = next(each for each in _LARGE_NUMBERS if largest >= each[1])
    factor = 1 / (least or 1)
    scale = _Scale(factor, _decimals(largest * factor), name)
    scale = _sharpened(scale, *figures) if len(figures) == 2 else scale
    whole = scale if name else scale._replace(decimals=min(scale.decimals, 0))
    return CommonScale(whole, "more", "fewer")


def _unit_for(size: float, units: Sequence[_Unit]) -> _Unit:
    return (
        next(each for each in units if size * each.in_a_year >= each.least) if size else _SHORT[0]
    )


def _in_time(unit: _Unit, size: float) -> _Scale:
    number = size * unit.in_a_year
    is_whole = not size or (unit.name != "year" and number >= 9.95)
    decimals = 0 if is_whole else 1 if number >= _FEWEST_STEPS / 10 else 2
    return _Scale(unit.in_a_year, decimals, f" {unit.name}", True)


def _sharpened(scale: _Scale, first: Estimate, second: Estimate) -> _Scale:
    """With one more digit, if either figure or their difference would be mostly rounding."""
    sizes = np.abs([first.value, second.value, first.value - second.value])
    steps = sizes * scale.factor * 10.0**scale.decimals
    is_coarse = bool(np.any((steps > 0) & (steps < _FEWEST_STEPS)))
    return scale._replace(decimals=scale.decimals + is_coarse)
