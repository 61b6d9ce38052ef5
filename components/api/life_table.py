"""The route for uploaded files: what it takes, and what it gives."""

from typing import Literal

from pydantic import Field

from components.api.schemas import Formatted, Range, Result, Row
from data.uploads import Choices, UserFile
from model import answers
from model.life_table import RADIX
from model.own import Own
from model.uploaded import understand


class LifeTableQuery(Formatted):
    year: str | None = Field(None, max_length=20, description="By default the latest usable one.")
    sex: Literal["both", "female", "male"] | None = Field(None, description="By default both.")
    place: str | None = Field(None, max_length=500, description="As the file names it.")


class LifeTableRow(Row):
    mx: float
    ax: float
    qx: float
    lx: float = Field(description="Of 100,000 births.")
    dx: float
    Lx: float
    Tx: float
    ex: float
    ex_lower: float | None
    ex_upper: float | None
    deaths: float | None
    population: float | None


class LifeTableResult(Result):
    life_expectancy: float = Field(description="At birth.")
    life_expectancy_interval: Range = Field(description="95%, from counts (Chiang, Silcocks).")
    deaths: float | None
    population: float | None
    by_age: list[LifeTableRow]


def life_table(query: LifeTableQuery, files: list[UserFile]) -> LifeTableResult:
    understood = understand(files, Choices(year=query.year, sex=query.sex, place=query.place))
    counts = understood.population
    found = answers.own_life_table(Own(table=counts))
    table = found.table
    rows = [
        LifeTableRow(
            age=age,
            **{name: getattr(table, name)[row] for name in ("mx", "ax", "qx", "ex")},
            **{name: RADIX * getattr(table, name)[row] for name in ("lx", "dx", "Lx", "Tx")},
            ex_lower=Range.of(found.life_expectancy[row]).lower,
            ex_upper=Range.of(found.life_expectancy[row]).upper,
            deaths=counts.deaths[row] if counts.deaths else None,
            population=counts.population[row] if counts.population else None,
        )
        for row, age in enumerate(counts.ages)
    ]
    return LifeTableResult(
        parameters={"year": understood.year, "sex": counts.sex, "place": understood.place},
        warnings=[*(caveat.text for caveat in found.caveats), *understood.notes],
        life_expectancy=float(table.e0),
        life_expectancy_interval=Range.of(found.life_expectancy[0]),
        deaths=sum(counts.deaths) if counts.deaths else None,
        population=sum(counts.population) if counts.population else None,
        by_age=rows,
    )
