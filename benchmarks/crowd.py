"""A crowd of real visits on loopback, beside the release: CPU a visit, and visits a second."""

import contextlib
import itertools
import os
import random
import signal
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import orjson

from benchmarks.harness import Figures, Server, beside_release, chromium, compared
from benchmarks.visits import RECORDED_PLACE, Asked, Client, Kind, Step, connected, record, rehearse

_MIX: dict[Kind, int] = {"read": 80, "move": 15, "preview": 5}
_CLIENTS, _TURNS, _TURN_SECONDS = 16, 3, 5
_NEW_PLACES = 20

Visit = list[Step]


def measure() -> Figures:
    with beside_release() as servers:
        with chromium() as browser:
            recordings = [record(browser, server) for server in servers]
        plan, new_places = _plan(servers[1])
        sides = list(zip(servers, recordings, strict=True))
        visits = [_warm_up(server, recorded, plan) for server, recorded in sides]
        new = [_cpu_of_new_places(server, each["read"], new_places) for server, each in sides]
        again = [
            _cpu_of(server, [v for v, (kind, _) in zip(ready, plan, strict=True) if kind == "read"])
            for server, ready in zip(servers, visits, strict=True)
        ]
        warm = [_Crowd(*side) for side in zip(servers, visits, strict=True)]
        # In turns, so that whatever else the machine is doing slows both alike.
        for crowd in warm * _TURNS:
            crowd.take_a_turn(_TURN_SECONDS)
    with beside_release() as servers:
        for server, recorded in zip(servers, recordings, strict=True):
            # Only a worker's very first visit compresses the scripts.
            _warm_up(server, recorded, [("preview", RECORDED_PLACE), ("read", RECORDED_PLACE)])
        cold = [_Crowd(*side) for side in zip(servers, visits, strict=True)]
        for crowd in cold:
            crowd.make_each_visit_once()
    figures = [
        figure
        for kind in _MIX
        for figure in compared(f"Requests to {kind}", [len(each[kind]) for each in recordings], "")
    ]
    return [
        *figures,
        *compared("Server CPU to read a place for the first time", new, "ms", "at most 0.3"),
        *compared("Server CPU to read it again, in a new browser", again, "ms", "at most 0.3"),
        *_figures("Warm caches", warm, "at least 2"),
        *_figures("Cold caches", cold),
    ]


def _plan(server: Server) -> tuple[list[tuple[Kind, str]], list[str]]:
    """A hundred visits, and places that none of them is to."""
    listed = orjson.loads(server.get("/api/v1/places?dataset=best")[1])
    places, chance = [p["id"] for p in listed if p["id"] != RECORDED_PLACE], random.Random(0)
    plan = [(kind, chance.choice(places)) for kind, count in _MIX.items() for _ in range(count)]
    chance.shuffle(plan)
    return plan, chance.sample(sorted({*places} - {place for _, place in plan}), _NEW_PLACES)


def _warm_up(
    server: Server, recorded: dict[Kind, list[Asked]], plan: list[tuple[Kind, str]]
) -> list[Visit]:
    """Each worker serves each visit once."""

    def rehearse_all(client: Client) -> list[Visit]:
        with contextlib.closing(client):
            return [rehearse(client, recorded[kind], place) for kind, place in plan]

    clients = [_client_of(server, worker) for worker in server.workers]
    with ThreadPoolExecutor() as pool:
        first, *_ = pool.map(rehearse_all, clients)
    return first


def _client_of(server: Server, worker: int) -> Client:
    """A connection goes to whichever worker takes it, so the others are paused meanwhile."""
    others = set(server.workers) - {worker}
    try:
        for other in others:
            os.kill(other, signal.SIGSTOP)
        time.sleep(0.1)
        client = Client(server)
        client.send(Asked("GET", "/healthz", {}).written())
        return client
    finally:
        for other in others:
            os.kill(other, signal.SIGCONT)


def _cpu_of_new_places(server: Server, recorded: list[Asked], places: list[str]) -> float:
    """A visit that only reads sends no fingerprints, so it needs no rehearsal."""
    asked = ([each.about(place) for each in recorded] for place in places)
    return _cpu_of(server, [[Step(a.path, a.written(), None) for a in visit] for visit in asked])


def _cpu_of(server: Server, visits: list[Visit]) -> float:
    """Milliseconds for each of these visits, made one after the other."""
    before = server.cpu_seconds
    for visit in visits:
        if _make(server, visit)["errors"]:
            raise RuntimeError("A visit failed, so it measures nothing.")
    return 1000 * (server.cpu_seconds - before) / len(visits)


def _make(server: Server, visit: Visit) -> Counter[str]:
    tally = Counter(visits=1)
    try:
        with connected(server) as client:
            for step in visit:
                status, body = client.send(step.request)
                is_stops = step.path.startswith("/_stops")
                tally["stops"] += is_stops
                if is_stops and status == 204:
                    tally["shed"] += 1
                elif status != 200 or (step.checksum and step.checksum != zlib.crc32(body)):
                    tally["errors"] += 1
    except OSError:
        tally["errors"] += 1
    return tally


class _Crowd:
    """Each client starts its next visit, on a new connection, as soon as its last has ended."""

    def __init__(self, server: Server, visits: list[Visit]) -> None:
        self._server, self._visits, self._endless = server, visits, itertools.cycle(visits)
        self.tally, self.seconds, self.cpu_seconds = Counter[str](), 0.0, 0.0

    def take_a_turn(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self._make_all(itertools.takewhile(lambda _: time.monotonic() < end, self._endless))

    def make_each_visit_once(self) -> None:
        self._make_all(iter(self._visits))

    def _make_all(self, visits: Iterator[Visit]) -> None:
        def client(_: int) -> Counter[str]:
            return sum((_make(self._server, visit) for visit in visits), Counter[str]())

        start, cpu_before = time.monotonic(), self._server.cpu_seconds
        with ThreadPoolExecutor(_CLIENTS) as pool:
            self.tally = sum(pool.map(client, range(_CLIENTS)), self.tally)
        self.seconds += time.monotonic() - start
        self.cpu_seconds += self._server.cpu_seconds - cpu_before


def _cores_for_a_million(cpu_ms: float) -> float:
    """If a fifth of them come in one hour, and the cores may be half busy."""
    return 2 * 200_000 * cpu_ms / 3_600_000


def _figures(name: str, crowds: list[_Crowd], target: str = "") -> Figures:
    rates = [each.tally["visits"] / each.seconds for each in crowds]
    cpu = [1000 * each.cpu_seconds / each.tally["visits"] for each in crowds]
    shed = [100 * each.tally["shed"] / each.tally["stops"] for each in crowds]
    errors = [each.tally["errors"] for each in crowds]
    return [
        *compared(f"{name}: {_CLIENTS} clients, two workers", rates, "visits/s", target),
        *compared(f"{name}: server CPU for the average visit", cpu, "ms"),
        (f"{name}: what one core carries, at that CPU", 60_000 / cpu[0], "visits/min"),
        (f"{name}: what a million in a day needs", _cores_for_a_million(cpu[0]), "cores"),
        *compared(f"{name}: requests for stops that were shed", shed, "%"),
        *compared(f"{name}: errors, or replies unlike a lone visitor's (target: 0)", errors, ""),
    ]
