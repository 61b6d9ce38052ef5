"""Every parameter of the model, declared once.

URLs, the API's validation and description, cache keys and the controls all derive from these
fields. Shares are percent here, and proportions in the rest of the model.
"""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from data.arrays import Sex
from data.datasets import DatasetId
from data.declarations import Method
from data.ifr_curves import CurveId
from model.baseline import BaselineId

Narrower = TypeVar("Narrower", bound="Parameters")


class ParameterError(ValueError):
    """A value that is well formed but not on offer, such as a place that a dataset lacks."""

    def __init__(self, name: str, value: object, allowed: str) -> None:
        super().__init__(allowed)
        self.name, self.value, self.allowed = name, value, allowed


class Parameters(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def only(self, narrower: type[Narrower]) -> Narrower:
        """Just the parameters of `narrower`, so that the others stay out of a cache key."""
        shared = narrower.model_fields.keys() & type(self).model_fields.keys()
        return narrower.model_validate({name: getattr(self, name) for name in shared})

    def but(self, **changes: object) -> Self:
        """A copy with these changes, which are checked like any others."""
        return self.model_validate(vars(self) | changes)


Dataset = Annotated[
    DatasetId, Field(title="Data", description="The source of death rates and populations.")
]
Prevalence = Annotated[
    float,
    Field(
        ge=0,
        le=100,
        title="People infected",
        description="The percentage who catch it in one year.",
    ),
]
Shield = Annotated[
    float,
    Field(
        ge=0,
        le=100,
        title="Shielding of the old",
        description="The percentage of older people’s infections that are prevented.",
    ),
]
ShieldAge = Annotated[
    int, Field(ge=0, le=120, title="Shielded from age", description="The youngest age shielded.")
]
Baseline = Annotated[
    BaselineId | None,
    Field(
        title="Expected without the pandemic",
        description="The earlier years that the expected deaths are based on.",
    ),
]


class PlaceChoice(Parameters):
    dataset: Dataset = "un"
    place: str | None = Field(
        None,
        max_length=60,
        title="Place",
        description="A country's ISO alpha-3 code, a state such as US-NY, or a region's slug. "
        "By default the dataset's widest place.",
    )
    sex: Sex = Field("both", title="Sex", description="Whose deaths are counted.")
    method: Method | None = Field(
        None,
        title="Method",
        description="Refined has tested ranges and smooth fatality rates; paper follows the "
        "published studies exactly.",
    )


class Fatality(Parameters):
    ifr: CurveId = Field(
        "verity",
        title="Fatality rates",
        description="The share of the infected who die, by age (IFR).",
    )
    ifr_bound: float = Field(
        0,
        ge=-1,
        le=1,
        title="Low or high rates",
        description="From the study’s lowest to its highest.",
    )
    ifr_scale: float = Field(
        1,
        ge=0,
        le=10,
        title="Fatality multiplier",
        description="For a milder or a deadlier disease. No rate goes above 100%.",
    )


class Epidemic(Fatality):
    prevalence: Prevalence = 10
    shield: Shield = 0
    shield_age: ShieldAge = 65
    peak_week: int = Field(
        26, ge=1, le=52, title="Peak", description="The week of the year with most infections."
    )
    spread_weeks: float = Field(
        10,
        ge=1,
        le=26,
        title="Spread",
        description="The wave’s standard deviation in weeks: more makes it longer and flatter.",
    )
    illness_weeks: int = Field(
        2,
        ge=1,
        le=8,
        title="Length of illness",
        description="For how many weeks an infected person is at risk of dying.",
    )


class Sampling(Parameters):
    people: int = Field(
        100_000,
        ge=1,
        le=10_000_000,
        title="People simulated",
        description="In each age group of a random run. More people, less noise.",
    )
    seed: int = Field(
        0, ge=0, le=2**32 - 1, title="Seed", description="The same seed repeats a random run."
    )


class Simulation(Sampling, Epidemic):
    engine: Literal["exact", "monte-carlo"] = Field(
        "exact",
        title="Engine",
        description="Exact gives the expected result; Monte Carlo gives one random run.",
    )


class Infection(Fatality):
    prevalence: Prevalence = 100
    shield: Shield = 0
    shield_age: ShieldAge = 65


class AgeChoice(Parameters):
    age: int = Field(50, ge=0, le=100, title="My age", description="In completed years.")


class Period(Parameters):
    year: int = Field(2020, title="Year", description="The calendar year of the deaths.")
    baseline: Baseline = None
