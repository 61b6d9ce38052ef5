"""Rations dear work, so that it cannot take all of a worker's threads."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore, Lock


class Busy(Exception):
    """Too many are waiting for their turn already."""


class Turns:
    """One thread at a time does the work, while at most `waiting` others wait to."""

    def __init__(self, waiting: int) -> None:
        self._admitted = BoundedSemaphore(1 + waiting)
        self._working = Lock()

    @contextmanager
    def take(self) -> Iterator[None]:
        if not self._admitted.acquire(blocking=False):
            raise Busy
        try:
            with self._working:
                yield
        finally:
            self._admitted.release()
