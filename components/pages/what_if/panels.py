"""The charts of the what-if page."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from components import wording
from components.charts import loss_curves, what_if
from components.charts.chart import Caption, Chart
from components.charts.choropleth import choropleth
from components.charts.quantity import DEATHS, LOSS, YLL, Quantity
from components.charts.ranking import ranking as ranked_list
from components.charts.standings import Standings
from components.explorer.page import once_a_scene
from components.pages import shared
from components.pages.what_if import labels
from components.pages.what_if.view import (
    Scenario,
    WhatIfScene,
    loss_scale,
    marks_real_loss,
    scenarios,
)
from components.query import to_query
from components.site import query_string
from components.wording.side_by_side import falls_in_life_expectancy
from model import answers, caveats
from model.estimate import Estimate
from model.parameters import Epidemic, Sampling
from model.what_if import Toll, WhatIf

_NO_VACCINE = {name: Epidemic.model_fields[name].default for name in labels.VACCINE}
_FALL = replace(LOSS, title="Fall in life expectancy")


def loss_curve(scene: WhatIfScene) -> Chart:
    both, others = scenarios(scene), [] if scene.is_own else shared.compared(scene)
    curves = _curves(scene, both, "prevalence", answers.loss_curve)
    elsewhere = {each.place.name: answers.loss_curve(each, both[0].epidemic) for each in others}
    who = wording.with_sex(f"{len(others) + 1} places", scene.subject.sex) if others else ""
    caption = _caption(scene, both, who, shared.credits([scene.subject, *others]), "prevalence")
    real = _real_loss(scene, both[0]) if marks_real_loss(scene) else None
    is_shielded = any(each.epidemic.shield for each in both)
    name = scene.subject.name
    return loss_curves.by_prevalence(caption, name, curves, elsewhere, real, is_shielded)


def vaccine_week(scene: WhatIfScene) -> Chart:
    both = scenarios(scene)
    curves = _curves(scene, both, "vaccine_week", answers.loss_by_vaccine_week)
    # Scenarios that differ in more than their vaccines would each need a line of their own.
    without = {each.epidemic.but(**_NO_VACCINE) for each in both}
    return loss_curves.by_vaccine_week(
        _caption(scene, both, along="vaccine_week"),
        [
            curve if each.epidemic.has_vaccine else replace(curve, at=None)
            for each, curve in zip(both, curves, strict=True)
        ],
        both[0].result.loss_without_vaccine
        if len(without) == 1 and both[-1].epidemic.has_vaccine
        else None,
    )


def survivors(scene: WhatIfScene) -> Chart:
    both = scenarios(scene)
    tables = [(each.label, each.result.with_epidemic) for each in both]
    loss = loss_scale(scene).word(both[0].result.loss)
    return what_if.survivors(
        _caption(scene, both, is_run=True), both[0].result.without_epidemic, tables, loss
    )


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
    year = scene.subject.population_year
    who, facts = (
        _and_when(scene, wording.who(scene.subject)),
        shared.facts(scene, population_of=year),
    )
    caption = Caption(who, scene.subject.credit, facts=facts)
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


def _curves(
    scene: WhatIfScene,
    both: Sequence[Scenario],
    along: str,
    losses: Callable[[answers.Subject, Epidemic], Estimate],
) -> list[loss_curves.Curve]:
    subject, curves = scene.subject, []
    for (_, epidemic, result), other in zip(both, both[::-1], strict=True):
        loss = loss_scale(scene).word(result.loss).size
        is_apart = along in epidemic.differences(other.epidemic)
        curves.append(
            loss_curves.Curve(
                label=labels.label(subject, epidemic, other.epidemic, along),
                losses=losses(subject, epidemic),
                at=getattr(epidemic, along),
                loss=float(result.loss.value),
                mark=f"{epidemic.written(along)}: {loss}" if is_apart else loss,
            )
        )
    return curves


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


def _real_loss(scene: WhatIfScene, scenario: Scenario) -> loss_curves.RealLoss:
    period = shared.period_of(scene, scene.view.year)
    observed = answers.observe(scene.subject, period)
    loss = observed.figures.overall_loss
    share = float(answers.equivalent_prevalence(scene.subject, scenario.epidemic, period).value)
    shown = caveats.texts(scenario.result.caveats, "answer")
    return loss_curves.RealLoss(
        period.year,
        loss,
        falls_in_life_expectancy([loss]).word(loss).size,
        None if math.isnan(share) else share,
        [text for text in caveats.texts(observed.caveats, "answer") if text not in shown][:1],
    )


def _caption(
    scene: WhatIfScene,
    shown: Sequence[Scenario],
    who: str = "",
    credit: str = "",
    along: str = "",
    is_run: bool = False,
) -> Caption:
    """`along` is the parameter on the axis. Only a chart that `is_run` follows the engine."""
    view, subject = scene.view, scene.subject
    first, last = shown[0].epidemic, shown[-1].epidemic
    is_random = is_run and view.engine == "monte-carlo"
    parts = [
        _and_when(scene, who or wording.who(subject)),
        *_in_common(scene, first, last, along),
        f"one random run (seed {view.seed})" if is_random else "",
    ]
    scenario = "; ".join(filter(None, parts))
    caption = shared.scenario_caption(scene, scenario, "Marois et al. 2020", [last.ifr], credit)
    facts = {"Population of": subject.population_year, "Parameters": _spelt_out(scene, first)}
    if len(shown) > 1:
        facts |= {"This scenario": shown[0].label, "Pinned scenario": shown[1].label}
        facts["Pinned parameters"] = _spelt_out(scene, last)
    return replace(caption, facts={**caption.facts, **facts})


def _and_when(scene: WhatIfScene, who: str) -> str:
    return ", ".join(filter(None, [who, scene.subject.population_year]))


@once_a_scene
def _in_common(scene: WhatIfScene, first: Epidemic, last: Epidemic, along: str) -> list[str]:
    return labels.in_common(scene.subject, first, last, along)


@once_a_scene
def _spelt_out(_: WhatIfScene, epidemic: Epidemic) -> str:
    """As in a link, so that a file says how to get its numbers again."""
    return query_string({"prevalence": f"{epidemic.prevalence:.10g}"} | to_query(epidemic))
