"""The callback's first reply for a link, under an address of its own, so that it can be cached."""

from collections.abc import Mapping

import orjson
from flask import Blueprint, Response, abort, request

from components import callbacks, site, wire
from components.pages.views import PAGES
from components.web import versions

first_view = Blueprint("first_view", __name__)


def address(page: site.Destination, query: Mapping[str, str]) -> str:
    """Relative to the site's root."""
    return f"_view/{versions.edition()}/{page.id}?{site.query_string(query)}".rstrip("?")


@first_view.get("/_view/<edition>/<page>")
def _first_view(edition: str, page: str) -> Response:
    """`edition` only sets how long the reply may be kept: see `lifetimes.py`."""
    if page not in PAGES:
        abort(404)
    asked = {"page": page, "query": request.query_string.decode(errors="replace"), "pictures": True}
    reply = callbacks.respond(callbacks.validated(asked, callbacks.Request))
    return Response(orjson.dumps(wire.wrapped(reply)), mimetype="application/json")
