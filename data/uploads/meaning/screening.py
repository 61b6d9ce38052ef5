"""Set aside the columns that the title, or the columns beside them, speak against."""

from data.uploads.meaning.column import TidyColumn
from data.uploads.meaning.context import Context
from data.uploads.meaning.objections import Fault, Objection, objection_to
from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.labels import is_total, year_named
from data.uploads.words.lookalikes import (
    names_all_causes,
    names_cause,
    names_expected,
    names_mortality,
    names_other_events,
    names_weights,
)
from data.uploads.words.periods import is_part_of_year, mentions_part_of_year
from data.uploads.words.vocabulary import names_symbol, quantity_named

_MORTALITY_ROLES = ("deaths", "rate", "probability", "value")


def screened(
    columns: list[TidyColumn], context: Context, restriction: str | None
) -> list[TidyColumn]:
    """Ignore the columns of numbers that cannot serve, each with its reason."""
    if any(column.role == "indicator" for column in columns):
        return columns
    headlines = context.headlines
    weights = [Objection(Fault.WEIGHTS, text) for text in headlines if names_weights(text)]
    restricted = restriction and Objection(Fault.SOME_DEATHS, restriction)
    titled = restricted or _objection_in_title(columns, headlines)
    kinds = {column.role.partition("_")[0] for column in columns}
    # A rate beside nothing but "Cancer deaths" is the rate of those.
    others = [c.objection for c in columns if c.objection and "deaths" not in kinds]
    beside = [o for o in others if o.fault is not Fault.WEIGHTS and not names_expected(o.evidence)]

    def objection(column: TidyColumn) -> Objection | None:
        text = column.heading.text
        own = None if quantity_named(text) else objection_to(column.role, text)
        if column.role.startswith("population"):
            # Beside deaths, a title may name the standard of some other column.
            return own or (weights[0] if weights and not kinds & {"deaths", "rate"} else None)
        if not column.role.startswith(_MORTALITY_ROLES):
            return None
        is_all = names_all_causes(text) or (names_mortality(text) and is_total(text))
        outer = titled or (beside[0] if beside and column.role.startswith("rate") else None)
        # Only a bare "rate" or "value" can be of something other than deaths.
        is_mortality = names_mortality(text) or names_symbol(text)
        if outer and outer.fault is Fault.NOT_MORTALITY and is_mortality:
            return own
        return own or (None if is_all and outer and outer.fault is Fault.SOME_DEATHS else outer)

    return [c.set_aside(objection(c)) if c.holds_numbers else c for c in columns]


def _objection_in_title(columns: list[TidyColumn], headlines: list[str]) -> Objection | None:
    """Believe a title only about what the table does not itself tell apart."""
    roles = {column.role for column in columns}
    has_causes = "breakdown" in roles or any(column.objection for column in columns)
    years = {year_named(cell) for c in columns if c.role == "year" for cell in set(c.cells)}
    has_periods = "part_of_year" in roles or len(years | {c.year for c in columns if c.year}) > 1
    for text in headlines:
        is_about_deaths = names_mortality(text)
        if is_about_deaths and names_cause(text) and not (has_causes or names_all_causes(text)):
            return Objection(Fault.SOME_DEATHS, text)
        if is_about_deaths and not has_periods and mentions_part_of_year(text):
            return Objection(Fault.PART_OF_YEAR, text)
    other = list(filter(names_other_events, headlines))
    if other and not any(map(names_mortality, headlines)):
        return Objection(Fault.NOT_MORTALITY, other[0])
    sheet = headlines[0]
    if year_named(sheet) and quantity_named(sheet) not in NUMBER_ROLES and is_part_of_year(sheet):
        return Objection(Fault.PART_OF_YEAR, sheet)
    return None
