"""Controls, each taking its label, help and limits from the parameter that it sets.

The browser finds a control by its id, `{"control": parameter}` or `{"slider": parameter}`, and a
button by its `data-set`.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from components.explorer.page import listed
from components.nodes import Node, dmc, html
from components.query import schemas
from model.parameters import Parameters

# Not fixed, a list starts at the top of the page, and the browser scrolls there to show its choice.
_DROPDOWN = {"keepMounted": False, "shadow": "md", "floatingStrategy": "fixed"}
PLACE_SEARCH = {"function": "matchingPlaces"}
"""In `assets/scripts/search.js`."""

Options = Mapping[str, str] | list[dict[str, Any]]
"""Labels by value, or Mantine's own list."""


def slider(
    view: Parameters,
    name: str,
    shown: str = "",
    step: float = 1,
    ends: tuple[str, str] | None = None,
    disabled: bool = False,
    **words: str,
) -> Node:
    """`shown` may replace the value's declared words, and `words` its `title` and `description`.

    The value stands on a button, which `assets/scripts/typing.js` turns into a field.
    """
    schema, value = _schema(view, name) | words, getattr(view, name)
    widget = dmc.Slider(
        id={"slider": name},
        value=value,
        min=schema["minimum"],
        max=schema["maximum"],
        step=step,
        # The page follows a drag in the DOM, so Dash need only hear of its end.
        updatemode="mouseup",
        label=None,
        thumbLabel=schema["title"],
        thumbSize=20,
        disabled=disabled,
    )
    readout = html.Button(
        shown or view.written(name),
        id=f"{name}-readout",
        type="button",
        className="readout",
        title=f"{schema['title']}: type a value",
        disabled=disabled,
        data_types=name,
        data_label=schema["title"],
        data_min=schema["minimum"],
        data_max=schema["maximum"],
        data_step="1" if schema["type"] == "integer" else "any",
    )
    # With an id, it can change while another slider is being dragged.
    help_text = html.P(schema["description"], id=f"{name}-help", className="help")
    scale = {"data_low": ends[0], "data_high": ends[1]} if ends else {}
    parts = [schema["title"], readout, help_text, widget]
    return html.Div(parts, className="control labelled", **scale)


def select(
    view: Parameters,
    name: str,
    options: Options,
    value: object = None,
    label: str | None = None,
    help_text: str | None = None,
    **props: object,
) -> Node:
    schema = _schema(view, name)
    return dmc.Select(
        id={"control": name},
        value=str(value or getattr(view, name)),
        data=_data(options),
        label=label or schema["title"],
        description=help_text or schema["description"],
        allowDeselect=False,
        comboboxProps=_DROPDOWN,
        maxDropdownHeight=300,
        className="control",
        **props,
    )


def multi_select(view: Parameters, name: str, options: Options, most: int) -> Node:
    schema = _schema(view, name)
    return dmc.MultiSelect(
        id={"control": name},
        value=listed(getattr(view, name)),
        data=_data(options),
        label=schema["title"],
        description=schema["description"],
        maxValues=most,
        searchable=True,
        filter=PLACE_SEARCH,
        nothingFoundMessage="No such place",
        comboboxProps=_DROPDOWN,
        className="control",
    )


def segmented(view: Parameters, name: str, options: Mapping[str, str], value: str = "") -> Node:
    schema = _schema(view, name)
    widget = dmc.SegmentedControl(
        id={"control": name},
        value=value or str(getattr(view, name)),
        data=_data(options),
        fullWidth=True,
        transitionDuration=0,
        aria_label=schema["title"],
    )
    parts = [html.Span(schema["title"]), html.P(schema["description"], className="help"), widget]
    return html.Div(parts, title=schema["description"], className="control labelled segmented")


def number(view: Parameters, name: str, step: int = 1) -> Node:
    schema = _schema(view, name)
    return dmc.NumberInput(
        id={"control": name},
        value=getattr(view, name),
        min=schema["minimum"],
        max=schema["maximum"],
        step=step,
        label=schema["title"],
        description=schema["description"],
        allowDecimal=False,
        thousandSeparator=",",
        hideControls=True,
        debounce=True,
        className="control",
    )


def button(label: str, changes: Mapping[str, object], kind: str = "chip", **props: object) -> Node:
    """Sets these parameters; None restores a default."""
    return html.Button(label, type="button", className=kind, data_set=json.dumps(changes), **props)


def link(label: str, changes: Mapping[str, object], href: str, **props: object) -> Node:
    """Like a button, but with the address that it leads to: for a new tab, or without scripts."""
    return html.A(label, href=href, className="chip", data_set=json.dumps(changes), **props)


def switch(
    label: str, options: Sequence[tuple[str, Mapping[str, object], bool]], kind: str = "tabs"
) -> Node:
    """Each option is a label, its changes, and whether it is the one that is pressed."""
    buttons = [
        button(name, changes, "", id=f"{kind}-{place}", aria_pressed=str(pressed).lower())
        for place, (name, changes, pressed) in enumerate(options)
    ]
    return html.Div(buttons, role="group", aria_label=label, className=kind)


def fold(
    view: Parameters, title: str, names: Sequence[str], controls: Sequence[Node | None]
) -> Node:
    """Closed at first. Its title tells how many of its parameters have left their default."""
    fields = type(view).model_fields
    changed = sum(getattr(view, name) != fields[name].default for name in names)
    badge = html.Span(
        f"{changed} changed" if changed else "", id=f"{names[0]}-fold", className="badge"
    )
    return html.Details([html.Summary([title, badge]), *controls], className="fold")


def reset(view: Parameters, keep: Sequence[str] = ()) -> Node:
    names = (name for name in type(view).model_fields if name not in keep)
    return button("Reset all", dict.fromkeys(names), "button")


def slot(name: str, content: Node | None) -> Node:
    """Lets something come and go without the controls around it being rebuilt."""
    return html.Div([content], id=name, className="slot")


def _schema(view: Parameters, name: str) -> dict[str, Any]:
    return schemas(type(view))[name]


def _data(options: Options) -> list[dict[str, Any]]:
    if isinstance(options, list):
        return options
    return [{"value": value, "label": label} for value, label in options.items()]
