"""A worker's own HTTP cache: what it has marked as public, it sends again without running Flask.

A first visit asks for some thirty small files, and Flask's work on each would outweigh the page's.
"""

from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import Future
from functools import lru_cache
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.http import parse_accept_header, parse_etags, unquote_etag
from werkzeug.test import run_wsgi_app

from components.tracking import without_tracking
from components.web.lifetimes import is_function_of_url
from components.web.packing import ENCODINGS
from components.web.versions import edition
from model.cache import BoundedStore

MOST_BYTES = 20_000_000
_HEADER_BYTES = 3000
_ALREADY_COMPRESSED = (".png", ".woff2")
# HTTP lets a server ignore a range, and crawlers send one for pictures that they read whole.
_NARROWING = ("HTTP_IF_", "HTTP_RANGE")
# All that a reply may depend on, beside the edition. A link's preview names the host.
_KEY = ("wsgi.url_scheme", "HTTP_HOST", "SCRIPT_NAME", "PATH_INFO", "QUERY_STRING")


class _Reply(NamedTuple):
    status: str
    headers: list[tuple[str, str]]
    body: bytes
    etag: str | None
    """Only for a reply that may be kept."""


class _InFlight:
    """Of equal requests that come at once, the first makes the reply and the others wait for it."""

    def __init__(self) -> None:
        self._replies: dict[Hashable, Future[_Reply]] = {}

    def share(self, key: Hashable, make: Callable[[], _Reply]) -> _Reply:
        own: Future[_Reply] = Future()
        first = self._replies.setdefault(key, own)
        if first is own:
            try:
                own.set_result(make())
            except BaseException as error:  # Raised below, in every request that waits.
                own.set_exception(error)
            del self._replies[key]
        return first.result()


def install(server: Flask) -> None:
    kept = server.extensions[__name__] = BoundedStore[_Reply](MOST_BYTES)
    server.wsgi_app = _keeping(kept, server.wsgi_app)  # type: ignore[assignment]


def forget(server: Flask) -> None:
    server.extensions[__name__].clear()


def _keeping(kept: BoundedStore[_Reply], application: WSGIApplication) -> WSGIApplication:
    in_flight = _InFlight()

    def make_and_keep(key: tuple[str, ...], plain: WSGIEnvironment) -> _Reply:
        reply = _reply_to(plain, application)
        if reply.etag:
            kept.put(key, reply, len(reply.body) + _HEADER_BYTES + sum(map(len, key)))
        return reply

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not is_function_of_url(environ):
            return application(environ, start_response)
        plain = _plain_request(environ)
        key = (edition(), plain["HTTP_ACCEPT_ENCODING"], *(plain.get(name, "") for name in _KEY))
        reply = kept.get(key) or in_flight.share(key, lambda: make_and_keep(key, plain))
        known = environ.get("HTTP_IF_NONE_MATCH")
        if known and reply.etag and parse_etags(known).contains_weak(reply.etag):
            headers = [each for each in reply.headers if each[0] != "Content-Length"]
            start_response("304 NOT MODIFIED", headers)
            return []
        start_response(reply.status, list(reply.headers))
        return [reply.body] if environ["REQUEST_METHOD"] == "GET" else []

    return answer


def _plain_request(environ: WSGIEnvironment) -> WSGIEnvironment:
    """The request for the whole reply, without what would make equal replies look different."""
    path, query = environ["PATH_INFO"], environ.get("QUERY_STRING", "")
    accepted = "" if path.endswith(_ALREADY_COMPRESSED) else environ.get("HTTP_ACCEPT_ENCODING", "")
    return {name: value for name, value in environ.items() if not name.startswith(_NARROWING)} | {
        "REQUEST_METHOD": "GET",
        # The API refuses any parameter that it does not know.
        "QUERY_STRING": query if path.startswith("/api/") else without_tracking(query),
        "HTTP_ACCEPT_ENCODING": _best_encoding(accepted),
    }


@lru_cache(maxsize=16)
def _best_encoding(accepted: str) -> str:
    return parse_accept_header(accepted).best_match(ENCODINGS, "identity")


def _reply_to(environ: WSGIEnvironment, application: WSGIApplication) -> _Reply:
    parts, status, headers = run_wsgi_app(application, environ, buffered=True)
    # The server adds the date of each sending.
    headers.remove("Date")
    may_keep = status.startswith("200") and "public" in headers.get("Cache-Control", "")
    etag = unquote_etag(headers.get("ETag"))[0] if may_keep else None
    return _Reply(status, headers.to_wsgi_list(), b"".join(parts), etag)
