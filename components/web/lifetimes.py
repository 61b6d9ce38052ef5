"""Tells browsers and proxies how long they may keep each reply, and gives it an `ETag`.

Every reply to a GET is a function of its URL, but for the health check and passing failures.
"""

from hashlib import blake2b
from wsgiref.types import WSGIEnvironment

from flask import Flask, Response, request

from components.web import versions

_MINUTE, _HOUR, _DAY = 60, 3600, 24 * 3600
_LASTING_REFUSALS = (404, 422)


def install(server: Flask) -> None:
    server.after_request(_label)


def is_function_of_url(environ: WSGIEnvironment) -> bool:
    """The API also reads parameters from a body, so a GET that has one is not."""
    return (
        environ["REQUEST_METHOD"] in ("GET", "HEAD")
        and environ["PATH_INFO"] != "/healthz"
        and environ.get("CONTENT_LENGTH", "") in ("", "0")
        and "HTTP_TRANSFER_ENCODING" not in environ
    )


def _label(response: Response) -> Response:
    seconds = _seconds(response.status_code) if is_function_of_url(request.environ) else 0
    response.headers["Cache-Control"] = f"public, max-age={seconds}" if seconds else "no-store"
    if seconds:
        # Weak, as it holds for every encoding. A file's date would differ between replicas.
        response.set_etag(_content_digest(response), weak=True)
        del response.headers["Last-Modified"]
    return response


def _content_digest(response: Response) -> str:
    if versions.is_static(request.path):
        return versions.version(versions.static_path(request.path))
    return blake2b(response.get_data(), digest_size=10).hexdigest()


def _seconds(status: int) -> int:
    """In a rolling deploy a page of one release can ask a server of another: that is not kept."""
    if versions.is_static(request.path):
        return _static_seconds() if status == 200 else 0
    if status in _LASTING_REFUSALS:
        return _MINUTE
    if status not in (200, 308):
        return 0
    if edition := (request.view_args or {}).get("edition"):
        return _DAY if edition == versions.edition() else 0
    # Pages and Dash's own routes go with one release's scripts, so they must not outlive it long.
    return _HOUR if request.blueprint else 5 * _MINUTE


def _static_seconds() -> int:
    if "v" not in request.args:
        return _DAY
    is_current = request.args["v"] == versions.version(versions.static_path(request.path))
    return 365 * _DAY if is_current else 0
