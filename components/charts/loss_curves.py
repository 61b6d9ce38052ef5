"""The fall in life expectancy against one parameter: the share infected, or the vaccine's week."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.what_if import COLUMN_PREFIXES
from components.fingerprint import fingerprint
from components.tables import Column, Table, with_range
from model.estimate import Estimate
from model.what_if import CURVE_PREVALENCES, VACCINE_WEEKS

_FALL = "Fall in life expectancy (years)"
_PREVALENCES, _WEEKS = theme.numbers(CURVE_PREVALENCES), theme.numbers(VACCINE_WEEKS)
# Beyond the four regions of Marois et al.'s figure, bands would hide each other.
_MOST_BANDS = 4
_ROOM_FOR_A_LETTER = 2.5
"""In percent of the axis, on a phone."""


@dataclass(frozen=True)
class RealLoss:
    year: int
    loss: Estimate
    size: str
    prevalence: float | None
    """Where the curve reaches that loss, if it does."""
    warnings: Sequence[str]


@dataclass(frozen=True)
class Curve:
    """One scenario's line, and the point on it that the scenario stands at."""

    label: str
    """Empty if it is the only one, or if both scenarios lie on one line."""
    losses: Estimate
    at: float | None
    """None if the parameter on the axis plays no part in it."""
    loss: float
    mark: str


def by_prevalence(
    caption: Caption,
    name: str,
    curves: Sequence[Curve],
    others: Mapping[str, Estimate],
    real: RealLoss | None,
    is_shielded: bool,
) -> Chart:
    """`name` is the chosen place's, and `others` are the curves of further places."""
    x, hover = _PREVALENCES, "%{x}%: %{y:.2f} years"
    has_bands = len(_distinct(curves)) + len(others) <= _MOST_BANDS
    traces = _lines(x, curves, name, hover, is_outlined=bool(others) and has_bands)
    for (other, losses), colour in zip(
        others.items(), theme.OTHER_COLOURS[len(curves) - 1 :], strict=False
    ):
        traces.append(theme.line(x, losses.value, other, colour, hover, width=1.8))
        traces += _outlined_band(x, losses, colour) if has_bands else []
    if real and real.prevalence is not None:
        mark = theme.dot(real.prevalence, float(real.loss.value), theme.MARK, "diamond-open")
        mark["marker"] |= {"size": 15, "line": {"width": 2}}
        traces.append(mark | {"name": f"Really lost in {real.year}", "showlegend": True})
    reached = [(each.variants if has_bands else each.value).max() for each in others.values()]
    whom = "Share infected, of those not shielded" if is_shielded else "Share of people infected"
    axis = theme.axis(whom, range=[0, 100], ticksuffix="%", showgrid=False)

    def table() -> Table:
        share = "Infected, of those not shielded (%)" if is_shielded else "Infected (%)"
        columns = [Column(share, CURVE_PREVALENCES, 0), *_columns(curves, f"{name}: years lost")]
        for other, losses in others.items():
            columns += with_range(f"{other}: years lost", losses)
        return columns

    title = "How far life expectancy would fall as more people are infected"
    notes = [_real_loss_note(real), *real.warnings] if real else []
    # On a phone, each entry of the legend takes a line.
    height = 300 + 19 * (len(others) + len(_distinct(curves)) - 1)
    figure = _figure(x, traces, axis, curves, reached)
    return Chart(title, caption, table, figure, notes=notes, height=height, unit="years")


def by_vaccine_week(caption: Caption, curves: Sequence[Curve], without: Estimate | None) -> Chart:
    """`without` is the loss with no vaccine, if one line can stand for it."""
    x, hover = _WEEKS, "Week %{x}: %{y:.2f} years"
    traces = _lines(x, curves, "With the vaccine", hover)
    if without is not None:
        level = np.repeat(without.value, 2)
        ends, hint = [x[0], x[-1]], "%{y:.2f} years"
        traces.append(
            theme.line(ends, level, "No vaccine", theme.GREY, hint, width=1.5, dash="dash")
        )
    axis = theme.axis(
        "Week of the year in which the vaccine comes", range=[1, x[-1]], showgrid=False
    )

    def table() -> Table:
        return [Column("Vaccine from week", x, 0), *_columns(curves, "Years lost")]

    title = "How far life expectancy would fall, by the week the vaccine comes"
    note = (
        "This vaccine stops deaths, not infections: as many people catch the disease, and those "
        "who catch it after it has come die less often."
    )
    height = 290 + 22 * (len(_distinct(curves)) - 1)
    figure = _figure(x, traces, axis, curves, [])
    return Chart(title, caption, table, figure, notes=[note], height=height, unit="years")


def _distinct(curves: Sequence[Curve]) -> Sequence[Curve]:
    return curves if curves[0].label else curves[:1]


def _lines(
    x: Sequence[float | None],
    curves: Sequence[Curve],
    name: str,
    hover: str,
    is_outlined: bool = False,
) -> list[theme.Spec]:
    lines, traces = _distinct(curves), []
    for curve, colour in zip(lines, theme.SERIES_COLOURS, strict=False):
        traces.append(theme.line(x, curve.losses.value, curve.label or name, colour, hover))
        band = [
            each | {"showlegend": len(lines) == 1} for each in theme.band(x, curve.losses, colour)
        ]
        traces += _outlined_band(x, curve.losses, colour) if is_outlined else band
    return traces


def _outlined_band(x: Sequence[float | None], losses: Estimate, colour: str) -> list[theme.Spec]:
    """Paler, with an edge in its own colour, so that bands can be told apart where they overlap."""
    style = {
        "mode": "lines",
        "line": {"color": colour, "width": 1, "dash": "dot"},
        "fillcolor": "rgba({},{},{},0.07)".format(*bytes.fromhex(colour[1:])),
        "showlegend": False,
    }
    return [each | style for each in theme.band(x, losses, colour)]


def _figure(
    x: Sequence[float | None],
    traces: list[theme.Spec],
    axis: theme.Spec,
    curves: Sequence[Curve],
    also_reached: Sequence[float],
) -> theme.Spec:
    marked = [curve.loss for curve in curves]
    top = max(0.01, *marked, *also_reached, *(curve.losses.variants.max() for curve in curves))
    steps, marks = np.array(x, dtype=float), []
    for curve, other, colour in zip(curves, curves[::-1], theme.SERIES_COLOURS, strict=False):
        if curve.at is None:
            continue
        # Away from the other line or the other mark. Right above the axis there is no room below.
        here, there = (np.interp(curve.at, steps, each.losses.value) for each in (curve, other))
        is_below = bool(here < there if here != there else curve.at > (other.at or 0))
        percent = 100 * curve.at / steps[-1]
        mark = theme.moving_mark(percent, curve.loss, curve.mark, colour, is_below) | {
            "x": curve.at
        }
        if (
            not is_below
            and mark["xanchor"] == "right"
            and percent < _ROOM_FOR_A_LETTER * len(curve.mark)
        ):
            mark["xanchor"] = "center"
        marks.append(mark | {"ay": -10} if is_below and curve.loss < top / 8 else mark)
    return theme.figure(
        traces,
        axis,
        theme.axis(_FALL, range=theme.numbers([min(0, *marked), 1.05 * top])),
        showlegend=True,
        annotations=marks,
        # While this and the axes stay, Plotly redraws the marks alone.
        datarevision=fingerprint(traces),
    )


def _columns(curves: Sequence[Curve], name: str) -> Table:
    named = zip(COLUMN_PREFIXES, curves, strict=False)
    return [each for prefix, curve in named for each in with_range(prefix + name, curve.losses)]


def _real_loss_note(real: RealLoss) -> str:
    if real.loss.value <= 0:
        return (
            f"Life expectancy in {real.year} was no lower than expected, so no real loss is marked."
        )
    size = f"The real loss in {real.year}, {real.size} from all causes,"
    if real.prevalence is None:
        return f"{size} is more than this curve reaches."
    return f"{size} is marked where the curve reaches it. That is not a measured share infected."
