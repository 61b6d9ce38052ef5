"""What every request must pass, and the headers and error pages that every visitor gets."""

import io
from typing import IO, Any

import orjson
from dash import Dash
from dash.exceptions import DependencyException
from flask import Request, Response, abort, g, jsonify, make_response, request
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from components import wire
from components.web import shell, stops
from data.uploads.limits import MAX_UPLOAD_BYTES, MEGABYTE

_MOST_CALLBACK_BYTES = MEGABYTE

_POLICY = [
    "default-src 'self'",
    # Plotly and Mantine write styles inline, and Plotly draws a PNG through a blob.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
]
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


class _InMemoryRequest(Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """Werkzeug would put a large upload in a temporary file."""
        return io.BytesIO()


def install(app: Dash) -> None:
    server = app.server
    server.request_class = _InMemoryRequest
    server.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES
    server.before_request(_check_callback)
    server.register_error_handler(HTTPException, _error)
    server.register_error_handler(DependencyException, lambda _: _error(NotFound()))
    policy = "; ".join([*_POLICY, f"script-src 'self' {' '.join(app.csp_hashes())}"])

    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if g.get("is_embed"):
            response.headers["Content-Security-Policy"] = policy
        else:
            response.headers["Content-Security-Policy"] = f"{policy}; frame-ancestors 'none'"
            response.headers["X-Frame-Options"] = "DENY"
        return response

    server.after_request(add_headers)


def _check_callback() -> None:
    if request.path not in (wire.CALLBACK, stops.PATH) or request.method != "POST":
        return
    if request.content_encoding:
        abort(415, "A callback’s body must not be compressed.")
    request.max_content_length = _MOST_CALLBACK_BYTES
    try:
        body = orjson.loads(request.get_data())
    except orjson.JSONDecodeError:
        abort(422, "A callback’s body must be JSON.")
    if request.path == wire.CALLBACK and not wire.is_call(body):
        abort(422, "This is not a call of the page’s callback.")


def _error(error: HTTPException) -> Response:
    """Flask logs an unexpected exception and passes it here as a plain 500, without its text."""
    message = error.description
    if isinstance(error, RequestEntityTooLarge) and message == RequestEntityTooLarge.description:
        limit = (request.max_content_length or 0) // MEGABYTE
        message = (
            f"The request is past the limit of {limit} MB, or has too many or too long fields."
        )
    if request.path.startswith(("/api/", "/_")):
        response = jsonify(error=message)
    else:
        response = make_response(shell.render("error.html", None, error=error))
    response.status_code = error.code or 500
    response.headers.extend([header for header in error.get_headers() if header[0] == "Allow"])
    return response
