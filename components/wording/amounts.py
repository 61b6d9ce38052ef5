"""Numbers as a reader would say them. A figure and its range share one unit and one precision."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, SupportsFloat

import numpy as np

from model.estimate import Estimate

# Each unit, how many make a year, and the least number of them that it is used for.
_TIMES = [
    ("year", 1.0, 0.95),
    ("month", 12.0, 1.95),
    ("day", 365.25, 1.95),
    ("hour", 8766.0, 1.95),
    ("minute", 525_960.0, 1.95),
    ("second", 31_557_600.0, 0.0),
]
_LARGE_NUMBERS = [("billion", 1e9), ("million", 1e6)]
_WIDE_ENOUGH_FOR_WHOLE_UNITS = 8
_LIKELY = 0.2
_NEAR_ZERO = "almost 0"

Certainty = Literal["clear", "probable", "even"]


def certainty(figure: Estimate) -> Certainty:
    """Return how sure it is that a figure differs from zero: the one rule for words of doubt.

    It is clear if its range lies on one side of zero, probable if it is at least half of the
    range's half-width, and otherwise even: about as expected.
    """
    if not _spans_zero(figure):
        return "clear"
    return "probable" if abs(figure.value) >= np.ptp(figure.variants) / 4 else "even"


class Worded(NamedTuple):
    size: str
    """Without a sign, as "1.2 years"."""
    direction: str
    """The word for its side of zero, such as "gained"."""
    span: str = ""
    """As "0.7 to 2.4 years", or "0.6 years gained to 1.9 years lost"; empty if there is none."""
    is_gain: bool = False
    certainty: Certainty = "clear"

    @property
    def is_clear(self) -> bool:
        """Whether the range stays on one side of zero."""
        return self.certainty == "clear"

    @property
    def is_even(self) -> bool:
        """Whether it is too small against its range to be called more or less."""
        return self.certainty == "even"

    @property
    def hedge(self) -> str:
        """What stands before the figure in a sentence: "about " or "probably about "."""
        about = "" if self.size.startswith(_NEAR_ZERO) else "about "
        return about if self.is_clear else f"probably {about}"

    @property
    def verdict(self) -> str:
        """As "about 5 months lower", "probably about 5 months lower" or "about as expected"."""
        return "about as expected" if self.is_even else self.hedge + self.signed

    @property
    def evidence(self) -> str:
        """What follows a verdict: the range, and the best estimate if the verdict lacks it."""
        return f"best estimate {self.signed}, {self.range}" if self.is_even else self.range

    @property
    def signed(self) -> str:
        return _NEAR_ZERO if self.size.startswith(_NEAR_ZERO) else f"{self.size} {self.direction}"

    @property
    def plain(self) -> str:
        """The verdict for a label or a table, where a clear loss needs only its size."""
        if not self.is_clear:
            return self.verdict
        return self.signed if self.is_gain else self.size

    @property
    def range(self) -> str:
        return f"range {self.span}" if self.span else ""

    @property
    def bracketed(self) -> str:
        return f" ({self.evidence})" if self.span else ""


class _Scale(NamedTuple):
    factor: float
    decimals: int
    """Below zero for tens, hundreds and so on."""
    unit: str = ""
    has_plural: bool = False

    def number(self, amount: float) -> str:
        shown = round(abs(amount) * self.factor, self.decimals)
        if shown == 0:
            return _NEAR_ZERO if amount else "0"
        return f"{shown:,.{max(self.decimals, 0)}f}"

    def words(self, amount: float) -> str:
        number = self.number(amount)
        return f"{number}{self.unit}{'s' if self.has_plural and number != '1' else ''}"


def years(figure: Estimate, up: str = "lost", down: str = "gained") -> Worded:
    """In the unit of time that suits it."""
    size = _size(figure)
    unit, factor, _ = next(each for each in _TIMES if size * each[1] >= each[2])
    if size == 0:
        return _worded(figure, _Scale(365.25, 0, " day", True), up, down)
    is_vague = np.ptp(figure.variants) * factor >= _WIDE_ENOUGH_FOR_WHOLE_UNITS
    is_whole = unit != "year" and (size * factor >= 9.95 or is_vague)
    return _worded(figure, _Scale(factor, 0 if is_whole else 1, f" {unit}", True), up, down)


def in_years(
    figure: Estimate, up: str = "lost", down: str = "gained", exact: bool = False
) -> Worded:
    """An observed loss, always in the unit of the life expectancies and the axes beside it.

    If `exact`, it has hundredths of a year, as studies print.
    """
    return _worded(figure, _Scale(1, 2 if exact else 1, " year", True), up, down)


def counted(figure: Estimate, up: str = "more", down: str = "fewer", exact: bool = False) -> Worded:
    """To two digits, or `exact` to the last."""
    if exact:
        return _worded(figure, _Scale(1, 0), up, down)
    size = float(f"{_size(figure):.2g}")
    for name, large in _LARGE_NUMBERS:
        if size >= large:
            return _worded(figure, _Scale(1 / large, _decimals(size / large), f" {name}"), up, down)
    return _worded(figure, _Scale(1, min(_decimals(size), 0)), up, down)


def share(figure: Estimate) -> Worded:
    decimals = _decimals(float(f"{100 * _size(figure):.2g}"))
    return _worded(figure, _Scale(100, min(max(decimals, 0), 9), "%"), "up", "down")


def odds(figure: Estimate) -> Worded:
    """As "1 in 170", until that would hide the differences between large chances."""
    if figure.variants.max() > 2 * _LIKELY or not 1e-12 < figure.value <= _LIKELY:
        return share(figure)
    value, *ends = (count(1 / each) if each > 1e-12 else "" for each in figure.variants)
    least, most = ends or ("", "")
    span = f"1 in {most} to {least}" if least else f"0 to 1 in {most}"
    return Worded(f"1 in {value}", "", span if least != most else "")


def _alone(word: Callable[[Estimate], Worded]) -> Callable[[SupportsFloat], str]:
    return lambda number: word(Estimate(np.asarray(float(number)))).size


duration, count, percent, chance = map(_alone, (years, counted, share, odds))


def rounded(number: SupportsFloat, digits: int = 2) -> str:
    """To significant digits, without an exponent or a trailing zero."""
    value = float(f"{float(number):.{digits}g}")
    if abs(value) < 1e-7:
        return "0"
    decimals = max(0, _decimals(abs(value), digits))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def ordinal(number: int) -> str:
    ending = (
        "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )
    return f"{number}{ending}"


def _worded(figure: Estimate, scale: _Scale, up: str, down: str) -> Worded:
    value, *ends = map(float, figure.variants)
    is_gain, span = value < 0, ""
    small, large = sorted(ends or [value, value], key=abs)
    if not _spans_zero(figure):
        # A sign stands on both numbers, and a word after the last.
        first = scale.words(small) if scale.unit == "%" else scale.number(small)
        if scale.number(small) != scale.number(large):
            span = f"{first} to {scale.words(large)}"
    elif scale.number(small) == _NEAR_ZERO:
        span = f"about 0 to {scale.words(large)} {down if large < 0 else up}"
    else:
        span = f"{scale.words(ends[0])} {down} to {scale.words(ends[1])} {up}"
    return Worded(scale.words(value), down if is_gain else up, span, is_gain, certainty(figure))


def _spans_zero(figure: Estimate) -> bool:
    return bool(figure.variants.min() < 0 < figure.variants.max())


def _size(figure: Estimate) -> float:
    """What sets the unit. A figure near zero says little beside a range that spans it."""
    reach = float(np.abs(figure.variants).max())
    value = abs(float(figure.value))
    return max(value, reach / 2) if _spans_zero(figure) or value == 0 else value


def _decimals(size: float, digits: int = 2) -> int:
    return digits - 1 - math.floor(math.log10(size)) if size > 0 else 0
