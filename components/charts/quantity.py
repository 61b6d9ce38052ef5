"""The things that charts measure."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from components.wording import Worded, certainty, counted, in_years
from model.estimate import Estimate
from model.ranking import Measure

_HEDGES = {"clear": "{}", "probable": "probably {}", "even": "about as expected"}
_OPPOSITES = {"gained": "lost", "fewer": "more"}


@dataclass(frozen=True)
class Quantity:
    title: str
    label: str
    """For an axis or a column."""
    unit: str
    negative: str = "gained"
    decimals: int = 0
    wording: Callable[[Estimate, str, str], Worded] = counted

    def word(self, figure: Estimate) -> Worded:
        return self.wording(figure, _OPPOSITES[self.negative], self.negative)

    def in_words(self, figure: Estimate) -> str:
        """The best estimate alone, for where a chart draws its range beside it."""
        worded = self.word(figure)
        return worded.signed if worded.is_gain else worded.size

    def beside_a_dot(self, figure: Estimate, axis_length: float) -> str:
        """Lengths of time keep the unit of their axis. Doubt is worded as in a sentence."""
        text = self.in_words(figure) if not self.decimals else self._on_axis(figure, axis_length)
        return _HEDGES[certainty(figure)].format(text)

    def _on_axis(self, figure: Estimate, axis_length: float) -> str:
        decimals = max(1, 1 - math.floor(math.log10(axis_length)))
        shown = round(float(figure.value), decimals)
        return f"{abs(shown):.{decimals}f}{f' {self.negative}' if shown < 0 else ''}"


LOSS = Quantity("Life expectancy lost", "Years lost", "years", "gained", 2, in_years)
DEATHS = Quantity("Deaths", "Deaths", "deaths", "fewer")
EXCESS_DEATHS = Quantity("Excess deaths", "Excess deaths", "deaths", "fewer")
YLL = Quantity("Years of life lost", "Years of life lost", "years")

MEASURES: dict[Measure, Quantity] = {
    "loss": LOSS,
    "excess_deaths": EXCESS_DEATHS,
    "excess_deaths_per_100k": Quantity(
        "Excess deaths per 100,000 people",
        "Excess deaths per 100,000",
        "deaths per 100,000 people",
        "fewer",
    ),
    "excess_deaths_standardised": Quantity(
        "Age-standardised excess deaths per 100,000",
        "Age-standardised excess deaths per 100,000",
        "deaths per 100,000 people of the WHO World Standard Population",
        "fewer",
    ),
    "yll": YLL,
    "yll_per_100k": Quantity(
        "Years of life lost per 100,000 people",
        "Years lost per 100,000",
        "years per 100,000 people",
    ),
}
