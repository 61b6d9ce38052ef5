"""Settle the headings that are too short to speak for themselves, by the cells under them."""

import re
from collections import defaultdict
from dataclasses import replace

from data.uploads.meaning.column import TidyColumn
from data.uploads.words.ages import OLDEST_AGE
from data.uploads.words.labels import is_total, read_sexes, sex_named
from data.uploads.words.spelling import words

_RADIX = re.compile(r"1(?:[ .,]?0)*")
_LONE_LETTERS = {"m": "rate", "q": "probability"}
_HIGHEST_RATE = 10
_YEAR_ENDS = {
    **dict.fromkeys(("1", "start", "begin", "beginning", "anfang", "debut"), "population_start"),
    **dict.fromkeys(("2", "end", "ende", "fin"), "population_end"),
}


def with_symbols_read(columns: list[TidyColumn]) -> list[TidyColumn]:
    for step in (_survivors, _exposure, _year_ends, _sexes_across, _lone_letters):
        columns = step(columns)
    return columns


def _survivors(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Tell lx from Lx where letter case cannot: only lx starts from a round number."""

    def letters(column: TidyColumn) -> list[str]:
        return ["".join(filter(str.isalpha, part)) for part in column.heading.parts]

    spellings = {spelling for column in columns for spelling in letters(column)}
    spelled = [column for column in columns if "lx" in map(str.casefold, letters(column))]
    has_radix = any(_RADIX.fullmatch(column.cells[0]) for column in spelled)

    def role(column: TidyColumn) -> str:
        if all(column is not other for other in spelled) or {"lx", "Lx"} <= spellings:
            return column.role
        if _RADIX.fullmatch(column.cells[0]):
            return "survivors"
        return "person_years" if has_radix else column.role

    return [replace(column, role=role(column)) for column in columns]


def _exposure(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Beside deaths, `Ex` and `Px` are people if they are too large to be years or chances."""

    def is_people(column: TidyColumn) -> bool:
        return column.heading.text.casefold() in ("ex", "px") and column.highest > OLDEST_AGE

    if not any(column.role == "deaths" for column in columns):
        return columns
    return [replace(c, role="population") if is_people(c) else c for c in columns]


def _year_ends(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Read a pair such as `Total1` and `Total2` as the population at the year's two ends."""
    pairs: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for position, column in enumerate(columns):
        stem, _, ending = words(column.heading.text).rpartition(" ")
        # Without a sex of their own, `pop1` and `pop2` may as well be men and women.
        is_sexed = sex_named(stem) or is_total(stem.rpartition(" ")[2])
        if ending in _YEAR_ENDS and (
            is_sexed or (column.role == "population" and ending.isalpha())
        ):
            pairs[stem][_YEAR_ENDS[ending]] = position
    dated = list(columns)
    for stem, pair in pairs.items():
        for role, position in pair.items() if len(pair) == 2 else ():
            column = columns[position]
            if column.role in ("population", "value") or column.is_unexplained:
                sex = column.sex or ("both" if is_total(stem) else None)
                dated[position] = replace(column, role=role, sex=sex)
    return dated


def _sexes_across(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Read `M`, `F` and `Total` as sexes where they head columns side by side."""
    pieces = {word for column in columns for word in words(column.heading.text).split()}
    sexes = read_sexes({piece for piece in pieces if len(piece) == 1 and piece.isalpha()})
    codes = sexes if {"female", "male"} <= set(sexes.values()) else {}
    if not codes and not any(column.sex for column in columns):
        return columns

    def with_sex(column: TidyColumn) -> TidyColumn:
        spelled = words(column.heading.text)
        coded = next(filter(None, map(codes.get, spelled.split())), None)
        total = "both" if any(map(is_total, (spelled, *column.heading.parts))) else None
        role = "value" if column.role == "ignore" and codes.get(spelled) else column.role
        return replace(column, role=role, sex=column.sex or coded or total)

    return list(map(with_sex, columns))


def _lone_letters(columns: list[TidyColumn]) -> list[TidyColumn]:
    """With no `F` beside it, `M` over fractions is the death rate."""

    def role(column: TidyColumn) -> str:
        named = _LONE_LETTERS.get(words(column.heading.text))
        is_fraction = named and column.is_unexplained and 0 < column.highest < _HIGHEST_RATE
        return named if named and is_fraction else column.role

    return [replace(column, role=role(column)) for column in columns]
