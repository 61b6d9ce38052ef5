"""Compression, browser caching and the path prefix."""

from collections.abc import Iterable
from posixpath import normpath
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash.fingerprint import check_fingerprint
from flask import Flask, Response, abort, request
from flask_compress import Compress

from components.web.packing import ENCODINGS, packed
from components.web.versions import BUNDLES, version

_DAY_SECONDS = 24 * 3600


def install(server: Flask, path_prefix: str) -> None:
    server.config.update(COMPRESS_ALGORITHM=list(ENCODINGS), COMPRESS_MIN_SIZE=0)
    Compress(server)
    server.before_request(_refuse_source_maps)
    # Registered later, so that it runs before the compression.
    server.after_request(_finish_static_file)
    if path_prefix:
        server.wsgi_app = _under(path_prefix, server.wsgi_app)  # type: ignore[assignment]


def _refuse_source_maps() -> None:
    """Dash knows of maps that its packages do not hold, and fails on them."""
    if request.path.startswith(BUNDLES) and request.path.endswith(".map"):
        abort(404)


def _finish_static_file(response: Response) -> Response:
    is_bundle = request.path.startswith(BUNDLES)
    if response.status_code not in (200, 304) or not (
        is_bundle or request.path.startswith("/assets/")
    ):
        return response
    # Spelt in one way, so that a visitor cannot fill the caches by varying it.
    path = check_fingerprint(request.path)[0] if is_bundle else normpath(request.path)
    response.headers["Cache-Control"] = _lifetime(path)
    # flask-compress cannot gzip a stream.
    response.direct_passthrough = False
    response.make_sequence()
    encoding = request.accept_encodings.best_match(ENCODINGS)
    if is_bundle and encoding and response.status_code == 200:
        response.set_data(packed(path, encoding))
        response.content_encoding = encoding
        response.set_etag(version(path), weak=True)
        response.make_conditional(request)
    return response


def _lifetime(path: str) -> str:
    if "v" not in request.args:
        return f"public, max-age={_DAY_SECONDS}"
    # In a rolling deploy, a page of one release can ask a server of another.
    is_current = request.args["v"] == version(path)
    return f"public, max-age={365 * _DAY_SECONDS}" if is_current else "no-store"


def _under(prefix: str, application: WSGIApplication) -> WSGIApplication:
    """Works behind a proxy that passes the prefix on, and behind one that strips it."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return prefixed
