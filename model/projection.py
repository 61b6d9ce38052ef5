"""The year without an epidemic, for a population of today or of the next few years."""

from datetime import UTC, datetime

from data.projections import PROJECTED_YEARS
from model.caveats import Caveat
from model.parameters import ParameterError

YEARS_WITH_COVID = range(2020, 2023)


def current_year() -> int:
    """Return this calendar year, in UTC."""
    return datetime.now(UTC).year


def nearest_projected_year() -> int:
    """Return the year on offer that stands for today."""
    return min(max(current_year(), PROJECTED_YEARS[0]), PROJECTED_YEARS[-1])


def check_population_year(year: int | None, own_year: object, has_projection: bool) -> None:
    """Raise `ParameterError` unless the data has this year's people. None asks for its own year."""
    if year is None or str(year) == str(own_year) or (has_projection and year in PROJECTED_YEARS):
        return
    if has_projection:
        allowed = f"{own_year}, or {PROJECTED_YEARS[0]} to {PROJECTED_YEARS[-1]}"
    else:
        allowed = f"left out, as this data has only the population of {own_year or 'its own year'}"
    raise ParameterError("population_year", year, allowed)


def credit_for_projection(source: str, year: int, last_rates: int) -> str:
    """Return the source line of a projected year, given that of the years before."""
    if last_rates >= year:
        return "UN projection (World Population Prospects 2024)"
    return f"{source}: the death rates of {last_rates}, with the UN’s population growth"


def about_projection(year: int, last_rates: int) -> list[Caveat]:
    """Return what a projected year rests on, given the last year that has its own death rates."""
    if last_rates >= year:
        return [Caveat(f"The people and death rates of {year} are the UN’s projection.", "table")]
    basis = Caveat(
        f"The death rates are those of {last_rates}, the latest complete year. The people are the "
        f"latest counted, grown to {year} at each age as in the UN’s projection.",
        "table",
    )
    if last_rates not in YEARS_WITH_COVID:
        return [basis]
    return [Caveat(f"The latest death rates, of {last_rates}, already include COVID-19."), basis]
