"""Finds what the browser must change, without the server remembering anything.

The browser holds a fingerprint of each component that has an id, and sends them with a request.
A fingerprint covers the component's own content, down to the next components with ids.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from components.fingerprint import fingerprint
from components.nodes import Node

_CONTROLS = ("control:", "slider:")


@dataclass
class Difference:
    updates: list[tuple[object, dict[str, Any]]] = field(default_factory=list)
    """Ids with their new properties."""
    fingerprints: dict[str, str] = field(default_factory=dict)
    """Only the new ones."""
    values: list[tuple[object, object]] = field(default_factory=list)
    """Of all controls. They travel apart, because the reader may have moved on meanwhile."""


class Part(NamedTuple):
    """A component that has an id."""

    node: Node
    name: str
    props: dict[str, Any]
    """Without the id, and without a control's value."""
    fingerprint: str
    nested: list[Node]
    """The next components within it that have ids."""


def difference(root: Node, known: Mapping[str, str]) -> Difference:
    found = Difference()

    def visit(node: Node, is_on_its_way: bool) -> None:
        part, identity = _part(node), node["props"]["id"]
        if part.name.startswith(_CONTROLS):
            found.values.append((identity, node["props"]["value"]))
        is_new = known.get(part.name) != part.fingerprint
        if is_new:
            found.fingerprints[part.name] = part.fingerprint
            if not is_on_its_way:
                found.updates.append((identity, part.props))
        for child in part.nested:
            visit(child, is_on_its_way or is_new)

    visit(root, is_on_its_way=False)
    return found


def parts_of(root: Node) -> Iterator[Part]:
    """The root and all within it that have ids, each before those that it holds."""
    yield (part := _part(root))
    for child in part.nested:
        yield from parts_of(child)


def _part(node: Node) -> Part:
    props = dict(node["props"])
    identity = props.pop("id")
    name = identity if isinstance(identity, str) else ":".join(*identity.items())
    if name.startswith(_CONTROLS):
        del props["value"]
    nested: list[Node] = []
    outline = props | {"children": _outline(props.get("children"), nested)}
    return Part(node, name, props, fingerprint(outline), nested)


def _outline(children: object, nested: list[Node]) -> object:
    """The children, with those that have an id reduced to it and collected in `nested`."""
    if isinstance(children, list):
        return [_outline(child, nested) for child in children]
    if not isinstance(children, dict):
        return children
    props = children["props"]
    if "id" in props:
        nested.append(children)
        return children["type"], props["id"]
    return children["type"], props | {"children": _outline(props.get("children"), nested)}
