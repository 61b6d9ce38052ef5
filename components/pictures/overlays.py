"""What a figure's layout lays over its traces: shapes, annotations and the legend."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from components.charts.theme import Spec
from components.markup import tag
from components.pictures.axis import Axis
from components.pictures.canvas import HALO, Canvas, pinned, rectangle, stroke
from components.pictures.text import Label

SHAPES = ("line", "rect")
_DOT_ARROWHEAD = 6
_TEXT_PADDING = 2
# How far a box's middle lies from its anchor, in widths or heights.
_ANCHORS = {"left": 0.5, "top": 0.5, "right": -0.5, "bottom": -0.5}
_KEY_WIDTH, _ENTRY_GAP, _ENTRY_HEIGHT = 40, 5, 19


class _Position:
    """Along one axis: a value, or a share of the plot if it refers to the paper or the domain."""

    def __init__(self, spec: Spec, axis: Axis, value: Any) -> None:
        self.is_share = spec.get(f"{axis.letter}ref", axis.letter) != axis.letter
        self.axis, self.number = axis, float(value) if self.is_share else axis.number(value)

    def include(self, below: float, above: float) -> None:
        if not self.is_share:
            self.axis.include([self.number], max(below, 0), max(above, 0))

    @property
    def is_shown(self) -> bool:
        return self.is_share or self.axis.shows(self.number)

    @property
    def share(self) -> float:
        if not self.is_share:
            return self.axis.share(self.number)
        return self.number if self.axis.letter == "x" else 1 - self.number


class Shape:
    def __init__(self, spec: Spec, canvas: Canvas) -> None:
        self._spec, self._canvas, self._stroke = spec, canvas, spec.get("line", {})
        self.is_below = spec.get("layer") == "below"
        self._corners = [
            (_Position(spec, canvas.x, spec[f"x{end}"]), _Position(spec, canvas.y, spec[f"y{end}"]))
            for end in (0, 1)
        ]
        room = self._stroke.get("width", 2) / 2
        for corner in self._corners:
            for position in corner:
                position.include(room, room)

    def draw(self) -> Markup:
        first, second = ((x.share, y.share) for x, y in self._corners)
        path = self._canvas.path(
            [rectangle(first, second) if self._spec["type"] == "rect" else [first, second]],
            fill=self._spec.get("fillcolor", "none"),
            opacity=self._spec.get("opacity"),
            **stroke(self._stroke),
        )
        return self._canvas.stretched([path])


class Annotation:
    def __init__(self, spec: Spec, canvas: Canvas) -> None:
        self._spec, self._label = spec, Label(spec.get("text", ""), spec.get("font"))
        self._x = _Position(spec, canvas.x, spec["x"])
        self._y = _Position(spec, canvas.y, spec["y"])
        self._has_arrow = spec.get("showarrow", True)
        self._head = spec.get("xshift", 0), -spec.get("yshift", 0)
        self._tail = (spec.get("ax", -10), spec.get("ay", -30)) if self._has_arrow else (0, 0)
        width, height = (
            each + 2 * _TEXT_PADDING for each in (self._label.width, self._label.height)
        )
        self._side = self._anchor(self._x)
        x = self._head[0] + self._tail[0] + self._side * width
        y = self._head[1] + self._tail[1] + self._anchor(self._y) * height
        self._middle = x, y
        self._x.include(width / 2 - x, width / 2 + x)
        self._y.include(height / 2 + y, height / 2 - y)

    def draw(self) -> Markup:
        if not (self._x.is_shown and self._y.is_shown):
            return Markup()
        # Anchored at its edge, the text stays clear of its point in any font.
        anchor = "start" if self._side > 0 else "end" if self._side < 0 else "middle"
        x, y = self._middle
        text = self._label.draw(x - self._side * self._label.width, y, anchor, **HALO)
        return pinned((self._x.share, self._y.share), [*self._arrow(), text])

    def _anchor(self, position: _Position) -> float:
        anchor = self._spec.get(f"{position.axis.letter}anchor", "auto")
        if anchor == "auto" and position.is_share and not self._has_arrow:
            return 0.5 if position.share < 1 / 3 else -0.5 if position.share > 2 / 3 else 0
        return _ANCHORS.get(anchor, 0)

    def _arrow(self) -> list[Markup]:
        if not self._has_arrow:
            return []
        (x, y), (across, down) = self._head, self._tail
        colour, width = self._spec.get("arrowcolor", "#444"), self._spec.get("arrowwidth", 2)
        # It ends at the text's box.
        if down and not self._anchor(self._y):
            down -= (self._label.height / 2 + _TEXT_PADDING) * (1 if down > 0 else -1)
        parts = [tag("path", d=f"M{x},{y}l{across},{down:.1f}", stroke=colour, stroke_width=width)]
        if self._spec.get("arrowhead") == _DOT_ARROWHEAD:
            radius = 2 * width * self._spec.get("arrowsize", 1)
            parts.append(tag("circle", cx=x, cy=y, r=radius, fill=colour))
        return parts


class Legend:
    """Above the plot: in one row if that fits, and else in columns of one width."""

    def __init__(self, names: Sequence[str], room: float, margin: float) -> None:
        self._labels = [Label(name) for name in names]
        widths = [_KEY_WIDTH + label.width + _ENTRY_GAP for label in self._labels]
        if sum(widths) < room:
            self._cells = [(sum(widths[:place]), 0) for place in range(len(widths))]
        else:
            columns = max(int((room + _ENTRY_GAP) // max(widths)), 1)
            self._cells = [
                (place % columns * max(widths), place // columns) for place in range(len(widths))
            ]
        # One that is too wide for the margin on its right moves to the left.
        self._first_key = _KEY_WIDTH / 2 + min(room + margin - max(widths), 0)
        self._row_height = max(_ENTRY_HEIGHT, *(label.height + 3 for label in self._labels))
        self.height = self._row_height * (self._cells[-1][1] + 1) + 2 * _ENTRY_GAP

    def draw(self, keys: Sequence[list[Markup]], bottom: float) -> Markup:
        entries = [
            tag(
                "g",
                [*key, label.draw(_KEY_WIDTH / 2, 0, "start")],
                transform=f"translate({self._first_key + left:.1f},{self._level(row)})",
            )
            for key, label, (left, row) in zip(keys, self._labels, self._cells, strict=True)
        ]
        return pinned((0, bottom), entries)

    def _level(self, row: int) -> float:
        return _ENTRY_GAP + (row + 0.5) * self._row_height - self.height
