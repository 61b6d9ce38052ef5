"""What if: how far would life expectancy fall if this share of people were infected?"""

from components import site
from components.explorer.page import Page, Panel, Tab
from components.pages import shared
from components.pages.what_if import panels, versus
from components.pages.what_if.answer import answer
from components.pages.what_if.sidebar import experiment_controls, sidebar
from components.pages.what_if.view import WhatIfScene, WhatIfView, has_real_loss
from model.parameters import ParameterError


def _check(scene: WhatIfScene) -> None:
    shared.check_compared(scene)
    versus.read(scene.view.versus)
    if has_real_loss(scene):
        shared.period_of(scene, scene.view.year)
        return
    for name in ("year", "baseline"):
        if (value := getattr(scene.view, name)) != WhatIfView.model_fields[name].default:
            raise ParameterError(name, value, "left out, as this view marks no real loss")


PAGE = Page(
    destination=site.WHAT_IF,
    view=WhatIfView,
    answer=answer,
    sidebar=sidebar,
    check=_check,
    lead=[Panel("curve", panels.loss_curve, wide=True)],
    tabs=[
        Tab(
            "ages",
            "By age",
            [
                Panel("deaths-by-age", panels.deaths_by_age, shared.has_people),
                Panel("yll-by-age", panels.yll_by_age, shared.has_people),
                Panel("loss-by-age", panels.loss_by_age, wide=True),
            ],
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
