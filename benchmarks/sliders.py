"""A slider's callback, from the request's bytes to the reply's, with an empty cache each time."""

import json
import subprocess
import sys
import time
import timeit
from typing import Any

import numpy as np

from app import server
from benchmarks.harness import CALLBACK, RELEASED, ROOT, Figures, call, released_checkout
from data.uploads import Choices, UserFile
from model.cache import results
from model.uploaded import understand

_MOVES = 200
_PINNED = "What if, with a pinned scenario"
_VACCINE = "vaccinated=70&vaccine_efficacy=90&vaccine_week=15"
_FIVE_COMPARED = "year=all&place=PER&compare=BOL,BRA,DEU,SWE,US-TX"


def measure() -> Figures:
    example = [
        UserFile(path.name, path.read_bytes())
        for path in (ROOT / "assets/examples").glob("italy-*")
    ]
    own = {"table": understand(example, Choices()).population.model_dump()}
    views: dict[str, dict[str, Any]] = {
        "What if": {"page": "what-if"},
        _PINNED: {"page": "what-if", "query": "place=ITA&shield=80&versus=prevalence:20"},
        "What if, week by week": {"page": "what-if", "query": "tab=weeks"},
        "What if, map and ranking": {"page": "what-if", "query": "tab=places"},
        "What if, life tables": {"page": "what-if", "query": "tab=life-tables"},
        "What if, with a vaccine": {"page": "what-if", "query": _VACCINE},
        "  the slider of its week": {
            "page": "what-if",
            "query": _VACCINE,
            "slider": "vaccine_week",
            "most": 52,
        },
        "  the slider of the vaccinated": {
            "page": "what-if",
            "query": _VACCINE,
            "slider": "vaccinated",
        },
        "At my age": {"page": "by-age"},
        "What if, uploaded data": {"page": "your-data", "query": "view=what-if", "own": own},
    }
    figures: Figures = []
    released = _of_the_release()
    for name, view in views.items():
        seconds, sizes = _drag(**view)
        in_a_drag, _ = _drag(**view, keeps_results=True)
        label = f"{name}: 95th percentile (target: under {20 if _PINNED in name else 15})"
        figures.append((label, _slowest_ms(seconds), "ms"))
        if label in released:
            figures.append((f"  the same for {RELEASED}", released[label], "ms"))
        figures.append(("  with the cache kept, as in a real drag", _slowest_ms(in_a_drag), "ms"))
        size = max(sizes) / 1000
        figures.append(("  its largest reply, uncompressed (target: under 20)", size, "kB"))
    label = "The whole pandemic with five comparisons: median (target: under 60)"
    figures.append((label, 1000 * _whole_view("observed", _FIVE_COMPARED), "ms"))
    return [*figures, (f"  the same for {RELEASED}", released[label], "ms")]


def _slowest_ms(seconds: list[float]) -> float:
    return 1000 * float(np.quantile(seconds, 0.95))


def _of_the_release() -> dict[str, float]:
    """By label, from the release's own copy of this file."""
    script = "import json, benchmarks.sliders as s; print(json.dumps(s.measure()))"
    with released_checkout() as folder:
        printed = subprocess.check_output([sys.executable, "-c", script], cwd=folder)
    return {label: value for label, value, _ in json.loads(printed)}


def _whole_view(page: str, query: str) -> float:
    client, body = server.test_client(), call(page=page, query=query)
    runs = timeit.repeat(
        lambda: client.post(CALLBACK, json=body), results.configure, number=1, repeat=41
    )
    return float(np.median(runs))


def _drag(
    slider: str = "prevalence", most: int = 99, keeps_results: bool = False, **view: Any
) -> tuple[list[float], list[int]]:
    client, known = server.test_client(), dict[str, str]()
    seconds, sizes = [], []
    # While results are kept, no value may come twice.
    for move in range(most if keeps_results else _MOVES + 1):
        body = call(**view, changes={slider: str(1 + move % most)}, known=known)
        if not (keeps_results and move):
            results.configure()
        start = time.perf_counter()
        response = client.post(CALLBACK, json=body)
        seconds.append(time.perf_counter() - start)
        sizes.append(len(response.data))
        known |= response.get_json()["response"]["reply"]["data"]["fingerprints"]
    # The first request draws the whole page.
    return seconds[1:], sizes[1:]
