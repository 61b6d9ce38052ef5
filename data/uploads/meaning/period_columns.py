"""Find the columns that say for how much of a year deaths were counted."""

from collections.abc import Callable
from dataclasses import replace

from data.uploads.meaning.column import TidyColumn
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.labels import year_named
from data.uploads.words.periods import (
    is_date,
    is_part_of_year,
    mentions_part_of_year,
    names_unit_of_year,
    years_spanned,
)
from data.uploads.words.spelling import mention_of
from data.uploads.words.vocabulary import dimension_named, quantity_named

_SAMPLE_LABELS = 200
_names_start = mention_of(
    r"start\w*|begin\w*|(?<!valid )from|von|anfang\w*|debut|inicio|desde|inizio|^(du|dal|van)$"
)
_names_end = mention_of(
    r"end|ending|enddat\w+|ende|eind\w*|slut\w*|to|until|bis|fine?|fim|hasta|^(au|al)$"
)


def counts_over_time(columns: list[TidyColumn]) -> bool:
    """Tell whether a table holds more than populations, which are counted on any one day."""
    roles = {column.role for column in columns if column.holds_numbers}
    indicators = [column for column in columns if column.role == "indicator"]
    if indicators and "value" in roles:
        named = map(quantity_named, set(indicators[0].cells[:_SAMPLE_LABELS]))
        roles = (roles - {"value"}) | {role for role in named if role and role in NUMBER_ROLES}
    return any(not role.startswith("population") for role in roles)


def with_periods(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Give months, quarters and weeks their role, and read first and last days as one span."""
    if not counts_over_time(columns):
        return columns
    start, end = _bound(columns, _names_start), _bound(columns, _names_end)
    named = [replace(c, role="part_of_year") if _holds_parts(c) else c for c in columns]
    if start is None or end is None or start == end:
        return named
    pairs = list(zip(columns[start].cells, columns[end].cells, strict=True))
    spans = {pair: " to ".join(filter(None, pair)) for pair in dict.fromkeys(pairs)}
    has_year = any(c.role == "year" for p, c in enumerate(columns) if p not in (start, end))
    gives_year = all(year_named(span) or years_spanned(span) for span in spans.values())
    role = "year" if gives_year and not has_year else "part_of_year"
    named[start] = replace(columns[start], role="ignore")
    named[end] = replace(columns[end], role=role, cells=tuple(map(spans.__getitem__, pairs)))
    return named


def _bound(columns: list[TidyColumn], names_bound: Callable[[str], bool]) -> int | None:
    """Return the position of the column of first, or of last, days, weeks or years."""
    for position, column in enumerate(columns):
        text, first = column.heading.text, column.cells[0]
        is_bound = column.role in ("ignore", "year") and names_bound(text)
        if is_bound and (is_date(first) or first == year_named(first) or names_unit_of_year(text)):
            return position
    return None


def _holds_parts(column: TidyColumn) -> bool:
    if column.role not in ("ignore", "breakdown") or column.objection or not any(column.cells):
        return False
    text = column.heading.text
    if names_unit_of_year(text):
        return quantity_named(text) is None
    labels = set(column.cells[:_SAMPLE_LABELS])
    if dimension := dimension_named(text):
        return dimension == "year" and any(map(is_part_of_year, labels))
    return all(year_named(label) and mentions_part_of_year(label) for label in labels)
