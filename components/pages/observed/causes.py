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
from components.pages.observed.view import ObservedScene, is_whole, whole
from model import pandemic
from model.answers import Observed
from model.excess import Effects


def has_causes_by_year(scene: ObservedScene) -> bool:
    return is_whole(scene) and bool(_with_causes(scene))


def causes(scene: ObservedScene) -> Chart:
    years = _with_causes(scene)
    numbers = [each.year for each in years]
    span, deaths = wording.span_of_years(numbers), [each.figures.excess_deaths for each in years]
    title = f"Excess deaths of {span}: {_shares(pandemic.direct_share(deaths))}"
    labels, stacked = list(map(str, numbers)), Effects.stacked(deaths)
    chart = charts.effects(
        caption(scene, years=span), title, EXCESS_DEATHS, "Year", labels, stacked
    )
    assert chart.figure is not None
    traces = [trace | theme.opens_the_year(numbers) for trace in chart.figure["data"]]
    shares = {
        year: pandemic.direct_share([each]) for year, each in zip(numbers, deaths, strict=True)
    }
    known = [f"{share:.0%} in {year}" for year, share in shares.items() if share is not None]
    notes = [f"COVID-19 deaths against the excess: {wording.listing(known)}."] if known else []
    if not scene.is_own:
        notes.append("They count any mention of it on the death certificate.")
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


def _shares(direct: float | None) -> str:
    if direct is None:
        return "deaths from COVID-19 were offset by fewer from other causes"
    if (percent := round(100 * direct)) > 100:
        return "deaths from COVID-19 outnumbered the excess, as other causes fell"
    return f"about {percent}% were from COVID-19 and {100 - percent}% from other causes"
