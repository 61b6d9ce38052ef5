"""Choose the sheets of a file to read."""

from dataclasses import replace

from data.uploads.errors import UploadError, listed, quoted
from data.uploads.grids.cell_range import column_letter
from data.uploads.grids.grid import Grid
from data.uploads.layout.age_axis import age_column, age_row
from data.uploads.layout.finding import find_table
from data.uploads.layout.table import TidyTable
from data.uploads.meaning.context import contexts_of
from data.uploads.meaning.named_table import NamedTable, name_table
from data.uploads.meaning.sheet_places import places_of
from data.uploads.roles import AGE_ROLES, NUMBER_ROLES
from data.uploads.specification import FileChoices, Layout
from data.uploads.words.ages import read_age
from data.uploads.words.labels import is_total, sex_named, year_named
from data.uploads.words.numerals import is_number
from data.uploads.words.spelling import words
from data.uploads.words.vocabulary import names_age, quantity_named

_NO_CHOICES = FileChoices(None, Layout(), None, {}, {})


def read_sheets(
    name: str, grids: list[Grid], choices: FileChoices, notes: list[str]
) -> tuple[list[NamedTable], list[NamedTable]]:
    """Read the chosen sheet; or all that hold a year, sex, place or measure each; or else one.

    Return those, and the sheets that could each be read alone in their stead.
    """
    chosen = choices.sheet
    if chosen and chosen not in (names := [grid.name for grid in grids]):
        offer = listed(map(quoted, filter(None, names)), 50) or "none"
        raise UploadError(f"{name} has no sheet {quoted(chosen)}. Its sheets: {offer}.")
    tables, faults = _read_all(name, grids, choices)
    wanted = [table for table in tables if chosen in (None, "", table.grid.name)]
    if faults and not any(table.holds_numbers for table in wanted):
        raise faults[0]
    if not wanted:
        raise UploadError(
            f"{name}{f', sheet {quoted(chosen)}' if chosen else ''}: no table by age was found. It "
            'needs a column headed "age", with groups such as 0, 1-4 or 85+, and numbers beside '
            "it. If it has ages, say on the page where they are."
        )
    notes += [f"A sheet was left out. {fault}" for fault in faults[:1]]
    together = _read_together(tables)
    if not chosen:
        return together, tables if tables[1:] else []
    # Alone, a sheet's place only names the result: it need not match the other files'.
    place = next((table.place for table in together if table.grid.name == chosen), None)
    return [replace(wanted[0], context=replace(wanted[0].context, place=place))], []


def _read_all(
    name: str, grids: list[Grid], choices: FileChoices
) -> tuple[list[NamedTable], list[UploadError]]:
    """Even the sheets that were not chosen are read, for what tells the chosen one from them."""
    found: list[tuple[Grid, TidyTable, FileChoices]] = []
    faults: list[UploadError] = []
    for grid in grids:
        own = choices if choices.sheet in (None, "", grid.name) else _NO_CHOICES
        try:
            if table := _find(name, grid, own):
                found.append((grid, table, own))
        except UploadError as fault:
            if own is choices:
                faults.append(fault)
    contexts = contexts_of(name, [(grid.name, table.title) for grid, table, _ in found])
    named = zip(found, contexts, strict=True)
    return [name_table(grid, table, context, own) for (grid, table, own), context in named], faults


def _find(name: str, grid: Grid, choices: FileChoices) -> TidyTable | None:
    origin = f"{name}, sheet {quoted(grid.name)}" if grid.name else name
    grid = _with_ages_as_meant(grid, choices)
    table = _labelled(grid, find_table(origin, grid, choices.layout))
    if table is None or table.layout.ages_run == "across":
        return table
    aged = [p for p, h in enumerate(table.headings) if choices.roles.get(h.label) in AGE_ROLES]
    if not aged or table.age_position in aged:
        return table
    layout = table.layout.model_copy(update={"ages_in": column_letter(table.sources[aged[0]][0])})
    return _labelled(grid, find_table(origin, grid, layout))


def _with_ages_as_meant(grid: Grid, choices: FileChoices) -> Grid:
    """Write the user's ages over their labels, which could hide the table or cut it short."""
    for heading, meanings in choices.labels.items():
        is_age = names_age(heading) or any(m[-1:] in "+0123456789" for m in meanings.values())
        if not (is_age and all(map(read_age, meanings.values()))):
            continue
        # A label such as 90 may also be a count, so it is an age only where the ages are.
        position = age_column(grid.rows)
        top = age_row(grid.rows) if position is None else None
        worded = {label: age for label, age in meanings.items() if not is_number(label)}
        rows = [
            tuple((meanings if p == position or i == top else worded).get(c, c) for p, c in cells)
            for i, cells in enumerate(map(enumerate, grid.rows))
        ]
        grid = replace(grid, rows=rows)
    return grid


def _labelled(grid: Grid, table: TidyTable | None) -> TidyTable | None:
    """Sheets of deaths and of population share their headings, but not their roles."""
    if table is None or quantity_named(grid.name) not in NUMBER_ROLES:
        return table
    headings = (replace(h, label=f"{grid.name}: {h.label}") for h in table.headings)
    return replace(table, headings=tuple(headings))


def _read_together(tables: list[NamedTable]) -> list[NamedTable]:
    usable = [table for table in tables if table.holds_numbers]
    # A sheet that was set aside stays among the parts, so that the user learns why.
    set_aside = [table for table in tables if not table.holds_numbers and table.objections]
    parts = [table for table in (*usable, *set_aside) if _names_a_part(table.grid.name)]
    if len(parts) > 1:
        return _told_apart(parts) or parts
    tables = usable or set_aside or tables
    alike = [table for table in tables if table.table.headings == tables[0].table.headings]
    return _told_apart(alike) or tables[:1]


def _names_a_part(sheet_name: str) -> bool:
    is_quantity = quantity_named(sheet_name) in NUMBER_ROLES
    is_both = is_total(sheet_name) or words(sheet_name).endswith("persons")
    return bool(is_quantity or year_named(sheet_name) or sex_named(sheet_name) or is_both)


def _told_apart(tables: list[NamedTable]) -> list[NamedTable] | None:
    """Return the sheets, with places if nothing else tells them apart; or None if nothing does."""

    def are_distinct(tables: list[NamedTable]) -> bool:
        about = {(t.context.quantity, t.place, t.context.sex, t.context.year) for t in tables}
        return len(about) == len(tables)

    if are_distinct(tables):
        return tables
    if any(column.role == "place" for table in tables for column in table.columns):
        return None
    placed = (
        [replace(table, place=place) for table, place in zip(tables, places, strict=True)]
        for places in places_of([table.context for table in tables])
    )
    return next(filter(are_distinct, placed), None)
