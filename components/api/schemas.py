"""What the API takes and gives. The OpenAPI description is generated from these."""

from typing import Any, ClassVar, Literal, Self

from pydantic import BaseModel, Field

from data.declarations import BEST
from model.estimate import Estimate
from model.excess import Effects
from model.parameters import (
    AgeChoice,
    Baseline,
    Dataset,
    Infection,
    Parameters,
    Period,
    PlaceChoice,
    PopulationYear,
    Simulation,
)
from model.standard import STANDARD

_STANDARDISED = f"Per 100,000 of the {STANDARD}."


class Formatted(Parameters):
    format: Literal["json", "csv"] = Field(
        "json", title="Format", description="csv gives the result’s table alone."
    )


class PlacesQuery(Formatted):
    dataset: Dataset = "un"


class WhatIfQuery(Formatted, Simulation, PopulationYear, PlaceChoice):
    pass


class CohortQuery(Formatted, AgeChoice, Infection, PopulationYear, PlaceChoice):
    pass


class ObservedQuery(Formatted, Period, PlaceChoice):
    pass


class PandemicQuery(Formatted, PlaceChoice):
    dataset: Dataset = BEST
    baseline: Baseline = None


class Range(BaseModel):
    """lower <= value <= upper. What does not exist, or is withheld, is null."""

    value: float | None
    lower: float | None = None
    upper: float | None = None

    @classmethod
    def of(cls, figure: Estimate) -> Self:
        return cls(**dict(zip(cls.model_fields, figure.variants.tolist(), strict=False)))


class ByEffect(BaseModel):
    """Direct: from COVID-19. Indirect: from other causes. Null where the data cannot tell."""

    overall: Range | None
    direct: Range | None
    indirect: Range | None

    @classmethod
    def of(cls, effects: Effects, row: int | tuple[()] = ()) -> Self:
        return cls(**{name: figure and Range.of(figure[row]) for name, figure in effects})


class Place(BaseModel):
    id: str
    name: str
    kind: Literal["country", "region", "state"]


class SourcedPlace(Place):
    source: str = Field(description="The dataset that serves this place, where there are several.")


class Error(BaseModel):
    error: str


class Row(BaseModel):
    age: int = Field(description="The age group’s first year.")


class Result(BaseModel):
    parameters: dict[str, Any] = Field(description="As resolved.")
    warnings: list[str]

    table_field: ClassVar[str] = "by_age"
    """The field that `format=csv` gives."""
    units: ClassVar[str] = ""
    """Of that table's columns."""


class SourcedResult(Result):
    source: str = Field(description="The dataset that answered.")


class WhatIfRow(Row):
    ifr: float = Field(description="Percent of the infected who die.")
    life_expectancy: float
    life_expectancy_with_epidemic: float
    deaths: Range
    yll: Range
    loss: Range = Field(description="This age’s part of the loss, in years.")


class WhatIfResult(SourcedResult):
    units = "ifr: percent; life_expectancy, loss, yll: years; deaths: people"

    life_expectancy: float = Field(description="At birth, without the epidemic.")
    loss: Range = Field(description="The fall in life expectancy at birth, in years.")
    deaths: Range
    yll: Range = Field(description="Years of life lost.")
    fatality_rate: Range = Field(description="Percent of the infected who die.")
    infected: float = Field(description="People, with shielding taken into account.")
    population: float = Field(description="People at the start of the year.")
    deaths_averted: Range = Field(description="By the vaccine; expected, also in a random run.")
    by_age: list[WhatIfRow]


class CohortRow(Row):
    age_at_death: float = Field(description="Expected, without the epidemic.")
    loss: Range = Field(description="The fall in expected age at death, in years.")
    ifr: Range = Field(description="Percent of the infected who die.")
    ordinary_risk: float = Field(description="Percent who die within a year of other causes.")


class CohortResult(SourcedResult):
    units = "age_at_death, loss: years; ifr, ordinary_risk: percent"

    age_at_death: float = Field(description="Expected, as a mean over everybody alive.")
    loss: Range = Field(description="Years, as a mean over everybody alive.")
    fatality_rate: Range = Field(description="Percent of the infected who die.")
    yll_per_death: Range
    at_age: CohortRow = Field(description="The row of the chosen age.")
    by_age: list[CohortRow]


class LifeExpectancies(BaseModel):
    reference: Range
    actual: Range


class ObservedRow(Row):
    deaths: float | None
    expected_deaths: Range
    excess_deaths: ByEffect
    yll: ByEffect
    loss: Range = Field(description="This age’s part of the overall loss, in years.")
    note: str = Field(description="Whether figures of this row are withheld or estimated.")


class ObservedResult(SourcedResult):
    units = "deaths: people; loss, yll: years"

    life_expectancy: LifeExpectancies
    excess_deaths: ByEffect
    loss: ByEffect = Field(description="In years; below zero is a gain.")
    yll: ByEffect
    years_reverted: Range = Field(description="Null if no year of the history was that low.")
    reported_covid_deaths: int | None = Field(
        description="WHO’s total; for UN estimates of both sexes."
    )
    excess_deaths_standardised: ByEffect = Field(description=_STANDARDISED)
    by_age: list[ObservedRow]


class YearRow(BaseModel):
    year: int
    life_expectancy: float
    loss: Range = Field(description="Against the life expectancy expected, in years.")
    excess_deaths: Range
    yll: Range
    is_summed: bool = Field(description="A year after 2023 counts for the recovery alone.")


class MonthRow(BaseModel):
    month: str = Field(description="As 2020-04.")
    excess_percent: float = Field(description="Of the deaths expected; all ages and both sexes.")


class LargestFall(BaseModel):
    """The largest fall in life expectancy of 2020–2023, from one year to the next."""

    year: int
    years: float = Field(description="Its size.")
    since: int | None = Field(description="The latest earlier year with one as large, if any.")
    records_from: int


class PandemicResult(SourcedResult):
    table_field = "by_year"
    units = "life_expectancy, loss, yll: years; excess_deaths: people"

    years: list[int] = Field(description="Those that are summed.")
    excess_deaths: Range
    excess_deaths_per_100k: Range = Field(description="Of the mean population.")
    excess_deaths_standardised: Range = Field(description=_STANDARDISED)
    yll: Range
    worst_year: int = Field(description="The summed year with the largest loss.")
    life_expectancy_2019: float
    recovered_in: int | None = Field(
        description="The first year after the worst with at least the life expectancy of 2019."
    )
    by_year: list[YearRow]
    by_month: list[MonthRow]
    recovery_is_confirmed: bool = Field(
        description="Whether recovered_in is a year that rests on registered deaths."
    )
    largest_fall: LargestFall | None = Field(
        description="Null for a place without a long record, and for a fall under 0.5 years."
    )
