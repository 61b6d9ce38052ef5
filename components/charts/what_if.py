"""The charts of a what-if scenario by age and by week, and its life tables."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.quantity import Quantity
from components.tables import Column, Table, with_range
from data.arrays import Ints
from model import what_if
from model.estimate import Estimate
from model.life_table import RADIX, LifeTable
from model.what_if import Experiment, Weekly

Figures = TypeVar("Figures")
Scenarios = Sequence[tuple[str, Figures]]
"""The scenario that the controls set, and any pinned one; each with its label."""

COLUMN_PREFIXES = ("", "Pinned: ")
_GAP = "rgba(42,127,193,0.45)"


def survivors(
    caption: Caption, without: LifeTable, scenarios: Scenarios[LifeTable], loss: wording.Worded
) -> Chart:
    """`loss` is that of the first scenario, whose gap is shaded."""
    ages, normal = what_if.survivors(without)
    x, hover = ages.tolist(), "Age %{x}: %{y:.1f}% alive"
    lines = [(label, 100 * what_if.survivors(table)[1]) for label, table in scenarios]
    traces = [theme.line(x, 100 * normal, "Without the epidemic", theme.GREY, hover, width=1)]
    for (label, alive), colour in zip(lines, theme.SERIES_COLOURS, strict=False):
        name = label or f"With it: the gap is {loss.size}"
        traces.append(theme.line(x, alive, name, colour, hover, width=1.5))
    traces[1] |= {"fill": "tonexty", "fillcolor": _GAP}
    figure = theme.figure(
        traces,
        theme.axis("Age", range=[0, 100], showgrid=False),
        theme.axis("Still alive, of all born", range=[0, 101], ticksuffix="%"),
    )

    def table() -> Table:
        columns = [
            Column("Age", ages.tolist(), 0),
            Column("Alive without the epidemic (%)", 100 * normal),
        ]
        for prefix, (_, alive) in zip(COLUMN_PREFIXES, lines, strict=False):
            columns.append(Column(f"{prefix}Alive with it (%)", alive))
        return columns

    note = (
        "Imagine babies who met this year’s death rates at every age. The area under a line is "
        "their life expectancy, so the gap between the lines is its fall."
    )
    height = 280 + 30 * (len(scenarios) - 1)
    title = "What a fall in life expectancy looks like"
    return Chart(title, caption, table, figure, notes=[note], height=height, unit="percent")


def by_age(
    caption: Caption, title: str, quantity: Quantity, ages: Ints, scenarios: Scenarios[Estimate]
) -> Chart:
    labels = wording.age_labels(ages)
    figure = theme.figure(
        [
            theme.bars(labels, amounts, label or quantity.label, colour, quantity.negative)
            for (label, amounts), colour in zip(scenarios, theme.SERIES_COLOURS, strict=False)
        ],
        theme.age_axis(ages),
        theme.amount_axis(
            quantity.label,
            np.concatenate([amounts.variants for _, amounts in scenarios]),
            quantity.negative,
        ),
    )

    def table() -> Table:
        columns = [Column("Age", labels)]
        for prefix, (_, amounts) in zip(COLUMN_PREFIXES, scenarios, strict=False):
            name = prefix + quantity.label
            columns += with_range(name, amounts, 2 * quantity.decimals, quantity.negative)
        return columns

    height = 280 + 30 * (len(scenarios) - 1)
    return Chart(title, caption, table, figure, height=height, unit=quantity.unit)


def weekly(caption: Caption, scenarios: Scenarios[Weekly], per: str) -> Chart:
    weeks = list(range(1, len(scenarios[0][1].infections) + 1))
    traces = []
    for (label, result), colour in zip(scenarios, theme.SERIES_COLOURS, strict=False):
        infections = theme.line(weeks, result.infections, label, colour, _weekly("infections"))
        hidden = [infections | {"yaxis": "y2"}, *theme.band(weeks, result.deaths, colour)]
        traces.append(theme.line(weeks, result.deaths.value, label, colour, _weekly("deaths")))
        traces += [trace | {"showlegend": False} for trace in hidden]
    figure = theme.figure(
        traces,
        theme.axis("Week of the year", range=[1, weeks[-1]], showgrid=False),
        theme.axis(f"Deaths{per}", domain=[0, 0.47], rangemode="tozero"),
        yaxis2=theme.axis(f"Infections{per}", domain=[0.53, 1], rangemode="tozero"),
        showlegend=len(scenarios) > 1,
    )

    def table() -> Table:
        columns = [Column("Week", weeks, 0)]
        for prefix, (_, result) in zip(COLUMN_PREFIXES, scenarios, strict=False):
            columns.append(Column(f"{prefix}New infections{per}", result.infections, 0))
            columns += with_range(f"{prefix}Deaths{per}", result.deaths, 1)
        return columns

    title = "Infections and deaths, week by week"
    note = "Expected numbers. The wave is a bell curve that you set, not a model of contagion."
    return Chart(title, caption, table, figure, notes=[note], height=360, unit=f"people{per}")


def _weekly(counted: str) -> str:
    return f"Week %{{x}}: %{{y:,.3r}} {counted}"


def experiment(caption: Caption, result: Experiment, people: int) -> Chart:
    runs = len(result.losses)
    histogram = {
        "type": "histogram",
        "x": theme.numbers(result.losses),
        "nbinsx": 24,
        "marker": {"color": theme.BLUE},
        "hovertemplate": "%{y} runs<extra></extra>",
    }
    exact = {"x0": result.exact_loss, "x1": result.exact_loss, "y0": 0, "y1": 1, "yref": "paper"}
    label = {
        "x": result.exact_loss,
        "y": 1,
        "yref": "paper",
        "yanchor": "bottom",
        "showarrow": False,
    }
    figure = theme.figure(
        [histogram],
        theme.axis(
            "Fall in life expectancy (years)",
            showgrid=False,
            **theme.signed_ticks(result.losses, "gained"),
        ),
        theme.axis("Runs"),
        bargap=0.08,
        shapes=[{"type": "line", "line": {"color": theme.MARK, "width": 2}, **exact}],
        annotations=[{"text": f"Exact: {wording.duration(result.exact_loss)}", **label}],
    )
    note = (
        f"Each run follows {people:,} people in every age group through the year by chance, as "
        f"Marois et al. did once. The runs have a standard deviation of "
        f"{wording.duration(result.standard_deviation)}: noise of the method, not uncertainty "
        "about the disease."
    )
    return Chart(
        f"{runs} random runs around the exact answer",
        caption,
        lambda: [
            Column("Run", range(1, runs + 1), 0),
            Column("Years lost", result.losses, 3, "gained"),
        ],
        figure,
        notes=[note],
        height=280,
        unit="years",
    )


def life_table_columns(table: LifeTable) -> Table:
    return [
        Column("Age", wording.age_labels(table.ages)),
        Column("mx", table.mx, 5),
        Column("ax", table.ax),
        Column("qx", table.qx, 5),
        *(Column(name, RADIX * getattr(table, name), 0) for name in ("lx", "dx", "Lx", "Tx")),
        Column("ex", table.ex),
    ]


def life_table(caption: Caption, title: str, columns: Table) -> Chart:
    note = (
        "mx: death rate. ax: years lived in the group by those who die in it. qx: chance of dying. "
        f"lx: survivors of {RADIX:,} births. dx: their deaths. Lx, Tx: years lived in the group, "
        "and from it on. ex: years left."
    )
    return Chart(title, caption, lambda: columns, notes=[note], unit="as in a life table")
