"""At my age: how much life does one infection cost a person of my age, on average?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from components import site, wording
from components.charts import cohort as charts
from components.charts.chart import Caption, Chart
from components.explorer import controls
from components.explorer.page import (
    Answer,
    Headline,
    Page,
    Panel,
    Scene,
    Sentence,
    Sidebar,
    Tab,
    View,
    once_a_scene,
)
from components.nodes import Node
from components.pages import disease_controls, place_controls, shared
from components.wording.side_by_side import CommonScale, lengths_of_time
from data.ifr_curves import ifr_curves
from data.published import published
from model import answers, caveats
from model.cohort import Cohort, Means
from model.parameters import AgeChoice, Infection, PopulationYear, Simulation

_METHOD = "Martens & Lühder 2020"


class _ApiParameters(AgeChoice, Infection, PopulationYear):
    pass


class ByAgeView(_ApiParameters, View):
    pass


ByAgeScene = Scene[ByAgeView]


def _result(scene: ByAgeScene) -> Cohort:
    return _then_and_now(scene)[scene.view.ifr]


def _means(scene: ByAgeScene) -> Means:
    means = _result(scene).means
    assert means is not None
    return means


@once_a_scene
def _then_and_now(scene: ByAgeScene) -> dict[str, Cohort]:
    """By curve: the chosen one and, for COVID-19, that of the time with or without immunity.

    Not with a vaccine, which the rates with immunity already hold.
    """
    infection, curve = scene.view.only(Infection), scene.subject.curve(scene.view.ifr)
    ids: list[str] = [infection.ifr]
    if curve.period and not infection.has_vaccine:
        others = (
            k for k, v in ifr_curves().items() if v.period and v.has_immunity != curve.has_immunity
        )
        ids.append(next(others))
    return {each: answers.by_age(scene.subject, infection.but(ifr=each)) for each in ids}


@once_a_scene
def _scale(scene: ByAgeScene) -> CommonScale:
    return lengths_of_time([each.loss[scene.view.age] for each in _then_and_now(scene).values()])


def _answer(scene: ByAgeScene) -> Answer:
    results, result, age = _then_and_now(scene), _result(scene), scene.view.age
    losses, chances = [], []
    for curve_id, each in results.items():
        period = scene.subject.curve(curve_id).period
        when = f", {period}" if period else ""
        losses.append(shared.headline(f"Average loss{when}", _scale(scene).word(each.loss[age])))
        chances.append(
            shared.headline(f"Dying if infected{when}", wording.odds(each.fatality[age]))
        )
    ordinary = Headline(
        "Dying within a year", wording.chance(result.ordinary_risk[age]), "normally, of any cause"
    )
    found = list(dict.fromkeys(caveat for each in results.values() for caveat in each.caveats))
    return Answer(
        sentence=_sentence(scene, results),
        warnings=caveats.texts(found, "answer"),
        headlines=[*losses, *chances, ordinary],
        meaning=[
            "An average, not personal medical advice: those who die lose all their remaining "
            "years, and survivors count as losing none. Your own health is left out.",
            shared.source_line(scene),
        ],
        advice=shared.about_the_sexes(scene),
        small_print=[
            shared.FATALITY_RANGES,
            shared.small_print(found),
            "The method is that of Martens and Lühder (2020).",
        ],
    )


def _sentence(scene: ByAgeScene, results: dict[str, Cohort]) -> Sentence:
    view, subject = scene.view, scene.subject
    people = wording.PEOPLE[subject.sex] if view.age >= 18 else wording.CHILDREN[subject.sex]
    risk, disease = "one infection with", wording.disease(subject, view)
    if view.shield and view.age >= view.shield_age:
        risk = f"with shielding, a {shared.shielded_share(view)} chance of catching"
    elif view.prevalence < 100:
        risk = f"a {view.prevalence:g}% chance of catching"
    who = f"{people} aged {view.age} {wording.where(subject)}"
    if subject.population_year:
        who += f" in {subject.population_year}"
    if view.has_vaccine and view.age >= view.vaccine_age:
        who += f", {view.vaccinated:g}% of them vaccinated ({view.vaccine_efficacy:g}% effective)"
    before = f"For {who}, {risk} {disease} costs "
    (_, loss), *others = [
        (k, _scale(scene).word(each.loss[view.age])) for k, each in results.items()
    ]
    after = f" of life on average{loss.bracketed}."
    chosen = results[view.ifr].loss[view.age]
    if chosen.value == 0 and chosen.variants.any():
        after += " An estimate of zero does not mean that it is harmless at this age."
    for curve_id, other in others:
        curve = subject.curve(curve_id)
        immunity = "when most had immunity" if curve.has_immunity else "before vaccines"
        after += f" At the rates of {curve.period}, {immunity}, it costs {other.size}."
    return Sentence(before, loss.size, after)


def _sidebar(scene: ByAgeScene) -> Sidebar:
    return Sidebar(
        controls.slider(scene.view, "age", ends=("0", "100")),
        [
            place_controls.place(scene),
            place_controls.sex(scene),
            disease_controls.population_year(scene),
        ],
        _other_controls(scene),
    )


def _other_controls(scene: ByAgeScene) -> Iterator[Node | None]:
    view = scene.view
    yield from [
        disease_controls.prevalence(scene),
        *disease_controls.fatality(scene),
        controls.slider(view, "vaccinated"),
        disease_controls.vaccine_details(scene),
        disease_controls.deadliness_and_shielding(scene),
        place_controls.data_and_method(scene),
        controls.reset(view),
        shared.api_links(scene, "cohort", {"These numbers in the API": view.only(_ApiParameters)}),
    ]


def _caption(
    scene: ByAgeScene, method: str = _METHOD, curve_ids: Sequence[str] = (), is_of_all: bool = False
) -> Caption:
    """A chart that `is_of_all` is about the whole population, and not one person's infection."""
    view, subject = scene.view, scene.subject
    diseases = [wording.disease(subject, view.but(ifr=each)) for each in curve_ids]
    risk = shared.infections(view)
    if view.prevalence == 100 and not view.shield:
        risk = "everyone infected within a year" if is_of_all else "one infection"
    whom = f" from age {view.vaccine_age}" if view.vaccine_age else ""
    vaccine = f"{view.phrase('vaccinated')}{whom} ({view.vaccine_efficacy:g}% effective)"
    parts = [
        ", ".join(filter(None, [wording.who(subject), subject.population_year])),
        risk,
        " and ".join(diseases) or wording.disease(subject, view),
        *([vaccine] if view.has_vaccine else []),
    ]
    caption = shared.scenario_caption(scene, "; ".join(parts), method, curve_ids)
    return replace(caption, facts={**caption.facts, "Population of": subject.population_year})


def _loss(scene: ByAgeScene) -> Chart:
    view, subject, results = scene.view, scene.subject, _then_and_now(scene)
    labelled = {
        wording.capitalised(wording.disease(subject, view.but(ifr=name), is_short=True)): result
        for name, result in results.items()
    }
    caption = _caption(scene, curve_ids=list(results))
    return charts.loss_by_age(
        caption, labelled, view.age, _scale(scene), in_steps=not subject.is_refined
    )


def _three_numbers(scene: ByAgeScene) -> Chart:
    period = answers.simulate(scene.subject, scene.view.only(Simulation))
    caption = _caption(scene, f"Marois et al. 2020 and {_METHOD}", is_of_all=True)
    return charts.three_numbers(caption, period.loss, _means(scene))


def _age_at_death(scene: ByAgeScene) -> Chart:
    return charts.age_at_death(_caption(scene), _result(scene), scene.view.age)


def _other_risks(scene: ByAgeScene) -> Chart:
    return charts.other_risks(
        _caption(scene, is_of_all=True), _means(scene).loss, published("martens")["other_risks"]
    )


def _is_germany(scene: ByAgeScene) -> bool:
    return shared.is_bundled(scene) and scene.bundled.place_id == "DEU"


PAGE = Page(
    destination=site.BY_AGE,
    view=ByAgeView,
    answer=_answer,
    sidebar=_sidebar,
    check=disease_controls.check_population_year,
    lead=[
        Panel("loss-by-age", _loss, wide=True),
        Panel("three-numbers", _three_numbers, shared.has_people, wide=True),
    ],
    tabs=[
        Tab(
            "more",
            "More",
            [
                Panel("age-at-death", _age_at_death, wide=True),
                Panel("other-risks", _other_risks, _is_germany, wide=True),
            ],
        )
    ],
)
