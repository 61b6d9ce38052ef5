"""The answer at each stop of a page's main slider, for the browser to show without asking."""

from collections.abc import Callable
from typing import Any

from components.explorer.diff import difference
from components.explorer.layout import at_a_glance
from components.explorer.page import Page, Scene, V
from components.nodes import Node, walk

Updates = list[tuple[object, dict[str, Any]]]


def stops(
    page: Page[V], scene: Scene[V], moved: Callable[[str, str], Scene[V]]
) -> dict[str, Updates]:
    """By the slider's value. `moved` gives the scene with a parameter set to a value.

    A stop holds all that is not the same at every stop, so it can follow any other.
    """
    slider = _slider_in(page.sidebar(scene).main)
    if slider is None:
        return {}
    count = round((slider["max"] - slider["min"]) / slider["step"]) + 1
    values = (f"{slider['min'] + stop * slider['step']:.10g}" for stop in range(count))
    trees = {value: at_a_glance(page, moved(slider["id"]["slider"], value)) for value in values}
    everywhere = set.intersection(
        *(set(difference(tree, {}).fingerprints.items()) for tree in trees.values())
    )
    return {value: difference(tree, dict(everywhere)).updates for value, tree in trees.items()}


def _slider_in(control: Node | None) -> dict[str, Any] | None:
    return next((node["props"] for node in walk(control) if node["type"] == "Slider"), None)
