"""The charts of one what-if scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.quantity import Quantity
from components.fingerprint import fingerprint
from components.tables import Column, Table, with_range
from data.arrays import Ints
from model.estimate import Estimate
from model.life_table import RADIX, LifeTable
from model.what_if import CURVE_PREVALENCES, Experiment, Weekly

Figures = TypeVar("Figures")
Scenarios = Sequence[tuple[str, Figures]]
"""The scenario that the controls set, and any pinned one; each with its label."""

_COLUMN_PREFIXES = ("", "Pinned: ")


@dataclass(frozen=True)
class RealLoss:
    year: int
    loss: Estimate
    prevalence: float | None
    """Where the curve reaches that loss, if it does."""
    warnings: Sequence[str]


@dataclass(frozen=True)
class Curve:
    losses: Estimate
    prevalence: float
    loss: Estimate
    """At that prevalence."""
    is_shielded: bool


def loss_curve(
    caption: Caption,
    name: str,
    scenarios: Scenarios[Curve],
    others: Mapping[str, Estimate],
    real: RealLoss | None,
) -> Chart:
    """`name` is the chosen place's, and `others` are the curves of further places."""
    x, hover = theme.numbers(CURVE_PREVALENCES), "%{x}%: %{y:.2f} years"
    curves, is_alone = [curve for _, curve in scenarios], len(scenarios) == 1
    # Scenarios that differ only in the share infected have no labels here, and lie on one line.
    lines = scenarios if scenarios[0][0] else scenarios[:1]
    traces: list[theme.Spec] = []
    for (label, curve), colour in zip(lines, theme.SERIES_COLOURS, strict=False):
        shade = theme.band(x, curve.losses, colour)
        traces.append(theme.line(x, curve.losses.value, label or name, colour, hover))
        traces += [each | {"showlegend": len(lines) == 1} for each in shade]
    traces += [
        theme.line(x, losses.value, other, colour, hover, width=1.8)
        for (other, losses), colour in zip(others.items(), theme.OTHER_COLOURS[1:], strict=False)
    ]
    if real and real.prevalence is not None:
        mark = theme.dot(real.prevalence, float(real.loss.value), theme.MARK, "diamond-open")
        mark["marker"] |= {"size": 15, "line": {"width": 2}}
        traces.append(mark | {"name": f"Really lost in {real.year}", "showlegend": True})
    marked = [float(curve.loss.value) for curve in curves]
    marks = [
        theme.moving_mark(
            curve.prevalence, loss, _at_the_mark(curve, is_alone), colour, _is_below(curve, other)
        )
        for curve, other, loss, colour in zip(
            curves, curves[::-1], marked, theme.SERIES_COLOURS, strict=False
        )
    ]
    highest = [curve.losses.variants.max() for curve in curves]
    top = max(0.01, *marked, *highest, *(losses.value.max() for losses in others.values()))
    for mark in marks:
        # Right above the axis there is no room below.
        if mark["ay"] > 0 and mark["y"] < top / 8:
            mark["ay"] = -10
    is_shielded = any(curve.is_shielded for curve in curves)
    whom = "Share infected, of those not shielded" if is_shielded else "Share of people infected"

    def table() -> Table:
        share = "Infected, of those not shielded (%)" if is_shielded else "Infected (%)"
        columns = [Column(share, CURVE_PREVALENCES, 0)]
        for prefix, curve in zip(_COLUMN_PREFIXES, curves, strict=False):
            columns += with_range(f"{prefix}{name}: years lost", curve.losses)
        return columns + [Column(f"{each}: years lost", others[each].value) for each in others]

    limits = theme.numbers([min(0, *marked), 1.05 * top])
    figure = theme.figure(
        traces,
        theme.axis(whom, range=[0, 100], ticksuffix="%", showgrid=False),
        theme.axis("Fall in life expectancy (years)", range=limits),
        showlegend=True,
        annotations=marks,
        # While this and the axes stay, Plotly redraws the marks alone.
        datarevision=fingerprint(traces),
    )
    title = "How far life expectancy would fall as more people are infected"
    notes = [_real_loss_note(real), *real.warnings] if real else []
    # On a phone, each entry of the legend takes a line.
    height = 300 + 22 * (len(others) + len(lines) - 1)
    return Chart(title, caption, table, figure, notes=notes, height=height, unit="years")


def _at_the_mark(curve: Curve, is_alone: bool) -> str:
    loss = wording.years(curve.loss).size
    return loss if is_alone else f"{curve.prevalence:g}%: {loss}"


def _is_below(curve: Curve, other: Curve) -> bool:
    """Whether a mark's label goes under its line, away from the other line or the other mark."""
    here, there = (
        np.interp(curve.prevalence, CURVE_PREVALENCES, each.losses.value) for each in (curve, other)
    )
    return bool(here < there if here != there else curve.prevalence > other.prevalence)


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
        for prefix, (_, amounts) in zip(_COLUMN_PREFIXES, scenarios, strict=False):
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
        for prefix, (_, result) in zip(_COLUMN_PREFIXES, scenarios, strict=False):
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


def _real_loss_note(real: RealLoss) -> str:
    if real.loss.value <= 0:
        return (
            f"Life expectancy in {real.year} was no lower than expected, so no real loss is marked."
        )
    size = f"The real loss in {real.year}, {wording.years(real.loss).size} from all causes,"
    if real.prevalence is None:
        return f"{size} is more than this curve reaches."
    return f"{size} is marked where the curve reaches it. That is not a measured share infected."
