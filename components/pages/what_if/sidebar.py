"""The controls of the what-if page."""

from functools import cache

from components.explorer import controls
from components.explorer.page import Sidebar
from components.nodes import Node, html
from components.pages import disease_controls, place_controls, shared
from components.pages.what_if import versus
from components.pages.what_if.view import WhatIfScene, has_real_loss
from data.datasets import load_dataset
from model.parameters import Epidemic, Parameters, Simulation

_Presets = dict[str, dict[str, object]]

_QUESTIONS: _Presets = {
    "Shielding or suppression?": {"prevalence": 60, "shield": 80, "versus": "prevalence:20"},
    "Early 2020 or 2023/24?": {"prevalence": 30, "ifr": "ukhsa-2024", "versus": "prevalence:30"},
    "COVID-19 or 1918?": {"prevalence": 30, "ifr": "flu-1918", "versus": "prevalence:30"},
}
_SCENARIOS: _Presets = {
    "Contained: 1%": {"prevalence": 1},
    "Uncontained: 70%": {"prevalence": 70},
    "1918 influenza": {"prevalence": 30, "ifr": "flu-1918", "ifr_bound": None, "ifr_scale": None},
}


def sidebar(scene: WhatIfScene) -> Sidebar:
    view = scene.view
    timing = [
        controls.slider(view, "peak_week", "week {:g}".format),
        controls.slider(view, "spread_weeks", _weeks),
        controls.slider(view, "illness_weeks", _weeks),
    ]
    engine = [
        controls.segmented(view, "engine", {"exact": "Exact", "monte-carlo": "Random run"}),
        controls.number(view, "people", step=10_000),
        controls.number(view, "seed"),
    ]
    return Sidebar(
        disease_controls.prevalence(scene),
        [_pin(scene), place_controls.place(scene), place_controls.sex(scene)],
        [
            *disease_controls.fatality(scene),
            place_controls.region(scene),
            disease_controls.deadliness_and_shielding(scene),
            controls.fold(view, "Timing of the epidemic", versus.TIMING, timing),
            _comparisons(scene),
            controls.fold(view, "Random runs", ("engine", "people", "seed"), engine),
            place_controls.data_and_method(scene),
            _presets(scene.is_own, shared.has_own_curve(scene)),
            controls.reset(view),
            _api_links(scene),
        ],
    )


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
        is_same = not versus.label(scene.subject, view.only(Epidemic), versus.read(view.versus))
        swap = controls.button("Swap", {"scenario": "swap"}, "button")
        unpin = controls.button("Unpin", {"versus": None}, "button")
        hint = "Pinned. Now change the share infected, the disease or the shielding."
        parts = [unpin, html.Span(hint, className="help")] if is_same else [unpin, swap]
    return html.Div(parts, id="pin", className="pin")


def _weeks(number: float) -> str:
    return f"{number:g} week{'' if number == 1 else 's'}"


def _comparisons(scene: WhatIfScene) -> Node | None:
    if not shared.has_peers(scene):
        return None
    shown = place_controls.compare(scene)
    if has_real_loss(scene):
        years = {str(year): str(year) for year in scene.subject.years}
        about = "The year whose real loss is marked on the curve."
        shown.append(controls.select(scene.view, "year", years, None, "Real loss", about))
        shown.append(place_controls.baseline(scene))
    names = ("compare", "year", "baseline")
    return controls.fold(scene.view, "Compare places and years", names, shown)


def _api_links(scene: WhatIfScene) -> Node | None:
    simulation = scene.view.only(Simulation)
    questions: dict[str, Parameters] = {"These numbers in the API": simulation}
    if scene.view.versus:
        pinned = vars(versus.read(scene.view.versus))
        questions["The pinned ones"] = simulation.but(**pinned)
    return shared.api_links(scene, "whatif", questions)


@cache
def _presets(is_own: bool, has_own_curve: bool) -> Node:
    def offered(presets: _Presets, base: dict[str, object]) -> _Presets:
        kept = {k: v for k, v in presets.items() if not (has_own_curve and "ifr" in v)}
        return {name: base | changes for name, changes in kept.items()}

    groups = {
        "Ask a question": offered(_QUESTIONS, dict.fromkeys(Epidemic.model_fields)),
        "Try a scenario": offered(_SCENARIOS, {}),
    }
    if not is_own:
        regions = load_dataset("marois").places
        cleared = dict.fromkeys([*Simulation.model_fields, "sex", "region", "method", "versus"])
        groups["The regions of Marois et al."] = {
            place.name: cleared
            | {"dataset": "marois", "place": place.id}
            | {"compare": ",".join(each.id for each in regions if each is not place)}
            for place in regions
        }
    return html.Div(
        [
            html.Div(
                [
                    html.Div(title, className="control-label"),
                    *(controls.button(*each) for each in group.items()),
                ],
                role="group",
                aria_label=title,
                className="presets",
            )
            for title, group in groups.items()
        ]
    )
