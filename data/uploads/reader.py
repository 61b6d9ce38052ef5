"""Run the steps over all the files of an upload."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.unpack import check_upload_size, unpack
from data.uploads.layout.headings import numbered
from data.uploads.limits import Budget
from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.context import with_values_named
from data.uploads.meaning.count_basis import Basis, basis_of, is_mid_year
from data.uploads.meaning.named_table import NamedTable
from data.uploads.meaning.objections import Explanation, Fault
from data.uploads.meaning.runs import Run, SeriesKey, reshape
from data.uploads.meaning.sheet_choice import read_sheets
from data.uploads.meaning.unknown_words import unknown_words
from data.uploads.reporting import ReadFile, report_file
from data.uploads.reports import FileReport
from data.uploads.roles import AGE_ROLES, NUMBER_ROLES, ROLES, SeriesMeasure
from data.uploads.series.checked import AgeSeries, read_series
from data.uploads.specification import Choices, FileChoices, UserFile
from data.uploads.words.vocabulary import quantity_named

_LONGEST_NAME = 120


@dataclass(frozen=True)
class Upload:
    """Everything that the files hold. A faulty series fails only when it is asked for.

    `doubts` explains the first numbers that were set aside for each fault. `choices` are the
    user's, filled in with what was guessed: they read the same files the same way. `subject` is
    the place that a title names, where the numbers themselves have none. `warnings` put any
    result in doubt. `rivals` are the runs of other columns that could serve for a key.
    """

    reports: tuple[FileReport, ...]
    notes: tuple[str, ...]
    runs: dict[SeriesKey, list[Run]]
    doubts: dict[Fault, Explanation]
    choices: Choices = field(default_factory=Choices)
    subject: str | None = None
    files: tuple[ReadFile, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()
    rivals: dict[SeriesKey, list[Run]] = field(default_factory=dict, repr=False)
    _read: dict[SeriesKey, AgeSeries] = field(default_factory=dict, init=False, repr=False)

    def narrowed(self, keys: Iterable[SeriesKey]) -> "Upload":
        """Show the sheets that these keys come from, and drop routine notes on the others."""
        in_use = {run.table.origin for key in keys for run in self.runs[key]}
        sheets = {t.table.origin for f in self.files if len(f.tables) > 1 for t in f.tables}
        others, doubts = tuple(sheets - in_use), [doubt.finding for doubt in self.doubts.values()]
        notes = tuple(note for note in self.notes if note in doubts or not note.startswith(others))
        reports = tuple(report_file(file, in_use) for file in self.files)
        return replace(self, notes=notes, reports=reports)

    @property
    def tables(self) -> list[NamedTable]:
        return [table for file in self.files for table in file.tables]

    def basis(self, key: SeriesKey) -> Basis | None:
        """Tell whether a key's counts are said to be a sum over years, or a single year's."""
        return basis_of(self.runs[key][0])

    def is_undated(self, key: SeriesKey) -> bool:
        """Tell whether a key is that of a population which does not say when it was counted."""
        return key.measure is SeriesMeasure.POPULATION and not is_mid_year(self.runs[key][0])

    def series(self, key: SeriesKey) -> AgeSeries:
        """Read and check the numbers of one key of `runs`."""
        if key not in self._read:
            self._read[key] = read_series(self.runs[key])
        return self._read[key]


def read_files(files: Sequence[UserFile], choices: Choices) -> Upload:
    """Read the files as the choices say, and guess the rest."""
    return collect(*open_files(files, choices), choices)


def open_files(files: Sequence[UserFile], choices: Choices) -> tuple[list[ReadFile], list[str]]:
    """Find the tables of each file and the roles of their columns. Return them with the notes."""
    if not files:
        raise UploadError("No file was given. Upload deaths and population, or rates, by age.")
    check_upload_size(files)
    notes: list[str] = []
    read: list[ReadFile] = []
    budget = Budget()
    try:
        for file in _distinct(files, notes):
            # Listed before its tables are found, so that a refusal can still show the sheets.
            own = _checked(file.name, choices.about(file.name))
            read.append(ReadFile(file.name, unpack(file, budget), own.sheet))
            tables, alternatives = read_sheets(file.name, read[-1].grids, own, notes)
            read[-1] = replace(read[-1], tables=tables, alternatives=alternatives)
    except UploadError as error:
        error.reports = tuple(map(report_file, read))
        raise
    _name_by_elimination(read, notes)
    return read, notes


def collect(read: list[ReadFile], notes: Sequence[str], choices: Choices) -> Upload:
    """Cut the tables of some opened files into series by measure, place, sex and year."""
    notes, reports = list(notes), tuple(map(report_file, read))
    try:
        found = list(_runs(read, notes))
    except UploadError as error:
        error.reports = reports
        raise
    # The user's word on the sex outranks a title, but not labels that tell several sexes apart.
    has_sexes = len({key.sex for key, _ in found} - {None}) > 1
    runs: dict[SeriesKey, list[Run]] = {}
    rivals: dict[SeriesKey, list[Run]] = {}
    for key, run in found:
        if choices.stated_sex and not (has_sexes and key.sex):
            key = key._replace(sex=choices.stated_sex)
        (rivals if run.column.rival_role else runs).setdefault(key, []).append(run)
    tables = [table for file in read for table in file.tables]
    objections = dict(reversed([each for table in tables for each in table.objections]))
    notes.extend(each.finding for each in objections.values())
    subject = next(filter(None, (table.context.subject for table in tables)), None)
    filled_in = _filled_in(choices, read)
    warnings = tuple(text for table in tables for text in table.doubts)
    return Upload(
        reports, tuple(notes), runs, objections, filled_in, subject, tuple(read), warnings, rivals
    )


def _checked(name: str, choices: FileChoices) -> FileChoices:
    for label, role in choices.roles.items():
        if role not in ROLES:
            raise UploadError(
                f"{name}, column {quoted(label)}: there is no role {quoted(role)}. "
                f"Choose from {listed(ROLES, len(ROLES))}."
            )
    if choices.numbers and choices.numbers not in NUMBER_ROLES:
        raise UploadError(
            f"{name}: its numbers cannot be {quoted(choices.numbers)}. "
            f"Choose from {listed(NUMBER_ROLES, len(NUMBER_ROLES))}."
        )
    return choices


def _filled_in(choices: Choices, read: list[ReadFile]) -> Choices:
    """Sheets that are read together may differ in layout and roles, so theirs stay guesses.

    So do a rival column and unnamed numbers under unknown words: a role would silence their doubt.
    """
    alone = {file.name: file.tables[0] for file in read if len(file.tables) == 1}
    sheets = {name: named.grid.name for name, named in alone.items() if named.grid.name}
    layouts = {name: named.table.layout for name, named in alone.items()}
    roles = {
        name: {c.heading.label: c.role for c in named.columns if not _is_doubted(c)}
        for name, named in alone.items()
    }
    return choices.model_copy(
        update={
            "sheets": choices.sheets | sheets,
            "layouts": choices.layouts | layouts,
            "roles": choices.roles | roles,
        }
    )


def _is_doubted(column: TidyColumn) -> bool:
    is_guess = column.is_unnamed and not column.is_chosen
    return bool(column.rival_role or (is_guess and unknown_words(column.heading.text)))


def _distinct(files: Sequence[UserFile], notes: list[str]) -> list[UserFile]:
    """Drop a file that was given twice, and number different files of the same name."""
    kept = list(dict.fromkeys(files))
    if len(kept) < len(files):
        notes.append("A file that was given twice was read once.")
    names = numbered(file.name[-_LONGEST_NAME:] or "Unnamed file" for file in kept)
    return [UserFile(name, file.content) for name, file in zip(names, kept, strict=True)]


def _name_by_elimination(read: list[ReadFile], notes: list[str]) -> None:
    """Beside a file of population, take a file of unnamed numbers for deaths, and the reverse."""
    roles = {file.name: {column.role for column in file.columns} for file in read}
    unnamed = [f for f in read if roles[f.name] & {"value", "indicator", "metric"} == {"value"}]
    kinds = {role.partition("_")[0] for own in roles.values() for role in own & NUMBER_ROLES.keys()}
    if len(unnamed) != 1 or kinds not in ({"deaths"}, {"population"}):
        return
    role = "deaths" if kinds == {"population"} else "population"
    for table in unnamed[0].tables:
        table.columns[:] = with_values_named(table.columns, role)
    notes.append(f"{unnamed[0].name} does not say what it counts. It was taken for the {role}.")


def _runs(read: list[ReadFile], notes: list[str]) -> Iterator[tuple[SeriesKey, Run]]:
    for file in read:
        notes.extend(_file_notes(file))
        for named in file.tables:
            if not any(column.role in AGE_ROLES for column in named.columns):
                raise UploadError(
                    f'{named.table.origin}: no column has the role "Age". Choose one on the page.'
                )
            notes.extend(named.table.notes)
            found = list(reshape(named.table, named.columns, named.context, named.place, notes))
            if not (found or named.objections):
                raise _nothing_named(named)
            yield from found


def _file_notes(file: ReadFile) -> Iterator[str]:
    used = [table.grid.name for table in file.tables]
    if unused := [quoted(grid.name) for grid in file.grids if grid.name not in used]:
        yield f"{file.name}: read {listed(map(quoted, used), 3)}; left out {listed(unused, 4)}."
    if code_page := file.tables[0].grid.code_page:
        yield f"{file.name} was read as {code_page}. If names look garbled, save it as UTF-8."
    columns = {column.heading.label: column for column in file.columns}
    if ignored := [quoted(a) for a, c in columns.items() if c.role == "ignore" and any(c.cells)]:
        yield f"{file.name}: columns not used: {listed(ignored)}."
    implied = {
        ROLES[column.role]: None
        for label, column in columns.items()
        if column.role in NUMBER_ROLES and not quantity_named(label)
    }
    if implied:
        yield f"{file.name}: its numbers were read as {listed(map(quoted, implied))}."
    if any("(cohort" in line for table in file.tables for line in table.table.title):
        yield f"{file.name} follows birth cohorts: its years are years of birth, not of death."


def _nothing_named(named: NamedTable) -> UploadError:
    origin = named.table.origin
    for column in named.columns:
        if column.role == "indicator":
            labels = listed(map(quoted, dict.fromkeys(column.cells)), 4)
            return UploadError(
                f"{origin}, column {quoted(column.heading.label)} says that the rows hold "
                f"{labels}, and not deaths, death rates or a population. Export those, or say "
                "on the page what each label means."
            )
    others = [c for c in named.columns if c.role in ("value", "ignore") and any(c.cells)]
    values = [column for column in others if column.role == "value"] or others
    labels = listed((quoted(column.heading.label) for column in values), 4) or "any"
    alone = " If these are deaths, the population is missing: add it." if len(values) == 1 else ""
    return UploadError(
        f"{origin}: what are the numbers in column {labels}? Choose its role on the page, or put "
        f'"deaths", "population", "rate", "qx" or "lx" in its heading.{alone}'
    )
