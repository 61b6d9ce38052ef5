"""Labels that stand clear of the lines that they name."""

from collections.abc import Sequence
from typing import NamedTuple

from components.charts import theme
from components.charts.theme import Spec

_LINE_HEIGHT, _CHARACTER_WIDTH, _LEADER = 15, 6.6, 18
_LONGEST_NAME = 15


class End(NamedTuple):
    name: str
    x: float
    y: float
    colour: str


def label_the_ends(figure: Spec, ends: Sequence[End], height: int) -> None:
    """Names go in the right margin, moved apart where lines end close together.

    The y axis must have a range.
    """
    layout = figure["layout"]
    margin, (low, high) = layout["margin"], layout["yaxis"]["range"]
    room = height - margin["t"] - margin["b"]
    ends = sorted(ends, key=lambda end: -end.y)
    wanted = [room * (high - end.y) / (high - low) for end in ends]
    names = [shortened(end.name, _LONGEST_NAME) for end in ends]
    margin["r"] = round(_LEADER + 4 + _CHARACTER_WIDTH * max(map(len, names)))
    annotations = layout.setdefault("annotations", [])
    for end, name, at, placed in zip(ends, names, wanted, _apart(wanted, room), strict=True):
        point, down = {"x": end.x, "y": theme.numbers(end.y)[0]}, round(placed - at)
        # Apart from its text, or the line would stop at the text's top edge, beside another name.
        leader = {"text": "", "ax": _LEADER, "ay": down, "arrowhead": 0, "arrowwidth": 2}
        label = {"text": theme.plain(name), "xshift": _LEADER, "yshift": -down, "showarrow": False}
        annotations.append(point | leader | {"arrowcolor": end.colour})
        annotations.append(point | label | {"xanchor": "left", "font": {"weight": 600}})


def label_from_below(figure: Spec, points: Sequence[tuple[float, float, str]]) -> None:
    """Each text gets a row of its own under the data, and a thin line up to its point.

    Both axes must have a range. Points come from right to left, so no line crosses a text.
    """
    layout = figure["layout"]
    (left, right), (low, high) = layout["xaxis"]["range"], layout["yaxis"]["range"]
    row = 0.09 * (high - low)
    floor = low - row * len(points)
    layout["yaxis"]["range"] = theme.numbers([floor, high])
    for place, (x, y, text) in enumerate(points):
        at, y_shown = theme.numbers([floor + row * (place + 0.6), y])
        style = {"color": theme.MARK, "width": 1}
        leader = {"type": "line", "x0": x, "x1": x, "y0": at, "y1": y_shown, "line": style}
        along = (x - left) / (right - left)
        label = {"x": x, "y": at, "text": text, "showarrow": False}
        label["xanchor"] = "left" if along < 0.5 else "right"
        if len(points) == 1 and abs(along - 0.5) < 0.2:
            # On a phone it has no room to either side.
            label |= {"xanchor": "center", "yshift": -3}
        layout.setdefault("shapes", []).append(leader)
        layout.setdefault("annotations", []).append(label | {"font": {"weight": 600}})


def shortened(name: str, most: int) -> str:
    return name if len(name) <= most else f"{name[: most - 1].rstrip()}…"


def _apart(wanted: Sequence[float], room: float) -> list[float]:
    """Pixels from the top: each is pushed down by the one above, then up from the bottom edge."""
    placed: list[float] = []
    for at in wanted:
        placed.append(max(at, placed[-1] + _LINE_HEIGHT) if placed else at)
    return [min(at, room - _LINE_HEIGHT * (len(placed) - 1 - row)) for row, at in enumerate(placed)]
