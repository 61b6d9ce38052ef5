"""Dash's wire format for the one callback. `assets/scripts/wire.js` is the browser's copy.

The format is Dash's private one, which is why `pyproject.toml` allows a single minor version.
"""

from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output

CALLBACK = "/_dash-update-component"
_REQUEST = {"id": "request", "property": "data"}
_REPLY = {"id": "reply", "property": "data"}


def register(app: Dash, answer: Callable[[object], object]) -> None:
    """Neither id is in the layout, as the page posts the call itself."""
    reply, request = Output(_REPLY["id"], "data"), Input(_REQUEST["id"], "data")
    app.callback(reply, request, prevent_initial_call=True)(answer)


def call(**request: Any) -> dict[str, Any]:
    """The body to post to `CALLBACK` for this request."""
    return _envelope(request)


def is_call(body: Any) -> bool:
    """Dash itself answers any other body with a 500."""
    try:
        expected = _envelope(body["inputs"][0]["value"])
    except (LookupError, TypeError):
        return False
    # Dash's own client adds these, and so may a tool that imitates it.
    triggers = ("changedPropIds", "parsedChangedPropsIds")
    expected |= {name: body[name] for name in triggers if body.get(name) in ([], ["request.data"])}
    return bool(body == expected)


def wrapped(reply: object) -> dict[str, Any]:
    """The body in which Dash would send this reply."""
    return {"response": {_REPLY["id"]: {_REPLY["property"]: reply}}}


def reply_in(body: Any) -> dict[str, Any]:
    return dict(body["response"][_REPLY["id"]][_REPLY["property"]])


def _envelope(request: object) -> dict[str, Any]:
    return {"output": "reply.data", "outputs": _REPLY, "inputs": [_REQUEST | {"value": request}]}
