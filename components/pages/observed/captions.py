"""What lets a chart of the what-happened page stand alone."""

from components import wording
from components.charts.chart import Caption
from components.pages import shared
from components.pages.observed.view import ObservedScene, is_whole, others, period_of
from model import caveats, pandemic
from model.baseline import BASELINES


def caption(
    scene: ObservedScene,
    who: str = "",
    credit: str = "",
    has_years: bool = True,
    has_baseline: bool = True,
    years: str = "",
) -> Caption:
    subject, period = scene.subject, period_of(scene)
    summed = wording.span_of_years(pandemic.summed_years(subject.years)) if is_whole(scene) else ""
    years = years or summed or str(period.year)
    parts = [who or wording.who(subject)]
    facts = shared.facts(scene)
    if has_years:
        parts.append(years)
        facts["Year"] = years
    if has_baseline:
        facts["Baseline"] = BASELINES[str(period.baseline)].describe(subject.history_years)
        parts.append(f"against the {facts['Baseline']}")
    ranges = caveats.TESTED_RANGES if subject.is_refined else caveats.WIDE_RANGES
    small_print = f"{ranges.text} Method: Chan et al. 2021."
    return Caption(", ".join(parts), credit or subject.credit, small_print, facts)


def caption_of_all(scene: ObservedScene, has_years: bool) -> Caption:
    """Of the chosen place and those compared with it."""
    subjects = [scene.subject, *others(scene)]
    who = wording.with_sex(wording.listing(map(wording.name_of, subjects)), scene.subject.sex)
    return caption(scene, who, shared.credits(subjects), has_years)
