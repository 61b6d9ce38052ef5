"""Give each column its role, from its heading, its cells and the user's corrections."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.grid import Cells
from data.uploads.layout.headings import Heading
from data.uploads.layout.table import TidyTable
from data.uploads.meaning.doubts import Doubt, doubt_about
from data.uploads.reports import ColumnReport
from data.uploads.roles import NUMBER_ROLES, ROLES
from data.uploads.words.ages import OLDEST_AGE
from data.uploads.words.labels import is_total, read_sexes, sex_named, year_named
from data.uploads.words.numerals import find_notation, is_missing, is_nil, is_number, read_number
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import dimension_named, names_value, quantity_named

_SAMPLE_LABELS = 200
_RADIX = re.compile(r"1(?:[ .,]?0)*")
_CODE = any_of(r"id|code|codice|iso|type|parent|dguid")
_PERCENT = any_of(r"%|percent\w*|pct|prozent")
_NO_NARROWING = any_of(r"total|all|causes?|number|of|\d+")


@dataclass(frozen=True)
class TidyColumn:
    """A column with its role. `year` and `sex` are those that its heading gives its numbers.

    `doubt` is why numbers that look usable are ignored.
    """

    heading: Heading
    cells: Cells
    role: str
    year: str | None = None
    sex: str | None = None
    doubt: Doubt | None = None

    @property
    def holds_numbers(self) -> bool:
        """Tell whether the column's numbers are to be read."""
        return self.role == "value" or self.role in NUMBER_ROLES

    @property
    def is_unexplained(self) -> bool:
        """Tell whether the column has numbers under a heading that means nothing to the reader."""
        text = self.heading.text
        is_known = dimension_named(text) or quantity_named(text) or _CODE.search(words(text))
        return self.role == "ignore" and is_number(self.cells[0]) and not is_known

    def set_aside(self, doubt: Doubt | None) -> "TidyColumn":
        """Ignore the column if there is a doubt about it."""
        return replace(self, role="ignore", doubt=doubt) if doubt else self

    def report(self) -> ColumnReport:
        """Describe the column to the user."""
        first = [cell[:30] for cell in dict.fromkeys(self.cells[:_SAMPLE_LABELS]) if cell][:3]
        return ColumnReport(self.heading.label, self.role, "; ".join(first))


def name_columns(table: TidyTable) -> list[TidyColumn]:
    """Find the role of every column."""
    columns = [
        TidyColumn(heading, cells, "age")
        if position == table.age_position
        else _named(heading, cells)
        for position, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
    ]
    columns = _with_sexes_across(_with_exposure_symbol(_with_survivors_told_apart(columns)))
    return _without_narrower_quantities(_without_repeated_dimensions(_with_lone_value(columns)))


def corrected(origin: str, columns: list[TidyColumn], roles: Mapping[str, str]) -> list[TidyColumn]:
    """Apply the roles that the user chose, by column label."""
    for label, role in roles.items():
        if role not in ROLES:
            raise UploadError(
                f"{origin}, column {quoted(label)}: there is no role {quoted(role)}. "
                f"Choose from {listed(ROLES, len(ROLES))}."
            )
    chosen = [
        c if (role := roles.get(c.heading.label, c.role)) == c.role else _with_role(c, role)
        for c in columns
    ]
    if not any(column.role == "age" for column in chosen):
        raise UploadError(f'{origin}: no column has the role "Age". Choose one.')
    return chosen


def _with_role(column: TidyColumn, role: str) -> TidyColumn:
    return replace(column, role=role, doubt=None)


def _named(heading: Heading, cells: Cells) -> TidyColumn:
    text = heading.text
    labels = [cell for cell in dict.fromkeys(cells) if not (is_missing(cell) or is_nil(cell))]
    sample = labels[:_SAMPLE_LABELS]
    numeric = sum(map(is_number, sample)) * 2 >= len(sample) > 0
    dimension = dimension_named(text)
    role = _quantity_role(heading) if numeric else None
    if not labels:
        role = (quantity_named(text) if any(map(is_nil, cells)) else None) or "ignore"
    elif role is None:
        role = _label_role(dimension, sample, numeric=numeric)
        if role == "ignore" and not numeric and len(labels) > 1 and dimension is None:
            role = "breakdown" if any(map(is_total, labels)) else quantity_named(text) or role
    column = TidyColumn(heading, cells, role, year_named(text), sex_named(text))
    return column.set_aside(doubt_about(role, text)) if numeric and quantity_named(text) else column


def _quantity_role(heading: Heading) -> str | None:
    text = heading.text
    if _CODE.search(words(text)):
        return None
    # A column's own heading outranks the group heading above it, which may add the unit.
    own = next(filter(None, map(quantity_named, reversed(heading.parts))), None)
    whole = quantity_named(text)
    if (
        whole in NUMBER_ROLES
        and NUMBER_ROLES[whole].measure.is_count
        and _PERCENT.search(words(text))
    ):
        return "ignore"
    if own or whole:
        return whole if whole and whole.startswith(own or "") else own
    lowest = heading.parts[-1] if heading.parts else ""
    if year_named(lowest) or sex_named(lowest) or is_total(lowest):
        return "value"
    return "value" if names_value(text) and dimension_named(text) is None else None


def _label_role(dimension: str | None, labels: list[str], *, numeric: bool) -> str:
    """Find the role of a column of labels: its cells must bear out what its heading says."""
    if dimension in ("ignore", "sex", "place") or (dimension == "breakdown" and not numeric):
        return dimension
    if _mostly([year_named(label) for label in labels]):
        is_plain = all(label == year_named(label) for label in labels)
        return "year" if dimension == "year" or is_plain else "ignore"
    if numeric:
        return "ignore"
    sexes = list(read_sexes(labels).values())
    if _mostly(sexes) and (len(set(sexes)) > 1 or sex_named(labels[0])):
        return "sex"
    quantities = [quantity_named(label) for label in labels]
    useful = any(quantity in NUMBER_ROLES for quantity in quantities)
    return "indicator" if useful and (dimension == "indicator" or _mostly(quantities)) else "ignore"


def _mostly(readings: list[str | None]) -> bool:
    return readings.count(None) * 2 < len(readings)


def _with_survivors_told_apart(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Tell lx from Lx where letter case cannot: only lx starts from a round number."""
    spellings = {c.heading.text for c in columns if c.role in ("survivors", "person_years")}

    def role(column: TidyColumn) -> str:
        if column.heading.text.casefold() != "lx" or {"lx", "Lx"} <= spellings:
            return column.role
        if _RADIX.fullmatch(column.cells[0]):
            return "survivors"
        return column.role if column.heading.label == column.heading.text else "person_years"

    return [replace(column, role=role(column)) for column in columns]


def _with_exposure_symbol(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Beside deaths, `Ex` and `Px` are people if they are too large to be years or chances."""

    def is_people(column: TidyColumn) -> bool:
        if column.heading.text.casefold() not in ("ex", "px"):
            return False
        sample = column.cells[:_SAMPLE_LABELS]
        notation = find_notation(sample, fractional=True)
        return any((read_number(cell, notation) or 0) > OLDEST_AGE for cell in sample)

    if not any(column.role == "deaths" for column in columns):
        return columns
    return [replace(c, role="population") if is_people(c) else c for c in columns]


def _with_sexes_across(columns: list[TidyColumn]) -> list[TidyColumn]:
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


def _with_lone_value(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Settle which unnamed numbers are the data: none beside named ones, or else the only ones."""
    has_indicator = any(dimension_named(c.heading.text) == c.role == "indicator" for c in columns)
    has_values = any(column.role == "value" for column in columns)
    if any(column.role in NUMBER_ROLES for column in columns) and not (
        has_indicator and has_values
    ):
        return [_ignored(c) if c.role in ("value", "indicator") else c for c in columns]
    unused = [column for column in columns if column.is_unexplained]
    if len(unused) != 1 or has_values:
        return columns
    return [replace(c, role="value") if c is unused[0] else c for c in columns]


def _without_repeated_dimensions(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Of a code column and its label column, keep the one that tells most."""
    surplus: list[TidyColumn] = []
    for role in ("year", "sex", "indicator", "place"):
        rivals = sorted((c for c in columns if c.role == role), key=_informativeness, reverse=True)
        surplus += [rival for rival in rivals[1:] if not _subdivides(rival, rivals[0])]
    return [_ignored(c) if any(c is rival for rival in surplus) else c for c in columns]


def _subdivides(column: TidyColumn, kept: TidyColumn) -> bool:
    """Tell whether a second column of names is needed to tell places apart, as counties do."""
    if column.role != "place" or not _is_name(column):
        return False
    return len(set(zip(column.cells, kept.cells, strict=True))) > len(set(kept.cells))


def _is_name(column: TidyColumn) -> bool:
    return not (_CODE.search(words(column.heading.text)) or is_number(column.cells[0]))


def _informativeness(column: TidyColumn) -> tuple[bool, bool, int, int]:
    labels = set(column.cells)
    is_declared = dimension_named(column.heading.text) == column.role
    return (
        is_declared,
        column.role != "place" or _is_name(column),
        len(labels),
        sum(map(len, labels)),
    )


def _ignored(column: TidyColumn) -> TidyColumn:
    return replace(column, role="ignore")


def _without_narrower_quantities(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Prefer "Total deaths" to "Pneumonia deaths": the heading with the fewest qualifiers."""

    def qualifiers(column: TidyColumn) -> int:
        return len(_NO_NARROWING.sub("", words(column.heading.text)).split())

    fewest: dict[tuple[str, str | None, str | None], int] = {}
    for column in columns:
        key = column.role, column.year, column.sex
        fewest[key] = min(qualifiers(column), fewest.get(key, qualifiers(column)))
    return [
        _ignored(c)
        if c.role in NUMBER_ROLES and qualifiers(c) > fewest[c.role, c.year, c.sex]
        else c
        for c in columns
    ]
