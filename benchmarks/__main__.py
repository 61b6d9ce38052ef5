"""Run all benchmarks, or those named: python -m benchmarks [NAME ...]."""

import sys
from importlib import import_module

NAMES = (
    "start",
    "python",
    "engines",
    "sliders",
    "dearest",
    "uploads",
    "pictures",
    "previews",
    "browser",
    "phone",
    "proxy",
    "crowd",
    "memory",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"There is no benchmark {unknown.pop()}. Choose from {', '.join(NAMES)}.")
for name in sys.argv[1:] or NAMES:
    print(f"\n{name}")
    for label, value, unit in import_module(f"benchmarks.{name}").measure():
        print(f"  {label:<84}{value:>9.4g} {unit}", flush=True)
