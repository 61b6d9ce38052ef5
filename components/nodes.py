"""Dash components in the form in which they travel to the browser.

A page has some 200 of them, and Dash's classes would spend half of a slider move's time checking
their arguments. The tests do that instead, by building the real components from these.
"""

from collections.abc import Callable, Iterator
from typing import Any

Node = dict[str, Any]


class _Library:
    def __init__(self, namespace: str) -> None:
        self._namespace = namespace

    def __getattr__(self, kind: str) -> Callable[..., Node]:
        def build(children: object = None, **props: object) -> Node:
            """`aria_label` stands for `aria-label`, and `data_set` for `data-set`."""
            named = {name.replace("_", "-"): value for name, value in props.items()}
            if isinstance(children, list):
                named["children"] = [child for child in children if child]
            elif children is not None:
                named["children"] = children
            return {"namespace": self._namespace, "type": kind, "props": named}

        setattr(self, kind, build)
        return build


html = _Library("dash_html_components")
dmc = _Library("dash_mantine_components")
lifeloss = _Library("lifeloss")
"""In `assets/scripts/graph.js`."""


def walk(children: object) -> Iterator[Node]:
    if isinstance(children, list):
        for child in children:
            yield from walk(child)
    elif isinstance(children, dict):
        yield children
        yield from walk(children["props"].get("children"))
