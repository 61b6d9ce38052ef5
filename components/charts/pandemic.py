"""The charts of the whole pandemic in one place."""

from collections.abc import Mapping

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.labels import End, label_the_ends
from components.charts.quantity import EXCESS_DEATHS, LOSS, MEASURES
from components.tables import Column, Table, with_range
from model import caveats
from model.answers import Pandemic
from model.estimate import Estimate
from model.pandemic import loss_by_broad_age

_AGE_COLOURS = ["#f0c24b", "#e69f00", "#9ecae9", "#4f9bd3", "#24598a"]
_HEIGHT = 300


def running_total(caption: Caption, places: Mapping[str, Pandemic]) -> Chart:
    """Several places are shown per 100,000 people, or the largest would flatten the others."""
    is_alone = len(places) == 1
    quantity = EXCESS_DEATHS if is_alone else MEASURES["excess_deaths_per_100k"]
    totals = {
        name: total
        for name, each in places.items()
        if (total := each.running_total if is_alone else each.running_total_per_100k)
    }
    traces: list[theme.Spec] = []
    ends = []
    for (name, total), colour in zip(totals.items(), theme.SERIES_COLOURS, strict=False):
        years = list(places[name].years)
        words = [quantity.word(total[row]).plain for row in range(len(years))]
        line = theme.line(years, total.value, name, colour, "End of %{x}: %{hovertext}")
        line |= {"mode": "lines+markers", "marker": {"size": 7}, "hovertext": words}
        traces += [line | theme.opens_the_year(years)] + (
            [] if traces else theme.band(years, total)
        )
        ends.append(End(name, years[-1], total.value[-1], colour))
    own = next(iter(totals.values()))
    known = np.concatenate([[0], *own.variants, *(total.value for total in totals.values())])
    limits = theme.numbers([1.05 * known.min(), 1.05 * max(known.max(), 1)])
    every = sorted({year for each in places.values() for year in each.years})
    figure = theme.figure(
        traces,
        theme.axis("By the end of", tickvals=every, range=[every[0] - 0.1, every[-1] + 0.06]),
        theme.amount_axis(quantity.label, known, quantity.negative, range=limits),
        showlegend=False,
    )
    if not is_alone:
        label_the_ends(figure, ends, _HEIGHT)

    def table() -> Table:
        rows = [(name, row) for name in totals for row in range(len(places[name].years))]
        figures = Estimate.stacked([totals[name][row] for name, row in rows])
        doubts = [" ".join(caveats.texts(places[name].caveats, "answer")) for name, _ in rows]
        return [
            Column("Year", [str(places[name].years[row]) for name, row in rows]),
            *with_range(f"{quantity.label} so far", figures, 0, quantity.negative),
            Column("Place", [name for name, _ in rows], is_shown=not is_alone),
            Column("Caveat", doubts, is_shown=False),
        ]

    title = f"{quantity.title}, running total"
    if is_alone:
        title += f": {quantity.word(own[-1]).verdict}"
    return Chart(title, caption, table, figure, height=_HEIGHT, unit=quantity.unit)


def loss_by_age_and_year(caption: Caption, result: Pandemic) -> Chart:
    years = list(result.by_year)
    figures = [each.figures for each in result.by_year.values()]
    ages, parts = loss_by_broad_age(figures)
    labels, totals = wording.age_labels(ages), Estimate.stacked([e.overall_loss for e in figures])
    traces = [
        theme.bars(years, Estimate(part), label, colour) | theme.opens_the_year(years)
        for label, part, colour in zip(labels, parts.T, _AGE_COLOURS, strict=False)
    ]
    whole = theme.bars(years, totals, "All ages", theme.MARK) | theme.opens_the_year(years)
    traces.append(whole | {"type": "scatter", "mode": "markers"})
    figure = theme.figure(
        traces,
        theme.axis("Year", tickvals=years, showgrid=False),
        theme.amount_axis(LOSS.label, [*totals.variants, np.minimum(parts, 0).sum(axis=1)]),
        barmode="relative",
        bargap=0.4,
    )

    def table() -> Table:
        doubts = [" ".join(caveats.texts(e.caveats, "answer")) for e in result.by_year.values()]
        return [
            Column("Year", list(map(str, years))),
            *(
                Column(f"Years lost at {label}", part, 2, "gained")
                for label, part in zip(labels, parts.T, strict=True)
            ),
            *with_range("Years lost in all", totals, 2, "gained"),
            Column("Caveat", doubts, is_shown=False),
        ]

    title = "Life expectancy lost, by year and age at death"
    note = "Each year stands against its own expected level, so the years do not add up."
    return Chart(title, caption, table, figure, notes=[note], height=_HEIGHT, unit=LOSS.unit)
