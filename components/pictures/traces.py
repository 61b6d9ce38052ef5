"""Lines, areas, markers and upright bars."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from markupsafe import Markup

from components.charts.theme import Spec
from components.markup import tag
from components.pictures.canvas import HALO, Canvas, Point, pinned, rectangle, stroke
from components.pictures.text import Label

# Corners, in radii.
SYMBOLS = {
    "circle": (),
    "diamond": ((1.3, 0), (0, 1.3), (-1.3, 0), (0, -1.3)),
    "square": ((1, 1), (-1, 1), (-1, -1), (1, -1)),
    "triangle-up": ((-1.15, 0.5), (1.15, 0.5), (0, -1)),
    "triangle-down": ((-1.15, -0.5), (1.15, -0.5), (0, 1)),
}
FILLS = ("none", "toself", "tonexty", "tozeroy")
_MARKER_SIZE = 6


class Datum(NamedTuple):
    row: int
    x: float
    y: float


class Trace:
    """Making one widens the canvas's axes to hold it."""

    def __init__(self, spec: Spec, canvas: Canvas) -> None:
        self.spec, self.canvas = spec, canvas
        data = [
            None if x is None or y is None else Datum(row, canvas.x.number(x), float(y))
            for row, (x, y) in enumerate(zip(spec["x"], spec["y"], strict=True))
        ]
        self.data = list(filter(None, data))
        self.runs = [list(filter(None, run)) for is_run, run in groupby(data, bool) if is_run]
        self._errors: Spec = spec.get("error_y", {"visible": False})
        canvas.y.include((end for _, *ends in self._ranges() for end in ends), padded=True)

    def whiskers(self) -> list[Markup]:
        lines = [
            [self.canvas.point(x, low), self.canvas.point(x, high)]
            for x, low, high in self._ranges()
        ]
        if not lines:
            return []
        line = {"color": self._errors.get("color"), "width": self._errors.get("thickness", 2)}
        return [self.canvas.path(lines, **stroke(line))]

    def _ranges(self) -> Iterator[tuple[float, float, float]]:
        if not self._errors.get("visible", True):
            return
        above: list[float | None] = self._errors["array"]
        below: list[float | None] = self._errors.get("arrayminus", above)
        for row, x, y in self.data:
            if (up := above[row]) is not None and (down := below[row]) is not None:
                yield x, y - down, y + up


class Scatter(Trace):
    def __init__(self, spec: Spec, canvas: Canvas) -> None:
        super().__init__(spec, canvas)
        self._modes, self._fill = spec.get("mode", "lines").split("+"), spec.get("fill", "none")
        sizes = [_size(spec, row) for row, *_ in self.data] if "markers" in self._modes else []
        room = max(max(sizes) / 1.6, 3) if sizes else 0
        has_points = bool(sizes) or "text" in self._modes
        if any(self._ranges()) or (has_points and self._fill in ("none", "toself")):
            canvas.x.include((each.x for each in self.data), room, room, padded=True)
        else:
            canvas.x.include(each.x for each in self.data)
        if self._fill == "tozeroy":
            canvas.y.include_from_zero([each.y for each in self.data])
        else:
            canvas.y.include((each.y for each in self.data), room, room, padded=True)

    def draw(self, previous: Trace | None) -> Markup:
        runs = [self._points(run) for run in self.runs]
        paths = self.whiskers()
        if self._fill != "none" and runs:
            areas = runs if self._fill == "toself" else [self._area(previous)]
            paths.insert(0, self.canvas.path(areas, fill=self.spec.get("fillcolor")))
        if "lines" in self._modes:
            paths += [self.canvas.path([run], **stroke(self.spec.get("line", {}))) for run in runs]
        points = [
            pinned(self.canvas.point(x, y), parts)
            for row, x, y in self.data
            if (parts := self._marker(row) + self._text(row))
            and self.canvas.x.shows(x)
            and self.canvas.y.shows(y)
        ]
        return tag("g", [self.canvas.stretched(paths), *points], opacity=self.spec.get("opacity"))

    def key(self) -> list[Markup]:
        """Its sample in the legend, 30 pixels wide around the origin."""
        parts = []
        if self._fill != "none":
            fill = self.spec.get("fillcolor")
            parts.append(tag("rect", x=-15, y=-3, width=30, height=6, fill=fill))
        if "lines" in self._modes:
            parts.append(tag("path", d="M-15,0h30", **stroke(self.spec.get("line", {}))))
        return parts + self._marker(0)

    def _points(self, data: Sequence[Datum]) -> list[Point]:
        return [self.canvas.point(x, y) for _, x, y in data]

    def _area(self, previous: Trace | None) -> list[Point]:
        floor = [each._replace(y=0) for each in (self.data[0], self.data[-1])]
        below = previous.data if previous and self._fill == "tonexty" else floor
        return self._points([*self.data, *reversed(below)])

    def _marker(self, row: int) -> list[Markup]:
        if "markers" not in self._modes:
            return []
        marker, radius = self.spec.get("marker", {}), _size(self.spec, row) / 2
        symbol, edge = _at(marker.get("symbol", "circle"), row), marker.get("line", {})
        colour = _at(marker.get("color") or self.spec.get("line", {}).get("color"), row)
        paint = {
            "fill": colour,
            "stroke": _at(edge.get("color"), row),
            "stroke_width": _at(edge.get("width", 0), row),
            "opacity": _at(marker.get("opacity"), row),
        }
        if symbol.endswith("-open"):
            paint |= {"fill": "none", "stroke": colour, "stroke_width": paint["stroke_width"] or 1}
        if corners := SYMBOLS.get(symbol.removesuffix("-open")):
            points = " ".join(f"{radius * x:.1f},{radius * y:.1f}" for x, y in corners)
            return [tag("polygon", points=points, **paint)]
        return [tag("circle", r=radius, **paint)]

    def _text(self, row: int) -> list[Markup]:
        if "text" not in self._modes or not (text := _at(self.spec.get("text"), row)):
            return []
        label = Label(text, self.spec.get("textfont"))
        vertical, horizontal = _at(self.spec.get("textposition", "middle center"), row).split()
        gap = _size(self.spec, row) / 1.6 + 1 if "markers" in self._modes else 0
        side, anchor = {"left": (-1, "end"), "right": (1, "start")}.get(horizontal, (0, "middle"))
        level = {"top": -1, "bottom": 1}.get(vertical, 0) * (gap + label.height / 2 - 2)
        return [label.draw(side * gap, level - 1, anchor, **HALO)]


class Bars(Trace):
    def __init__(self, spec: Spec, canvas: Canvas) -> None:
        super().__init__(spec, canvas)
        self.width = 1.0
        self.bases = [0.0] * len(self.data)

    def draw(self, _previous: Trace | None) -> Markup:
        point, half = self.canvas.point, self.width / 2
        bars = [
            self.canvas.path(
                [rectangle(point(x - half, base), point(x + half, y))], fill=self._colour(row)
            )
            for (row, x, y), base in zip(self.data, self.bases, strict=True)
        ]
        content = self.canvas.stretched(bars + self.whiskers())
        return tag("g", content, opacity=self.spec.get("opacity"))

    def key(self) -> list[Markup]:
        return [tag("rect", x=-6, y=-6, width=12, height=12, fill=self._colour(0))]

    def _colour(self, row: int) -> object:
        return _at(self.spec.get("marker", {}).get("color"), row)


def arrange(groups: Sequence[Bars], layout: Spec, canvas: Canvas) -> None:
    """Moves bars beside or on top of each other, and widens the axes to hold them."""
    places = sorted({each.x for bars in groups for each in bars.data})
    if not places:
        return
    slot = min((right - left for left, right in pairwise(places)), default=1)
    canvas.x.include([places[0] - slot / 2, places[-1] + slot / 2])
    mode, room = layout.get("barmode", "group"), slot * (1 - layout.get("bargap", 0.2))
    piles: dict[tuple[float, bool], float] = defaultdict(float)
    for position, bars in enumerate(groups):
        bars.width = room / len(groups) if mode == "group" else room
        shift = (position + 0.5) * bars.width - room / 2 if mode == "group" else 0
        for index, (row, x, y) in enumerate(bars.data):
            if mode in ("relative", "stack"):
                pile = x, mode == "relative" and y < 0
                bars.bases[index] = piles[pile]
                piles[pile] += y
            bars.data[index] = Datum(row, x + shift, bars.bases[index] + y)
        canvas.y.include_from_zero([each.y for each in bars.data])


def _size(spec: Spec, row: int) -> float:
    return float(_at(spec.get("marker", {}).get("size", _MARKER_SIZE), row))


def _at(setting: Any, row: int) -> Any:
    """A setting holds for all points, or is a list with an item for each."""
    return setting[row] if isinstance(setting, list | tuple) else setting
