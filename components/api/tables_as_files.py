"""Paths and DataFrames as the files that the reader of uploads takes."""

import math
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from data.uploads import UserFile

Table = str | os.PathLike[str] | pd.DataFrame


def as_files(tables: Sequence[Table | Sequence[Table]]) -> list[UserFile]:
    """Return a file for each table, named "deaths.csv", "DataFrame" or "DataFrame 2"."""
    files, seen = [], Counter[str]()
    for table in _one_by_one(tables):
        if isinstance(table, pd.DataFrame):
            name, content = "DataFrame", _as_csv(table)
        elif isinstance(table, str | os.PathLike):
            name, content = Path(table).name, Path(table).expanduser().read_bytes()
        else:
            raise ValueError(f"A table must be a path or a DataFrame, not {type(table).__name__}.")
        seen[name] += 1
        files.append(UserFile(name if seen[name] == 1 else f"{name} {seen[name]}", content))
    if not files:
        raise ValueError("A life table needs a path or a DataFrame.")
    return files


def _one_by_one(tables: Sequence[Table | Sequence[Table]]) -> Iterator[object]:
    for each in tables:
        yield from each if isinstance(each, list | tuple) else [each]


def _as_csv(frame: pd.DataFrame) -> bytes:
    # An index of whole numbers without a name only counts the rows, and would pass for ages.
    has_labels = any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index)
    if has_labels:
        frame = frame.reset_index(
            names=[name or "" for name in frame.index.names], allow_duplicates=True
        )
    return frame.map(_as_text, na_action="ignore").to_csv(index=False).encode()


def _as_text(cell: object) -> object:
    if isinstance(cell, pd.Interval):
        return _as_age_group(cell)
    if not isinstance(cell, float):
        return cell
    text = f"{cell:.15g}"
    # A fourth decimal keeps 5.813 from being taken for 5813 with a thousands mark.
    return text + "0" if text[-4:-3] == "." else text


def _as_age_group(ages: "pd.Interval[float]") -> str:
    """As `pandas.cut` makes them: [5, 10) and (4, 9] are both the completed years 5 to 9."""
    first = math.floor(ages.left) + 1 if ages.open_left else math.ceil(ages.left)
    if math.isinf(ages.right):
        return f"{first}+"
    last = math.ceil(ages.right) - 1 if ages.open_right else math.floor(ages.right)
    return f"{first} to {last}" if last > first else str(first)
