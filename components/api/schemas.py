"""What the API takes and gives. The OpenAPI description is generated from these."""

from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from model.estimate import Estimate
from model.excess import Effects
from model.parameters import (
    AgeChoice,
    Dataset,
    Infection,
    Parameters,
    Period,
    PlaceChoice,
    Simulation,
)


class Formatted(Parameters):
    format: Literal["json", "csv"] = Field(
        "json", title="Format", description="csv gives the table by_age alone."
    )


class PlacesQuery(Formatted):
    dataset: Dataset = "un"


class WhatIfQuery(Formatted, Simulation, PlaceChoice):
    pass


class CohortQuery(Formatted, AgeChoice, Infection, PlaceChoice):
    pass


class ObservedQuery(Formatted, Period, PlaceChoice):
    pass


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


class Error(BaseModel):
    error: str


class Row(BaseModel):
    age: int = Field(description="The age group’s first year.")


class Result(BaseModel):
    parameters: dict[str, Any] = Field(description="As resolved.")
    warnings: list[str]


class WhatIfRow(Row):
    ifr: float = Field(description="Percent of the infected who die.")
    life_expectancy: float
    life_expectancy_with_epidemic: float
    deaths: Range
    yll: Range
    loss: Range = Field(description="This age’s part of the loss, in years.")


class WhatIfResult(Result):
    life_expectancy: float = Field(description="At birth, without the epidemic.")
    loss: Range = Field(description="The fall in life expectancy at birth, in years.")
    deaths: Range
    yll: Range = Field(description="Years of life lost.")
    fatality_rate: Range = Field(description="Percent of the infected who die.")
    by_age: list[WhatIfRow]


class CohortRow(Row):
    age_at_death: float = Field(description="Expected, without the epidemic.")
    loss: Range = Field(description="The fall in expected age at death, in years.")
    ifr: Range = Field(description="Percent of the infected who die.")
    ordinary_risk: float = Field(description="Percent who die within a year of other causes.")


class CohortResult(Result):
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


class ObservedResult(Result):
    life_expectancy: LifeExpectancies
    excess_deaths: ByEffect
    loss: ByEffect = Field(description="In years; below zero is a gain.")
    yll: ByEffect
    years_reverted: Range = Field(description="Null if no year of the history was that low.")
    reported_covid_deaths: int | None = Field(description="WHO’s total; dataset un, both sexes.")
    by_age: list[ObservedRow]
