"""The controls of the what-if page."""

from collections.abc import Iterator
from functools import cache

from components.explorer import controls
from components.explorer.page import Sidebar
from components.nodes import Node, html
from components.pages import disease_controls, place_controls, shared
from components.pages.what_if import questions, versus
from components.pages.what_if.view import WhatIfScene, has_real_loss, marks_real_loss, scenarios
from data.catalogue import catalogue
from model.parameters import Parameters, PopulationYear, Simulation

_TIMING = ("peak_week", "spread_weeks", "illness_weeks")
_FEW_PLACES = 10


class _ApiParameters(Simulation, PopulationYear):
    pass


def sidebar(scene: WhatIfScene) -> Sidebar:
    return Sidebar(
        disease_controls.prevalence(scene),
        [
            place_controls.place(scene),
            _back_to_all_places(scene),
            place_controls.sex(scene),
            disease_controls.population_year(scene),
        ],
        _other_controls(scene),
    )


def _other_controls(scene: WhatIfScene) -> Iterator[Node | None]:
    view = scene.view
    engine = [
        controls.segmented(view, "engine", {"exact": "Exact", "monte-carlo": "Random run"}),
        controls.number(view, "people", step=10_000),
        controls.number(view, "seed"),
    ]
    yield from [
        *disease_controls.fatality(scene),
        controls.slider(view, "vaccinated"),
        disease_controls.vaccine_slider(scene, "vaccine_week"),
        _pin(scene),
        _comparisons(scene),
        disease_controls.vaccine_details(scene),
        disease_controls.deadliness_and_shielding(scene),
        _timing(scene),
        controls.fold(view, "Random runs", ("engine", "people", "seed"), engine),
        None if scene.is_own else _regions_of_the_paper(),
        place_controls.data_and_method(scene),
        controls.reset(view),
        _api_links(scene),
    ]


def experiment_controls(scene: WhatIfScene) -> list[Node]:
    view = scene.view
    label = "Run it again" if view.experiment else "Run the random experiment"
    changes = {"seed": (view.seed + 1) % 2**32} if view.experiment else {"experiment": True}
    about = (
        "Marois et al. followed simulated people through the year by chance. This page computes "
        "the expected result instead. Repeat their experiment to see how much chance matters."
    )
    return [html.P(about), controls.button(label, changes, "button primary", id="run-experiment")]


def _pin(scene: WhatIfScene) -> Node:
    view = scene.view
    if not view.versus:
        parts = [controls.button("Pin this scenario", {"scenario": "pin"}, "button")]
        parts.append(html.Span("to compare it with another", className="help"))
    else:
        is_same = len(scenarios(scene)) == 1
        swap = controls.button("Swap", {"scenario": "swap"}, "button")
        unpin = controls.button("Unpin", {"versus": None}, "button")
        hint = "Pinned. Now change the share infected, the disease or the vaccine."
        parts = [unpin, html.Span(hint, className="help")] if is_same else [unpin, swap]
    return html.Div(parts, id="pin", className="pin")


def _back_to_all_places(scene: WhatIfScene) -> Node | None:
    """A question can lead to a paper's own data, whose list of places would be a dead end."""
    if scene.is_own or len(scene.bundled.catalogue.places) > _FEW_PLACES:
        return None
    changes = {"dataset": None, "place": scene.bundled.place_id, "compare": None}
    return controls.button("Back to all countries", changes, "link back")


def _timing(scene: WhatIfScene) -> Node:
    view = scene.view
    why = "Unless a vaccine comes mid-wave, this barely matters: as many catch it either way."
    is_a_race = view.has_vaccine and view.vaccine_week > 1
    shown = [
        disease_controls.idle_slider(scene, "peak_week", "" if is_a_race else why),
        disease_controls.idle_slider(scene, "spread_weeks", "" if is_a_race else why),
        disease_controls.idle_slider(
            scene,
            "illness_weeks",
            "This barely matters: it sets when people die, not how many.",
        ),
    ]
    return controls.fold(view, "Timing of the epidemic", _TIMING, shown)


def _comparisons(scene: WhatIfScene) -> Node | None:
    if not shared.has_peers(scene):
        return None
    shown = [place_controls.region(scene), *place_controls.compare(scene)]
    if has_real_loss(scene):
        years = {str(year): str(year) for year in scene.subject.years}
        about = "The year whose real loss is marked on the curve."
        if not marks_real_loss(scene):
            about = "Marked only on a single curve of COVID-19, in 2020 and with no vaccine."
        shown.append(controls.select(scene.view, "year", years, None, "Real loss", about))
        shown.append(place_controls.baseline(scene))
    names = ("compare", "region", "year", "baseline")
    return controls.fold(scene.view, "Region and comparisons", names, shown)


def _api_links(scene: WhatIfScene) -> Node | None:
    simulation = scene.view.only(_ApiParameters)
    asked: dict[str, Parameters] = {"These numbers in the API": simulation}
    if scene.view.versus:
        pinned = vars(versus.read(scene.view.versus))
        asked["The pinned ones"] = simulation.but(**pinned)
    return shared.api_links(scene, "whatif", asked)


@cache
def _regions_of_the_paper() -> Node:
    cleared = dict.fromkeys([*_ApiParameters.model_fields, "sex", "region", "method", "versus"])
    regions = catalogue(questions.regions_of_the_paper()["dataset"]).places
    buttons = [
        controls.button(each.name, cleared | questions.regions_of_the_paper(each.id))
        for each in regions
    ]
    parts = [html.Summary("The regions of Marois et al."), html.Div(buttons, className="presets")]
    return html.Details(parts, className="fold")
