"""The charts of the whole pandemic in one place."""

import calendar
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
_DEEPEST_REAL_DIP = -40


def months(caption: Caption, result: Pandemic) -> Chart:
    known = result.by_month
    names = [f"{calendar.month_name[month]} {year}" for year, month in known]
    percent, years = np.array(list(known.values())), [year for year, _ in known]
    x = [round(year + (month - 0.5) / 12, 3) for year, month in known]
    worst = int(percent.argmax())
    bars = {
        "type": "bar",
        "x": x,
        "y": theme.numbers(percent, 3),
        "marker": {"color": [theme.BLUE if each > 0 else theme.GREY for each in percent]},
        "hovertext": [
            f"{name}: {_against(each)}" for name, each in zip(names, percent, strict=True)
        ],
        "hovertemplate": "%{hovertext}<extra></extra>",
        **theme.opens_the_year([year if year in result.by_year else None for year in years]),
    }
    label = {
        "x": x[worst],
        "y": theme.numbers(percent[worst])[0],
        "text": f"{names[worst]}: {_against(percent[worst])}",
        "font": {"weight": 600},
        "xanchor": ("left", "center", "right")[3 * worst // len(x)],
        "yanchor": "bottom",
        "showarrow": False,
    }
    shown = range(years[0], years[-1] + 1)
    ticks = {"tickvals": [year + 0.5 for year in shown], "ticktext": list(map(str, shown))}
    edges = {"tickvals": list(shown), "showgrid": True, "gridcolor": theme.GRID}
    figure = theme.figure(
        [bars],
        theme.axis("", range=[shown[0], shown[-1] + 1], showgrid=False, minor=edges, **ticks),
        theme.amount_axis("More deaths than expected (%)", percent, "fewer"),
        annotations=[label],
        bargap=0.15,
    )

    def table() -> Table:
        return [
            Column("Month", [f"{year}-{month:02}" for year, month in known]),
            Column("Excess deaths (% of expected)", percent, 1, "fewer"),
            Column("Year", list(map(str, years)), is_shown=False),
        ]

    notes = [
        "Registered deaths of all ages and both sexes, against their own trend before 2020. They "
        "have no range, and need not add up to the totals above."
    ]
    if len(known) < 12 * len(result.years) or years[-1] < result.years[-1]:
        notes.append(f"There are figures only for {len(known)} months, to {names[-1]}.")
    if percent.min() < _DEEPEST_REAL_DIP:
        notes.append("A deep dip probably means that deaths were registered late.")
    title = f"Excess deaths month by month: {names[worst]} was the worst"
    unit = "percent of the deaths expected"
    return Chart(
        title, caption, table, figure, notes=notes, height=260, takes_warnings=False, unit=unit
    )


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
        words = [quantity.in_words(total[row]) for row in range(len(years))]
        line = theme.line(years, total.value, name, colour, "End of %{x}: %{hovertext}")
        line |= {"mode": "lines+markers", "marker": {"size": 7}, "hovertext": words}
        traces += [line | theme.opens_the_year(years)] + (
            [] if traces else theme.band(years, total)
        )
        ends.append(End(words[-1] if is_alone else name, years[-1], total.value[-1], colour))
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


def _against(percent: float) -> str:
    return f"{abs(percent):.0f}% {'fewer' if round(percent) < 0 else 'more'}"
