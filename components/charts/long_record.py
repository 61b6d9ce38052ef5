"""Life expectancy over the whole record, with the pandemics and the wars marked."""

from collections.abc import Mapping, Sequence

import numpy as np

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.tables import Column, Table
from model.largest_fall import LargestFall, falls

_WORLD_WARS = ((1914, 1918), (1939, 1945))
_PANDEMICS = {1918: "1918: influenza", 2020: "2020: COVID-19"}
_WAR_SHADE = "rgba(133,141,150,0.2)"
_HOVER = "%{x}: %{y:.1f} years"


def long_record(
    caption: Caption,
    record: Mapping[int, float],
    later: Mapping[int, float],
    fall: LargestFall | None,
    notes: Sequence[str],
) -> Chart:
    """`later` continues a record that ends early, from its last year on and by another source."""
    first, last = min(record), max([*record, *later])
    years = list(range(first, max(record) + 1))
    levels = np.array([record.get(year, np.nan) for year in years])
    traces = [theme.line(years, levels, "Life expectancy", theme.BLUE, _HOVER, width=1.8)]
    if later:
        rest = theme.line(
            [*later], [*later.values()], "Another source", theme.BLUE, _HOVER, dash="dot"
        )
        traces.append(rest)
    known = {**later, **record}
    low, high = min(known.values()), max(known.values())
    marks = {year: text for year, text in _PANDEMICS.items() if year in known}
    if fall and fall.since and fall.since not in marks:
        marks[fall.since] = str(fall.since)
    wars = [(start, end) for start, end in _WORLD_WARS if end >= first]
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shade |= {"fillcolor": _WAR_SHADE, "line": {"width": 0}}
    figure = theme.figure(
        [*traces, *(theme.dot(year, known[year], theme.MARK) for year in marks)],
        theme.axis("Year", showgrid=False, tickformat="d", range=[first - 1, last + 2]),
        theme.axis(
            "Life expectancy at birth (years)",
            range=theme.numbers([low - 0.14 * (high - low), high + 0.12 * (high - low)]),
        ),
        showlegend=False,
        shapes=[shade | {"x0": start - 0.5, "x1": end + 0.5} for start, end in wars],
        annotations=[_label(year, known[year], text, first, last) for year, text in marks.items()],
    )

    def table() -> Table:
        rows, fell = sorted(known), falls(later) | falls(record)
        return [
            Column("Year", list(map(str, rows))),
            Column("Life expectancy", [known[year] for year in rows]),
            Column("Fall from the year before", [fell.get(year) for year in rows], 2, "up", ""),
        ]

    notes = [
        f"The record starts in {first}.",
        "Grey marks the world wars, whose years may include soldiers." if wars else "",
        "A fall is from one year to the next, so it differs from the loss against the trend.",
        *notes,
    ]
    return Chart(_title(fall, first), caption, table, figure, notes=notes, height=300, unit="years")


def _title(fall: LargestFall | None, first: int) -> str:
    if fall is None:
        return f"Life expectancy since {first}"
    since = f"since {fall.since}" if fall.since else f"in records from {first}"
    return f"The fall of {fall.years:.1f} years in {fall.year} was the largest {since}"


def _label(year: int, level: float, text: str, first: int, last: int) -> theme.Spec:
    """The line rises, so there is room above its end, and elsewhere below a dip."""
    is_at_the_end = year == max(_PANDEMICS)
    is_late = year - first > 0.8 * (last - first)
    return {
        "x": year,
        "y": theme.numbers(level)[0],
        "text": text,
        "font": {"weight": 600},
        "showarrow": False,
        "xanchor": "right" if is_late else "left",
        "yshift": 18 if is_at_the_end else -14,
    }
