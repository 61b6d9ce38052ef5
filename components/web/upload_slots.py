"""Keeps threads free for readers: a process takes only so many uploads at once."""

import time
from threading import BoundedSemaphore

from flask import Flask, Response, g, jsonify, request

# Of a worker's threads. One upload can arrive while the other is read.
SLOTS = 2
_QUICK_SECONDS = 1.0
_RETRY_SECONDS = 5


class _Slots:
    """A slot is held from before the body's first byte until the answer is ready."""

    def __init__(self) -> None:
        self._free = BoundedSemaphore(SLOTS)
        self._last_taken = 0.0

    def take(self) -> Response | None:
        if request.method != "POST" or request.mimetype != "multipart/form-data":
            return None
        # Waiting holds a thread too. It lets a batch of small files through, and ends for all
        # once the uploads ahead have proved slow.
        while not self._free.acquire(timeout=self._patience()):
            if not self._patience():
                return _busy()
        self._last_taken = time.monotonic()
        g.has_upload_slot = True
        return None

    def give_back(self, _: BaseException | None) -> None:
        if g.pop("has_upload_slot", False):
            self._free.release()

    def _patience(self) -> float:
        return max(0.0, self._last_taken + _QUICK_SECONDS - time.monotonic())


def install(server: Flask) -> None:
    slots = _Slots()
    server.before_request(slots.take)
    server.teardown_request(slots.give_back)


def _busy() -> Response:
    response = jsonify(error="The server is busy with other uploads. Try again in a few seconds.")
    response.status_code = 503
    response.headers["Retry-After"] = str(_RETRY_SECONDS)
    response.headers["Access-Control-Expose-Headers"] = "Retry-After"
    return response
