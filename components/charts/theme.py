"""The one look of all charts.

Figures are plain dicts: plotly.py's objects spend longer validating than a whole slider move may
take, so the tests validate instead. The colours suit light and dark pages alike, and `charts.css`
recolours text and grid lines for dark ones.
"""

import html
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from components import wording
from data.arrays import Floats, Ints
from model.estimate import Estimate

Spec = dict[str, Any]

# After Okabe & Ito, who chose colours that colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, GREY = "#2a7fc1", "#d55e00", "#009e73", "#858d96"
EFFECT_COLOURS = {"direct": VERMILION, "indirect": GREEN, "overall": BLUE}
OTHER_COLOURS = ["#e69f00", "#cc79a7", "#7a9a01", "#8c6bb1", "#8c6d31", "#56b4e9"]
"""For a second scenario, and for the places compared."""
SERIES_COLOURS = [BLUE, *OTHER_COLOURS]
"""The same, after the chosen place or scenario."""
MARK = "#c2185b"
BAND = "rgba(42,127,193,0.17)"
CLEAR = "rgba(0,0,0,0)"
_NAMES_MARGIN, _LONGEST_KEY = 140, 44
LEGEND = {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"}
_INK, GRID = "#3d4650", "#e6e9ec"


def figure(traces: list[Spec], x: Spec, y: Spec, **layout: Any) -> Spec:
    """With fixed margins. Plotly's automatic ones redraw the chart, and can fail to settle."""
    has_words = any(" " in label for label in y.get("ticktext", ()))
    left = _NAMES_MARGIN if y.get("type") == "category" else 104 if has_words else 60
    labels = 48 + 14 * any("<br>" in label for label in x.get("ticktext", ()))
    top, bottom = (labels, 4) if x.get("side") == "top" else (22, labels)
    margin = {"l": left, "r": 18, "t": top, "b": bottom}
    if layout.get("showlegend", len(traces) > 1):
        layout["legend"] = LEGEND
        traces = [trace | _wrapped(trace.get("name", "")) for trace in traces]
    return {"data": traces, "layout": base_layout(xaxis=x, yaxis=y, margin=margin, **layout)}


def _wrapped(name: str) -> Spec:
    """Plotly would cut a long entry of the legend off at a phone's edge."""
    if len(name) <= _LONGEST_KEY:
        return {}
    lines = textwrap.wrap(html.unescape(name), _LONGEST_KEY, break_long_words=False)
    return {"name": "<br>".join(map(plain, lines))}


def base_layout(**layout: Any) -> Spec:
    return {
        "font": {"family": "Inter, system-ui, sans-serif", "size": 12, "color": _INK},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hoverlabel": {"bgcolor": "#fff", "bordercolor": GREY, "font": {"color": _INK}},
        # Dragging would zoom, and on a phone it would trap the finger that means to scroll.
        "dragmode": False,
        **layout,
    }


def axis(title: str, **settings: Any) -> Spec:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 12}},
        "tickangle": 0,
        "ticklabelstandoff": 3,
        "fixedrange": True,
        "gridcolor": GRID,
        "zerolinecolor": GREY,
        **settings,
    }


def category_axis(title: str, **settings: Any) -> Spec:
    return axis(title, type="category", showgrid=False, **settings)


def age_axis(ages: Ints) -> Spec:
    """Labelled sparsely enough for a phone."""
    is_crowded = len(ages) > 12
    ticks = {
        label: label if is_crowded else label.replace("–", "–<br>")
        for age, label in zip(ages, wording.age_labels(ages), strict=True)
        if not is_crowded or age % 20 == 0
    }
    return category_axis("Age", tickvals=list(ticks), ticktext=list(ticks.values()))


def amount_axis(title: str, amounts: ArrayLike, negative: str = "gained", **settings: Any) -> Spec:
    """From zero. Below zero the ticks read "2 gained" instead of "-2"."""
    return axis(title, rangemode="tozero", **signed_ticks(amounts, negative), **settings)


def signed_ticks(amounts: ArrayLike, negative: str, most: int = 6) -> Spec:
    known = np.nan_to_num(np.asarray(amounts, dtype=float))
    low, high = float(known.min(initial=0)), float(known.max(initial=0))
    if low > -1e-9:
        return {}
    ticks = even_ticks(low, high, most)
    if ticks[0] >= 0 and low < -(high - low) / 8:
        # No tick falls on the negative side, which would leave it unexplained.
        ticks = even_ticks(low, high, 2 * most)
    return {"tickvals": ticks, "ticktext": [tick_label(tick, negative) for tick in ticks]}


def even_ticks(low: float, high: float, most: int) -> list[float]:
    rough = (high - low) / most
    magnitude = 10 ** math.floor(math.log10(rough))
    step = next(size * magnitude for size in (1, 2, 2.5, 5, 10) if size * magnitude >= rough)
    return [step * number for number in range(math.ceil(low / step), math.ceil(high / step) + 1)]


def tick_label(tick: float, negative: str) -> str:
    return _short(tick) if tick >= 0 else f"{_short(-tick)} {negative}"


def numbers(values: ArrayLike, digits: int = 4) -> list[float | None]:
    """As short as the eye needs, to keep replies small. A withheld figure leaves a gap."""
    array = np.atleast_1d(np.asarray(values, dtype=float))
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.maximum(np.abs(array), 1e-9))))
    short = np.round(array * scale) / scale
    whole = (np.round(short) == short) | (scale < 1)
    return [
        round(each) if is_whole else None if math.isnan(each) else each
        for each, is_whole in zip(short.tolist(), whole.tolist(), strict=True)
    ]


def plain(text: str) -> str:
    """Plotly reads tags in every label; a user's text must stay text."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def line(x: Sequence[Any], y: ArrayLike, name: str, colour: str, hint: str, **style: Any) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": numbers(y),
        "name": plain(name),
        "line": {"color": colour, "width": 2.5, **style},
        "hovertemplate": f"{plain(name)}<br>{hint}<extra></extra>",
    }


def band(x: Sequence[Any], figure: Estimate, colour: str = BLUE) -> list[Spec]:
    """The range as a shaded area; nothing if there is none."""
    if figure.lower is None or figure.upper is None:
        return []
    red, green, blue = bytes.fromhex(colour[1:])
    shade = area(x, figure.upper, figure.lower, f"rgba({red},{green},{blue},0.17)")
    return [shade | {"name": "Range"}]


def area(x: Sequence[Any], one_edge: Floats, other_edge: Floats, colour: str) -> Spec:
    return {
        "type": "scatter",
        "mode": "none",
        "x": [*x, *reversed(x)],
        "y": numbers(np.concatenate([one_edge, other_edge[::-1]])),
        "fill": "toself",
        "fillcolor": colour,
        "hoverinfo": "skip",
    }


def dot(x: float, y: float, colour: str, symbol: str = "circle") -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": numbers(x),
        "y": numbers(y),
        "marker": {"color": colour, "size": 11, "symbol": symbol},
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def moving_mark(x: float, y: float, text: str, colour: str, is_below: bool = False) -> Spec:
    """On an axis from 0 to 100. As an annotation, it can move without the lines being redrawn."""
    side = "left" if x < 12 else "center" if x < 25 else "right"
    return {
        **dict(zip("xy", numbers([x, y]), strict=True)),
        "text": text,
        "font": {"weight": 600},
        "xanchor": ("left" if x < 75 else "right") if is_below else side,
        "ax": 0,
        "ay": 16 if is_below else -16,
        "arrowhead": 6,  # A dot.
        "arrowsize": 2.8,
        "arrowwidth": 1,
        "arrowcolor": colour,
    }


def opens_the_year(years: Sequence[int | None]) -> Spec:
    """For a trace whose points lead to these years when they are clicked."""
    return {"meta": {"sets": "year"}, "customdata": years}


def bars(
    x: Sequence[Any], figure: Estimate, name: str, colour: str, negative: str = "gained"
) -> Spec:
    return {
        "type": "bar",
        "x": x,
        "y": numbers(figure.value),
        "name": plain(name),
        "marker": {"color": colour},
        "error_y": whiskers(figure),
        **hover(f"%{{x}}<br>{plain(name)}", "y", figure.value, negative),
    }


def hover(label: str, along: str, amounts: Floats, negative: str) -> Spec:
    """In words only where some are negative. Otherwise Plotly formats, and replies stay small."""
    if not np.any(amounts < 0):
        return {"hovertemplate": f"{label}: %{{{along}:,.3~r}}<extra></extra>"}
    return {
        "hovertext": amounts_in_words(amounts, negative),
        "hovertemplate": f"{label}: %{{hovertext}}<extra></extra>",
    }


def whiskers(figure: Estimate, digits: int = 3) -> Spec:
    if figure.lower is None or figure.upper is None:
        return {"visible": False}
    return {
        "array": numbers(figure.upper - figure.value, digits),
        "arrayminus": numbers(figure.value - figure.lower, digits),
        "color": GREY,
        "thickness": 1.2,
        "width": 0,
    }


def amounts_in_words(amounts: ArrayLike, negative: str) -> list[str]:
    return [
        "" if size is None else wording.rounded(abs(size), 3) + (f" {negative}" if size < 0 else "")
        for size in numbers(amounts)
    ]


def _short(number: float) -> str:
    for size, suffix in [(1e6, "M"), (1e3, "k")]:
        if number >= size:
            return f"{number / size:g}{suffix}"
    return f"{number:g}"
