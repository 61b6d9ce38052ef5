"""Bytes in a Redis, which is never trusted to be quick, there or right."""

import logging
import socket
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from hashlib import blake2b
from threading import Thread
from typing import TypeVar

from flask_caching.backends import RedisCache

Result = TypeVar("Result")

_LIFETIME_SECONDS = 24 * 3600
_PATIENCE_SECONDS = 0.1
_REST_SECONDS = 2.0
_CHECKSUM_BYTES = 16

_log = logging.getLogger("lifeloss")


class RedisStore:
    """Uses Redis as long as it answers promptly. After a failure it is left alone for a moment."""

    def __init__(self, url: str) -> None:
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        client = redis.Redis.from_url(
            url,
            socket_timeout=_PATIENCE_SECONDS,
            socket_connect_timeout=_PATIENCE_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
        # The URL's scheme has chosen the class: plain, TLS or a Unix socket.
        pool = client.connection_pool
        pool.connection_class = type(
            "Connection", (_ConnectsInBackground, pool.connection_class), {}
        )
        self._backend = _BytesCache(
            client, key_prefix="lifeloss:", default_timeout=_LIFETIME_SECONDS
        )
        self._resume_at = 0.0

    def get(self, key: str) -> bytes | None:
        """None also for a value that is damaged, or that was stored under another key."""
        stored = self._attempt(lambda: self._backend.get(key)) or b""
        checksum, value = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return value if checksum == _checksum(key, value) else None

    def put(self, key: str, value: bytes) -> None:
        self._attempt(lambda: self._backend.set(key, _checksum(key, value) + value))

    def _attempt(self, action: Callable[[], Result]) -> Result | None:
        if time.monotonic() < self._resume_at:
            return None
        try:
            return action()
        except Exception as error:  # Whatever is wrong with Redis, the worker can still answer.
            self._resume_at = time.monotonic() + _REST_SECONDS
            _log.warning("Redis failed (%s); answering without it.", type(error).__name__)
            return None


def _checksum(key: str, value: bytes) -> bytes:
    return blake2b(key.encode() + value, digest_size=_CHECKSUM_BYTES).digest()


class _AsTheyAre:
    dumps = loads = staticmethod(lambda content: content)


class _BytesCache(RedisCache):
    """flask-caching would unpickle, and so run code for whoever can write to Redis."""

    serializer = _AsTheyAre()  # type: ignore[assignment]

    def get(self, key: str) -> bytes | None:
        from redis import ResponseError

        try:
            stored: bytes | None = super().get(key)
        except ResponseError:  # The key holds no string, so it is damaged, and `set` replaces it.
            return None
        return stored


class _ConnectsInBackground:
    """Mixed into redis-py's connection, whose own timeouts leave out the name lookup.

    An attempt that takes too long goes on, and the next call takes its outcome. So a slow resolver
    still gets through, and a dead one holds one thread a connection.
    """

    _opening: Future[socket.socket] | None = None

    def _connect(self) -> socket.socket:
        if self._opening is None:
            self._opening = _in_background(super()._connect)  # type: ignore[misc]
        if wait([self._opening], _PATIENCE_SECONDS).not_done:
            raise TimeoutError
        opened, self._opening = self._opening, None
        return opened.result()


def _in_background(work: Callable[[], Result]) -> Future[Result]:
    """Unlike an executor's threads, this one cannot hold up the process's exit."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    return outcome
