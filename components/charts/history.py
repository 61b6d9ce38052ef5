"""Life expectancy over the years, against what was expected."""

from collections.abc import Mapping, Sequence

import numpy as np

from components import wording
from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.labels import End, label_from_below, label_the_ends
from components.charts.theme import Spec
from components.tables import Column, Table, with_range
from data.arrays import Floats
from model import caveats
from model.answers import Observed
from model.estimate import Estimate

Years = Sequence[Observed]
"""One place's observed years, in order."""

_HEIGHT, _HEIGHT_WITH_OTHERS = 300, 360
_HOVER = "%{x}: %{y:.1f} years"
_LOSS, _GAIN = "rgba(194,24,91,0.18)", "rgba(0,158,115,0.2)"
_YEARS_BEFORE = 5


def of_one_year(
    caption: Caption, name: str, years: Years, chosen: Observed, others: Mapping[str, Years]
) -> Chart:
    """The whole history, with how far back the chosen year fell."""
    past, level = chosen.history_years.tolist(), float(chosen.figures.actual.value)
    figure = _figure(name, years, others, past[0])
    marks = [(chosen.year, level, f"{chosen.year}: {level:.1f} years")]
    figure["data"].append(theme.dot(chosen.year, level, theme.MARK))
    if chosen.is_set_back and not others:
        start = chosen.fell_back_to or past[0]
        figure["data"].append(_level(start, chosen.year, level) | {"showlegend": False})
        if chosen.fell_back_to:
            then = float(chosen.history[past.index(start)])
            figure["data"].append(theme.dot(start, then, theme.MARK, "diamond"))
            marks.append((start, then, f"Back to {start}"))
    if not others:
        label_from_below(figure, marks)
    notes = caveats.texts(chosen.caveats, "years_reverted")
    title = f"Life expectancy since {past[0]}"
    return _chart(title, caption, figure, {name: years, **others}, past[0], notes)


def of_the_pandemic(
    caption: Caption, name: str, years: Years, worst: Observed, others: Mapping[str, Years]
) -> Chart:
    past, loss = worst.history_years.tolist(), worst.figures.overall_loss
    since = past[-_YEARS_BEFORE:][0]
    figure = _figure(name, years, others, since)
    level = float(worst.figures.actual.value)
    if not others:
        before = _level(past[-1], years[-1].year, float(worst.history[-1]))
        figure["data"].append(before | {"name": f"{past[-1]} level"})
    if loss.value > 0 and not others:
        text = wording.in_years(loss, "lower", "higher").verdict
        label_from_below(figure, [(worst.year, level, text)])
    notes = ["Red shading is a loss, and green a gain. Grey spans what could be expected."]
    title = "Life expectancy against its expected path"
    return _chart(title, caption, figure, {name: years, **others}, since, notes)


def _figure(name: str, years: Years, others: Mapping[str, Years], since: int) -> Spec:
    x, actual = _path(years, since)
    later = [each.year for each in years]
    expected = Estimate.stacked([each.figures.reference for each in years])
    # The expected path branches off from the last year before.
    branch = x[-len(later) - 1 :]
    fork = Estimate.of(np.insert(expected.variants, 0, actual[-len(later) - 1], axis=1))
    unpointed = {"hoverinfo": "skip", "hovertemplate": ""}
    expectation = f"Expected for {name}" if others else "Expected"
    traces = [
        *theme.band(branch, fork, theme.GREY),
        *_gaps(branch, actual[-len(branch) :], fork.value),
        theme.line(x, actual, name if others else "Actual", theme.BLUE, _HOVER)
        | {"showlegend": not others}
        | theme.opens_the_year([year if year in later else None for year in x]),
        theme.line(branch, fork.value, expectation, theme.GREY, "", dash="dot", width=2)
        | unpointed,
        _points(later, expected.value, "Expected", theme.GREY, 5),
        _points(later, actual[-len(later) :], name if others else "Actual", theme.BLUE, 9),
    ]
    levels = [actual, *expected.variants]
    for (other, its_years), colour in zip(others.items(), theme.OTHER_COLOURS, strict=False):
        its_x, its_actual = _path(its_years, since)
        line = theme.line(its_x, its_actual, other, colour, _HOVER, width=1.8)
        traces.append(line | {"showlegend": False})
        levels.append(its_actual)
    last = max(each[-1].year for each in (years, *others.values()))
    known = np.concatenate(levels)
    padding = 0.05 * max(np.ptp(known), 0.5)
    limits = [known.min() - padding, known.max() + padding]
    return theme.figure(
        traces,
        theme.axis("Year", showgrid=False, tickformat="d", range=[since, last + 0.3]),
        theme.axis("Life expectancy at birth (years)", range=theme.numbers(limits)),
        showlegend=True,
    )


def _chart(
    title: str,
    caption: Caption,
    figure: Spec,
    places: Mapping[str, Years],
    since: int,
    notes: Sequence[str],
) -> Chart:
    paths = {name: _path(years, since) for name, years in places.items()}
    height = _HEIGHT if len(places) == 1 else _HEIGHT_WITH_OTHERS
    if len(places) > 1:
        ends = [
            End(name, x[-1], levels[-1], colour)
            for (name, (x, levels)), colour in zip(
                paths.items(), theme.SERIES_COLOURS, strict=False
            )
        ]
        label_the_ends(figure, ends, height)

    def table() -> Table:
        rows = [(name, year) for name, (x, _) in paths.items() for year in x]
        found = {(name, each.year): each for name, years in places.items() for each in years}
        unknown = Estimate(np.asarray(np.nan))
        expected = [found[row].figures.reference if row in found else unknown for row in rows]
        doubts = [
            caveats.texts(found[row].caveats, "answer") if row in found else [] for row in rows
        ]
        return [
            Column("Year", [str(year) for _, year in rows]),
            Column("Actual", np.concatenate([levels for _, levels in paths.values()])),
            *with_range("Expected", Estimate.stacked(expected), missing=""),
            Column("Place", [name for name, _ in rows], is_shown=len(places) > 1),
            Column("Caveat", [" ".join(texts) for texts in doubts], is_shown=False),
        ]

    hint = "Click on a year to open it."
    return Chart(title, caption, table, figure, None, notes, height, hint=hint, unit="years")


def _gaps(years: list[int], actual: Floats, expected: Floats) -> list[Spec]:
    """A loss and a gain in different shades, which meet where the lines cross."""
    gap = expected - actual
    crossings = [
        year + now / (now - then)
        for year, now, then in zip(years, gap, gap[1:], strict=False)
        if now * then < 0
    ]
    x = np.sort([*years, *crossings]).round(3)
    actual, expected = np.interp(x, years, actual), np.interp(x, years, expected)
    edges = {_LOSS: np.minimum(actual, expected), _GAIN: np.maximum(actual, expected)}
    return [
        theme.area(x.tolist(), edge, expected, shade) | {"showlegend": False}
        for shade, edge in edges.items()
    ]


def _path(years: Years, since: int) -> tuple[list[int], Floats]:
    first = years[0]
    shown = first.history_years >= since
    actual = [float(each.figures.actual.value) for each in years]
    x = [*first.history_years[shown].tolist(), *(each.year for each in years)]
    return x, np.append(first.history[shown], actual)


def _points(years: list[int], levels: Floats, name: str, colour: str, size: int) -> Spec:
    marker = {"mode": "markers", "marker": {"size": size, "color": colour}, "showlegend": False}
    return theme.line(years, levels, name, colour, _HOVER) | marker | theme.opens_the_year(years)


def _level(start: int, end: int, level: float) -> Spec:
    line = theme.line([start, end], [level] * 2, "", theme.MARK, "", dash="dash", width=1)
    return line | {"hoverinfo": "skip", "hovertemplate": ""}
