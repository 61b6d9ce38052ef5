"""What happened: what did each country and each US state lose, in a year or in all?"""

from components import site
from components.explorer.page import Answer, Page, Panel, Tab
from components.pages import shared
from components.pages.observed import causes, comparisons, pandemic_answer, panels, year_answer
from components.pages.observed.compared_answer import with_comparison
from components.pages.observed.sidebar import about_baselines, ranking_controls, sidebar
from components.pages.observed.view import (
    ObservedScene,
    ObservedView,
    check,
    is_one_year,
    is_whole,
    others,
    settle,
)


def _answer(scene: ObservedScene) -> Answer:
    answer = pandemic_answer.answer(scene) if is_whole(scene) else year_answer.answer(scene)
    return with_comparison(scene, answer) if _compares(scene) else answer


def _compares(scene: ObservedScene) -> bool:
    return bool(scene.view.compare and shared.compared(scene))


def _shows_gaps(scene: ObservedScene) -> bool:
    return bool(others(scene)) and not scene.view.levels


def _shows_wide_history(scene: ObservedScene) -> bool:
    return not (_is_one_place_and_year(scene) or _shows_gaps(scene))


def _is_one_place_and_year(scene: ObservedScene) -> bool:
    return is_one_year(scene) and not _compares(scene)


PAGE = Page(
    destination=site.OBSERVED,
    view=ObservedView,
    answer=_answer,
    sidebar=sidebar,
    check=check,
    settle=settle,
    lead=[
        # Beside the summary, unless it needs the width for more years or places.
        Panel("history", panels.history, _is_one_place_and_year),
        Panel("history", panels.history, _shows_wide_history, wide=True),
        Panel("gaps", panels.gaps, _shows_gaps, wide=True),
        Panel("side-by-side", comparisons.side_by_side, _compares, wide=True),
        Panel("summary", panels.summary, _is_one_place_and_year),
        Panel("summary", panels.summary, lambda s: is_one_year(s) and _compares(s), wide=True),
        Panel("causes", causes.causes, causes.has_causes_by_year, wide=True),
        Panel("months", panels.months, panels.has_months, wide=True),
        Panel("long-record", panels.long_record, panels.has_long_record, wide=True),
        Panel("running-total", panels.running_total, panels.has_running_total),
        Panel("loss-by-age-and-year", panels.loss_by_age_and_year, is_whole),
    ],
    tabs=[
        Tab(
            "places",
            "Ranking and map",
            [
                Panel("ranking", comparisons.ranking, wide=True),
                Panel("map", comparisons.world_map, wide=True),
            ],
            applies=shared.has_peers,
            controls=ranking_controls,
        ),
        Tab(
            "ages",
            "By age",
            [
                Panel("deaths-by-age", panels.deaths_by_age, shared.has_people, wide=True),
                Panel("yll-by-age", panels.yll_by_age, shared.has_people, wide=True),
                Panel("loss-by-age", panels.loss_by_age, wide=True),
            ],
            applies=is_one_year,
        ),
        Tab(
            "years",
            "By sex and year",
            [
                Panel("by-sex", panels.by_sex),
                Panel("by-year", panels.by_year, lambda scene: len(scene.subject.years) > 1),
                Panel("reported", panels.reported, panels.has_reports, wide=True),
            ],
            applies=shared.is_bundled,
        ),
        Tab(
            "baselines",
            "Baselines",
            [
                Panel("loss-by-baseline", panels.loss_by_baseline),
                Panel("deaths-by-baseline", panels.deaths_by_baseline, shared.has_people),
            ],
            controls=about_baselines,
        ),
    ],
)
