"""Frees gunicorn's threads from a body that has stalled, or that is still sent after its refusal.

Left alone, gunicorn waits for a stalled body for ever. For a refused one it waits five seconds in
a thread and two in the worker's main loop, and then resets the connection, which can destroy the
refusal before the sender has read it. Waitress needs none of this: it receives a body first.
"""

import contextlib
import io
import os
import socket
import time
from collections.abc import Iterable
from threading import BoundedSemaphore, Thread
from typing import Any
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.exceptions import RequestTimeout
from werkzeug.wsgi import ClosingIterator, get_content_length

from data.uploads.limits import MAX_UPLOAD_BYTES, MEGABYTE

SILENCE_SECONDS = 20.0
_LINGER_SECONDS = 30.0
_LINGER_BYTES = 2 * MAX_UPLOAD_BYTES
_lingering = BoundedSemaphore(100)


class _Body(io.RawIOBase):
    """Knows whether it was read to its end. A chunked body has no length."""

    def __init__(self, stream: InputStream, length: int | None) -> None:
        self._stream = stream
        self._length = length
        self._received = 0
        self.is_finished = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            part = self._stream.read(len(buffer))
        except TimeoutError:
            raise RequestTimeout(
                f"Nothing arrived for {SILENCE_SECONDS:g} seconds. "
                "Check the connection, and try again."
            ) from None
        buffer[: len(part)] = part
        self._received += len(part)
        self.is_finished = not part or self._received == self._length
        return len(part)


def install(server: Flask) -> None:
    server.wsgi_app = _watching(server.wsgi_app)  # type: ignore[assignment]


def _watching(application: WSGIApplication) -> WSGIApplication:
    def watched(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        connection = environ.get("gunicorn.socket")
        length = get_content_length(environ)
        has_body = length or "HTTP_TRANSFER_ENCODING" in environ
        # In HTTP/2, other requests share the connection.
        if not (connection and has_body and environ["SERVER_PROTOCOL"].startswith("HTTP/1")):
            return application(environ, start_response)
        connection.settimeout(SILENCE_SECONDS)
        body = environ["wsgi.input"] = _Body(environ["wsgi.input"], length)
        response = application(environ, start_response)
        if body.is_finished:
            return response
        # gunicorn drops an application's own "Connection: close".
        with contextlib.suppress(AttributeError):
            start_response.__self__.force_close()  # type: ignore[attr-defined]
        return ClosingIterator(response, lambda: _take_over(connection))

    return watched


def _take_over(connection: socket.socket) -> None:
    """Once the answer is sent, leave gunicorn an unconnected socket, which it closes at once.

    A closed or detached one would make it miscount its connections, and so cut short its shutdown.
    """
    taken = socket.socket(fileno=os.dup(connection.fileno()))
    with socket.socket() as unconnected:
        os.dup2(unconnected.fileno(), connection.fileno(), inheritable=False)
    if _lingering.acquire(blocking=False):
        Thread(target=_linger, args=[taken], daemon=True).start()
    else:
        taken.close()


def _linger(connection: socket.socket) -> None:
    """Discard the rest of the body: many clients read no answer until they have sent it all."""
    deadline = time.monotonic() + _LINGER_SECONDS
    discarded = 0
    with connection, contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_WR)
        while discarded < _LINGER_BYTES and (seconds_left := deadline - time.monotonic()) > 0:
            connection.settimeout(seconds_left)
            if not (part := connection.recv(MEGABYTE)):
                break
            discarded += len(part)
    _lingering.release()
