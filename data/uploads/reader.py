"""Run the steps over all the files of an upload."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.unpack import check_upload_size, unpack
from data.uploads.layout.headings import numbered
from data.uploads.limits import Budget
from data.uploads.meaning.context import with_values_named
from data.uploads.meaning.count_basis import Basis, basis_of
from data.uploads.meaning.doubts import Explanation, Fault
from data.uploads.meaning.runs import Run, SeriesKey, reshape
from data.uploads.meaning.sheets import NamedTable, read_sheets
from data.uploads.reports import FileReport
from data.uploads.roles import NUMBER_ROLES, ROLES
from data.uploads.series.checked import Series, read_series
from data.uploads.specification import Choices, UserFile
from data.uploads.words.vocabulary import quantity_named

_LONGEST_NAME = 120


@dataclass(frozen=True)
class Upload:
    """Everything that the files hold. A faulty series fails only when it is asked for.

    `doubts` explains the first numbers that were set aside for each fault.
    """

    reports: tuple[FileReport, ...]
    notes: tuple[str, ...]
    runs: dict[SeriesKey, list[Run]]
    doubts: dict[Fault, Explanation]

    def basis(self, key: SeriesKey) -> Basis | None:
        """Tell whether a key's counts are said to be a sum over years, or a single year's."""
        return basis_of(self.runs[key][0])

    def series(self, key: SeriesKey) -> Series:
        """Read and check the numbers of one key of `runs`."""
        return read_series(self.runs[key])


@dataclass(frozen=True)
class _ReadFile:
    name: str
    sheets: tuple[str, ...]
    tables: list[NamedTable]

    def roles(self) -> set[str]:
        return {column.role for table in self.tables for column in table.columns}

    def report(self) -> FileReport:
        columns = {c.heading.label: c for table in self.tables for c in table.columns}
        sheet = self.tables[0].sheet.name if len(self.tables) == 1 else None
        reports = tuple(column.report() for column in columns.values())
        return FileReport(self.name, self.sheets, sheet or None, reports)


def read_files(files: Sequence[UserFile], choices: Choices) -> Upload:
    """Read the files with the user's choice of sheets and roles."""
    if not files:
        raise UploadError("No file was given. Upload deaths and population, or rates, by age.")
    check_upload_size(files)
    notes: list[str] = []
    read: list[_ReadFile] = []
    budget = Budget()
    try:
        for file in _distinct(files, notes):
            sheets = unpack(file, budget)
            # Listed before its tables are found, so that a refusal can still offer the sheets.
            read.append(_ReadFile(file.name, tuple(s.name for s in sheets if s.name), []))
            sheet, roles = choices.sheets.get(file.name), choices.roles.get(file.name, {})
            read[-1].tables.extend(read_sheets(file.name, sheets, sheet, roles))
        _name_by_elimination(read, notes)
        runs = _collect_runs(read, notes)
    except UploadError as error:
        error.reports = tuple(file.report() for file in read)
        raise
    doubts = [doubt for file in read for table in file.tables for doubt in table.doubts]
    first_doubts = dict(reversed(doubts))
    notes.extend(doubt.finding for doubt in first_doubts.values())
    return Upload(tuple(file.report() for file in read), tuple(notes), runs, first_doubts)


def _distinct(files: Sequence[UserFile], notes: list[str]) -> list[UserFile]:
    """Drop a file that was given twice, and number different files of the same name."""
    kept = list(dict.fromkeys(files))
    if len(kept) < len(files):
        notes.append("A file that was given twice was read once.")
    names = numbered(file.name[-_LONGEST_NAME:] or "Unnamed file" for file in kept)
    return [UserFile(name, file.content) for name, file in zip(names, kept, strict=True)]


def _name_by_elimination(read: list[_ReadFile], notes: list[str]) -> None:
    """Beside a file of population, take a file of unnamed numbers for deaths, and the reverse."""
    unnamed = [file for file in read if "value" in file.roles() and "indicator" not in file.roles()]
    kinds = {
        role.partition("_")[0] for file in read for role in file.roles() if role in NUMBER_ROLES
    }
    if len(unnamed) != 1 or kinds not in ({"deaths"}, {"population"}):
        return
    role = "deaths" if kinds == {"population"} else "population"
    for table in unnamed[0].tables:
        table.columns[:] = with_values_named(table.columns, role)
    notes.append(f"{unnamed[0].name} does not say what it counts. It was taken for the {role}.")


def _collect_runs(read: list[_ReadFile], notes: list[str]) -> dict[SeriesKey, list[Run]]:
    runs: defaultdict[SeriesKey, list[Run]] = defaultdict(list)
    for file in read:
        notes.extend(_file_notes(file))
        for named in file.tables:
            notes.extend(named.table.notes)
            found = list(
                reshape(named.table, named.columns, named.context, named.sheet.place, notes)
            )
            if not (found or named.doubts):
                raise _nothing_named(named)
            for key, run in found:
                runs[key].append(run)
    return dict(runs)


def _file_notes(file: _ReadFile) -> Iterator[str]:
    used = [table.sheet.name for table in file.tables]
    if unused := [quoted(sheet) for sheet in file.sheets if sheet not in used]:
        yield f"{file.name}: read {listed(map(quoted, used), 3)}; left out {listed(unused, 4)}."
    if encoding := file.tables[0].sheet.guessed_encoding:
        yield f"{file.name} was read as {encoding}. If names look garbled, save it as UTF-8."
    report = file.report()
    if ignored := [quoted(c.label) for c in report.columns if c.role == "ignore" and c.sample]:
        yield f"{file.name}: columns not used: {listed(ignored)}."
    implied = {
        ROLES[column.role]: None
        for column in report.columns
        if column.role in NUMBER_ROLES and not quantity_named(column.label)
    }
    if implied:
        yield f"{file.name}: its numbers were read as {listed(map(quoted, implied))}."
    if any("(cohort" in line for table in file.tables for line in table.table.title):
        yield f"{file.name} follows birth cohorts: its years are years of birth, not of death."


def _nothing_named(named: NamedTable) -> UploadError:
    others = [c for c in named.columns if c.role in ("value", "ignore") and any(c.cells)]
    values = [column for column in others if column.role == "value"] or others
    labels = listed((quoted(column.heading.label) for column in values), 4) or "any"
    alone = " If these are deaths, the population is missing: add it." if len(values) == 1 else ""
    return UploadError(
        f"{named.table.origin}: nothing says what column {labels} holds. Choose its role on the "
        'page, or put "deaths", "population", "rate", "qx" or "lx" in its heading or the file '
        f"name.{alone}"
    )
