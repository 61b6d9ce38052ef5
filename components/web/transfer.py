"""Compression and the path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, abort, request
from flask_compress import Compress

from components.web.packing import ENCODINGS, packed
from components.web.versions import BUNDLES, is_static, static_path


def install(server: Flask, path_prefix: str) -> None:
    server.config.update(COMPRESS_ALGORITHM=list(ENCODINGS), COMPRESS_MIN_SIZE=0)
    Compress(server)
    server.before_request(_refuse_source_maps)
    # Registered later, so that it runs before the compression.
    server.after_request(_compress_static_file)
    if path_prefix:
        server.wsgi_app = _under(path_prefix, server.wsgi_app)  # type: ignore[assignment]


def _refuse_source_maps() -> None:
    """Dash knows of maps that its packages do not hold, and fails on them."""
    if request.path.startswith(BUNDLES) and request.path.endswith(".map"):
        abort(404)


def _compress_static_file(response: Response) -> Response:
    if response.status_code != 200 or not is_static(request.path):
        return response
    # flask-compress cannot gzip a stream.
    response.direct_passthrough = False
    response.make_sequence()
    encoding = request.accept_encodings.best_match(ENCODINGS)
    if request.path.startswith(BUNDLES) and encoding:
        response.set_data(packed(static_path(request.path), encoding))
        response.content_encoding = encoding
    return response


def _under(prefix: str, application: WSGIApplication) -> WSGIApplication:
    """Works behind a proxy that passes the prefix on, and behind one that strips it."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return prefixed
