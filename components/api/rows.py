"""A result's table as flat rows, for a CSV or a DataFrame."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from components.api.schemas import Result
from components.tables import Cell


def flat_rows(rows: Iterable[BaseModel]) -> list[dict[str, Cell]]:
    """Return each row with a column for each number: loss, loss_lower and loss_upper."""
    return [dict(_flattened(row.model_dump())) for row in rows]


def standalone_rows(result: Result | list[BaseModel]) -> list[dict[str, Cell]]:
    """Return the flat rows, each with what it is about, so that a file stands alone."""
    if isinstance(result, list):
        return flat_rows(result)
    about = result.parameters | {
        "units": result.units,
        "source": getattr(result, "source", "uploaded"),
        "warnings": " ".join(result.warnings),
    }
    return [
        cells | {name: cell for name, cell in about.items() if name not in cells}
        for cells in flat_rows(getattr(result, result.table_field))
    ]


def _flattened(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Cell]]:
    for name, cell in row.items():
        column = prefix if name == "value" else f"{prefix}_{name}".lstrip("_")
        if isinstance(cell, dict):
            yield from _flattened(cell, column)
        else:
            yield column, " ".join(cell) if isinstance(cell, list) else cell
