"""The life table of a user's own population."""

import math
from bisect import bisect_left

from components import site, wording
from components.charts import what_if as charts
from components.charts.chart import Caption, Chart
from components.explorer.page import Answer, Headline, Page, Panel, Scene, Sentence, Sidebar, View
from components.tables import Column
from model import answers, caveats
from model.estimate import Estimate
from model.own import Own

_OLD_AGE = 65


def _own(scene: Scene[View]) -> Own:
    assert isinstance(scene.subject, Own)
    return scene.subject


def _answer(scene: Scene[View]) -> Answer:
    own = _own(scene)
    result = answers.own_life_table(own)
    whose = "Life" if own.sex == "both" else f"{wording.PEOPLE[own.sex].capitalize()}’s life"
    when = f" in {own.table.year} was" if own.table.year else " is"
    at_birth = result.life_expectancy[0]
    when = when if own.table.sex_is_stated else f" (sex not stated){when}"
    interval = f" ({text})" if (text := _interval(at_birth)) else ""
    doubt = ", an unreliable figure" if at_birth.lower is not None and not text else ""
    # The sentence has the figure at birth.
    row = min(bisect_left(own.table.ages, _OLD_AGE), len(own.table.ages) - 1)
    age, left = own.table.ages[row], result.life_expectancy[row]
    headlines = [
        Headline(f"Life expectancy at {age}", f"{left.value:.1f} years", _interval(left)),
        Headline(f"Live to {age}", f"{result.table.lx[row]:.0%}", "of those born"),
    ]
    totals = {"Population": own.table.population, "Deaths": own.table.deaths}
    headlines += [
        Headline(name, f"{sum(counts):,.0f}") for name, counts in totals.items() if counts
    ]
    return Answer(
        sentence=Sentence(
            f"{whose} expectancy at birth {wording.where(own)}{when} ",
            f"{at_birth.value:.1f} years",
            f"{interval}{doubt}.",
        ),
        warnings=[*own.table.warnings, *caveats.texts(result.caveats, "answer")],
        headlines=headlines,
        meaning=[
            "Life expectancy sums up one period’s death rates. It is no forecast of how long "
            "anybody will live. ",
            *caveats.texts(result.caveats, "table"),
        ],
    )


def _interval(figure: Estimate) -> str:
    if figure.lower is None or math.isnan(figure.lower):
        return ""
    lower, upper = f"{figure.lower:.1f}", f"{figure.upper:.1f}"
    return f"95% interval {lower} to {upper}" if lower != upper else "95% interval under 0.1 wide"


def _table(scene: Scene[View]) -> Chart:
    own = _own(scene)
    result = answers.own_life_table(own)
    columns = charts.life_table_columns(result.table)
    bounds = zip(("ex, lower", "ex, upper"), result.life_expectancy.variants[1:], strict=False)
    columns += [Column(name, cells) for name, cells in bounds]
    scenario = ", ".join(filter(None, [wording.who(own), own.table.year]))
    method = (
        "; 95% intervals by Chiang and Silcocks" if result.life_expectancy.lower is not None else ""
    )
    return charts.life_table(Caption(scenario, own.credit + method), "Life table", columns)


PAGE = Page(
    destination=site.YOUR_DATA,
    view=View,
    answer=_answer,
    sidebar=lambda _: Sidebar(None, [], []),
    lead=[Panel("life-table", _table, wide=True)],
)
