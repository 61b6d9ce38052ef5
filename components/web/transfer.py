"""Compression, browser caching and the path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash.fingerprint import check_fingerprint
from flask import Flask, Request, Response, request
from flask_compress import Compress

_DAY_SECONDS = 24 * 3600
_BUNDLES = "/_dash-component-suites/"


class _CompressedBundles(dict[str, bytes]):
    """Compressing plotly.js anew for each visitor would cost as much as ten slider moves."""

    def set(self, key: str, value: bytes) -> None:
        if _BUNDLES in key:
            self[key] = value


def install(server: Flask, path_prefix: str) -> None:
    server.config.update(
        COMPRESS_ALGORITHM=["br", "gzip"],
        COMPRESS_MIN_SIZE=0,
        COMPRESS_CACHE_BACKEND=_CompressedBundles,
        COMPRESS_CACHE_KEY=_bundle_name,
    )
    Compress(server)
    # Registered later, so that it runs before the compression.
    server.after_request(_cache_assets)
    if path_prefix:
        server.wsgi_app = _under(path_prefix, server.wsgi_app)  # type: ignore[assignment]


def _bundle_name(asked: Request) -> str:
    """Without its fingerprint, which a visitor could vary to fill the cache."""
    return check_fingerprint(asked.path)[0] if asked.path.startswith(_BUNDLES) else ""


def _cache_assets(response: Response) -> Response:
    if request.path.startswith("/assets/") and response.status_code in (200, 304):
        days = 365 if "v" in request.args else 1
        response.headers["Cache-Control"] = f"public, max-age={days * _DAY_SECONDS}"
        # flask-compress cannot gzip a stream.
        response.direct_passthrough = False
        response.make_sequence()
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
