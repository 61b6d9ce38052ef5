"""How long the server takes to start, and how much data it carries."""

import time
from statistics import median

from benchmarks.harness import ROOT, Figures, serving


def measure() -> Figures:
    start_up = median(_seconds_to_start() for _ in range(3))
    tables = (path for path in (ROOT / "data/tables").rglob("*") if path.is_file())
    return [
        ("Start to first healthy reply, median (target: under 3)", start_up, "s"),
        ("The bundled tables (target: under 8)", sum(t.stat().st_size for t in tables) / 1e6, "MB"),
    ]


def _seconds_to_start() -> float:
    start = time.monotonic()
    with serving():
        return time.monotonic() - start
