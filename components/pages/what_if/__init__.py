"""What if: how far would life expectancy fall if this share of people were infected?"""

from components import site
from components.explorer.page import Page, Panel, Tab
from components.pages import disease_controls, shared
from components.pages.what_if import panels, questions, versus
from components.pages.what_if.answer import answer
from components.pages.what_if.sidebar import experiment_controls, sidebar
from components.pages.what_if.view import WhatIfScene, WhatIfView, has_real_loss, has_vaccine
from model.parameters import ParameterError


def _check(scene: WhatIfScene) -> None:
    shared.check_compared(scene)
    disease_controls.check_population_year(scene)
    versus.read(scene.view.versus)
    if has_real_loss(scene):
        shared.period_of(scene, scene.view.year)
        return
    for name in ("year", "baseline"):
        if (value := getattr(scene.view, name)) != WhatIfView.model_fields[name].default:
            raise ParameterError(name, value, "left out, as this view marks no real loss")


def _curve_leads(scene: WhatIfScene) -> bool:
    """A vaccine's chart takes its place, unless it is needed for the places compared."""
    return not has_vaccine(scene) or bool(scene.view.compare)


PAGE = Page(
    destination=site.WHAT_IF,
    view=WhatIfView,
    answer=answer,
    sidebar=sidebar,
    check=_check,
    opening=questions.opening,
    lead=[
        Panel("vaccine-week", panels.vaccine_week, has_vaccine),
        Panel("curve", panels.loss_curve, _curve_leads),
    ],
    tabs=[
        Tab(
            "ages",
            "By age",
            [
                Panel("survivors", panels.survivors),
                Panel("loss-by-age", panels.loss_by_age),
                Panel("deaths-by-age", panels.deaths_by_age, shared.has_people),
                Panel("yll-by-age", panels.yll_by_age, shared.has_people),
            ],
        ),
        Tab(
            "share",
            "By share infected",
            [Panel("curve", panels.loss_curve)],
            applies=lambda scene: not _curve_leads(scene),
        ),
        Tab("weeks", "Week by week", [Panel("weeks", panels.weekly, wide=True)]),
        Tab(
            "places",
            "Map and ranking",
            [
                Panel("map", panels.world_map, shared.has_map, wide=True),
                Panel("ranking", panels.ranking, wide=True),
            ],
            applies=shared.has_peers,
        ),
        Tab(
            "life-tables",
            "Life tables",
            [
                Panel("table-without", panels.table_without, wide=True),
                Panel("table-with", panels.table_with, wide=True),
            ],
        ),
        Tab(
            "experiment",
            "Random experiment",
            [
                Panel(
                    "experiment", panels.experiment, lambda scene: scene.view.experiment, wide=True
                )
            ],
            controls=experiment_controls,
        ),
    ],
)
