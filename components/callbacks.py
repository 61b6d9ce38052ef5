"""The one exchange between a page and the server.

The browser (`assets/scripts/explorer.js`) calls the callback with a `Request`, and gets what has to
change on screen. All of a view's numbers arrive in one reply, so they always agree.
"""

from typing import Annotated, Any, Literal

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from werkzeug.exceptions import UnprocessableEntity

from components import nodes, site
from components.explorer.diff import difference
from components.explorer.downloads import Download, prepare
from components.explorer.layout import layout
from components.pages.views import open_view, own_views
from components.query import read_query
from model.own import Own

_Text = Annotated[str, Field(max_length=500)]
_MOST_NOTICES = 8
_THEME = {
    "fontFamily": "var(--sans)",
    "primaryShade": 8,
    "defaultRadius": 6,
    "respectReducedMotion": True,
}


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")

    page: Literal["what-if", "by-age", "observed", "your-data"]
    query: str = Field("", max_length=8192)
    changes: dict[_Text, _Text | None] = Field({}, max_length=60)
    """What the reader has set since that query; None restores a default."""
    known: dict[_Text, _Text] = Field({}, max_length=1000)
    download: Download | None = None
    own: Own | None = None


def respond(request: Request) -> dict[str, Any]:
    query = _changed(read_query(request.query), request.changes)
    own = request.own if request.page == site.YOUR_DATA.id else None
    if request.page == site.YOUR_DATA.id and own is None:
        return _reply(request, query, query, [])
    opened = open_view(request.page, query, own)
    # What another choice has made impossible gives way quietly; what was asked for does not.
    notices = [
        text
        for name, text in opened.notices.items()
        if not request.changes or name in request.changes
    ]
    content = [
        nodes.html.Div(
            [nodes.html.P(text) for text in notices[:_MOST_NOTICES]],
            id="notices",
            role="alert",
            className="notices",
        ),
        own and own_views(own, opened.page),
        nodes.html.Div(layout(opened.page, opened.scene), id="page"),
    ]
    file = request.download and prepare(opened.page, opened.scene, request.download)
    return _reply(request, opened.query, opened.scene.choices, content) | {"download": file}


def register(app: Dash) -> None:
    app.layout = dmc.MantineProvider(
        [dcc.Store(id="request"), dcc.Store(id="reply"), html.Div(id="view")],
        theme=_THEME,
        defaultColorScheme="auto",
    )
    app.callback(Output("reply", "data"), Input("request", "data"), prevent_initial_call=True)(
        _exchange
    )
    app.clientside_callback(ClientsideFunction("lifeloss", "start"), Input("view", "id"))
    for handler, kind, prop in [
        ("controlMoved", "control", "value"),
        ("placeClicked", "places", "clickData"),
    ]:
        app.clientside_callback(
            ClientsideFunction("lifeloss", handler),
            Input({kind: ALL}, prop),
            prevent_initial_call=True,
        )


def _exchange(data: object) -> dict[str, Any]:
    try:
        request = Request.model_validate(data)
    except ValidationError as invalid:
        fault = invalid.errors()[0]
        raise UnprocessableEntity(
            f"{'.'.join(map(str, fault['loc']))[:80]}: {fault['msg']}."
        ) from None
    return respond(request)


def _changed(query: dict[str, str], changes: dict[str, str | None]) -> dict[str, str]:
    for name, value in changes.items():
        query.pop(name, None)
        if value:
            query[name] = value
    return query


def _reply(
    request: Request, query: dict[str, str], choices: dict[str, str], content: list[Any]
) -> dict[str, Any]:
    changes = difference(nodes.html.Div(content, id="view"), request.known)
    return {
        "query": site.query_string(query),
        "links": site.links(choices),
        **vars(changes),
    }
