"""The one exchange between a page and the server.

The browser (`assets/scripts/explorer.js`) calls the callback with a `Request`, and gets what has to
change on screen. All of a view's numbers arrive in one reply, so they always agree.
"""

from typing import Annotated, Any, Literal, TypeVar

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, html
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from werkzeug.exceptions import UnprocessableEntity

from components import nodes, site, wire
from components.explorer.diff import difference
from components.explorer.downloads import Download, prepare
from components.explorer.layout import layout
from components.pages.changes import changed
from components.pages.views import Opened, open_view, own_views
from components.query import read_query
from model.own import Own

Model = TypeVar("Model", bound=BaseModel)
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
    pictures: bool = False
    """Whether the browser is still waiting for plotly.js."""


def respond(request: Request) -> dict[str, Any]:
    query = changed(read_query(request.query), request.changes)
    own = request.own if request.page == site.YOUR_DATA.id else None
    if request.page == site.YOUR_DATA.id and own is None:
        return _reply(request, query, query, [])
    opened = open_view(request.page, query, own)
    # What another choice has made impossible gives way quietly; what was asked for does not, nor
    # does the year that a reader takes along to another place.
    asked = {*request.changes, *(["year"] if "place" in request.changes else [])}
    notices = [
        text for name, text in opened.notices.items() if not request.changes or name in asked
    ]
    shown = content(opened, notices, own, request.pictures)
    file = request.download and prepare(opened.page, opened.scene, request.download)
    return _reply(request, opened.query, opened.scene.choices, shown) | {"download": file}


def content(
    opened: Opened, notices: list[str], own: Own | None, has_picture: bool
) -> list[nodes.Node | None]:
    return [
        nodes.html.Div(
            [nodes.html.P(text) for text in notices[:_MOST_NOTICES]],
            id="notices",
            role="alert",
            className="notices",
        ),
        own_views(own, opened.page) if own else None,
        nodes.html.Div(layout(opened.page, opened.scene, has_picture), id="page"),
    ]


def register(app: Dash) -> None:
    app.layout = dmc.MantineProvider(html.Div(id="view"), theme=_THEME, defaultColorScheme="auto")
    wire.register(app, lambda data: respond(validated(data, Request)))
    app.clientside_callback(ClientsideFunction("lifeloss", "start"), Input("view", "id"))
    app.clientside_callback(
        ClientsideFunction("lifeloss", "controlMoved"),
        Input({"control": ALL}, "value"),
        prevent_initial_call=True,
    )


def validated(data: object, model: type[Model]) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        fault = invalid.errors()[0]
        raise UnprocessableEntity(
            f"{'.'.join(map(str, fault['loc']))[:80]}: {fault['msg']}."
        ) from None


def _reply(
    request: Request, query: dict[str, str], choices: dict[str, str], shown: list[Any]
) -> dict[str, Any]:
    changes = difference(nodes.html.Div(shown, id="view"), request.known)
    return {
        "query": site.query_string(query),
        "links": site.links(choices),
        **vars(changes),
    }
