"""Give each column its role, from its heading, its cells and the user's corrections."""

from dataclasses import replace

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.grid import Cells
from data.uploads.layout.headings import Heading
from data.uploads.layout.table import TidyTable
from data.uploads.meaning.column import SAMPLE_CELLS, TidyColumn
from data.uploads.meaning.objections import objection_to
from data.uploads.meaning.symbols import with_symbols_read
from data.uploads.meaning.unknown_words import unknown_words
from data.uploads.roles import AGE_ROLES, COUNT_ROLES, LABEL_MEANINGS, NUMBER_ROLES
from data.uploads.specification import FileChoices
from data.uploads.words.ages import read_age
from data.uploads.words.labels import is_total, read_sexes, sex_named, year_named
from data.uploads.words.lookalikes import names_other_events
from data.uploads.words.numerals import is_missing, is_nil, is_number, is_percent
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import (
    PERCENT,
    dimension_named,
    metric_named,
    names_code,
    names_symbol,
    names_value,
    quantity_named,
)

_NO_NARROWING = any_of(r"total|all|causes?|number|of|\d+")


def name_columns(table: TidyTable) -> list[TidyColumn]:
    """Find the role of every column."""
    columns = [
        TidyColumn(heading, cells, "age")
        if position == table.age_position
        else _named(heading, cells)
        for position, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
    ]
    columns = _with_lone_value(_with_measure_beside_metric(with_symbols_read(columns)))
    columns = _without_repeated_dimensions(columns)
    return [replace(c, is_unnamed=True) if c.role == "value" else c for c in columns]


def corrected(origin: str, columns: list[TidyColumn], choices: FileChoices) -> list[TidyColumn]:
    """Apply the roles, and the meanings of labels, that the user chose."""
    chosen = []
    for column in columns:
        if (role := choices.roles.get(column.heading.label, column.role)) != column.role:
            column = replace(column, role=role, objection=None, is_chosen=True)
        chosen.append(_with_meanings(origin, column, choices.labels.get(column.heading.label, {})))
    return _with_rivals_set_aside(chosen, choices)


def _with_meanings(origin: str, column: TidyColumn, meanings: dict[str, str]) -> TidyColumn:
    allowed = LABEL_MEANINGS.get(column.role, {})
    remedy = f"Choose from {listed(allowed, len(allowed))}"
    if not allowed:
        remedy = f"Labels take a meaning only in these roles: {listed(['age', *LABEL_MEANINGS])}"
    if is_age := column.role in AGE_ROLES:
        remedy = 'Write an age such as 0, 1-4 or 85+, or "total", "unknown" or "ignore"'
    for label, meaning in meanings.items():
        if not (read_age(meaning) if is_age else meaning in allowed):
            raise UploadError(
                f"{origin}, column {quoted(column.heading.label)}: the label {quoted(label)} "
                f"cannot mean {quoted(meaning)}. {remedy}."
            )
    return replace(column, meanings=meanings)


def _named(heading: Heading, cells: Cells) -> TidyColumn:
    text = heading.text
    labels = [cell for cell in dict.fromkeys(cells) if not (is_missing(cell) or is_nil(cell))]
    sample = labels[:SAMPLE_CELLS]
    numeric = sum(map(is_number, sample)) * 2 >= len(sample) > 0
    dimension = dimension_named(text)
    role = _quantity_role(heading) if numeric else None
    if not labels:
        role = (quantity_named(text) if any(map(is_nil, cells)) else None) or "ignore"
    elif role is None:
        role = _label_role(dimension, sample, numeric=numeric)
        if role == "ignore" and not numeric and len(labels) > 1 and dimension is None:
            role = "breakdown" if any(map(is_total, labels)) else quantity_named(text) or role
    elif role in COUNT_ROLES and is_percent(sample[0]):
        role = "ignore"
    column = TidyColumn(heading, cells, role, year_named(text), sex_named(text))
    return (
        column.set_aside(objection_to(role, text)) if numeric and quantity_named(text) else column
    )


def _quantity_role(heading: Heading) -> str | None:
    text = heading.text
    if names_code(text):
        return None
    # A symbol outranks the words around it, such as the unit "rate" under qx. Of those, a column's
    # own heading outranks the group heading above it, which may add the unit.
    parts = sorted(heading.parts, key=names_symbol)[::-1]
    own = next(filter(None, map(quantity_named, parts)), None)
    whole = quantity_named(text)
    if whole in COUNT_ROLES and PERCENT.search(words(text)):
        return "ignore"
    if own or whole:
        return whole if whole and whole.startswith(own or "") else own
    lowest = heading.parts[-1] if heading.parts else ""
    if year_named(lowest) or sex_named(lowest) or is_total(lowest):
        return "value"
    return "value" if names_value(text) and dimension_named(text) is None else None


def _label_role(dimension: str | None, labels: list[str], *, numeric: bool) -> str:
    """Find the role of a column of labels: its cells must bear out what its heading says."""
    metrics = set(map(metric_named, labels))
    if None not in metrics and (dimension == "indicator" or metrics != {"number"}):
        return "metric"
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
    quantities = ["other" if names_other_events(a) else quantity_named(a) for a in labels]
    useful = any(quantity in NUMBER_ROLES for quantity in quantities)
    if dimension == "indicator":
        return "indicator" if useful or "other" in quantities else "ignore"
    return "indicator" if useful and _mostly(quantities) else "ignore"


def _mostly(readings: list[str | None]) -> bool:
    return readings.count(None) * 2 < len(readings)


def _with_measure_beside_metric(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Beside a metric, the measure decides even if it is unknown: a "Rate" may be of anything."""
    roles = {column.role for column in columns}
    if "metric" not in roles or "indicator" in roles:
        return columns
    return [
        replace(c, role="indicator")
        if c.role == "ignore" and _is_name(c) and dimension_named(c.heading.text) == "indicator"
        else c
        for c in columns
    ]


def _with_lone_value(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Settle which unnamed numbers are the data: none beside named ones, or else the only ones."""
    has_indicator = any(dimension_named(c.heading.text) == c.role == "indicator" for c in columns)
    has_values = any(column.role == "value" for column in columns)
    if any(column.role in NUMBER_ROLES for column in columns) and not (
        has_indicator and has_values
    ):
        return [_ignored(c) if _is_idle_beside_named_numbers(c) else c for c in columns]
    unused = [column for column in columns if column.is_unexplained]
    if len(unused) != 1 or has_values:
        return columns
    return [replace(c, role="value") if c is unused[0] else c for c in columns]


def _is_idle_beside_named_numbers(column: TidyColumn) -> bool:
    """An indicator still decides where it says that a "rate" is that of something else."""
    if column.role == "indicator":
        return not any(map(names_other_events, set(column.cells)))
    return column.role in ("value", "metric")


def _without_repeated_dimensions(columns: list[TidyColumn]) -> list[TidyColumn]:
    """Of a code column and its label column, keep the one that tells most."""
    surplus: list[TidyColumn] = []
    for role in ("year", "sex", "indicator", "metric", "place"):
        rivals = sorted((c for c in columns if c.role == role), key=_informativeness, reverse=True)
        surplus += [rival for rival in rivals[1:] if not _subdivides(rival, rivals[0])]
    return [_ignored(c) if any(c is rival for rival in surplus) else c for c in columns]


def _subdivides(column: TidyColumn, kept: TidyColumn) -> bool:
    """Tell whether a second column of names is needed to tell places apart, as counties do."""
    if column.role != "place" or not _is_name(column):
        return False
    return len(set(zip(column.cells, kept.cells, strict=True))) > len(set(kept.cells))


def _is_name(column: TidyColumn) -> bool:
    return not (names_code(column.heading.text) or is_number(column.cells[0]))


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


def _with_rivals_set_aside(columns: list[TidyColumn], choices: FileChoices) -> list[TidyColumn]:
    """Of the columns of one measure, year and sex, use the user's, or else the plainest heading."""

    def rank(column: TidyColumn) -> tuple[bool, bool, int]:
        text, is_guess = column.heading.text, column.heading.label not in choices.roles
        return is_guess, bool(unknown_words(text)), len(_NO_NARROWING.sub("", words(text)).split())

    used: dict[tuple[str, str | None, str | None], str] = {}
    rivals = set()
    named = (c for c in columns if c.role in NUMBER_ROLES and quantity_named(c.heading.text))
    for column in sorted(named, key=rank):
        key = NUMBER_ROLES[column.role].measure, column.year, column.sex
        # Under the very same heading, two columns must agree.
        if used.setdefault(key, column.heading.text) != column.heading.text:
            rivals.add(column.heading)
    return [replace(_ignored(c), rival_role=c.role) if c.heading in rivals else c for c in columns]
