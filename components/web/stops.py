"""The routes for a slider's stops. A batch costs many answers, so batches are rationed."""

import orjson
from flask import Blueprint, Response, request
from pydantic import Field

from components import callbacks
from components.explorer.stops import BATCHES, stops
from components.pages.views import PAGES, open_view
from components.query import read_query
from components.web.turns import Busy, Turns

PATH = "/_stops"
slider_stops = Blueprint("stops", __name__)

# A browser asks for two batches at once.
_turns = Turns(waiting=3)


class _Request(callbacks.Request):
    batch: int | None = Field(None, ge=0, lt=BATCHES)
    """None asks for all."""


@slider_stops.get(f"{PATH}/<edition>/<page>/<batch>")
def _of_a_place(edition: str, page: str, batch: str) -> Response:
    """`edition` only sets how long the reply may be kept: see `lifetimes.py`."""
    query = request.query_string.decode(errors="replace")
    return _answer({"page": page, "query": query, "batch": batch})


@slider_stops.post(PATH)
def _of_a_users_data() -> Response:
    return _answer(request.get_json())


def _answer(data: object) -> Response:
    asked = callbacks.validated(data, _Request)
    own = None if asked.page in PAGES else asked.own
    found = {}
    if asked.page in PAGES or own:
        with _turns.take():
            opened = open_view(asked.page, read_query(asked.query), own)
            found = stops(
                opened.page,
                opened.scene,
                lambda name, value: open_view(asked.page, opened.query | {name: value}, own).scene,
                asked.batch,
            )
    return Response(orjson.dumps(found), mimetype="application/json")


@slider_stops.errorhandler(Busy)
def _shed(_: Busy) -> Response:
    """The slider works without its stops, so in a crowd the replies come first."""
    return Response(status=204)
