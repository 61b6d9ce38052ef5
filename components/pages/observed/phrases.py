"""What the views of one year and of the whole pandemic say alike."""

from collections.abc import Sequence

from components import wording
from components.explorer.page import Headline
from components.pages import shared
from model import caveats
from model.answers import Observed, Subject
from model.excess import Excess
from model.pandemic import Totals

MEANING = (
    "Deaths of all causes count, not only those from COVID-19. Life expectancy sums up one year’s "
    "death rates: its fall is not the time that each person lost."
)
METHOD = "Thin lines and shading show ranges. The method follows Chan, Cheng and Martin (2021)."
NOT_COVID = " COVID-19 is probably not the main cause."


def is_exact(subject: Subject) -> bool:
    return subject.provenance.has_exact_counts


def according_to(subject: Subject, years: Sequence[Observed]) -> str:
    """Opens a sentence that must not be quoted as plain fact."""
    if any(caveats.UNSTABLE_BASELINE in each.caveats for each in years):
        return "By an unreliable estimate, "
    if not (source := subject.provenance.according_to):
        return ""
    if subject.provenance.cross_check.is_contradicted([each.year for each in years]):
        return f"{source}, which registered deaths contradict, "
    return f"{source}, "


def count_headlines(figures: Excess | Totals, exact: bool = False) -> list[Headline]:
    deaths, yll = figures.excess_deaths.overall, figures.yll.overall
    if deaths is None or yll is None:
        return []
    return [
        shared.headline(
            "Excess deaths", wording.counted(deaths, exact=exact), "Fewer deaths than expected"
        ),
        shared.headline(
            "Years of life lost",
            wording.counted(yll, "lost", "gained", exact),
            "Years of life gained",
        ),
    ]
