"""An axis with the range and the ticks that plotly.js gives it."""

import math
from collections.abc import Iterable
from typing import Any, Literal

from components.charts.theme import Spec

_PADDING = 0.05
_PIXELS_PER_TICK = {"x": 80, "y": 40}


class Axis:
    """First `include` all that must be seen, then `settle`, then ask where things lie."""

    def __init__(self, spec: Spec, letter: Literal["x", "y"], length: float) -> None:
        self.spec, self.letter, self.length = spec, letter, length
        self._categories: dict[str, int] = {}
        # Each is a value, with the pixels that must stay free beyond it.
        self._lows: list[tuple[float, float]] = []
        self._highs: list[tuple[float, float]] = []
        self._start, self._end = 0.0, 1.0

    def number(self, value: Any) -> float:
        """Categories count up in the order in which they appear."""
        if isinstance(value, str) or self.spec.get("type") == "category":
            return self._categories.setdefault(str(value), len(self._categories))
        return float(value)

    def include(
        self, numbers: Iterable[float], below: float = 0, above: float = 0, padded: bool = False
    ) -> None:
        if known := list(numbers):
            padding = _PADDING * self.length if padded else 0
            self._lows.append((min(known), below + padding))
            self._highs.append((max(known), above + padding))

    def include_from_zero(self, numbers: list[float]) -> None:
        self.include([0])
        padding = _PADDING * self.length
        self._lows += [(number, padding) for number in numbers if number < 0]
        self._highs += [(number, padding) for number in numbers if number > 0]

    def settle(self) -> None:
        start, end = self.spec.get("range") or self._automatic_range()
        self._start, self._end = (start - 1, end + 1) if start == end else (start, end)

    def share(self, number: float) -> float:
        """From the left or from the top, between 0 and 1."""
        along = (number - self._start) / (self._end - self._start)
        return along if self.letter == "x" else 1 - along

    def shows(self, number: float) -> bool:
        return -1e-6 <= self.share(number) <= 1 + 1e-6

    def ticks(self) -> list[tuple[float, str]]:
        prefix, suffix = self.spec.get("tickprefix", ""), self.spec.get("ticksuffix", "")
        values = self.spec.get("tickvals") or list(self._categories) or self._round_numbers()
        labels = self.spec.get("ticktext") or [
            f"{prefix}{self._format(value, values)}{suffix}" for value in values
        ]
        ticks = zip(map(self.number, values), labels, strict=True)
        return [(number, label) for number, label in ticks if self.shows(number)]

    def _automatic_range(self) -> tuple[float, float]:
        if not self._lows:
            return 0, 1
        scale, low, high = max(
            ((high[0] - low[0]) / max(self.length - low[1] - high[1], self.length / 10), low, high)
            for low in self._lows
            for high in self._highs
        )
        mode = self.spec.get("rangemode")
        if (mode == "tozero" and low[0] >= 0) or (
            mode == "nonnegative" and low[0] <= scale * low[1]
        ):
            return 0, high[0] * self.length / (self.length - high[1]) or 1
        if mode == "tozero" and high[0] <= 0:
            return low[0] * self.length / (self.length - low[1]), 0
        return low[0] - scale * low[1], high[0] + scale * high[1]

    def _round_numbers(self) -> list[float]:
        low, high = sorted((self._start, self._end))
        fitting = min(max(self.length / _PIXELS_PER_TICK[self.letter], 4), 9) + 1
        rough = (high - low) / self.spec.get("nticks", fitting)
        power = 10 ** math.floor(math.log10(rough))
        step = self.spec.get("dtick") or next(
            (size * power for size in (2, 5) if size * power > rough), 10 * power
        )
        counts = range(math.floor(low / step), math.ceil(high / step) + 1)
        return [round(count * step, 12) for count in counts if self.shows(count * step)]

    def _format(self, value: Any, among: list[Any]) -> str:
        if isinstance(value, str):
            return value
        if pattern := self.spec.get("tickformat"):
            text = format(round(value) if pattern.endswith("d") else value, pattern)
        else:
            largest = max(map(abs, among))
            size, unit = (1e6, "M") if largest >= 1e6 else (1e3, "k") if largest >= 1e4 else (1, "")
            text = f"{value / size:.10g}{unit}" if value else "0"
        return text.replace("-", "−")
