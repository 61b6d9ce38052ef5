"""The area between a chart's axes.

What is drawn here follows the size of the element around it, so one picture serves a range of
screens: lines and areas stretch, while text and markers keep their size and only move.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from components.charts.theme import Spec
from components.markup import tag
from components.pictures.axis import Axis

Point = tuple[float, float]
"""Shares of the width and height, from the top left."""

DASHES = {"solid": (), "dot": (1, 1), "dash": (3, 3), "longdash": (5, 5), "dashdot": (3, 1, 1, 1)}
# In front of a label, this hides the lines that cross it.
HALO = {"class_": "halo", "stroke": "#fff", "stroke_width": 3, "paint_order": "stroke"}


@dataclass(frozen=True)
class Canvas:
    x: Axis
    y: Axis

    def point(self, x: float, y: float) -> Point:
        return self.x.share(x), self.y.share(y)

    def path(self, runs: Iterable[Iterable[Point]], **attributes: object) -> Markup:
        """Belongs in `stretched`."""
        outline = "".join(
            "M" + " ".join(f"{x * self.x.length:.1f},{y * self.y.length:.1f}" for x, y in run)
            for run in runs
        )
        style = {"fill": "none", "vector_effect": "non-scaling-stroke"} | attributes
        return tag("path", d=outline, **style)

    def stretched(self, paths: Iterable[Markup], is_clipped: bool = True) -> Markup:
        return tag(
            "svg",
            paths,
            viewBox=f"0 0 {self.x.length:.1f} {self.y.length:.1f}",
            preserveAspectRatio="none",
            overflow=None if is_clipped else "visible",
        )


def pinned(point: Point, content: Markup | Iterable[Markup]) -> Markup:
    """The content's coordinates are pixels from this point."""
    return tag("svg", content, x=f"{point[0]:.2%}", y=f"{point[1]:.2%}", overflow="visible")


def rectangle(first: Point, second: Point) -> list[Point]:
    return [first, (second[0], first[1]), second, (first[0], second[1]), first]


def stroke(line: Spec) -> dict[str, object]:
    width = line.get("width", 2)
    dashes = [f"{max(width, 3) * each:g}" for each in DASHES.get(line.get("dash", "solid"), ())]
    return {
        "stroke": line.get("color", "#444"),
        "stroke_width": width,
        "stroke_dasharray": " ".join(dashes) or None,
    }
