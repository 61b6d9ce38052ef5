"""Each place's life expectancy against its own expected path, so that losses can be compared."""

from collections.abc import Mapping, Sequence

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.quantity import LOSS
from components.tables import Column, Table, with_range
from model import caveats
from model.answers import Observed
from model.estimate import Estimate

_HEIGHT = 290


def gaps(caption: Caption, places: Mapping[str, Sequence[Observed]], notes: Sequence[str]) -> Chart:
    """The chosen place comes first, and alone has its range drawn. A loss points down."""
    losses = {
        name: Estimate.stacked([each.figures.overall_loss for each in years])
        for name, years in places.items()
    }
    traces: list[theme.Spec] = []
    extent = [0.0]
    for (name, years), colour in zip(places.items(), theme.SERIES_COLOURS, strict=False):
        # Each path leaves from the last year of its baseline.
        x = [int(years[0].history_years[-1]), *(each.year for each in years)]
        gap = Estimate.of(np.pad(-losses[name].variants, [(0, 0), (1, 0)]))
        words = [wording.in_years(each.figures.overall_loss, "lower", "higher") for each in years]
        line = theme.line(
            x, gap.value, name, colour, "%{x}: %{hovertext}", width=2 if traces else 3
        )
        line |= {"mode": "lines+markers", "marker": {"size": 6}}
        line |= {"hovertext": ["before the pandemic", *(e.verdict + e.bracketed for e in words)]}
        extent += np.ravel(gap.value if traces else gap.variants).tolist()
        traces += [
            *(band | {"showlegend": False} for band in theme.band(x, gap) if not traces),
            line | theme.opens_the_year([None, *x[1:]]),
        ]
    padding = 0.05 * max(np.ptp(extent), 0.5)
    low, high = min(extent) - padding, max(extent) + padding
    ticks = theme.even_ticks(low, high, most=6)
    labels = [f"{tick:+g}".replace("-", "−") if tick else "0" for tick in ticks]
    shown = sorted({year for trace in traces for year in trace["x"]})
    figure = theme.figure(
        traces,
        theme.axis(
            "Year",
            showgrid=False,
            tickformat="d",
            range=[shown[0] - 0.1, shown[-1] + 0.1],
            tickvals=shown,
        ),
        theme.axis(
            "Years above or below expected",
            range=theme.numbers([low, high]),
            tickvals=ticks,
            ticktext=labels,
        ),
        showlegend=True,
    )

    def table() -> Table:
        rows = [(name, each) for name, years in places.items() for each in years]
        figures = Estimate.stacked([each.figures.overall_loss for _, each in rows])
        doubts = [" ".join(caveats.texts(each.caveats, "answer")) for _, each in rows]
        return [
            Column("Place", [name for name, _ in rows]),
            Column("Year", [str(each.year) for _, each in rows]),
            *with_range(LOSS.label, figures, LOSS.decimals, LOSS.negative),
            Column("Caveat", doubts, is_shown=False),
        ]

    return Chart(
        "Life expectancy against each place’s own expected path",
        caption,
        table,
        figure,
        notes=[f"Shading is the range for {next(iter(places))}.", *notes],
        height=_HEIGHT,
        hint="Click on a year to open it.",
        unit=LOSS.unit,
    )
