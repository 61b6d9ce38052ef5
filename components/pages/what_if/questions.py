"""The questions that the page opens with. Each sets a whole scenario for the chosen place."""

from collections.abc import Mapping
from typing import NamedTuple

from components import site
from components.explorer import controls
from components.nodes import Node, html
from components.pages import shared
from components.pages.what_if import versus
from components.pages.what_if.view import WhatIfScene
from data.catalogue import catalogue
from data.datasets import load_dataset
from data.declarations import BEST, DECLARATIONS
from model.parameters import Period, PopulationYear, Simulation
from model.projection import nearest_projected_year

_TAGLINE = "See how much life a pandemic costs."
_OF_A_SCENARIO = {
    *(name for each in (Simulation, PopulationYear, Period) for name in each.model_fields),
    *("versus", "compare", "experiment", "tables", "sort"),
}
_PAPERS_REGIONS = "marois"


class _Question(NamedTuple):
    text: str
    scenario: Mapping[str, str]
    is_today: bool = False
    names_the_disease: bool = False


_VACCINE = {"prevalence": "50", "vaccinated": "70", "vaccine_efficacy": "90"}
_QUESTIONS = {
    "1918": _Question(
        "1918 again, today?",
        {"ifr": "flu-1918-observed", "prevalence": "30"},
        is_today=True,
        names_the_disease=True,
    ),
    "no-vaccine": _Question(
        "COVID-19 with no vaccine?", {"prevalence": "70"}, names_the_disease=True
    ),
    "vaccine": _Question(
        "A vaccine in week 15 or 30?",
        _VACCINE
        | {"vaccine_week": "15"}
        | {"versus": versus.written(_VACCINE | {"vaccine_week": "30"})},
        is_today=True,
    ),
    "shielding": _Question(
        "Shield the old?",
        {"prevalence": "60", "shield": "80", "versus": "prevalence:60"},
        is_today=True,
    ),
}
_REGIONS = "regions"
IDS = (*_QUESTIONS, _REGIONS)


def asked(query: Mapping[str, str], question_id: str) -> dict[str, str]:
    """The query that answers a question, for the people whom this query is about."""
    if question_id == _REGIONS:
        return regions_of_the_paper()
    kept = {name: value for name, value in query.items() if name not in _OF_A_SCENARIO}
    question = _QUESTIONS[question_id]
    if question.is_today:
        kept = _with_a_projection(kept) | {"population_year": str(nearest_projected_year())}
    return kept | dict(question.scenario)


def regions_of_the_paper(first: str = "") -> dict[str, str]:
    """The query for Marois et al.'s main figure, with this region in the lead."""
    ids = list(load_dataset(_PAPERS_REGIONS).rows)
    first = first or ids[0]
    others = ",".join(each for each in ids if each != first)
    return {"dataset": _PAPERS_REGIONS, "place": first, "compare": others}


def opening(scene: WhatIfScene) -> list[Node | None]:
    texts = {
        name: each.text
        for name, each in _QUESTIONS.items()
        if not (each.names_the_disease and shared.has_own_curve(scene))
    }
    if scene.is_own:
        # An upload has only its own year.
        chips = [
            controls.button(text.replace(", today", ""), {"question": name})
            for name, text in texts.items()
        ]
    else:
        texts[_REGIONS] = "Which region loses most?"
        chips = [_link(scene, name, text) for name, text in texts.items()]
    return [
        None if scene.is_own else html.P(_TAGLINE, className="tagline"),
        html.Div(chips, role="group", aria_label="Questions", className="questions"),
    ]


def _link(scene: WhatIfScene, question_id: str, text: str) -> Node:
    query = asked(scene.choices, question_id)
    return controls.link(
        text,
        {"question": question_id},
        site.WHAT_IF.href(query),
        id=f"question-{question_id}",
        aria_current=str(query == scene.choices).lower(),
    )


def _with_a_projection(query: dict[str, str]) -> dict[str, str]:
    """Data that reproduces a paper has only its own year, so it gives way to the best source."""
    declared = DECLARATIONS.get(query.get("dataset", BEST))
    if declared is None or declared.projection:
        return query
    place_id = query.get("place", load_dataset(query["dataset"]).places[0].id)
    if place_id not in catalogue(BEST).rows:
        return query
    return {name: value for name, value in query.items() if name != "dataset"} | {"place": place_id}
