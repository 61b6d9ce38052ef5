"""`import lifeloss`, each time in a new process, and the table of all places."""

import subprocess
import sys

import numpy as np

from benchmarks.harness import ROOT, Figures

_RUNS = 5
_TIMED = """
import time
{before}
start = time.perf_counter()
{work}
print(time.perf_counter() - start)
"""
_ALL_PLACES = "assert client.get('/api/v1/all-places?format={}').status_code == 200"
_SERVER = "from app import server; client = server.test_client()"


def measure() -> Figures:
    first = _seconds("import lifeloss; print(lifeloss.pandemic('Poland'))")
    return [
        ("The import and the first answer, for a name (target: under 2)", first, "s"),
        *(
            (f"All places as {kind}, uncached (target: under 1)", _seconds(work, _SERVER), "s")
            for kind, work in (
                ("JSON", _ALL_PLACES.format("json")),
                ("CSV", _ALL_PLACES.format("csv")),
            )
        ),
    ]


def _seconds(work: str, before: str = "") -> float:
    """The median of several runs."""
    command = [sys.executable, "-c", _TIMED.format(before=before, work=work)]
    outputs = (subprocess.check_output(command, cwd=ROOT) for _ in range(_RUNS))
    return float(np.median([float(output.split()[-1]) for output in outputs]))
