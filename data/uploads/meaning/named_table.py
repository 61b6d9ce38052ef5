"""Give the columns of one table their roles: by guessing, and then by the user's choices."""

from dataclasses import dataclass, replace

from data.uploads.grids.grid import Grid
from data.uploads.layout.table import TidyTable
from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.column_roles import corrected, name_columns
from data.uploads.meaning.context import Context, with_context, with_numbers_named
from data.uploads.meaning.objections import Explanation, Fault, Objection, objection_to
from data.uploads.meaning.period_columns import with_periods
from data.uploads.meaning.screening import screened
from data.uploads.specification import FileChoices
from data.uploads.words.vocabulary import metric_named, names_age_reached, quantity_named

DOUBTS = "doubts"
"""The heading under which the clean CSV keeps them."""


@dataclass(frozen=True)
class NamedTable:
    """A sheet's table, with the role of each column. `place` is that of the whole sheet."""

    grid: Grid
    table: TidyTable
    columns: list[TidyColumn]
    context: Context
    place: str | None

    @property
    def holds_numbers(self) -> bool:
        return any(column.holds_numbers for column in self.columns)

    @property
    def objections(self) -> list[tuple[Fault, Explanation]]:
        """Explain the columns, and the rows of indicators and sections, that were set aside."""
        found = [(column, column.objection) for column in self.columns]
        for column in (c for c in self.columns if c.role in ("indicator", "metric")):
            for label in (a for a in dict.fromkeys(column.cells) if a not in column.meanings):
                if column.role == "indicator":
                    found.append((column, objection_to(quantity_named(label) or "ignore", label)))
                elif metric_named(label) == "percent":
                    found.append((column, Objection(Fault.SHARES, label)))
        values = [column for column in self.columns if column.role == "value"]
        found += [
            (column, objection_to(role, line))
            for column in values[:1]
            for lines in self.table.sections.values()
            for line in lines
            if (role := quantity_named(line))
        ]
        origin = self.table.origin
        return [(d.fault, d.explain(origin, column.heading.label)) for column, d in found if d]

    @property
    def doubts(self) -> list[str]:
        """Return those that a clean CSV has brought back."""
        return [text for c in self.columns if c.heading.text == DOUBTS for text in c.cells if text]


def name_table(grid: Grid, table: TidyTable, context: Context, choices: FileChoices) -> NamedTable:
    columns = name_columns(table)
    if not any(quantity_named(line) for lines in table.sections.values() for line in lines):
        columns = with_context(columns, context)
    columns = screened(with_periods(columns), context, grid.restriction)
    if choices.numbers:
        columns = with_numbers_named(columns, choices.numbers)
    ages = columns[table.age_position]
    if any(map(names_age_reached, (ages.heading.text, *table.title[-1:]))):
        columns[table.age_position] = replace(ages, role="age_reached")
    return NamedTable(grid, table, corrected(table.origin, columns, choices), context, grid.place)
