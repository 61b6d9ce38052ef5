"""The API's results as `import lifeloss` gives them: with a DataFrame, and printed as a summary."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import cached_property

import pandas as pd
from pydantic import BaseModel

from components.api import life_table, schemas
from components.api.rows import flat_rows
from data.catalogue import catalogue

_WIDTH = 88
_SEXES = {"both": "both sexes", "female": "women", "male": "men"}


def as_frame(rows: Sequence[BaseModel]) -> pd.DataFrame:
    """Return the rows with the CSV's columns. What does not exist or is withheld is NaN."""
    frame = pd.DataFrame(flat_rows(rows))
    return frame.astype(dict.fromkeys(frame.columns[frame.isna().all()], float))


class Summarised(schemas.Result):
    """A result of the API that has a `table`, and prints as a summary with its warnings."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """The result's table, with the columns of the API's CSV."""
        return as_frame(getattr(self, self.table_field))

    def __eq__(self, other: object) -> bool:
        """By the fields alone, as two DataFrames do not compare to one truth value."""
        return isinstance(other, type(self)) and self.model_dump() == other.model_dump()

    def _lines(self) -> Iterator[str]:
        """A heading, and then a line for each main figure."""
        raise NotImplementedError

    def __repr__(self) -> str:
        heading, *figures = self._lines()
        warnings = [
            textwrap.fill(text, _WIDTH, initial_indent="  - ", subsequent_indent="    ")
            for text in self.warnings
        ]
        lines = [heading, *(f"  {line}" for line in figures)]
        return "\n".join([*lines, "Warnings", *warnings] if warnings else lines)

    __str__ = __repr__


class WhatIf(Summarised, schemas.WhatIfResult):
    """What an epidemic would cost. `table` has a row for each age group."""

    def _lines(self) -> Iterator[str]:
        yield _heading(self, _scenario(self))
        yield _line("Life expectancy without it", f"{self.life_expectancy:.1f} years")
        yield _loss(self.loss)
        yield _line("Deaths", _count(self.deaths))
        yield _line("Years of life lost", _count(self.yll))
        if self.parameters["vaccinated"]:
            yield _line("Deaths averted by the vaccine", _count(self.deaths_averted))


class ByAge(Summarised, schemas.CohortResult):
    """What an infection costs on average. `table` has a row for each year of age."""

    def _lines(self) -> Iterator[str]:
        yield _heading(self, _scenario(self))
        yield _line(f"Life lost at age {self.at_age.age}", _years(self.at_age.loss, 3))
        yield _line("Mean over all ages", _years(self.loss, 3))
        yield _line("Life lost per death", _years(self.yll_per_death, 1))


class Observed(Summarised, schemas.ObservedResult):
    """What one year really cost. `table` has a row for each age group."""

    def _lines(self) -> Iterator[str]:
        yield _heading(self, "{year} against the baseline {baseline}".format_map(self.parameters))
        yield _line("Life expectancy", f"{self.life_expectancy.actual.value:.1f} years")
        yield _loss(self.loss.overall)
        yield _line("Excess deaths", _count(self.excess_deaths.overall))
        yield _line("Years of life lost", _count(self.yll.overall))


class Pandemic(Summarised, schemas.PandemicResult):
    """What the whole pandemic cost. `table` has a row for each year."""

    def _lines(self) -> Iterator[str]:
        years = "–".join(map(str, sorted({self.years[0], self.years[-1]})))
        yield _heading(self, f"{years} against the baseline {self.parameters['baseline']}")
        yield _line("Excess deaths", _count(self.excess_deaths))
        yield _line("Years of life lost", _count(self.yll))
        (worst,) = (row for row in self.by_year if row.year == self.worst_year)
        yield _loss(worst.loss, f" in {worst.year}")
        if self.recovered_in:
            doubt = "" if self.recovery_is_confirmed else ", by an estimate only"
            yield _line("Back at the level of 2019", f"in {self.recovered_in}{doubt}")


class LifeTable(Summarised, life_table.LifeTableResult):
    """The period life table of a user's data. `table` has a row for each age group."""

    def _lines(self) -> Iterator[str]:
        place, sex, year = (self.parameters[name] for name in ("place", "sex", "year"))
        whose = _SEXES[sex] if self.sex_is_stated else "sex not stated"
        yield ", ".join(filter(None, ["Life table", place, whose, year]))
        interval = self.life_expectancy_interval
        yield _line("Life expectancy at birth", _years(interval, 2, "95% interval"))


def _heading(result: schemas.SourcedResult, about: str) -> str:
    place = catalogue(result.parameters["dataset"]).place(result.parameters["place"])
    return f"{place.name}, {_SEXES[result.parameters['sex']]}: {about} (data: {result.source})"


def _scenario(result: schemas.Result) -> str:
    """With every other choice that has left its default, so that a pasted summary stays true."""
    query = schemas.WhatIfQuery if isinstance(result, WhatIf) else schemas.CohortQuery
    said = ("dataset", "place", "sex", "method", "prevalence", "ifr", "age", "population_year")
    others = [
        f"{name}={value:.10g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in result.parameters.items()
        if name not in said and value != query.model_fields[name].default
    ]
    year = result.parameters.get("population_year")
    infected = f"{result.parameters['prevalence']:g}% infected" + (f" in {year}" if year else "")
    return ", ".join([infected, f"ifr={result.parameters['ifr']}", *others])


def _line(label: str, figure: str) -> str:
    return f"{label:<32}{figure}"


def _loss(loss: schemas.Range | None, when: str = "") -> str:
    """A gain is shown as one."""
    assert loss is not None
    if (loss.value or 0) >= 0:
        return _line(f"Life expectancy lost{when}", _years(loss, 2))
    value, lower, upper = (end and -end for end in (loss.value, loss.upper, loss.lower))
    gain = schemas.Range(value=value, lower=lower, upper=upper)
    return _line(f"Life expectancy gained{when}", _years(gain, 2))


def _years(figure: schemas.Range, decimals: int, range_is: str = "range") -> str:
    value, *ends = (f"{each:z.{decimals}f}" for each in _known(figure))
    return f"{value} years" + (f" ({range_is} {' to '.join(ends)})" if ends else "")


def _count(figure: schemas.Range | None) -> str:
    """To three digits, as no more can be known."""
    assert figure is not None
    value, *ends = (f"{float(f'{each:.3g}'):z,.0f}" for each in _known(figure))
    return value + (f" (range {' to '.join(ends)})" if ends else "")


def _known(figure: schemas.Range) -> list[float]:
    ends = [each for each in (figure.lower, figure.upper) if each is not None]
    return [float("nan") if figure.value is None else figure.value, *ends]
