"""Read a user's own infection fatality ratios by age."""

import re
from dataclasses import dataclass

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.unpack import check_upload_size, unpack
from data.uploads.layout.finding import find_table
from data.uploads.layout.table import TidyTable
from data.uploads.limits import Budget
from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.context import Context
from data.uploads.meaning.runs import Kin, Run
from data.uploads.roles import NumberRole, SeriesMeasure
from data.uploads.series.age_groups import finest_chain, with_true_ends
from data.uploads.series.entries import Entry, read_entries
from data.uploads.specification import Layout, UserFile
from data.uploads.words.ages import AgeGroup
from data.uploads.words.numerals import is_number, is_percent
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import PERCENT, dimension_named

# Bounds come first, so that "IFR lower" is not taken for the IFR.
_NAMES = {
    "lower": any_of(r"lower|low|lo|min|lcl|lb|2 5|untere?\w*|inf|inferior|inferieure?"),
    "upper": any_of(r"upper|high|hi|max|ucl|ub|97 5|obere?\w*|sup|superior|superieure?"),
    "central": any_of(r"ifr|central|fatality|estimate|mean|median|letali\w+"),
}
_PROPORTION = any_of(r"proportions?|fractions?|probability|anteil")
_OTHER_UNIT = any_of(r"per (10+|thousand|million)")
_HIGHEST_LIKELY_PROPORTION = 0.5
_RATIO = NumberRole("IFR", SeriesMeasure.PROBABILITY)
_REMEDY = 'Head the column "IFR (%)" or "IFR (proportion)".'


@dataclass(frozen=True)
class IfrTable:
    """Infection fatality ratios, as proportions, for the groups that begin at `ages`."""

    ages: tuple[int, ...]
    central: tuple[float, ...]
    lower: tuple[float, ...] | None
    upper: tuple[float, ...] | None
    notes: tuple[str, ...]


def read_ifr_curve(file: UserFile) -> IfrTable:
    """Read a table of ages and IFRs, with optional lower and upper bounds."""
    table = _first_table(file)
    notes = list(table.notes)
    columns = _curve_columns(table, notes)
    curves = {name: _read_curve(table, column, notes) for name, column in columns.items()}
    central = curves["central"]
    chain = finest_chain({group: entry.where for group, entry in central.items()})
    if len(chain) < len(set(table.age_labels)):
        notes.append(
            f"{table.origin}: only the age groups {listed(map(str, chain), 30)} were used."
        )
    if chain[0].first:
        notes.append(f"{table.origin} gives no IFR below age {chain[0].first}.")
    values = {name: [_value(curve[group]) for group in chain] for name, curve in curves.items()}
    divisor = _divisor(table, list(columns.values()), values["central"], notes)
    ratios = {name: tuple(value / divisor for value in curve) for name, curve in values.items()}
    for index, group in enumerate(chain):
        ordered = [ratios[name][index] for name in ("lower", "central", "upper") if name in ratios]
        if ordered != sorted(ordered) or ordered[-1] > 1:
            raise UploadError(
                f"{central[group].where}: the IFR must lie between its lower and upper bounds, and "
                "none may be above 100%. Correct the row."
            )
    ages = tuple(group.first for group in chain)
    lower, upper = ratios.get("lower"), ratios.get("upper")
    return IfrTable(ages, ratios["central"], lower, upper, tuple(dict.fromkeys(notes)))


def _first_table(file: UserFile) -> TidyTable:
    check_upload_size([file])
    for sheet in unpack(file, Budget()):
        origin = f"{file.name}, sheet {quoted(sheet.name)}" if sheet.name else file.name
        if table := find_table(origin, sheet, Layout()):
            return table
    raise UploadError(
        f'{file.name}: no table by age was found. It needs columns "age" and "IFR (%)".'
    )


def _curve_columns(table: TidyTable, notes: list[str]) -> dict[str, TidyColumn]:
    numeric = [
        TidyColumn(heading, cells, "value")
        for position, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
        if position != table.age_position
        and any(map(is_number, cells))
        and dimension_named(heading.text) not in ("ignore", "year")
    ]
    columns: dict[str, TidyColumn] = {}
    unused = []
    for column in numeric:
        spelled = words(column.heading.text)
        name = next((name for name, pattern in _NAMES.items() if pattern.search(spelled)), None)
        if name in columns:
            raise UploadError(
                f"{table.origin}: columns {quoted(columns[name].heading.label)} and "
                f"{quoted(column.heading.label)} both look like the {name} IFR. Keep one."
            )
        if name or len(numeric) == 1:
            columns[name or "central"] = column
        else:
            unused.append(quoted(column.heading.label))
    if "central" not in columns:
        raise UploadError(f"{table.origin}: no column holds the IFR. {_REMEDY}")
    if len(columns) == 2:
        bound = quoted((columns.get("lower") or columns["upper"]).heading.label)
        raise UploadError(
            f'{table.origin}: column {bound} is the only bound. Give both "lower" and "upper", or '
            "neither."
        )
    if unused:
        notes.append(f"{table.origin}: columns not used: {listed(unused)}.")
    return columns


def _read_curve(table: TidyTable, column: TidyColumn, notes: list[str]) -> dict[AgeGroup, Entry]:
    rows, context = list(range(len(column.cells))), Context(table.origin, "", table.title)
    run = Run(table, column, rows, _RATIO, Kin(fractional=True), context)
    run.kin.parts.append((column, run.rows))
    entries = read_entries([run], notes)
    groups = {age: entry for age, entry in entries.items() if isinstance(age, AgeGroup)}
    if not groups:
        raise UploadError(f"{run.origin} has no IFR by age. Add groups such as 0-9 and 80+.")
    return with_true_ends(groups)


def _value(entry: Entry) -> float:
    """The number as the cell shows it."""
    if entry.value is None:
        raise UploadError(f"{entry.where} has no number. Fill it in, or delete the column.")
    return 100 * entry.value if is_percent(entry.cell) else entry.value


def _divisor(
    table: TidyTable, columns: list[TidyColumn], central: list[float], notes: list[str]
) -> int:
    """Return 100 for percent and 1 for proportions, and say so where the file does not."""
    headings = " ".join(re.sub(r"(95|2[.,]5|97[.,]5) ?%", "", c.heading.text) for c in columns)
    stated = words(headings)
    if _OTHER_UNIT.search(stated):
        raise UploadError(f"{table.origin}: the IFR must be in percent or a proportion. {_REMEDY}")
    signs = {is_percent(c) for c in columns[0].cells if is_number(c) and c.strip("0.,")}
    if len(signs) > 1 and not PERCENT.search(stated):
        raise UploadError(f"{table.origin}: only some of the IFRs have a percent sign. {_REMEDY}")
    if PERCENT.search(stated) or any(is_percent(cell) for c in columns for cell in c.cells):
        return 100
    if _PROPORTION.search(stated):
        return 1
    highest = max(central)
    if _HIGHEST_LIKELY_PROPORTION < highest <= 1:
        raise UploadError(
            f"{table.origin}: an IFR of {highest:g} could be {highest:g}% or {highest:.0%}. "
            f"{_REMEDY}"
        )
    divisor = 100 if highest > 1 else 1
    notes.append(
        f"{table.origin} states no unit. Its highest IFR, {highest:g}, was read as "
        f"{100 * highest / divisor:g}%. Is that wrong? {_REMEDY}"
    )
    return divisor
