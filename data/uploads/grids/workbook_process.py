"""The process that `workbook` starts: a workbook in, one JSON line for each sheet out."""

import contextlib
import datetime
import importlib
import io
import json
import sys
from pathlib import Path

UNREADABLE, TOO_LARGE = 1, 3  # 1 is also Python's status when the parser panics.
_MEMORY_CAP_BYTES = 512 * 1024 * 1024


def _cap_memory() -> None:
    if sys.platform == "win32":
        return
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # A dump would put the upload on disk.
    with contextlib.suppress(ValueError):  # A lower cap is already in force.
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_CAP_BYTES, _MEMORY_CAP_BYTES))


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    if not isinstance(cell, float):
        return str(cell).strip()
    text = f"{cell:.15g}"
    # A fourth decimal keeps the number 5.813 from being taken for 5813 with a thousands mark.
    return text + "0" if text[-4:-3] == "." else text


def _convert(sheets: int, rows: int, columns: int, cells: int, characters: int) -> int:
    from python_calamine import CalamineWorkbook

    content = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if len(workbook.sheet_names) > sheets:
        return TOO_LARGE
    # Importing the package would bring in NumPy, which is slow to start and large.
    sys.path.append(str(Path(__file__).parent))
    percents: dict[str, list[tuple[int, int]]] = {}
    for name, row, column in importlib.import_module("percent_cells").percent_cells(content):
        percents.setdefault(name, []).append((row, column))
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        rows -= height
        cells -= height * width
        if rows < 0 or cells < 0 or width > columns:
            return TOO_LARGE
        values = sheet.to_python(skip_empty_area=False)
        grid = [list(map(_as_text, row)) for row in values]
        for row, column in percents.get(name, ()):
            value = values[row][column] if row < len(values) and column < width else None
            if isinstance(value, int | float):
                grid[row][column] = _as_text(100.0 * value) + "%"
        # One shared string can fill any number of cells, so the archive's size is no bound.
        characters -= sum(len(cell) for row in grid for cell in row)
        if characters < 0:
            return TOO_LARGE
        line = json.dumps([name, grid], ensure_ascii=False) + "\n"
        sys.stdout.buffer.write(line.encode(errors="replace"))
    return 0


if __name__ == "__main__":
    _cap_memory()
    try:
        sys.exit(_convert(*map(int, sys.argv[1:])))
    except MemoryError:
        sys.exit(TOO_LARGE)
    except Exception as error:
        # The parser has a limit of its own, but no class of error for it.
        sys.exit(TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE)
