"""A page's components as plain HTML, which stands until Dash has loaded and takes its place.

Each of Mantine's controls has a stand-in of the same size: see `first-paint.css`.
"""

from collections.abc import Callable
from typing import Any

from markupsafe import Markup, escape

from components.markup import tag

Props = dict[str, Any]

_ATTRIBUTES = {"className": "class", "htmlFor": "for"}
_EMPTY_ELEMENTS = ("br", "hr", "img", "col", "wbr")


def as_html(content: object) -> Markup:
    if isinstance(content, list | tuple):
        return Markup().join(map(as_html, content))
    if not isinstance(content, dict):
        return escape("" if content is None else content)
    if content["namespace"] == "dash_html_components":
        return _element(content["type"].lower(), content["props"])
    return _STAND_INS[content["type"]](content["props"])


def _element(name: str, props: Props) -> Markup:
    attributes = {
        _ATTRIBUTES.get(key, key): "" if value is True else value
        for key, value in props.items()
        if key != "children" and value is not False
    }
    if style := props.get("style"):
        attributes["style"] = "; ".join(f"{_css_name(key)}: {style[key]}" for key in style)
    element = tag(name, as_html(props.get("children")), **attributes)
    return element.removesuffix(Markup(f"</{name}>")) if name in _EMPTY_ELEMENTS else element


def _css_name(name: str) -> str:
    return "".join(f"-{letter.lower()}" if letter.isupper() else letter for letter in name)


def _graph(props: Props) -> Markup:
    picture = tag("div", Markup(props["picture"]), class_="picture") if "picture" in props else ""
    content = [picture, tag("p", "Loading…", class_="loading")]
    return tag("div", content, id=props["id"], class_="graph", style=f"height: {props['height']}px")


def _slider(props: Props) -> Markup:
    share = (props["value"] - props["min"]) / (props["max"] - props["min"])
    return tag("div", class_="still-slider", style=f"--share: {share:.3f}")


def _field(props: Props) -> Markup:
    value, labels = props["value"], _labels(props.get("data", []))
    if isinstance(value, list):
        # The last is the room in which to type.
        pills = [*(tag("span", labels.get(each, str(each))) for each in value), tag("i")]
        shown = tag("div", pills, class_="still-input still-pills")
    else:
        shown = tag("div", labels.get(value, str(value)), class_="still-input")
    parts = [
        tag("div", props["label"], class_="control-label"),
        tag("p", props["description"], class_="help"),
        shown,
    ]
    return tag("div", parts, class_=f"{props['className']} still-field")


def _segments(props: Props) -> Markup:
    segments = [
        tag("span", label, class_="chosen" if value == props["value"] else None)
        for value, label in _labels(props["data"]).items()
    ]
    return tag("div", segments, class_="still-segments")


def _labels(options: list[Props]) -> dict[str, str]:
    """Options may come in groups."""
    flat = (option for each in options for option in each.get("items", [each]))
    return {option["value"]: option["label"] for option in flat}


def _table(props: Props) -> Markup:
    head = tag("tr", [tag("th", as_html(cell)) for cell in props["data"]["head"]])
    rows = [tag("tr", [tag("td", cell) for cell in row]) for row in props["data"]["body"]]
    parts = [tag("thead", head), tag("tbody", rows)]
    return tag("table", parts, id=props.get("id"), class_="still-table")


_STAND_INS: dict[str, Callable[[Props], Markup]] = {
    "Graph": _graph,
    "Slider": _slider,
    "Select": _field,
    "MultiSelect": _field,
    "NumberInput": _field,
    "SegmentedControl": _segments,
    "Table": _table,
}
