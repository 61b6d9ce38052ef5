"""A figure as SVG, laid out as plotly.js would, so that the live chart can take its place.

It draws the part of Plotly's format that the lead charts use; a test holds them to that part.
"""

from typing import NamedTuple

from markupsafe import Markup

from components.charts.theme import Spec
from components.markup import tag
from components.pictures.axis import Axis
from components.pictures.canvas import Canvas, pinned
from components.pictures.overlays import Annotation, Legend, Shape
from components.pictures.text import SIZE, Label
from components.pictures.traces import Bars, Scatter, arrange

TRACES: dict[str, type[Scatter | Bars]] = {"scatter": Scatter, "bar": Bars}
_ABOVE_LEGEND = 12
_LABEL_GAP = 1
# By the width in pixels for which each is laid out. `first-paint.css` shows the one that fits.
_SCREENS = {"narrow": 344, "half": 468, "wide": 1000}


class Plot(NamedTuple):
    content: Markup
    """Fills an `svg` element that lies between the margins, and spills into them."""
    top: float
    right: float
    bottom: float
    left: float


def fluid(figure: Spec, height: int) -> Markup:
    """For a page: fills the element around it."""
    pictures = []
    for screen, width in _SCREENS.items():
        content, *margins = draw(figure, width, height)
        inset = " ".join(f"{margin:.0f}px" for margin in margins)
        pictures.append(tag("div", tag("svg", content), class_=screen, style=f"inset: {inset}"))
    return Markup().join(pictures)


def draw(figure: Spec, width: float, height: float) -> Plot:
    layout, specs = figure["layout"], figure["data"]
    top, right, bottom, left = (layout["margin"][side] for side in "trbl")
    listed = [place for place, spec in enumerate(specs) if spec.get("showlegend", True)]
    legend, lift = None, layout.get("legend", {}).get("y", 1) - 1
    if listed and layout.get("showlegend", len(listed) > 1):
        names = [specs[place].get("name", "") for place in listed]
        legend = Legend(names, width - left - right, right)
        needed = (legend.height + _ABOVE_LEGEND + lift * (height - bottom)) / (1 + lift)
        top = max(top, round(needed))
    canvas = Canvas(
        Axis(layout["xaxis"], "x", width - left - right),
        Axis(layout["yaxis"], "y", height - top - bottom),
    )
    traces = [TRACES[spec["type"]](spec, canvas) for spec in specs]
    arrange([each for each in traces if isinstance(each, Bars)], layout, canvas)
    shapes = [Shape(spec, canvas) for spec in layout.get("shapes", ())]
    annotations = [Annotation(spec, canvas) for spec in layout.get("annotations", ())]
    canvas.x.settle()
    canvas.y.settle()

    parts = [
        *(shape.draw() for shape in shapes if shape.is_below),
        _grid(canvas),
        *_labels_below(canvas.x),
        *_labels_beside(canvas.y, left),
        *(trace.draw(before) for trace, before in zip(traces, [None, *traces], strict=False)),
        *(shape.draw() for shape in shapes if not shape.is_below),
        *(annotation.draw() for annotation in annotations),
    ]
    if legend:
        parts.append(legend.draw([traces[place].key() for place in listed], -lift))
    content = tag("g", parts, font_size=SIZE, fill=layout["font"]["color"])
    return Plot(content, top, right, bottom, left)


def _grid(canvas: Canvas) -> Markup:
    def lines(axis: Axis, numbers: list[float], **style: object) -> Markup:
        shares = map(axis.share, numbers)
        runs = [[(at, 0), (at, 1)] if axis is canvas.x else [(0, at), (1, at)] for at in shares]
        return canvas.path(runs, **style)

    paths = []
    for axis in (canvas.x, canvas.y):
        spec = axis.spec
        if spec.get("showgrid", True):
            numbers = [number for number, _ in axis.ticks()]
            paths.append(lines(axis, numbers, stroke=spec.get("gridcolor"), class_="grid"))
        if spec.get("zeroline", spec.get("type") != "category") and axis.shows(0):
            paths.append(lines(axis, [0], stroke=spec.get("zerolinecolor")))
    return canvas.stretched(paths, is_clipped=False)


def _labels_below(axis: Axis) -> list[Markup]:
    gap, labels, title, standoff = _lettering(axis)
    depth = gap + max((label.height for _, label in labels), default=0)
    return [
        *(pinned((at, 1), label.draw(0, gap + label.height / 2, "middle")) for at, label in labels),
        pinned((0.5, 1), title.draw(0, depth + standoff + title.size / 3, "middle")),
    ]


def _labels_beside(axis: Axis, margin: float) -> list[Markup]:
    gap, labels, title, standoff = _lettering(axis)
    depth = gap + max((label.width for _, label in labels), default=0)
    distance = min(depth + standoff + title.size / 2, margin - title.height / 2)
    return [
        *(pinned((0, at), label.draw(-gap, 0, "end")) for at, label in labels),
        pinned((0, 0.5), title.draw(0, -distance, "middle", transform="rotate(-90)")),
    ]


def _lettering(axis: Axis) -> tuple[float, list[tuple[float, Label]], Label, float]:
    """The labels' distance from the axis, the labels, the title, and its distance from them."""
    title = axis.spec.get("title", {})
    return (
        _LABEL_GAP + axis.spec.get("ticklabelstandoff", 0),
        [(axis.share(number), Label(text)) for number, text in axis.ticks()],
        Label(title.get("text", ""), title.get("font")),
        title.get("standoff", 0),
    )
