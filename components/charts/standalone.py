"""A chart that carries its own title, scenario, notes and source, for PNG and SVG."""

import textwrap
from collections.abc import Sequence

from components.charts import theme
from components.charts.chart import Chart

_WIDTH, _PADDING, _LEAST_HEIGHT = 900, 24, 400
# Room for what Plotly draws outside the plot itself: a legend or axis above, an axis below.
_ABOVE, _BELOW = 52, 76


def standalone(chart: Chart, warnings: Sequence[str]) -> theme.Spec:
    figure = chart.on_paper() if chart.on_paper else chart.figure
    assert figure is not None
    notes = " ".join(filter(None, [*warnings, *chart.notes, chart.caption.small_print]))
    title, title_height = _text([chart.title], 20, 72)
    scenario, scenario_height = _text([chart.caption.scenario], 13, 120)
    foot, foot_height = _text([notes, f"Source: {chart.caption.source}. Chart: lifeloss."], 11, 145)
    top = _PADDING + title_height + scenario_height + _ABOVE
    bottom = _PADDING + foot_height + _BELOW
    height = top + max(chart.height, _LEAST_HEIGHT) + bottom

    original = figure["layout"]
    left = original["margin"]["l"] + _PADDING
    right = max(original["margin"]["r"], _PADDING) + _PADDING
    edge = {"x": 0, "xref": "paper", "xanchor": "left", "xshift": _PADDING - left}
    placed = {**edge, "yref": "paper", "yanchor": "top", "align": "left", "showarrow": False}
    title["font"]["weight"] = 700
    annotations = [
        {**placed, **title, "y": 1, "yshift": top - _PADDING},
        {**placed, **scenario, "y": 1, "yshift": top - _PADDING - title_height},
        {**placed, **foot, "y": 0, "yshift": -_BELOW},
    ]
    layout = original | {
        "width": _WIDTH,
        "height": height,
        "paper_bgcolor": "#fff",
        "font": original["font"] | {"family": "Helvetica, Arial, sans-serif"},
        "margin": {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False},
        "annotations": [*original.get("annotations", []), *annotations],
    }
    return {"data": figure["data"], "layout": layout}


def _text(paragraphs: Sequence[str], size: int, characters: int) -> tuple[theme.Spec, int]:
    """Wrapped, since Plotly does not wrap; with its height in pixels."""
    lines = [line for text in paragraphs for line in textwrap.wrap(text, characters)]
    spec = {"text": "<br>".join(map(theme.plain, lines)), "font": {"size": size}}
    return spec, round(1.3 * size * len(lines)) + 6
