"""Read xlsx, xls and ods in a short-lived process.

The parser lays a sheet out densely before it can be measured, and aborts when memory runs out:
a 5 kB file with a cell in the far corner would take the server down. So it runs apart, under a
memory cap, and talks through pipes.
"""

import json
import subprocess
import sys
from pathlib import Path

from data.uploads.errors import UploadError
from data.uploads.grids import workbook_process
from data.uploads.grids.grid import Grid
from data.uploads.grids.lost_letters import with_letters_restored
from data.uploads.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_SHEETS, Budget, too_large

_TIMEOUT_SECONDS = 25


def read_workbook(name: str, content: bytes, budget: Budget) -> list[Grid]:
    """Return every sheet, with numbers and dates written so that they read only one way."""
    lines = map(with_letters_restored, _parse(name, content, budget).decode().split("\n")[:-1])
    sheets = [Grid(title, list(map(tuple, rows))) for title, rows in map(json.loads, lines)]
    for sheet in sheets:
        budget.spend(name, rows=len(sheet.rows), cells=sum(map(len, sheet.rows)))
    return sheets


def _parse(name: str, content: bytes, budget: Budget) -> bytes:
    allowance = (MAX_SHEETS, budget.rows, MAX_COLUMNS, budget.cells, budget.unpacked_bytes)
    command = [sys.executable, "-P", str(Path(workbook_process.__file__)), *map(str, allowance)]
    try:
        parser = subprocess.run(
            command, input=content, capture_output=True, timeout=_TIMEOUT_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise too_large(name, f"{_TIMEOUT_SECONDS} seconds to open a workbook") from None
    if parser.returncode == workbook_process.UNREADABLE:
        raise UploadError(
            f"{name} cannot be opened as a workbook: it may be damaged or protected by a "
            "password. Save it again as xlsx or CSV."
        )
    if parser.returncode:
        raise too_large(
            name,
            f"{MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns, {MAX_SHEETS} sheets or {MAX_CELLS:,} "
            "cells, counting the empty ones up to a sheet's furthest cell",
        )
    return parser.stdout
