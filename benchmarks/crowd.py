"""A crowd on loopback against two workers: throughput, right answers, memory and start-up."""

import contextlib
import hashlib
import io
import itertools
import subprocess
import tarfile
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from statistics import median

import orjson

from benchmarks.harness import ROOT, Figures, Server, serving
from components.wire import CALLBACK, call, reply_in
from data.datasets import load_dataset

_CLIENTS, _SECONDS, _TURNS = 50, 60, 6
_RELEASED = "2825bf5"
_SCENARIOS_FOR_MEMORY = 20_000
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "br"}

Replies = list[tuple[int, bytes | None, float]]
"""Each with its scenario's number, its digest and the seconds waited."""


class _Slider:
    """Each number is another scenario: one of the places, at a prevalence that no other has."""

    def __init__(self, server: Server) -> None:
        self._places = [place.id for place in load_dataset("un").places]
        self._known = [self._first_view(server, place) for place in self._places]

    def move(self, connection: HTTPConnection, number: int) -> bytes | None:
        """A digest of the reply, or None for a failure."""
        row = number % len(self._places)
        changes = {"prevalence": f"{(number * 61.8034) % 100:.4f}"}
        body = call(
            page="what-if",
            query=f"place={self._places[row]}",
            changes=changes,
            known=self._known[row],
        )
        try:
            connection.request("POST", CALLBACK, orjson.dumps(body), _HEADERS)
            response = connection.getresponse()
            digest = hashlib.sha256(response.read()).digest()
        except (OSError, HTTPException):
            connection.close()
            return None
        return digest if response.status == 200 else None

    @staticmethod
    def _first_view(server: Server, place: str) -> object:
        with contextlib.closing(server.connect()) as connection:
            body = orjson.dumps(call(page="what-if", query=f"place={place}"))
            connection.request("POST", CALLBACK, body, {"Content-Type": "application/json"})
            return reply_in(orjson.loads(connection.getresponse().read()))["fingerprints"]


class _Crowd:
    def __init__(self, server: Server) -> None:
        self._server, self._numbers, self._seconds = server, itertools.count(), 0.0
        self.slider = _Slider(server)
        self.replies: Replies = []

    def take_a_turn(self) -> None:
        start = time.monotonic()
        with ThreadPoolExecutor(_CLIENTS) as pool:
            for replies in pool.map(self._client, [start + _SECONDS / _TURNS] * _CLIENTS):
                self.replies += replies
        self._seconds += time.monotonic() - start

    @property
    def rate(self) -> float:
        return len(self.replies) / self._seconds

    def _client(self, end: float) -> Replies:
        replies = []
        with contextlib.closing(self._server.connect()) as connection:
            while (start := time.monotonic()) < end:
                number = next(self._numbers)
                digest = self.slider.move(connection, number)
                replies.append((number, digest, time.monotonic() - start))
        return replies


def measure() -> Figures:
    start_up = median(_seconds_to_start() for _ in range(3))
    two_workers = {"LIFELOSS_WORKERS": "2"}
    with (
        _checked_out(_RELEASED) as folder,
        serving(settings=two_workers) as server,
        serving(settings=two_workers, folder=folder) as released_server,
    ):
        ours, released = _Crowd(server), _Crowd(released_server)
        # In turns, so that whatever else the machine is doing slows both alike.
        for crowd in [ours, released] * _TURNS:
            crowd.take_a_turn()
    slider, replies = ours.slider, ours.replies
    with (
        serving(settings={"LIFELOSS_WORKERS": "1"}) as server,
        contextlib.closing(server.connect()) as connection,
    ):
        alone = [
            slider.move(connection, number)
            for number in range(max(len(replies), _SCENARIOS_FOR_MEMORY))
        ]
        memory = server.peak_megabytes
    waits = sorted(wait for *_, wait in replies)
    return [
        ("Start to first healthy reply (target: under 3)", start_up, "s"),
        (
            f"{_CLIENTS} clients for {_SECONDS} s, two workers (target: at least 150)",
            ours.rate,
            "callbacks/s",
        ),
        (f"The same for release {_RELEASED}", released.rate, "callbacks/s"),
        ("Their ratio (target: at least 0.9)", ours.rate / released.rate, "times"),
        ("Their wait, 95th percentile", 1000 * waits[int(0.95 * len(waits))], "ms"),
        ("Errors (target: 0)", sum(digest is None for _, digest, _ in replies), "replies"),
        (
            "Unlike a single user's (target: 0)",
            sum(digest != alone[number] for number, digest, _ in replies),
            "replies",
        ),
        (
            f"A worker's peak memory after {len(alone):,} scenarios (target: under 250)",
            memory,
            "MB",
        ),
    ]


@contextlib.contextmanager
def _checked_out(commit: str) -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        yield Path(folder)


def _seconds_to_start() -> float:
    start = time.monotonic()
    with serving():
        return time.monotonic() - start
