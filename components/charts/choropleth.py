"""A map of all places. A click selects one."""

import textwrap
from collections.abc import Iterable
from functools import lru_cache
from statistics import fmean

import numpy as np

from components.charts import geography, theme
from components.charts.chart import Caption, Chart
from components.charts.standings import BASES, CAVEAT_MARK, Standings
from components.charts.theme import Spec
from model.provenance import Basis

_LOSS_COLOURS = ["#fff7ec", "#fdd49e", "#fc8d59", "#d7301f", "#7f0000"]
_GAIN_COLOURS = ["#d1e5f0", "#92c5de", "#4393c3", "#2166ac"]
# Translucent, so that it suits a dark page as it is, and the key always shows the map's colours.
_NO_FIGURE = "rgba(133,141,150,0.22)"
_BORDERS = "Borders imply no view on disputed areas."
_SYMBOLS: dict[Basis, tuple[str, str]] = {
    "ages": ("circle", theme.BLUE),
    "totals": ("diamond", theme.GREEN),
}
_HOVER_WIDTH = 44
_THIN = {"color": theme.GREY, "width": 0.4}


def choropleth(caption: Caption, standings: Standings) -> Chart:
    ranking, quantity = standings.ranking, standings.quantity
    is_us, trusted = ranking.places[0].kind == "state", list(standings.ranks)
    values = ranking.figures.value[trusted]
    low, high = float(values.min(initial=0)), float(values.max(initial=1e-6))

    def areas(rows: list[int], outline: Spec = _THIN, /, **style: object) -> Spec:
        places, amounts = [ranking.places[row] for row in rows], ranking.figures.value[rows]
        return {
            "type": "choropleth",
            "locationmode": "USA-states" if is_us else "ISO-3",
            "locations": [place.id.removeprefix("US-") for place in places],
            "z": theme.numbers(amounts, 3),
            "text": [_hovered(standings, row) for row in rows],
            "showscale": False,
            "marker": {"line": outline},
            **({"customdata": [place.id for place in places]} if is_us else {}),
            **theme.hover(f"%{{text}}<br>{quantity.label}", "z", amounts, quantity.negative),
            **style,
        }

    scale = {"zmin": low, "zmax": high, "colorscale": _colour_scale(low, high)}
    traces = [areas(trusted, **scale, showscale=True, colorbar=_colour_bar(standings, low, high))]
    keys = []
    if doubtful := standings.doubtful:
        why = {"hovertext": [ranking.doubts[row] for row in doubtful]}
        hover = "%{text}<br>Not ranked: %{hovertext}<extra></extra>"
        traces.append(areas(doubtful, colorscale=_flat(theme.GREY), hovertemplate=hover, **why))
        keys.append(_key("Not ranked", theme.GREY))
    keys += _marks(standings, is_us)
    if standings.is_narrowed or not is_us:
        keys.append(
            _key("Elsewhere, or no data" if standings.is_narrowed else "No data", _NO_FIGURE)
        )
    if standings.chosen is not None:
        outline = {"color": theme.BLUE, "width": 2.5}
        flat = {"colorscale": _flat(theme.CLEAR), "hoverinfo": "skip", "hovertemplate": ""}
        traces.append(areas([standings.chosen], outline, **flat))

    margin = {"l": 0, "r": 0, "t": 22, "b": 60}
    legend = theme.LEGEND | {"itemclick": False, "itemdoubleclick": False}
    layout = theme.base_layout(geo=_geo(standings), margin=margin, legend=legend, showlegend=True)
    return Chart(
        quantity.title,
        caption,
        standings.table,
        {"data": [*traces, *keys], "layout": layout},
        notes=[*standings.notes, "" if is_us else _BORDERS],
        height=420,
        selects_places=True,
        takes_warnings=False,
        hint="Click on a place to select it.",
        unit=quantity.unit,
    )


def _geo(standings: Standings) -> Spec:
    places = standings.ranking.places
    geo: Spec = {"bgcolor": theme.CLEAR, "fitbounds": False, "showlakes": False, "showframe": False}
    geo |= {"showcoastlines": False, "showland": True, "landcolor": _NO_FIGURE}
    is_us = places[0].kind == "state"
    frame = standings.is_narrowed and geography.frame(places[row] for row in standings.rows)
    if is_us and not frame:
        return geo | {"scope": "usa"}
    if not frame:
        return geo | {"projection": {"type": "equal earth"}, "lataxis": {"range": [-56, 84]}}
    longitudes, latitudes = frame
    return geo | {
        "projection": {"type": "equal earth", "rotation": {"lon": fmean(longitudes)}},
        "lonaxis": {"range": longitudes},
        "lataxis": {"range": latitudes},
    }


def _colour_bar(standings: Standings, low: float, high: float) -> Spec:
    return {
        "orientation": "h",
        "title": {"text": standings.quantity.label, "side": "top", "font": {"size": 12}},
        "thickness": 10,
        "len": 0.8,
        "y": 0,
        "yanchor": "top",
        "outlinewidth": 0,
        "tickangle": 0,
        **theme.signed_ticks([low, high], standings.quantity.negative, most=5),
    }


def _hovered(standings: Standings, row: int) -> str:
    name = standings.ranking.places[row].name
    return (
        f"{name}<br><i>{_wrapped(caveat)}</i>" if (caveat := standings.caveats.get(row)) else name
    )


@lru_cache(maxsize=1024)
def _wrapped(text: str) -> str:
    return "<br>".join(textwrap.wrap(text, _HOVER_WIDTH))


def _marks(standings: Standings, is_us: bool) -> list[Spec]:
    """A symbol for what a figure rests on, unless that is estimates only, and one for a caveat."""
    ranking = standings.ranking

    def marked(name: str, rows: Iterable[int], **style: object) -> Spec:
        return {
            "type": "scattergeo",
            "name": name,
            "locationmode": "USA-states" if is_us else "ISO-3",
            "locations": [ranking.places[row].id.removeprefix("US-") for row in rows],
            "hoverinfo": "skip",
            **style,
        }

    edge = {"color": "#fff", "width": 0.6}
    marks = [
        marked(
            BASES[basis],
            (row for row in standings.rows if ranking.bases[row] == basis),
            marker={"size": 5, "color": colour, "symbol": symbol, "line": edge},
        )
        for basis, (symbol, colour) in _SYMBOLS.items()
        if basis in standings.bases
    ]
    if "estimates" in standings.bases:
        marks.append(_key(f"No symbol: {BASES['estimates'].lower()}", theme.CLEAR))
    # Those that are not ranked are marked by their grey.
    if starred := [row for row in standings.caveats if row in standings.ranks]:
        star = {"mode": "text", "text": CAVEAT_MARK, "textposition": "top right"}
        font = {"size": 12, "color": "#1c2733"}
        marks.append(marked("", starred, **star, textfont=font, showlegend=False))
    return marks


def _key(name: str, colour: str) -> Spec:
    """Draws nothing but its entry in the legend."""
    marker = {"symbol": "square", "size": 13, "color": colour, "line": _THIN}
    nowhere = {"lon": [None], "lat": [None], "mode": "markers"}
    return {"type": "scattergeo", "name": name, "marker": marker, **nowhere}


def _colour_scale(low: float, high: float) -> list[tuple[float, str]]:
    steps = np.linspace(-low / (high - low), 1, len(_LOSS_COLOURS)).tolist()
    losses = list(zip(steps, _LOSS_COLOURS, strict=True))
    # The largest gain gets about as deep a colour as a loss of its size.
    gain = _GAIN_COLOURS[min(int(-low / high * len(_GAIN_COLOURS)), len(_GAIN_COLOURS) - 1)]
    return [(0, gain), *losses] if low < 0 else losses


def _flat(colour: str) -> list[tuple[float, str]]:
    return [(0, colour), (1, colour)]
