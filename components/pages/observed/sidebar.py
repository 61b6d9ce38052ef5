"""The controls of the what-happened page."""

from functools import cache

from components import wording
from components.charts.observed import EFFECT_LABELS
from components.charts.quantity import MEASURES
from components.explorer import controls
from components.explorer.page import Sidebar
from components.nodes import Node, html
from components.pages import disease_controls, place_controls, shared
from components.pages.observed.view import (
    ObservedScene,
    has_causes,
    has_whole,
    is_whole,
    period_of,
)
from data.catalogue import catalogue
from data.datasets import load_dataset
from data.declarations import OFFERS
from model import pandemic
from model.parameters import Period


def sidebar(scene: ObservedScene) -> Sidebar:
    view = scene.view
    disease = [*disease_controls.fatality(scene), disease_controls.multiplier(scene)]
    names = ("ifr", "ifr_bound", "ifr_scale")
    for_scale = controls.fold(view, "Compare with a what-if", names, [_ABOUT_SCALE, *disease])
    period = Period().but(baseline=view.baseline)
    question = period if is_whole(scene) else period.but(year=period_of(scene).year)
    route = "pandemic" if is_whole(scene) else "observed"
    return Sidebar(
        place_controls.place(scene),
        [_years(scene), *place_controls.compare(scene)],
        [
            place_controls.sex(scene),
            place_controls.region(scene),
            place_controls.baseline(scene),
            None if is_whole(scene) else for_scale,
            place_controls.data_and_method(scene, _datasets_with_years()),
            controls.reset(view, keep=["year"]),
            shared.api_links(scene, route, {"These numbers in the API": question}),
        ],
    )


def ranking_controls(scene: ObservedScene) -> list[Node | None]:
    measures: dict[str, str] = {name: quantity.title for name, quantity in MEASURES.items()}
    effect = controls.select(scene.view, "effect", EFFECT_LABELS) if has_causes(scene) else None
    return [controls.select(scene.view, "measure", measures), effect]


def about_baselines(_: ObservedScene) -> list[Node]:
    about = (
        "Nobody knows what would have happened without the pandemic. Each baseline is another "
        "guess from earlier years: where the bars differ, that choice matters."
    )
    return [html.P(about)]


_ABOUT_SCALE = html.P(
    "“About this data” says what share infected with this disease would cause the same loss.",
    className="help",
)


def _years(scene: ObservedScene) -> Node | None:
    years = sorted(scene.subject.years)
    options = {str(year): str(year) for year in years}
    if has_whole(scene.subject):
        summed = wording.span_of_years(pandemic.summed_years(years))
        options = {"all": f"The whole pandemic, {summed}"} | options
    chosen = "all" if is_whole(scene) else period_of(scene).year
    return controls.select(scene.view, "year", options, chosen) if len(options) > 1 else None


@cache
def _datasets_with_years() -> list[str]:
    return [
        name
        for name in OFFERS
        if all(load_dataset(source).years for source in catalogue(name).sources.values())
    ]
