"""What the views of one year and of the whole pandemic say alike."""

from collections.abc import Sequence
from statistics import fmean

from components import wording
from components.explorer.page import Headline
from components.nodes import Node, html
from components.pages import shared
from components.pages.observed.view import ObservedScene
from model import caveats
from model.answers import Observed, Subject
from model.excess import Excess
from model.pandemic import Totals

_MEANING = (
    "Deaths of all causes count, not only those from COVID-19. Life expectancy sums up one year’s "
    "death rates: its fall is not the time that each person lost."
)
METHOD = "Thin lines and shading show ranges. The method follows Chan, Cheng and Martin (2021)."
NOT_COVID = " COVID-19 is probably not the main cause."


def is_exact(subject: Subject) -> bool:
    return subject.provenance.has_exact_counts


def according_to(subject: Subject, years: Sequence[Observed]) -> str:
    """Opens a sentence that must not be quoted as plain fact."""
    provenance, numbers = subject.provenance, [each.year for each in years]
    if any(caveats.UNSTABLE_BASELINE in each.caveats for each in years):
        return "By an unreliable estimate, "
    if provenance.cross_check.is_contradicted(numbers):
        return "By a doubtful UN estimate, "
    if provenance.is_estimate and all(map(provenance.is_registered, numbers)):
        return ""
    if any(map(provenance.corrected_shares.get, numbers)):
        return "By registered deaths and UN estimates, "
    return provenance.according_to and f"{provenance.according_to}, "


def rests_on(subject: Subject, years: Sequence[int]) -> str:
    """One plain line on what a figure rests on."""
    provenance = subject.provenance
    if provenance.place is None:
        return ""
    basis = provenance.basis(years)
    if basis == "ages":
        return "This rests on deaths registered by age."
    if basis == "totals":
        estimated = [year for year in years if not provenance.is_registered(year)]
        rest = f"; for {wording.span_of_years(estimated)}, on estimates only" if estimated else ""
        return f"This rests on registered totals of deaths{rest}."
    if share := fmean(provenance.corrected_shares.get(year, 0) for year in years):
        return (
            f"This rests on estimates, brought to registered totals for {share:.0%} of the deaths."
        )
    why = provenance.why_not_corrected
    return f"This rests on estimates only{why and f'. Registered deaths are not used: {why}'}."


def meaning(scene: ObservedScene, years: Sequence[int]) -> list[str | Node]:
    basis = html.Strong(rests_on(scene.subject, years), id="rests-on")
    return [basis, shared.source_line(scene), f" {_MEANING}"]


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
