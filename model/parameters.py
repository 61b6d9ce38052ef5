"""Every parameter of the model, declared once.

URLs, the API's validation and description, cache keys and the controls all derive from these
fields. Shares are percent here, and proportions in the rest of the model.
"""

from dataclasses import dataclass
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


@dataclass(frozen=True)
class Words:
    """How a parameter's value is written, as templates for `str.format`."""

    value: str = "{}"
    """Beside its control, such as "week {}"."""
    phrase: str = ""
    """In the name of a scenario, such as "peak in {}". By default its title, then its value."""


class Parameters(BaseModel):
    """A set of validated parameters that cannot be changed."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def only(self, narrower: type[Narrower]) -> Narrower:
        """Return just the parameters of `narrower`, so that the others stay out of a cache key."""
        values = vars(self)
        shared = narrower.__pydantic_fields__.keys() & values.keys()
        return narrower.model_validate({name: values[name] for name in shared})

    def but(self, **changes: object) -> Self:
        """Return a copy with these changes, which are checked like any others."""
        return self.model_validate(vars(self) | changes)

    def differences(self, other: Self) -> list[str]:
        """Return the names of the parameters whose values differ in `other`."""
        return [name for name, value in vars(self).items() if value != getattr(other, name)]

    def written(self, name: str) -> str:
        """Return a parameter's value with its unit, such as "week 20"."""
        value = getattr(self, name)
        text = self._words(name).value.format(f"{value:.10g}" if type(value) is float else value)
        return text.removesuffix("s") if text.startswith("1 ") else text

    def phrase(self, name: str) -> str:
        """Return a parameter's value in words that stand alone, such as "peak in week 20"."""
        title = self.__pydantic_fields__[name].title or name
        return (self._words(name).phrase or f"{title.lower()}: {{}}").format(self.written(name))

    def _words(self, name: str) -> Words:
        declared = self.__pydantic_fields__[name].metadata
        return next((each for each in declared if isinstance(each, Words)), Words())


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
    Words("{}%", "{} infected"),
]
Shield = Annotated[
    float,
    Field(
        ge=0,
        le=100,
        title="Shielding of the old",
        description="The percentage of older people’s infections that are prevented.",
    ),
    Words("{}%"),
]
ShieldAge = Annotated[
    int,
    Field(ge=0, le=120, title="Shielded from age", description="The youngest age shielded."),
    Words(phrase="any shielding from age {}"),
]
Baseline = Annotated[
    BaselineId | None,
    Field(
        title="Expected without the pandemic",
        description="The earlier years that the expected deaths are based on.",
    ),
]


class PlaceChoice(Parameters):
    """Whose lives are counted, from which data and by which method."""

    dataset: Dataset = "un"
    place: str | None = Field(
        None,
        max_length=60,
        title="Place",
        description="A name such as Germany, or an id such as DEU, US-NY or sub-saharan-africa. "
        "By default the dataset's widest place.",
    )
    sex: Sex = Field("both", title="Sex", description="Whose deaths are counted.")
    method: Method | None = Field(
        None,
        title="Method",
        description="Refined has tested ranges and smooth fatality rates; paper follows the "
        "published studies exactly.",
    )


class PopulationYear(Parameters):
    """Which year's people and death rates an epidemic strikes."""

    population_year: int | None = Field(
        None,
        title="Population of",
        description="The year whose people and death rates the epidemic strikes: 2020, or 2025 to "
        "2030 where the data has a projection. By default the dataset’s own year.",
    )


class Fatality(Parameters):
    """How deadly an infection is at each age."""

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
    ifr_scale: Annotated[float, Words("× {}")] = Field(
        1,
        ge=0,
        le=10,
        title="Fatality multiplier",
        description="For a milder or a deadlier disease. No rate goes above 100%.",
    )


class Vaccination(Parameters):
    """A vaccine that makes an infection less deadly, and prevents none."""

    vaccinated: Annotated[float, Words("{}%", "{} vaccinated")] = Field(
        0,
        ge=0,
        le=100,
        title="People vaccinated",
        description="The vaccine stops deaths, not infections.",
    )
    vaccine_efficacy: Annotated[float, Words("{}%", "vaccine {} effective")] = Field(
        50,
        ge=0,
        le=100,
        title="Efficacy against death",
        description="In percent: about 91 for the first COVID-19 vaccines, 31 to 48 for influenza.",
    )
    vaccine_age: Annotated[int, Words(phrase="vaccine from age {}")] = Field(
        0,
        ge=0,
        le=120,
        title="Vaccinated from age",
        description="The percentage vaccinated counts only people this old or older.",
    )

    @property
    def has_vaccine(self) -> bool:
        """Whether anybody is vaccinated, with a vaccine that has any effect."""
        return self.vaccinated > 0 and self.vaccine_efficacy > 0


class Epidemic(Vaccination, Fatality):
    """One year's epidemic: the disease, who catches it and when, and any vaccine."""

    prevalence: Prevalence = 10
    shield: Shield = 0
    shield_age: ShieldAge = 65
    peak_week: Annotated[int, Words("week {}", "peak in {}")] = Field(
        26, ge=1, le=52, title="Peak", description="The week of the year with most infections."
    )
    spread_weeks: Annotated[float, Words("{} weeks", "spread of {}")] = Field(
        10,
        ge=1,
        le=26,
        title="Spread",
        description="The wave’s standard deviation in weeks: more makes it longer and flatter.",
    )
    illness_weeks: Annotated[int, Words("{} weeks", "illness of {}")] = Field(
        2,
        ge=1,
        le=8,
        title="Length of illness",
        description="For how many weeks an infected person is at risk of dying.",
    )
    vaccine_week: Annotated[int, Words("week {}", "vaccine from {}")] = Field(
        1,
        ge=1,
        le=52,
        title="Vaccine comes in",
        description="Protection starts in this week of the year.",
    )


class Sampling(Parameters):
    """The size and the seed of a random run."""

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
    """An epidemic, and the engine that works out its year."""

    engine: Literal["exact", "monte-carlo"] = Field(
        "exact",
        title="Engine",
        description="Exact gives the expected result; Monte Carlo gives one random run.",
    )


class Infection(Vaccination, Fatality):
    """One extra risk of dying this year. The vaccinated are protected before it strikes."""

    prevalence: Prevalence = 100
    shield: Shield = 0
    shield_age: ShieldAge = 65


class AgeChoice(Parameters):
    """The age that a result is picked out for."""

    age: int = Field(50, ge=0, le=100, title="My age", description="In completed years.")


class Period(Parameters):
    """A year of observed deaths, and the baseline that it is set against."""

    year: int = Field(2020, title="Year", description="The calendar year of the deaths.")
    baseline: Baseline = None
