"""Keeps the model's results in this process, up to a number of bytes."""

import hashlib
import sys
from collections.abc import Callable, Hashable
from functools import cache, wraps
from pathlib import Path
from threading import Lock
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache
from pydantic import BaseModel
from pydantic_core import to_json

import data
from model.estimate import Estimate

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

RESULT_BYTES = 10_000_000
PLACE_BYTES = 10_000_000
# A key and its place in the store's own tables.
_ENTRY_BYTES = 500
# An array or a dataclass, without its contents.
_OBJECT_BYTES = 120
LOCAL_ENTRIES = RESULT_BYTES // _ENTRY_BYTES
"""The most results that those bytes can hold, were each one tiny."""


class Private(BaseModel):
    """A user's own data. Nothing computed from it is ever cached."""


class BoundedStore(Generic[Result]):
    """Values that threads share. Past `most_bytes`, those unused for longest are dropped."""

    def __init__(self, most_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Result, int]] = LRUCache(
            most_bytes, getsizeof=lambda entry: entry[1]
        )
        self._lock = Lock()

    def get(self, key: Hashable) -> Result | None:
        """Return the value under this key, or None if there is none."""
        with self._lock:
            entry = self._entries.get(key)
        return entry[0] if entry else None

    def put(self, key: Hashable, value: Result, size: int) -> None:
        """Keep a value of `size` bytes, unless it alone would fill over half of the store."""
        size += _ENTRY_BYTES
        if size <= self._entries.maxsize / 2:
            with self._lock:
                self._entries[key] = value, size

    def clear(self) -> None:
        """Drop every value."""
        with self._lock:
            self._entries.clear()


class ResultCache:
    """Remembers what functions return, up to about `most_bytes` for all of them together."""

    def __init__(self, most_bytes: int = RESULT_BYTES) -> None:
        self._store: BoundedStore[Any] = BoundedStore(most_bytes)

    def configure(self, redis_url: str | None = None) -> None:
        """Forget every result.

        `redis_url` has no effect, and remains for programs that pass it. Computing a result is as
        quick as fetching it, so servers share finished replies instead (`LIFELOSS_REDIS_URL`).
        """
        self._store.clear()

    def memoize(self, function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        """Return `function` with its results cached, and the arrays in them made read-only.

        Its arguments must be pydantic models, or what JSON can hold. Equal arguments share a
        result. A call with a `Private` argument is computed anew each time.
        """

        @wraps(function)
        def cached(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            if any(isinstance(argument, Private) for argument in (*args, *kwargs.values())):
                return function(*args, **kwargs)
            content = to_json([args, kwargs], inf_nan_mode="constants")
            key = function, hashlib.sha256(content).digest()
            result: Result | None = self._store.get(key)
            if result is None:
                result = function(*args, **kwargs)
                self._store.put(key, result, _lock_and_measure(result))
            return result

        return cached


def _lock_and_measure(result: object) -> int:
    """Make a new result's arrays read-only, and return the bytes that it keeps alive.

    An array that is read-only already is held elsewhere. One pass does both jobs, as a result has
    thousands of parts.
    """
    size, bases = 0, {}
    waiting: list[Any] = [result]
    for part in waiting:
        if isinstance(part, np.ndarray):
            if part.flags.writeable:
                part.flags.writeable = False
                # A view keeps all of its base alive.
                base = part if part.base is None else part.base
                bases[id(base)] = getattr(base, "nbytes", 0)
                size += _OBJECT_BYTES
        elif hasattr(part, "__dataclass_fields__"):
            size += 2 * _OBJECT_BYTES
            waiting += vars(part).values()
            if isinstance(part, Estimate):
                # It stacks its three arrays once they are asked for, and keeps that copy.
                size += _OBJECT_BYTES + 3 * getattr(part.value, "nbytes", 0)
        elif part is not None:
            size += sys.getsizeof(part)
            if isinstance(part, dict):
                waiting += part.values()
            # A long tuple lists places or labels, which belong to the tables.
            elif isinstance(part, list) or (isinstance(part, tuple) and len(part) < 50):
                waiting += part
    return size + sum(bases.values())


@cache
def version() -> str:
    """Return a digest of the model's code, the data and NumPy, whose random streams may differ."""
    return digest_of([Path(__file__).parent, Path(data.__file__).parent], np.__version__)


def digest_of(folders: list[Path], salt: str) -> str:
    """Return 16 hexadecimal digits that change with `salt` and with any file in these folders."""
    digest = hashlib.sha256(salt.encode())
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder)
            if path.is_file() and "__pycache__" not in name.parts:
                digest.update(name.as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


results = ResultCache()
"""For the answers to questions."""
of_places = ResultCache(PLACE_BYTES)
"""For what the answers start from, and no slider changes. A crowd's drags cannot push it out."""
