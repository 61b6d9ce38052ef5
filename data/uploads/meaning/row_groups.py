"""Group a table's rows by the place, sex, year and indicator that they are labelled with."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import repeat
from typing import NamedTuple
from unicodedata import normalize

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.layout.table import TidyTable
from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.objections import objection_to
from data.uploads.meaning.period_columns import counts_over_time
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.ages import AgeGroup
from data.uploads.words.labels import is_total, is_unknown, read_sexes, stock_role, year_named
from data.uploads.words.periods import is_part_of_year, is_whole_year, years_spanned
from data.uploads.words.spelling import fold, words
from data.uploads.words.vocabulary import is_about_the_file, metric_named, names_age, quantity_named

TOTAL_PLACE = "Total"
_LONGEST_PLACE = 100
_NO_WHOLE_YEAR = "part of a year"

# The meaning of each distinct label of a column; None leaves its rows out.
Meanings = Mapping[str, str | None]


class RowLabels(NamedTuple):
    """What rows have in common. `indicator` and `stock` are roles."""

    place: str | None
    sex: str | None
    year: str | None
    indicator: str | None
    stock: str | None
    metric: str | None = None


def group_rows(
    table: TidyTable, columns: list[TidyColumn], notes: list[str]
) -> dict[RowLabels, list[int]]:
    """Index the rows of each group, and add to `notes` which were left out."""
    dimensions = [column for column in columns if column.role in _READERS]
    filled = [_filled_down(table, column) for column in dimensions]
    whole_years = counts_over_time(columns)
    meanings = [
        _meanings(table, column, cells, notes, whole_years=whole_years)
        for column, cells in zip(dimensions, filled, strict=True)
    ]
    by_labels: defaultdict[tuple[RowLabels, tuple[str, ...]], list[int]] = defaultdict(list)
    row_labels = zip(*filled, strict=True) if filled else repeat(())
    sections = _section_labels(table, notes, whole_years=whole_years)
    for index, labelling in enumerate(zip(sections, row_labels, strict=False)):
        by_labels[labelling].append(index)
    groups: defaultdict[RowLabels, list[int]] = defaultdict(list)
    for (section, labels), rows in by_labels.items():
        combined = _combine(section, dimensions, labels, meanings)
        if combined and combined.year != _NO_WHOLE_YEAR:
            groups[combined].extend(rows)
    if all(section.year == _NO_WHOLE_YEAR for section, _ in by_labels):
        raise UploadError(
            f"{table.origin}: the rows are headed by parts of a year. Life expectancy needs a "
            "whole year's deaths: export those, or get all the parts and add them up."
        )
    return groups


def _filled_down(table: TidyTable, column: TidyColumn) -> list[str]:
    """Repeat a label down the blank cells that a merged cell leaves."""
    # A month that is blank even at the first age is no merged cell, but the whole year.
    labelled = zip(table.age_labels, column.cells, strict=True)
    if column.role == "part_of_year" and (table.age_labels[0], "") in labelled:
        return list(column.cells)
    above = ""
    return [above := cell or above for cell in column.cells]


def _section_labels(table: TidyTable, notes: list[str], *, whole_years: bool) -> list[RowLabels]:
    """Label each row with the lines such as "Males" or "2019" that head its part of the table."""
    current = RowLabels(None, None, None, None, None)
    labels: list[RowLabels] = []
    places = _section_places(table)
    for index, lines in table.sections.items():
        labels += [current] * (index - len(labels))
        for line in lines:
            year = None if is_about_the_file(line) else year_named(line)
            if year and whole_years and is_part_of_year(line):
                year = _NO_WHOLE_YEAR
                notes.append(f"{table.origin}: {quoted(line)}, part of a year, was left out.")
            current = RowLabels(
                places.get(line, current.place),
                read_sexes([line])[line] or current.sex,
                year or current.year,
                _usable_quantity(line) or current.indicator,
                stock_role(line) if year else current.stock,
            )
    return labels + [current] * (len(table.age_labels) - len(labels))


def _section_places(table: TidyTable) -> Meanings:
    """Take for places the lines after which the ages start again, if they name nothing else."""
    names = {
        line: None
        for index, lines in table.sections.items()
        if table.age_labels[index] == table.age_labels[0]
        for line in lines
        if any(map(str.isalpha, line))
        and not (read_sexes([line])[line] or year_named(line) or quantity_named(line))
        and not names_age(line)
    }
    return _read_places(list(names)) if len(names) > 1 else {}


def _combine(
    section: RowLabels,
    dimensions: list[TidyColumn],
    labels: tuple[str, ...],
    meanings: list[Meanings],
) -> RowLabels | None:
    row = section._asdict()
    for column, label, known in zip(dimensions, labels, meanings, strict=True):
        if (meaning := known[label]) is None:
            return None
        if column.role == "place" and row["place"] not in (None, TOTAL_PLACE):
            meaning = f"{row['place']} / {meaning}"
        if column.role == "year":
            row["stock"] = None if label == meaning else stock_role(label)
        if column.role in row:
            row[column.role] = meaning
    return RowLabels(**row)


def label_meanings(column: TidyColumn, labels: list[str]) -> Meanings:
    """Read some of a column's labels. The user's word outranks the guess."""
    guessed = _READERS[column.role](labels)
    if "total" in column.meanings.values():
        guessed = dict.fromkeys(labels)
    meanings = {label: column.meanings.get(label, guessed[label]) for label in labels}
    return {
        label: None if column.meanings.get(label) == "ignore" else meaning
        for label, meaning in meanings.items()
    }


def _meanings(
    table: TidyTable, column: TidyColumn, cells: list[str], notes: list[str], *, whole_years: bool
) -> Meanings:
    """Read a column's labels. Rows may be left out by their label, but not for a typing slip."""
    meanings = label_meanings(column, list(dict.fromkeys(cells)))
    where = f"{table.origin}, column {quoted(column.heading.label)}"
    unread = [label for label, meaning in meanings.items() if meaning is None]
    parts = unread if column.role == "part_of_year" else []
    if column.role == "year" and whole_years:
        parts = list(filter(is_part_of_year, meanings))
        meanings = {**meanings, **dict.fromkeys(parts)}
        unread = [label for label, meaning in meanings.items() if meaning is None]
    if len(parts) == len(meanings):
        raise UploadError(
            f"{where} has {listed(map(quoted, parts), 3)}, but no whole year. Life expectancy "
            "needs a whole year's deaths: export those, or get all the parts and add them up. If "
            f"these are whole years, delete column {quoted(column.heading.label)}, or choose "
            '"Ignore" for it on the page.'
        )
    if column.role in _EXAMPLES:
        slips = {a for a in unread if not (is_total(a) or is_unknown(a) or a.lower() == "other")}
        _refuse_slips(table, column, cells, slips.difference(parts, column.meanings))
    if column.role == "breakdown" and len(unread) == len(meanings):
        raise UploadError(
            f"{where} has {listed(map(quoted, unread), 3)}, but no total. Life expectancy needs "
            "the deaths from all causes: export those. If the column does not split the deaths, "
            'delete it, or choose "Ignore" for it on the page.'
        )
    if unread:
        notes.append(f"{where}: rows labelled {listed(map(quoted, unread), 3)} were left out.")
    # "M" alone is masculino or mujeres, and nothing says that 1 is not female.
    is_coded = column.role == "sex" and ("1" in meanings or "female" not in meanings.values())
    codes = [f"{quoted(a)} was read as {sex}" for a, sex in meanings.items() if sex and len(a) == 1]
    if is_coded and codes and not column.meanings:
        notes.append(f"{where}: {listed(codes)}.")
    if provisional := [m for label, m in meanings.items() if m and "provisional" in label.lower()]:
        notes.append(f"{where}: figures for {listed(provisional)} are provisional.")
    return meanings


def _refuse_slips(table: TidyTable, column: TidyColumn, cells: list[str], slips: set[str]) -> None:
    for index, label in enumerate(cells if slips else ()):
        if label in slips and isinstance(table.ages[table.age_labels[index]], AgeGroup):
            raise UploadError(
                f"{table.origin}, {table.row_name(index)}, column {quoted(column.heading.label)}: "
                f"{quoted(label)} is not a {column.role}. Write {_EXAMPLES[column.role]}. If the "
                "column holds something else, rename it. On the page, you can choose its role, and "
                "say what each label means."
            )


def _read_places(labels: list[str]) -> Meanings:
    """Give all spellings of a place the form that comes first."""
    names = {"total": TOTAL_PLACE, "total nacional": TOTAL_PLACE, "": "Unnamed"}
    return {
        label: names.setdefault(
            fold(label).rstrip("."), normalize("NFKC", " ".join(label.split()))[:_LONGEST_PLACE]
        )
        for label in labels
    }


def _read_indicator(label: str) -> str | None:
    return role if (role := _usable_quantity(label)) in NUMBER_ROLES else None


def _usable_quantity(label: str) -> str | None:
    role = quantity_named(label)
    return "ignore" if role and objection_to(role, label) else role


def _read_breakdown(labels: list[str]) -> Meanings:
    # Codes may follow, as in "All causes (A00-Y89)".
    totals = [
        label for label in labels if is_total(label) or is_total(words(label).partition(" ")[0])
    ]
    # Beside "Total", a label such as "All other causes" is one of the parts.
    total = min(totals, key=len, default=None)
    return {label: "total" if label == total else None for label in labels}


_READERS: dict[str, Callable[[list[str]], Meanings]] = {
    "place": _read_places,
    "sex": read_sexes,
    "year": lambda labels: {a: year_named(a) or years_spanned(a) for a in labels},
    "part_of_year": lambda labels: {a: a if is_whole_year(a) else None for a in labels},
    "indicator": lambda labels: {a: _read_indicator(a) for a in labels},
    "metric": lambda labels: {a: metric_named(a) for a in labels},
    "breakdown": _read_breakdown,
}
_EXAMPLES = {"sex": "female, male or both", "year": "2019 or 2017-2019"}
