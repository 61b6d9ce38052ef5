"""Excess deaths month by month, in percent of those expected."""

import calendar
from collections.abc import Mapping, Sequence

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.theme import Spec
from components.tables import Column, Table
from model.answers import Pandemic

Month = tuple[int, int]
_DEEPEST_REAL_DIP = -40


def months(caption: Caption, places: Mapping[str, Pandemic]) -> Chart:
    """Bars for one place, and lines for several. Places without monthly figures are named."""
    known = {name: each for name, each in places.items() if each.by_month}
    rows = [(name, *item) for name, each in known.items() for item in each.by_month.items()]
    percent = np.array([excess for *_, excess in rows])
    place, month, most = rows[int(percent.argmax())]
    worst = _name(month) if len(places) == 1 else f"{_name(month)} in {place}"
    if len(places) == 1:
        traces = [_bars(known[place])]
    else:
        colours = dict(zip(places, theme.SERIES_COLOURS, strict=False))
        traces = [_line(name, each, colours[name]) for name, each in known.items()]
    shown = range(min(year for _, (year, _), _ in rows), max(year for _, (year, _), _ in rows) + 1)
    label = {
        "x": _middle(month),
        "y": theme.numbers(most)[0],
        "text": f"{_name(month)}: {_against(most)}",
        "font": {"weight": 600},
        "xanchor": ("left", "center", "right")[int(3 * (_middle(month) - shown[0]) / len(shown))],
        "yanchor": "bottom",
        "showarrow": False,
    }
    ticks = {"tickvals": [year + 0.5 for year in shown], "ticktext": list(map(str, shown))}
    edges = {"tickvals": list(shown), "showgrid": True, "gridcolor": theme.GRID}
    figure = theme.figure(
        traces,
        theme.axis("", range=[shown[0], shown[-1] + 1], showgrid=False, minor=edges, **ticks),
        theme.amount_axis("More deaths than expected (%)", percent, "fewer"),
        annotations=[label],
        bargap=0.15,
        showlegend=len(places) > 1,
    )

    def table() -> Table:
        return [
            Column("Month", [f"{year}-{number:02}" for _, (year, number), _ in rows]),
            Column("Excess deaths (% of expected)", percent, 1, "fewer"),
            Column("Year", [str(year) for _, (year, _), _ in rows], is_shown=False),
            Column("Place", [name for name, *_ in rows], is_shown=len(places) > 1),
        ]

    return Chart(
        f"Excess deaths month by month: {worst} was the worst",
        caption,
        table,
        figure,
        notes=_notes(places, percent.min()),
        height=260 if len(places) == 1 else 320,
        takes_warnings=False,
        unit="percent of the deaths expected",
    )


def _notes(places: Mapping[str, Pandemic], lowest: float) -> Sequence[str]:
    notes = [
        "Registered deaths of all ages and both sexes, against their own trend before 2020. They "
        "have no range, and need not add up to the totals above."
    ]
    for name, each in places.items():
        known = list(each.by_month)
        if known and (len(known) < 12 * len(each.years) or known[-1][0] < each.years[-1]):
            notes.append(f"{name} has figures only for {len(known)} months, to {_name(known[-1])}.")
    if missing := [name for name, each in places.items() if not each.by_month]:
        notes.append(f"No monthly figures: {wording.listing(missing)}.")
    if lowest < _DEEPEST_REAL_DIP:
        notes.append("A deep dip probably means that deaths were registered late.")
    return notes


def _bars(result: Pandemic) -> Spec:
    known = result.by_month
    return {
        "type": "bar",
        "x": list(map(_middle, known)),
        "y": theme.numbers([*known.values()], 3),
        "marker": {"color": [theme.BLUE if each > 0 else theme.GREY for each in known.values()]},
        "hovertext": [f"{_name(month)}: {_against(each)}" for month, each in known.items()],
        "hovertemplate": "%{hovertext}<extra></extra>",
        **theme.opens_the_year([year if year in result.by_year else None for year, _ in known]),
    }


def _line(name: str, result: Pandemic, colour: str) -> Spec:
    """A month without a figure breaks the line."""
    known = result.by_month
    first, last = min(known), max(known)
    every = [(year, number) for year in range(first[0], last[0] + 1) for number in range(1, 13)]
    percent = [known.get(month, np.nan) for month in every]
    words = [f"{_name(each)}: {_against(known[each])}" if each in known else "" for each in every]
    line = theme.line(list(map(_middle, every)), percent, name, colour, "%{hovertext}", width=1.8)
    return line | {"hovertext": words}


def _middle(month: Month) -> float:
    return round(month[0] + (month[1] - 0.5) / 12, 3)


def _name(month: Month) -> str:
    return f"{calendar.month_name[month[1]]} {month[0]}"


def _against(percent: float) -> str:
    if not round(percent):
        return "about as many"
    return f"{abs(percent):.0f}% {'fewer' if percent < 0 else 'more'}"
