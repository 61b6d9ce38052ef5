"""The charts of what really happened in one place."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.quantity import Quantity
from components.nodes import Node, html
from components.tables import Column, Table, with_range
from data.arrays import Ints
from model.answers import Observed
from model.estimate import Estimate
from model.excess import Effects

Word = Callable[[Estimate], wording.Worded]

_UNITS = {"Excess deaths": "deaths"}
_CAUSES = {"direct": "COVID-19", "indirect": "other causes", "overall": "all causes"}
EFFECT_LABELS = {effect: f"{effect.capitalize()} ({causes})" for effect, causes in _CAUSES.items()}


def summary(caption: Caption, result: Observed, exact: bool) -> Chart:
    """Table 3 of Chan et al."""
    figures = result.figures
    rows: list[tuple[str, Effects, Word]] = [
        ("Excess deaths", figures.excess_deaths, partial(wording.counted, exact=exact)),
        ("Life expectancy lost (years)", figures.loss, partial(wording.in_years, exact=exact)),
        (
            "Years of life lost",
            figures.yll,
            partial(wording.counted, up="lost", down="gained", exact=exact),
        ),
    ]
    rows = [row for row in rows if row[1].overall is not None]
    effects = [
        effect for effect in ("overall", "direct", "indirect") if getattr(figures.loss, effect)
    ]

    def cell(worded: wording.Worded) -> Node:
        return html.Td([html.Strong(worded.plain), html.Span(worded.evidence)])

    head = [
        html.Th([effect.capitalize(), html.Span(_CAUSES[effect])], scope="col", className=effect)
        for effect in effects
    ]
    body = [
        html.Tr(
            [
                html.Th(name.removesuffix(" (years)"), scope="row"),
                *(cell(word(getattr(measure, effect))) for effect in effects),
            ]
        )
        for name, measure, word in rows
    ]

    def table() -> Table:
        cells = [
            (name, effect, getattr(measure, effect))
            for name, measure, *_ in rows
            for effect in effects
        ]
        return [
            Column("Measure", [name for name, _, _ in cells]),
            Column("Effect", [effect for _, effect, _ in cells]),
            *with_range("Value", Estimate.stacked([figure for *_, figure in cells]), missing=""),
            Column("Unit", [_UNITS.get(name, "years") for name, *_ in cells], is_shown=False),
        ]

    return Chart(
        f"The cost of {result.year}, with ranges",
        caption,
        table,
        body=html.Table(
            [html.Thead(html.Tr([html.Td(), *head])), html.Tbody(body)], className="summary"
        ),
    )


def effects(
    caption: Caption,
    title: str,
    quantity: Quantity,
    axis: str,
    labels: Sequence[str] | Ints,
    amounts: Effects,
) -> Chart:
    """Direct beside indirect beside overall, for each label or age group."""
    is_by_age = isinstance(labels, np.ndarray)
    if isinstance(labels, np.ndarray):
        x = theme.age_axis(labels)
        labels = wording.age_labels(labels)
    else:
        wrapped = [label.replace("–20", "–").replace(" ", "<br>") for label in labels]
        x = theme.category_axis(axis, tickvals=labels, ticktext=wrapped)
    present = {
        label: (effect, figure)
        for effect, label in EFFECT_LABELS.items()
        if (figure := getattr(amounts, effect))
    }
    traces = [
        theme.bars(labels, figure, label, theme.EFFECT_COLOURS[effect], quantity.negative)
        for label, (effect, figure) in present.items()
    ]
    extent = np.concatenate([figure.variants for _, figure in present.values()])
    figure = theme.figure(
        traces,
        x,
        theme.amount_axis(quantity.label, extent, quantity.negative),
        bargap=0.25 if len(labels) > 5 else 0.45,
    )

    def table() -> Table:
        columns = [Column(axis, labels)]
        for label, (effect, amount) in present.items():
            missing = "fewer than 10 deaths" if effect == "direct" else "withheld"
            missing = missing if is_by_age else ""
            columns += with_range(label, amount, quantity.decimals, quantity.negative, missing)
        return columns

    withheld = "Bars that rest on fewer than 10 deaths are withheld, as CDC requires."
    notes = [withheld] if is_by_age and _is_withheld(amounts) else []
    return Chart(title, caption, table, figure, notes=notes, height=300, unit=quantity.unit)


def _is_withheld(amounts: Effects) -> bool:
    return any(np.isnan(figure.value).any() for _, figure in amounts if figure)


def reported(caption: Caption, years: Mapping[int, tuple[Estimate, int]]) -> Chart:
    labels = [str(year) for year in years]
    excess = Estimate.stacked([figure for figure, _ in years.values()])
    counted = Estimate(np.array([count for _, count in years.values()], dtype=float))
    figure = theme.figure(
        [
            theme.bars(labels, counted, "Reported COVID-19 deaths", theme.VERMILION, "withdrawn"),
            theme.bars(labels, excess, "Excess deaths", theme.BLUE, "fewer"),
        ],
        theme.category_axis("Year"),
        theme.amount_axis("Deaths", [*excess.variants, counted.value], "fewer"),
    )

    def table() -> Table:
        reports = Column("Reported COVID-19 deaths", counted.value, 0, "withdrawn")
        return [Column("Year", labels), reports, *with_range("Excess deaths", excess, 0, "fewer")]

    note = (
        "The gap holds uncounted COVID-19 deaths, changes in other causes, and errors of the "
        "estimates. Later corrections can make WHO’s total for a year negative."
    )
    return Chart(
        "Reported COVID-19 deaths beside excess deaths",
        caption,
        table,
        figure,
        notes=[note],
        height=300,
        unit="deaths",
    )
