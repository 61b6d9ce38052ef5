"""How long the server takes to start, and how much data it carries."""

import time
from pathlib import Path
from statistics import median

from benchmarks.harness import ROOT, Figures, compared, released_checkout, serving


def measure() -> Figures:
    with released_checkout() as released:
        # The first turn compiles the release's files.
        _, *turns = [list(map(_seconds_to_start, (ROOT, released))) for _ in range(6)]
    start_ups = list(map(median, zip(*turns, strict=True)))
    tables = (path for path in (ROOT / "data/tables").rglob("*") if path.is_file())
    return [
        *compared("Start to first healthy reply, median (target: under 3)", start_ups, "s"),
        ("The bundled tables (target: under 8)", sum(t.stat().st_size for t in tables) / 1e6, "MB"),
    ]


def _seconds_to_start(folder: Path) -> float:
    start = time.monotonic()
    with serving(folder=folder):
        return time.monotonic() - start
