"""The route for a slider's stops. They cost a hundred answers, so they are kept and rationed."""

import threading
import zlib
from functools import lru_cache

import orjson
from flask import Blueprint, Response, request

from components.callbacks import validated
from components.explorer.stops import stops
from components.pages.views import PAGES, open_view
from components.query import read_query
from model.own import Own

PATH = "/_stops"
slider_stops = Blueprint("stops", __name__)

_KEPT_VIEWS = 256
_one_at_a_time = threading.Lock()


class _Busy(Exception):
    pass


@slider_stops.post(PATH)
def _stops() -> Response:
    asked = validated(request.get_json())
    try:
        if asked.page in PAGES:
            content = zlib.decompress(_kept(asked.page, asked.query))
        else:
            content = _worked_out(asked.page, asked.query, asked.own) if asked.own else b"{}"
    except _Busy:
        # The slider works without them, so in a crowd the replies come first.
        return Response(status=204)
    return Response(content, mimetype="application/json")


@lru_cache(maxsize=_KEPT_VIEWS)
def _kept(page_id: str, query: str) -> bytes:
    return zlib.compress(_worked_out(page_id, query, None))


def _worked_out(page_id: str, query: str, own: Own | None) -> bytes:
    if not _one_at_a_time.acquire(blocking=False):
        raise _Busy
    try:
        opened = open_view(page_id, read_query(query), own)
        found = stops(
            opened.page,
            opened.scene,
            lambda name, value: open_view(page_id, opened.query | {name: value}, own).scene,
        )
        return orjson.dumps(found)
    finally:
        _one_at_a_time.release()
