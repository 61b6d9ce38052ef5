"""The charts of one place."""

from collections.abc import Mapping
from dataclasses import replace

from components import wording
from components.charts import history as history_charts
from components.charts import observed as charts
from components.charts import pandemic as pandemic_charts
from components.charts import what_if
from components.charts.chart import Caption, Chart
from components.charts.quantity import EXCESS_DEATHS, LOSS, YLL
from components.pages.observed import phrases
from components.pages.observed.captions import caption, caption_of_all
from components.pages.observed.view import (
    ObservedScene,
    each_year,
    is_whole,
    one_year,
    others,
    period_of,
    whole,
)
from components.tables import Column
from data.monthly import MONTHLY_SOURCES
from model import answers, caveats
from model.answers import Subject
from model.excess import Effects, Excess
from model.pandemic import Totals
from model.parameters import Period


def has_reports(scene: ObservedScene) -> bool:
    return one_year(scene).reported_covid_deaths is not None


def has_months(scene: ObservedScene) -> bool:
    return is_whole(scene) and bool(whole(scene).by_month)


def has_running_total(scene: ObservedScene) -> bool:
    return is_whole(scene) and whole(scene).running_total is not None


def summary(scene: ObservedScene) -> Chart:
    return charts.summary(caption(scene), one_year(scene), phrases.is_exact(scene.subject))


def history(scene: ObservedScene) -> Chart:
    about, name = caption_of_all(scene, has_years=False), wording.name_of(scene.subject)
    years = each_year(scene)
    elsewhere = {each.place.name: each_year(scene, each) for each in others(scene)}
    if is_whole(scene):
        return history_charts.of_the_pandemic(about, name, years, whole(scene).worst, elsewhere)
    return history_charts.of_one_year(about, name, years, one_year(scene), elsewhere)


def months(scene: ObservedScene) -> Chart:
    name, source = scene.bundled.place.name, MONTHLY_SOURCES[scene.bundled.place.kind]
    facts = {"Place": name, "Sex": "both", "Baseline": "trend of the years before 2020"}
    return pandemic_charts.months(Caption(name, source, facts=facts), whole(scene))


def running_total(scene: ObservedScene) -> Chart:
    subjects = [scene.subject, *others(scene)]
    results = {wording.name_of(each): whole(scene, each) for each in subjects}
    return pandemic_charts.running_total(caption_of_all(scene, has_years=False), results)


def loss_by_age_and_year(scene: ObservedScene) -> Chart:
    return pandemic_charts.loss_by_age_and_year(caption(scene, has_years=False), whole(scene))


def deaths_by_age(scene: ObservedScene) -> Chart:
    figures, title = one_year(scene).figures, "Excess deaths by age"
    amounts = figures.excess_deaths_by_age
    return charts.effects(caption(scene), title, EXCESS_DEATHS, "Age", figures.ages, amounts)


def yll_by_age(scene: ObservedScene) -> Chart:
    figures, title = one_year(scene).figures, "Years of life lost, by age at death"
    return charts.effects(caption(scene), title, YLL, "Age", figures.ages, figures.yll_by_age)


def loss_by_age(scene: ObservedScene) -> Chart:
    figures, title = one_year(scene).figures, "Which ages the change in life expectancy came from"
    return what_if.by_age(caption(scene), title, LOSS, figures.ages, [("", figures.loss_by_age)])


def by_sex(scene: ObservedScene) -> Chart:
    sexes = {
        wording.SEX_LABELS[sex]: _figures(scene, scene.bundled.but(sex=sex), period_of(scene))
        for sex in ("female", "male", "both")
    }
    about = caption(scene, who=wording.name_of(scene.subject))
    return _losses(about, f"{_loss_title(scene)} by women and men", "Sex", sexes)


def by_year(scene: ObservedScene) -> Chart:
    years = {str(each.year): each for each in each_year(scene)}
    figures = {year: each.figures for year, each in years.items()}
    title = "Life expectancy lost, year by year"
    chart = _losses(caption(scene, has_years=False), title, "Year", figures)
    doubts = {year: caveats.texts(each.caveats, "answer") for year, each in years.items()}
    shown = caveats.texts(one_year(scene).caveats, "answer")
    of_other_years = [
        f"{year}: {text}" for year in years for text in doubts[year][:1] if text not in shown
    ]
    own_year = "Each year stands against its own expected level, so the losses do not add up."
    by_row = Column("Caveat", [" ".join(texts) for texts in doubts.values()], is_shown=False)
    return replace(chart, table=lambda: [*chart.table(), by_row], notes=[own_year, *of_other_years])


def reported(scene: ObservedScene) -> Chart:
    years = {
        each.year: (excess, each.reported_covid_deaths)
        for each in each_year(scene)
        if (excess := each.figures.excess_deaths.overall) and each.reported_covid_deaths is not None
    }
    about = caption(scene, credit=f"WHO; {scene.subject.credit}", has_years=False)
    return charts.reported(about, years)


def loss_by_baseline(scene: ObservedScene) -> Chart:
    title = f"{_loss_title(scene)} under each baseline"
    return _losses(caption(scene, has_baseline=False), title, "Baseline", _baselines(scene))


def deaths_by_baseline(scene: ObservedScene) -> Chart:
    results, about = _baselines(scene), caption(scene, has_baseline=False)
    deaths = Effects.stacked([each.excess_deaths for each in results.values()])
    title = "Excess deaths under each baseline"
    return charts.effects(about, title, EXCESS_DEATHS, "Baseline", list(results), deaths)


def _loss_title(scene: ObservedScene) -> str:
    return f"{LOSS.title} in the worst year" if is_whole(scene) else LOSS.title


def _losses(about: Caption, title: str, axis: str, results: Mapping[str, Excess | Totals]) -> Chart:
    losses = Effects.stacked([each.loss for each in results.values()])
    return charts.effects(about, title, LOSS, axis, list(results), losses)


def _figures(scene: ObservedScene, subject: Subject, period: Period) -> Excess | Totals:
    if is_whole(scene):
        return answers.observe_pandemic(subject, period.baseline).totals
    return answers.observe(subject, period).figures


def _baselines(scene: ObservedScene) -> dict[str, Excess | Totals]:
    subject = scene.subject
    periods = [period_of(scene).but(baseline=name) for name in subject.baselines]
    return {
        answers.observe(subject, period).baseline: _figures(scene, subject, period)
        for period in periods
    }
