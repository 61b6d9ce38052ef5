"""Results kept in this process and, where one is configured, in a Redis that replicas share."""

import hashlib
import json
import logging
import socket
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache, wraps
from pathlib import Path
from threading import Thread
from typing import ParamSpec, TypeVar

import numpy as np
from flask_caching.backends import RedisCache, SimpleCache
from pydantic import BaseModel

import data
from data.arrays import read_only

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

LOCAL_ENTRIES = 500
_LIFETIME_SECONDS = 24 * 3600
_REDIS_PATIENCE_SECONDS = 0.1
_REDIS_REST_SECONDS = 2.0

_log = logging.getLogger("lifeloss")


class Private(BaseModel):
    """A user's own data. Nothing computed from it is ever cached."""


class _AsItIs:
    """Results are never changed, so this process need not pickle them."""

    dumps = loads = staticmethod(lambda result: result)


class _LocalCache(SimpleCache):
    serializer = _AsItIs()  # type: ignore[assignment]


class _ConnectsInBackground:
    """Mixed into redis-py's connection, whose own timeouts leave out the name lookup.

    An attempt that takes too long goes on, and the next call takes its outcome. So a slow resolver
    still gets through, and a dead one holds one thread a connection.
    """

    _opening: Future[socket.socket] | None = None

    def _connect(self) -> socket.socket:
        if self._opening is None:
            self._opening = _in_background(super()._connect)  # type: ignore[misc]
        if wait([self._opening], _REDIS_PATIENCE_SECONDS).not_done:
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


class _SharedCache:
    """Redis, as long as it answers promptly. After a failure it is left alone for a moment."""

    def __init__(self, url: str) -> None:
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        client = redis.Redis.from_url(
            url,
            socket_timeout=_REDIS_PATIENCE_SECONDS,
            socket_connect_timeout=_REDIS_PATIENCE_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
        # The URL's scheme has chosen the class: plain, TLS or a Unix socket.
        pool = client.connection_pool
        pool.connection_class = type(
            "Connection", (_ConnectsInBackground, pool.connection_class), {}
        )
        self._backend = RedisCache(
            client, key_prefix="lifeloss:", default_timeout=_LIFETIME_SECONDS
        )
        self._resume_at = 0.0

    def attempt(self, action: Callable[[RedisCache], Result]) -> Result | None:
        if time.monotonic() < self._resume_at:
            return None
        try:
            return action(self._backend)
        except Exception as error:  # Whatever is wrong with the cache, the model can still answer.
            self._resume_at = time.monotonic() + _REDIS_REST_SECONDS
            _log.warning("Redis failed (%s); computing without it.", type(error).__name__)
            return None


class ResultCache:
    def __init__(self) -> None:
        self.configure()

    def configure(self, redis_url: str | None = None) -> None:
        """Start empty, sharing results through Redis if there is a URL."""
        self._local = _LocalCache(threshold=LOCAL_ENTRIES, default_timeout=_LIFETIME_SECONDS)
        self._shared = _SharedCache(redis_url) if redis_url else None

    def memoize(self, function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        """Cache a function of validated parameters.

        flask-caching's own `memoize` keys on `repr`, which is not unique to the content.
        """

        @wraps(function)
        def cached(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            if any(isinstance(argument, Private) for argument in (*args, *kwargs.values())):
                return function(*args, **kwargs)
            call = [version(), function.__qualname__, args, kwargs]
            content = json.dumps(call, default=lambda parameters: parameters.model_dump())
            key = hashlib.sha256(content.encode()).hexdigest()
            return self._fetch(key, lambda: function(*args, **kwargs))

        return cached

    def _fetch(self, key: str, compute: Callable[[], Result]) -> Result:
        result: Result | None = self._local.get(key)
        if result is not None:
            return result
        if self._shared:
            result = self._shared.attempt(lambda redis: redis.get(key))
        if result is None:
            result = compute()
            if self._shared:
                self._shared.attempt(lambda redis: redis.set(key, result))
        self._local.set(key, read_only(result))
        return result


@cache
def version() -> str:
    """Changes with the model's code, the data and NumPy, whose random streams may differ."""
    digest = hashlib.sha256(np.__version__.encode())
    for package in (Path(__file__).parent, Path(data.__file__).parent):
        for path in sorted(package.rglob("*")):
            name = path.relative_to(package)
            if path.is_file() and "__pycache__" not in name.parts:
                digest.update(name.as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


results = ResultCache()
