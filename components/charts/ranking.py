"""Places in order, each with a dot, its value and its range.

On a page it is HTML, so that names are buttons and the axis can stay in view. Downloads get a
figure that fits a sheet of paper.
"""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.charts.labels import shortened
from components.charts.standings import BASES, CAVEAT_MARK, Standings
from components.charts.theme import Spec
from components.nodes import Node, html

_ON_SCREEN, _ON_PAPER = 12, 52
_ROW_HEIGHT = 16
# What a figure rests on, by the shape of its dot: in words, and as Plotly's symbol.
_DOTS = {
    "ages": ("Full dots", "circle"),
    "totals": ("Diamonds", "diamond"),
    "estimates": ("Hollow dots", "circle-open"),
}


def ranking(caption: Caption, standings: Standings, shows_all: bool) -> Chart:
    short, area = _excerpt(standings, _ON_SCREEN), standings.area
    toggle = html.Button(
        "Show fewer" if shows_all else f"Show all {len(standings.rows)}",
        type="button",
        className="button",
        data_set=json.dumps({"ranks": None if shows_all else "all"}),
        id="ranking-more",
    )
    limits = _limits(standings)
    lines = list(_lines(standings, standings.rows if shows_all else short, limits))
    highest = standings.ranking.figures[(list(standings.ranks) or standings.rows)[0]]
    room = {"--values": f"{len(standings.quantity.beside_a_dot(highest, np.ptp(limits))) + 2}ch"}
    body = html.Div(
        [
            html.P(standings.standing, id="standing", className="standing"),
            html.Div(lines, className="ranks scrolls" if shows_all else "ranks", style=room),
            toggle if len(short) < len(standings.rows) else None,
        ]
    )
    on_paper = _excerpt(standings, _ON_PAPER)
    if len(on_paper) < len(standings.rows):
        shown = f"The picture has {len(on_paper)} of the {len(standings.rows)} places."
        caption = replace(
            caption, small_print=f"{standings.standing} {shown} {caption.small_print}"
        )
    title = f"{standings.quantity.title}, ranked"
    return Chart(
        f"{title}: {area.name}" if area and area.id != "world" else title,
        caption,
        standings.table,
        body=body,
        on_paper=lambda: _figure(standings, on_paper, limits),
        notes=[
            *(f"{_DOTS[each][0]}: {BASES[each].lower()}." for each in standings.bases),
            *standings.notes,
        ],
        height=_ROW_HEIGHT * (len(on_paper) + 2),
        takes_warnings=False,
        unit=standings.quantity.unit,
    )


def _excerpt(standings: Standings, most: int) -> list[int]:
    """The top, the bottom, the chosen place and those around it."""
    if len(standings.rows) <= most:
        return standings.rows
    ranked, rank = list(standings.ranks), standings.rank_of_chosen
    ends, reach = (most // 2 - 1, 0) if rank is None else (most // 4, most // 6)
    around = [] if rank is None else ranked[max(rank - 1 - reach, 0) : rank + reach]
    shown = {*ranked[:ends], *around, *ranked[-ends:], standings.chosen}
    return [row for row in standings.rows if row in shown]


def _limits(standings: Standings) -> tuple[float, float]:
    """One wild range must not squeeze all the others: it may run off the edge instead."""
    figures = standings.ranking.figures[list(standings.ranks) or standings.rows]
    usual = 1.2 * np.quantile(figures.variants, [0.02, 0.98])
    ends = np.clip(figures.variants, min(usual[0], 0), max(usual[1], 0))
    low, high = min(ends.min(), figures.value.min(), 0), max(ends.max(), figures.value.max(), 1e-6)
    return float(low), float(high)


def _lines(standings: Standings, rows: list[int], limits: tuple[float, float]) -> Iterator[Node]:
    (low, high), quantity = limits, standings.quantity

    def along(amount: float) -> str:
        return f"{100 * min(max((amount - low) / (high - low), 0), 1):.1f}%"

    ticks = [
        html.Span(theme.tick_label(tick, quantity.negative), style={"left": along(tick)})
        for tick in theme.even_ticks(low, high, most=4)
        if low <= tick <= high
    ]
    axis = [html.Div(quantity.label), html.Div(ticks, className="track")]
    yield html.Div(axis, className="rank-axis", aria_hidden="true")
    position = {row: place for place, row in enumerate(standings.rows)}
    for before, row in pairwise([-1, *rows]):
        if row not in standings.ranks and (before < 0 or before in standings.ranks):
            yield html.Div("Not ranked", className="rank-break")
        elif position[row] > position.get(before, -1) + 1:
            yield html.Div("⋯", className="rank-break", aria_hidden="true")
        yield _line(standings, row, high - low, along)


def _line(standings: Standings, row: int, length: float, along: Callable[[float], str]) -> Node:
    """Two components, as a list has some 200 lines. The styles draw the rest."""
    place, figure = standings.ranking.places[row], standings.ranking.figures[row]
    text = standings.quantity.beside_a_dot(figure, length)
    value, *ends = figure.variants.tolist()
    at = {"--at": along(value), "--zero": along(0)}
    at |= {"--from": along(min(ends, default=value)), "--to": along(max(ends, default=value))}
    doubt, caveat = standings.ranking.doubts[row], standings.caveats.get(row)
    return html.Button(
        [place.name + CAVEAT_MARK * bool(caveat), html.Span(text, className="track", style=at)],
        type="button",
        className=f"rank {standings.ranking.bases[row]}" if standings.bases else "rank",
        data_set=json.dumps({"place": place.id}),
        data_rank=str(standings.ranks.get(row, "")),
        data_doubt=doubt,
        aria_current=str(row == standings.chosen).lower(),
        **({"title": caveat} if caveat else {}),
    )


def _figure(standings: Standings, rows: list[int], limits: tuple[float, float]) -> Spec:
    found, quantity, (low, high) = standings.ranking, standings.quantity, limits
    figures, ranks = found.figures[rows], standings.ranks
    names = [
        shortened(found.places[row].name, 17) + CAVEAT_MARK * (row in standings.caveats)
        for row in rows
    ]
    symbols = [_DOTS[found.bases[row] if standings.bases else "ages"][1] for row in rows]
    colours = [theme.BLUE if row in ranks else theme.GREY for row in rows]
    if standings.chosen in rows:
        colours[rows.index(standings.chosen)] = theme.MARK
    dots = {
        "type": "scatter",
        "mode": "markers+text",
        "x": theme.numbers(np.clip(figures.value, low, high), 3),
        "y": [f"{ranks.get(row, '†')}  {name}" for row, name in zip(rows, names, strict=True)],
        "text": [
            f" {quantity.beside_a_dot(found.figures[row], high - low)}{doubt and f' ({doubt})'}"
            for row, doubt in ((row, found.doubts[row]) for row in rows)
        ],
        "textposition": "middle right",
        "textfont": {"size": 10},
        "cliponaxis": False,
        "marker": {"color": colours, "size": 8, "symbol": symbols},
        "error_x": theme.whiskers(figures, digits=2) | {"color": theme.BAND, "thickness": 7},
    }
    ticks = theme.even_ticks(low, high, most=6)
    labels = [theme.tick_label(tick, quantity.negative) for tick in ticks]
    reach = theme.numbers([low - 0.02 * (high - low), high + 0.15 * (high - low)])
    return theme.figure(
        [dots],
        theme.axis(quantity.label, side="top", range=reach, tickvals=ticks, ticktext=labels),
        theme.category_axis("", range=[len(rows) - 0.4, -0.6], dtick=1, tickfont={"size": 11}),
    )
