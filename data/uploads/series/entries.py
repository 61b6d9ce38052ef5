"""Read the cells of some runs into one entry for each age."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.meaning.runs import Run
from data.uploads.words.ages import Age, AgeGroup, AgeMarker
from data.uploads.words.labels import is_total, sex_named, year_named
from data.uploads.words.numerals import is_missing, is_nil, is_number, is_percent, read_number
from data.uploads.words.vocabulary import names_cohort, quantity_named


@dataclass(frozen=True)
class Entry:
    """One cell. `value` is in persons where the unit is known, and None if the cell has none."""

    run: Run
    index: int
    value: float | None

    @property
    def where(self) -> str:
        """Name the file, the column and the row."""
        return f"{self.run.origin}, {self.run.table.row_name(self.index)}"

    @property
    def cell(self) -> str:
        """Return the cell as written."""
        return self.run.column.cells[self.index]


def read_entries(runs: Sequence[Run], notes: list[str]) -> dict[Age, Entry]:
    """Read each age once. Repeats must agree, and are never added up."""
    entries: dict[Age, Entry] = {}
    repeats = []
    for run in runs:
        notes.extend(_notation_notes(run))
        for age, entry in _read_run(run, notes):
            earlier = entries.setdefault(age, entry)
            if earlier is entry or entry.value is None:
                continue
            if earlier.value is None:
                entries[age] = entry
            elif isinstance(age, AgeGroup) or age is AgeMarker.REST:
                _check_agreement(earlier, entry)
                repeats.append(run.table.row_name(entry.index))
    if repeats:
        notes.append(f"{runs[-1].table.origin}: repeats were counted once ({listed(repeats, 3)}).")
    return entries


def _read_run(run: Run, notes: list[str]) -> Iterator[tuple[Age, Entry]]:
    table = run.table
    for index in run.rows:
        label = table.age_labels[index]
        age = table.ages[label]
        if not label:
            notes.append(f"{table.origin}: {table.row_name(index)} has no age and was left out.")
        elif age is None:
            raise UploadError(
                f"{table.origin}, {table.row_name(index)}: {quoted(label)} is not an age. "
                "Write it like 0, 1-4 or 85+, or delete the row. Or say what it means, on the page "
                'or in the API\'s "labels".'
            )
        else:
            yield age, Entry(run, index, _value(run, index, strict=isinstance(age, AgeGroup)))


def _value(run: Run, index: int, *, strict: bool) -> float | None:
    cell = run.column.cells[index]
    if is_nil(cell):
        return 0.0 if run.quantity.measure.is_count else None
    value = read_number(cell, run.kin.notation)
    is_share = is_percent(cell) and run.quantity.measure.is_count
    if value is not None and value >= 0 and not is_share:
        return value / 100 if is_percent(cell) else value * (run.quantity.factor or 1)
    if is_missing(cell) or not strict:
        return None
    if is_share:
        fault = f"is a percentage. Give the {run.quantity.measure} as a number"
    elif value is not None:
        fault = "is negative. Correct it"
    elif is_number(cell):
        fault = "cannot be read for sure. Use one decimal mark throughout, and no thousands marks"
    else:
        fault = "is not a number. Correct it"
    raise UploadError(f"{Entry(run, index, None).where}: {quoted(cell)} {fault}.")


def _notation_notes(run: Run) -> Iterator[str]:
    notation = run.kin.notation
    if example := notation.assumed_from:
        value = read_number(example, notation)
        yield f"{run.table.origin}: numbers such as {example} were read as {value:g}."
    if run.quantity.measure.is_count and any(is_nil(run.column.cells[i]) for i in run.rows):
        yield f"{run.table.origin}: a dash was read as 0."


def _check_agreement(earlier: Entry, entry: Entry) -> None:
    differing = _differing_labels(earlier, entry)
    # The two cohorts of an age are halves of it, even where their numbers happen to agree.
    cohort = next(filter(names_cohort, differing), None)
    if earlier.value == entry.value and not (cohort and entry.run.quantity.measure.is_count):
        return
    remedy = (
        "Keep one of the two, or add a column for the year, sex or place that tells them apart. On "
        "the page, you can choose one sheet, some cells, or the role of a column"
    )
    if cohort:
        remedy = (
            f"Column {quoted(cohort)} splits each age by year of birth (Lexis triangles). Use the "
            "table by age and calendar year (1x1 in the HMD)"
        )
    elif differing:
        remedy = (
            f"If column {listed(map(quoted, differing), 3)} tells populations apart, head it "
            '"place", or choose the role "Place or group" on the page'
        )
    # Two provinces' rates or lx can only be told apart.
    if entry.run.quantity.measure.is_count:
        remedy += ". If they are parts of a whole, add them up"
    raise UploadError(
        f"Age {entry.run.table.age_labels[entry.index]} has two values for "
        f"{entry.run.quantity.measure}: {earlier.cell} ({earlier.where}) and {entry.cell} "
        f"({entry.where}). {remedy}."
    )


def _differing_labels(earlier: Entry, entry: Entry) -> list[str]:
    """Name the columns, other than those of amounts, in which two rows of a table differ."""
    table = entry.run.table
    if earlier.run.table is not table:
        return []
    return [
        heading.label
        for heading, cells in zip(table.headings, table.columns, strict=True)
        if cells[earlier.index] != cells[entry.index]
        and cells is not entry.run.column.cells
        and not (is_number(cells[entry.index]) and _heads_amounts(heading.text))
    ]


def _heads_amounts(text: str) -> bool:
    is_named = quantity_named(text) or sex_named(text) or year_named(text) or is_total(text)
    return bool(is_named) and not names_cohort(text)
