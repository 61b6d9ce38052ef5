"""The answer at each stop of a page's main slider, for the browser to show without asking."""

from collections.abc import Callable
from typing import Any

from components.explorer.diff import parts_of
from components.explorer.layout import at_a_glance
from components.explorer.page import Page, Scene, V
from components.nodes import Node, walk

OF_THE_SCREEN = ("tab", "tables", "sort", "ranks", "embed", "theme")
"""The parameters that only arrange the screen: they change neither answer nor lead chart."""
BATCHES = 6
"""The slider's range is cut into so many equal parts, whose stops are asked for together."""

Stop = list[tuple[str, dict[str, Any], str]]
"""Components from the outside in, each with its id, its properties and its fingerprint."""


def stops(
    page: Page[V], scene: Scene[V], moved: Callable[[str, str], Scene[V]], batch: int | None = None
) -> dict[str, Stop]:
    """By the slider's value. `moved` gives the scene with a parameter set to a value.

    A stop holds all that may follow the slider, so it can be shown after any other.
    """
    slider = _slider_in(page.sidebar(scene).main)
    if slider is None:
        return {}
    count = round((slider["max"] - slider["min"]) / slider["step"]) + 1
    wanted = (stop for stop in range(count) if batch in (None, stop * BATCHES // count))
    values = (f"{slider['min'] + stop * slider['step']:.10g}" for stop in wanted)
    name = slider["id"]["slider"]
    return {value: _stop(at_a_glance(page, moved(name, value))) for value in values}


def _stop(tree: Node) -> Stop:
    """Controls, and what holds one, must stay under the reader's finger."""
    return [
        (part.name, part.props, part.fingerprint)
        for part in parts_of(tree)
        if not any(isinstance(node["props"].get("id"), dict) for node in walk(part.node))
    ]


def _slider_in(control: Node | None) -> dict[str, Any] | None:
    return next((node["props"] for node in walk(control) if node["type"] == "Slider"), None)
