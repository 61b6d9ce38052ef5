"""Chan et al.'s main result over the whole pandemic: deaths from COVID-19 and from other causes."""

from dataclasses import replace

from components import wording
from components.charts import observed as charts
from components.charts import theme
from components.charts.chart import Chart
from components.charts.quantity import EXCESS_DEATHS
from components.explorer import controls
from components.nodes import html
from components.pages.observed.captions import caption
from components.pages.observed.view import ObservedScene, is_whole, period_of, whole
from model import pandemic
from model.answers import Observed
from model.estimate import Estimate
from model.excess import Effects


def has_causes_by_year(scene: ObservedScene) -> bool:
    return is_whole(scene) and bool(_with_causes(scene))


def causes(scene: ObservedScene) -> Chart:
    years = _with_causes(scene)
    numbers = [each.year for each in years]
    span, deaths = wording.span_of_years(numbers), [each.figures.excess_deaths for each in years]
    margins = scene.subject.margins(numbers, str(period_of(scene).baseline))
    total = pandemic.summed([each.figures for each in years], "excess_deaths", margins)
    direct = sum(float(each.direct.value) for each in deaths if each.direct)
    title = f"Excess deaths of {span}: {_in_words(total and pandemic.direct_share(direct, total))}"
    labels, stacked = list(map(str, numbers)), Effects.stacked(deaths)
    chart = charts.effects(
        caption(scene, years=span), title, EXCESS_DEATHS, "Year", labels, stacked
    )
    assert chart.figure is not None
    traces = [trace | theme.opens_the_year(numbers) for trace in chart.figure["data"]]
    known = [
        f"{_percent(float(share.value))} in {year}"
        for year, each in zip(numbers, deaths, strict=True)
        if each.direct and each.overall
        if (share := pandemic.direct_share(float(each.direct.value), each.overall))
    ]
    notes = [f"The share from COVID-19 was about {wording.listing(known)}."] if known else []
    if not scene.is_own:
        notes.append("It counts any mention of COVID-19 on the death certificate.")
    if unknown := [year for year in whole(scene).years if year not in numbers]:
        notes.append(f"The causes of {wording.listing(unknown)} are not in the data.")
    ways = [controls.button(f"{year} in detail", {"year": str(year)}) for year in numbers]
    return replace(
        chart,
        figure=chart.figure | {"data": traces},
        notes=notes,
        choices=html.Div(ways, className="ways"),
    )


def _with_causes(scene: ObservedScene) -> list[Observed]:
    result = whole(scene)
    years = (result.by_year[year] for year in result.years)
    return [each for each in years if each.figures.excess_deaths.direct]


def _in_words(share: Estimate | None) -> str:
    if share is None:
        return "in all, no more people died than expected"
    if (percent := round(100 * float(share.value))) > 100:
        return "by the best estimate, more people died with COVID-19 than in excess"
    least, most = (_percent(float(bound(share.variants))) for bound in (min, max))
    direct = f"about {percent}% from COVID-19 (range {least} to {most})"
    return f"{direct}, {100 - percent}% from other causes"


def _percent(share: float) -> str:
    return "all" if share > 1 else f"{share:.0%}"
