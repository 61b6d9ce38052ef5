"""The charts of one place."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from components import wording
from components.charts import history as history_charts
from components.charts import observed as charts
from components.charts import pandemic as pandemic_charts
from components.charts import what_if
from components.charts.chart import Caption, Chart
from components.charts.gaps import gaps as gap_chart
from components.charts.long_record import long_record as long_record_chart
from components.charts.months import months as month_chart
from components.charts.quantity import EXCESS_DEATHS, LOSS, YLL
from components.explorer import controls
from components.nodes import Node
from components.pages import shared
from components.pages.observed import phrases
from components.pages.observed.captions import caption, caption_of_all
from components.pages.observed.compared_answer import named_caveats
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
from data.long_records import LONG_RECORD_SOURCE
from data.monthly import MONTHLY_SOURCES
from model import answers, caveats
from model.answers import Observed, Pandemic, Subject
from model.baseline import BASELINES
from model.excess import Effects, Excess
from model.pandemic import Totals
from model.parameters import Period

Result = Observed | Pandemic


def has_reports(scene: ObservedScene) -> bool:
    return one_year(scene).reported_covid_deaths is not None


def has_months(scene: ObservedScene) -> bool:
    return is_whole(scene) and any(whole(scene, each).by_month for each in _everyone(scene))


def has_long_record(scene: ObservedScene) -> bool:
    return is_whole(scene) and bool(scene.subject.provenance.long_record)


def has_running_total(scene: ObservedScene) -> bool:
    return is_whole(scene) and whole(scene).running_total is not None


def summary(scene: ObservedScene) -> Chart:
    return charts.summary(caption(scene), one_year(scene), phrases.is_exact(scene.subject))


def history(scene: ObservedScene) -> Chart:
    about, name = caption_of_all(scene, has_years=False), scene.subject.name
    years = each_year(scene)
    elsewhere = {each.name: each_year(scene, each) for each in others(scene)}
    if is_whole(scene):
        chart = history_charts.of_the_pandemic(about, name, years, whole(scene).worst, elsewhere)
    else:
        chart = history_charts.of_one_year(about, name, years, one_year(scene), elsewhere)
    notes = [*chart.notes, *_of_other_years(scene, _everyone(scene))]
    return replace(chart, notes=notes, choices=_gaps_or_levels(scene))


def gaps(scene: ObservedScene) -> Chart:
    places = {each.name: each_year(scene, each) for each in _everyone(scene)}
    notes = _of_other_years(scene, _everyone(scene))
    chart = gap_chart(caption_of_all(scene, has_years=False), places, notes)
    return replace(chart, choices=_gaps_or_levels(scene))


def months(scene: ObservedScene) -> Chart:
    results = {each.name: whole(scene, each) for each in _everyone(scene)}
    known = [each for each in (scene.bundled, *others(scene)) if results[each.name].by_month]
    names = wording.listing(each.name for each in known)
    sources = "; ".join(dict.fromkeys(MONTHLY_SOURCES[each.place.kind] for each in known))
    facts = {"Sex": "both", "Baseline": "trend of the years before 2020"}
    chart = month_chart(Caption(names, sources, facts=facts), results)
    unused = [
        f"Those of {wording.with_article(each)} are not used in its totals: {why}."
        for each in known
        if (why := each.provenance.why_not_corrected)
    ]
    return replace(chart, notes=[chart.notes[0], *unused, *chart.notes[1:]])


def long_record(scene: ObservedScene) -> Chart:
    subject, result = scene.bundled, whole(scene)
    record, later = subject.provenance.long_record, {}
    source, notes = f"our estimates from the {LONG_RECORD_SOURCE}", []
    if (end := max(record)) < result.years[-1]:
        later = {y: float(e.figures.actual.value) for y, e in result.by_year.items() if y >= end}
        source += f"; after {end}, {subject.credit}"
        notes.append(f"The dotted years after {end} have another source.")
    if result.largest_fall and (earlier := subject.provenance.earlier_fall):
        notes.append(f"{earlier}.")
    about = Caption(wording.who(subject), source, facts=shared.facts(scene))
    return long_record_chart(about, record, later, result.largest_fall, notes)


def running_total(scene: ObservedScene) -> Chart:
    results = {each.name: whole(scene, each) for each in _everyone(scene)}
    return pandemic_charts.running_total(caption_of_all(scene, has_years=False), results)


def loss_by_age_and_year(scene: ObservedScene) -> Chart:
    chart = pandemic_charts.loss_by_age_and_year(caption(scene, has_years=False), whole(scene))
    return replace(chart, notes=[*chart.notes, *_of_other_years(scene, [scene.subject])])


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
        wording.SEX_LABELS[sex]: _result(scene, scene.bundled.but(sex=sex), period_of(scene))
        for sex in ("female", "male", "both")
    }
    about = caption(scene, who=scene.subject.name)
    chart = _losses(about, f"{_loss_title(scene)} by women and men", "Sex", sexes)
    return _with_caveats(scene, chart, sexes)


def by_year(scene: ObservedScene) -> Chart:
    years = {str(each.year): each for each in each_year(scene)}
    title = "Life expectancy lost, year by year"
    chart = _losses(caption(scene, has_years=False), title, "Year", years)
    own_year = "Each year stands against its own expected level, so the losses do not add up."
    return _with_caveats(scene, replace(chart, notes=[own_year]), years)


def reported(scene: ObservedScene) -> Chart:
    years = {
        each.year: (excess, each.reported_covid_deaths)
        for each in each_year(scene)
        if (excess := each.figures.excess_deaths.overall) and each.reported_covid_deaths is not None
    }
    about = caption(scene, credit=f"WHO; {scene.subject.credit}", has_years=False)
    chart = charts.reported(about, years)
    return replace(chart, notes=[*chart.notes, *_of_other_years(scene, [scene.subject])])


def loss_by_baseline(scene: ObservedScene) -> Chart:
    title, results = f"{_loss_title(scene)} under each baseline", _baselines(scene)
    chart = _losses(caption(scene, has_baseline=False), title, "Baseline", results)
    return _with_caveats(scene, chart, results)


def deaths_by_baseline(scene: ObservedScene) -> Chart:
    results, about = _baselines(scene), caption(scene, has_baseline=False)
    deaths = Effects.stacked([_figures(each).excess_deaths for each in results.values()])
    title = "Excess deaths under each baseline"
    chart = charts.effects(about, title, EXCESS_DEATHS, "Baseline", list(results), deaths)
    return _with_caveats(scene, chart, results)


def _everyone(scene: ObservedScene) -> list[Subject]:
    return [scene.subject, *others(scene)]


def _gaps_or_levels(scene: ObservedScene) -> Node | None:
    if not others(scene):
        return None
    levels = scene.view.levels
    closed: dict[str, object] = {"tables": None, "sort": None}
    options = [
        ("Against expected", closed | {"levels": None}, not levels),
        ("Levels", closed | {"levels": "true"}, levels),
    ]
    return controls.switch("How to compare life expectancy", options, "ways forms")


def _of_other_years(scene: ObservedScene, subjects: Sequence[Subject]) -> list[str]:
    """The caveats of the years that a chart draws, but that the answer does not speak of."""
    found = {}
    for subject in subjects:
        quoted = whole(scene, subject).years if is_whole(scene) else [period_of(scene).year]
        years = each_year(scene, subject)
        told = {caveat for each in years if each.year in quoted for caveat in each.caveats}
        beside = caveats.texts(_result(scene, subject, period_of(scene)).caveats, "answer")
        for each in years:
            name = f"{subject.name} in {each.year}" if len(subjects) > 1 else str(each.year)
            found[name] = [c for c in each.caveats if c not in told and c.text not in beside]
    return named_caveats(found, "answer")


def _with_caveats(scene: ObservedScene, chart: Chart, results: Mapping[str, Result]) -> Chart:
    """For a chart with a bar for each result, whose caveats need not be those of the answer."""
    found = {name: each.caveats for name, each in results.items()}
    shown = _result(scene, scene.subject, period_of(scene)).caveats
    texts = [" ".join(caveats.texts(each, "answer")) for each in found.values()]
    return replace(
        chart,
        table=lambda: [*chart.table(), Column("Caveat", texts, is_shown=False)],
        notes=[*chart.notes, *named_caveats(found, "answer", shown)],
    )


def _loss_title(scene: ObservedScene) -> str:
    return f"{LOSS.title} in the worst year" if is_whole(scene) else LOSS.title


def _losses(about: Caption, title: str, axis: str, results: Mapping[str, Result]) -> Chart:
    losses = Effects.stacked([_figures(each).loss for each in results.values()])
    return charts.effects(about, title, LOSS, axis, list(results), losses)


def _result(scene: ObservedScene, subject: Subject, period: Period) -> Result:
    if period == period_of(scene):
        return whole(scene, subject) if is_whole(scene) else one_year(scene, subject)
    if is_whole(scene):
        return answers.observe_pandemic(subject, period.baseline)
    return answers.observe(subject, period)


def _figures(result: Result) -> Excess | Totals:
    return result.totals if isinstance(result, Pandemic) else result.figures


def _baselines(scene: ObservedScene) -> dict[str, Result]:
    subject = scene.subject
    return {
        BASELINES[name].describe(subject.history_years): _result(
            scene, subject, period_of(scene).but(baseline=name)
        )
        for name in subject.baselines
    }
