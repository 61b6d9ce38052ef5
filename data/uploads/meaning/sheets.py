"""Choose the sheets of a file to read, and find the table and the columns of each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.grid import Grid
from data.uploads.grids.publishers import adapt
from data.uploads.layout.table import TidyTable, find_table
from data.uploads.meaning.columns import TidyColumn, corrected, name_columns
from data.uploads.meaning.context import Context, with_context
from data.uploads.meaning.doubts import Explanation, Fault, doubt_about
from data.uploads.meaning.period_columns import with_periods
from data.uploads.meaning.screening import screened
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.labels import is_total, sex_named, year_named
from data.uploads.words.spelling import words
from data.uploads.words.vocabulary import quantity_named


@dataclass(frozen=True)
class NamedTable:
    """A sheet's table, with the role of each column."""

    sheet: Grid
    table: TidyTable
    columns: list[TidyColumn]
    context: Context

    @property
    def doubts(self) -> list[tuple[Fault, Explanation]]:
        """Explain the columns, and the rows of indicators and sections, that were set aside."""
        found = [(column, column.doubt) for column in self.columns]
        found += [
            (column, doubt_about(quantity_named(label) or "ignore", label))
            for column in self.columns
            if column.role == "indicator"
            for label in dict.fromkeys(column.cells)
        ]
        values = [column for column in self.columns if column.role == "value"]
        found += [
            (column, doubt_about(role, line))
            for column in values[:1]
            for lines in self.table.sections.values()
            for line in lines
            if (role := quantity_named(line))
        ]
        origin = self.table.origin
        return [(d.fault, d.explain(origin, column.heading.label)) for column, d in found if d]


def read_sheets(
    name: str, sheets: list[Grid], chosen: str | None, roles: Mapping[str, str]
) -> list[NamedTable]:
    """Read the chosen sheet; or all that hold a year, sex, place or measure each; or else one."""
    if chosen:
        if chosen not in (names := [sheet.name for sheet in sheets]):
            offer = listed(map(quoted, filter(None, names)), 50) or "none"
            raise UploadError(f"{name} has no sheet {quoted(chosen)}. Its sheets: {offer}.")
        sheets = [sheets[names.index(chosen)]]
    tables = [table for sheet in sheets if (table := _read_sheet(name, sheet, roles))]
    if not tables:
        raise UploadError(
            f"{name}{f', sheet {quoted(chosen)}' if chosen else ''}: no table by age was found. It "
            'needs a column headed "age", with groups such as 0, 1-4 or 85+, and numbers beside it.'
        )
    usable = [t for t in tables if any(column.holds_numbers for column in t.columns)]
    # A sheet in doubt is kept among the parts, so that the user learns why it is not used.
    doubted = [t for t in tables if t.doubts and all(t is not other for other in usable)]
    parts = [table for table in (*usable, *doubted) if _names_a_part(table.sheet.name)]
    if len(parts) > 1:
        return parts
    tables = usable or doubted or tables
    # Eurostat's "Sheet 1", "Sheet 2" say only in their titles whose numbers they hold.
    titled = {(t.context.quantity, t.sheet.place, t.context.sex, t.context.year) for t in tables}
    is_one_dataset = len({table.table.headings for table in tables}) == 1
    return tables if is_one_dataset and len(titled) == len(tables) else tables[:1]


def _names_a_part(sheet_name: str) -> bool:
    is_quantity = quantity_named(sheet_name) in NUMBER_ROLES
    is_both = is_total(sheet_name) or words(sheet_name).endswith("persons")
    return bool(is_quantity or year_named(sheet_name) or sex_named(sheet_name) or is_both)


def _read_sheet(name: str, sheet: Grid, roles: Mapping[str, str]) -> NamedTable | None:
    sheet = adapt(sheet)
    table = find_table(f"{name}, sheet {quoted(sheet.name)}" if sheet.name else name, sheet)
    if table is None:
        return None
    if quantity_named(sheet.name) in NUMBER_ROLES:
        # Sheets of deaths and of population share their headings, but not their roles.
        headings = (replace(h, label=f"{sheet.name}: {h.label}") for h in table.headings)
        table = replace(table, headings=tuple(headings))
    chosen_ages = [
        p for p, heading in enumerate(table.headings) if roles.get(heading.label) == "age"
    ]
    if chosen_ages and table.age_position not in chosen_ages:
        table = table.with_age_column(chosen_ages[0])
    context = Context((sheet.name, *table.title[:20], name))
    columns = name_columns(table)
    if not any(quantity_named(line) for lines in table.sections.values() for line in lines):
        columns = with_context(columns, context)
    columns = screened(with_periods(columns), context, sheet.restriction)
    return NamedTable(sheet, table, corrected(table.origin, columns, roles), context)
