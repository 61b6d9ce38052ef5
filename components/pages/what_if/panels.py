"""The charts of the what-if page."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from components import wording
from components.charts import what_if
from components.charts.chart import Caption, Chart
from components.charts.choropleth import choropleth
from components.charts.quantity import DEATHS, LOSS, YLL, Quantity
from components.charts.ranking import ranking as ranked_list
from components.charts.standings import Standings
from components.explorer.page import once_a_scene
from components.pages import shared
from components.pages.what_if import versus
from components.pages.what_if.view import Scenario, WhatIfScene, has_real_loss, scenarios
from model import answers, caveats
from model.estimate import Estimate
from model.parameters import Epidemic, Sampling
from model.what_if import Toll, WhatIf

_FALL = replace(LOSS, title="Fall in life expectancy")


def loss_curve(scene: WhatIfScene) -> Chart:
    both, others = scenarios(scene), [] if scene.is_own else shared.compared(scene)
    curves = [
        (
            versus.curve_label(scene.subject, epidemic, other.epidemic),
            what_if.Curve(
                answers.loss_curve(scene.subject, epidemic),
                epidemic.prevalence,
                result.loss,
                epidemic.shield > 0,
            ),
        )
        for (_, epidemic, result), other in zip(both, both[::-1], strict=True)
    ]
    elsewhere = {each.place.name: answers.loss_curve(each, both[0].epidemic) for each in others}
    credit = shared.credits([scene.subject, *others])
    caption = _caption(scene, both, credit=credit, has_prevalence=len(both) > 1)
    real = _real_loss(scene, both[0]) if has_real_loss(scene) and len(both) == 1 else None
    return what_if.loss_curve(caption, wording.name_of(scene.subject), curves, elsewhere, real)


def deaths_by_age(scene: WhatIfScene) -> Chart:
    return _by_age(scene, "Deaths by age", DEATHS, lambda result: _toll(result).deaths_by_age)


def yll_by_age(scene: WhatIfScene) -> Chart:
    title = "Years of life lost, by age at death"
    return _by_age(scene, title, YLL, lambda result: _toll(result).yll_by_age)


def loss_by_age(scene: WhatIfScene) -> Chart:
    title = "Which ages the fall in life expectancy comes from"
    return _by_age(scene, title, LOSS, lambda result: result.loss_by_age)


def weekly(scene: WhatIfScene) -> Chart:
    both = scenarios(scene)
    weeks = [(each.label, answers.week_by_week(scene.subject, each.epidemic)) for each in both]
    per = "" if shared.has_people(scene) else " per 100,000"
    return what_if.weekly(_caption(scene, both), weeks, per)


def world_map(scene: WhatIfScene) -> Chart:
    return choropleth(*_standings(scene))


def ranking(scene: WhatIfScene) -> Chart:
    return ranked_list(*_standings(scene), shows_all=scene.view.ranks == "all")


def table_without(scene: WhatIfScene) -> Chart:
    caption = Caption(wording.who(scene.subject), scene.subject.credit, facts=shared.facts(scene))
    columns = what_if.life_table_columns(scenarios(scene)[0].result.without_epidemic)
    return what_if.life_table(caption, "Life table without the epidemic", columns)


def table_with(scene: WhatIfScene) -> Chart:
    current = scenarios(scene)[:1]
    columns = what_if.life_table_columns(current[0].result.with_epidemic)
    caption = _caption(scene, current, is_run=True)
    return what_if.life_table(caption, "Life table with the epidemic", columns)


def experiment(scene: WhatIfScene) -> Chart:
    view = scene.view
    runs = answers.experiment(scene.subject, view.only(Epidemic), view.only(Sampling))
    return what_if.experiment(_caption(scene, scenarios(scene)[:1]), runs, view.people)


def _toll(result: WhatIf) -> Toll:
    assert result.toll is not None
    return result.toll


def _by_age(
    scene: WhatIfScene, title: str, quantity: Quantity, pick: Callable[[WhatIf], Estimate]
) -> Chart:
    both = scenarios(scene)
    ages, amounts = both[0].result.with_epidemic.ages, [(e.label, pick(e.result)) for e in both]
    return what_if.by_age(_caption(scene, both, is_run=True), title, quantity, ages, amounts)


@once_a_scene
def _standings(scene: WhatIfScene) -> tuple[Caption, Standings]:
    current = scenarios(scene)[:1]
    caption = _caption(scene, current, shared.peers_name(scene), shared.peers_credit(scene))
    ranked = answers.rank_what_if(scene.peer, current[0].epidemic)
    return caption, Standings(ranked, _FALL, scene.bundled.place_id, scene.area)


def _real_loss(scene: WhatIfScene, scenario: Scenario) -> what_if.RealLoss:
    period = shared.period_of(scene, scene.view.year)
    observed = answers.observe(scene.subject, period)
    share = float(answers.equivalent_prevalence(scene.subject, scenario.epidemic, period).value)
    shown = caveats.texts(scenario.result.caveats, "answer")
    return what_if.RealLoss(
        period.year,
        observed.figures.overall_loss,
        None if math.isnan(share) else share,
        [text for text in caveats.texts(observed.caveats, "answer") if text not in shown][:1],
    )


def _caption(
    scene: WhatIfScene,
    shown: Sequence[Scenario],
    who: str = "",
    credit: str = "",
    has_prevalence: bool = True,
    is_run: bool = False,
) -> Caption:
    """`is_run` marks a chart that follows the engine; the others are always exact."""
    view, subject = scene.view, scene.subject
    first, last = shown[0].epidemic, shown[-1].epidemic

    def in_common(words: Callable[[Epidemic], str]) -> str:
        return words(first) if words(first) == words(last) else ""

    is_random = is_run and view.engine == "monte-carlo"
    parts = [
        who or wording.who(subject),
        in_common(shared.infections) if has_prevalence else versus.shielding(first),
        versus.common_disease(subject, first, last),
        in_common(versus.timing),
        f"one random run (seed {view.seed})" if is_random else "",
    ]
    scenario = "; ".join(filter(None, parts))
    caption = shared.scenario_caption(scene, scenario, "Marois et al. 2020", [last.ifr], credit)
    if len(shown) == 1:
        return caption
    labels = {"This scenario": shown[0].label, "Pinned scenario": shown[1].label}
    return replace(caption, facts={**caption.facts, **labels})
