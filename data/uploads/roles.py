"""What a column can be."""

from dataclasses import dataclass
from enum import StrEnum


class SeriesMeasure(StrEnum):
    """The kinds of number in a file. Each value is its name in a sentence."""

    DEATHS = "deaths"
    COVID_DEATHS = "COVID-19 deaths"
    POPULATION = "population"
    POPULATION_START = "population on 1 January"
    POPULATION_END = "population on 31 December"
    RATE = "death rates"
    PROBABILITY = "qx"
    SURVIVORS = "lx"
    PERSON_YEARS = "nLx"
    LIFE_EXPECTANCY = "life expectancies"

    @property
    def is_count(self) -> bool:
        """Tell whether this counts real people, so that groups add up."""
        return self.name.endswith("DEATHS") or self.name.startswith("POPULATION")


@dataclass(frozen=True)
class NumberRole:
    """A role that holds numbers. `factor` converts them to persons; None is an unstated unit."""

    label: str
    measure: SeriesMeasure
    factor: float | None = 1


def _with_thousands(role: str, label: str, measure: SeriesMeasure) -> dict[str, NumberRole]:
    return {
        role: NumberRole(label, measure),
        f"{role}_thousands": NumberRole(f"{label}, in thousands", measure, 1000),
    }


def _with_units(
    role: str, label: str, measure: SeriesMeasure, *units: int
) -> dict[str, NumberRole]:
    return {
        role: NumberRole(f"{label}, unit not stated", measure, None),
        f"{role}_per_person": NumberRole(f"{label} per person", measure),
        **{f"{role}_per_{n}": NumberRole(f"{label} per {n:,}", measure, 1 / n) for n in units},
    }


NUMBER_ROLES = {
    **_with_thousands("deaths", "Deaths", SeriesMeasure.DEATHS),
    "deaths_yearly": NumberRole("Deaths, yearly mean of several years", SeriesMeasure.DEATHS),
    "covid_deaths": NumberRole("COVID-19 deaths", SeriesMeasure.COVID_DEATHS),
    **_with_thousands("population", "Population (mid-year) or exposure", SeriesMeasure.POPULATION),
    "population_summed": NumberRole(
        "Population, summed over several years", SeriesMeasure.POPULATION
    ),
    **_with_thousands(
        "population_start", "Population on 1 January", SeriesMeasure.POPULATION_START
    ),
    **_with_thousands("population_end", "Population on 31 December", SeriesMeasure.POPULATION_END),
    **_with_units("rate", "Death rate", SeriesMeasure.RATE, 100, 1000, 10_000, 100_000),
    **_with_units(
        "probability", "Probability of dying (qx)", SeriesMeasure.PROBABILITY, 100, 1000, 100_000
    ),
    "survivors": NumberRole("Survivors (lx)", SeriesMeasure.SURVIVORS),
    "person_years": NumberRole("Person-years lived (nLx)", SeriesMeasure.PERSON_YEARS),
    "life_expectancy": NumberRole("Life expectancy (ex)", SeriesMeasure.LIFE_EXPECTANCY),
}

NUMBER_LABELS = {role: number.label for role, number in NUMBER_ROLES.items()}
COUNT_ROLES = {role for role, number in NUMBER_ROLES.items() if number.measure.is_count}
AGE_ROLES = {"age": "Age", "age_reached": "Age reached during the year"}

ROLES: dict[str, str] = {
    "ignore": "Ignore",
    **AGE_ROLES,
    "year": "Year",
    "part_of_year": "Month, quarter or week (only whole years are used)",
    "sex": "Sex",
    "place": "Place or group",
    **NUMBER_LABELS,
    "indicator": "Indicator (says what each row holds)",
    "metric": "Metric (number, rate or percent)",
    "value": "Numbers (the indicator says of what)",
    "breakdown": "Breakdown (only its total is used)",
}

# For the roles whose labels can be in any language: what a user may say that a label means.
LABEL_MEANINGS = {
    "sex": {"ignore": "Ignore", "female": "Female", "male": "Male", "both": "Both sexes"},
    "indicator": {"ignore": "Ignore", **NUMBER_LABELS},
    "breakdown": {"ignore": "A part", "total": "The total"},
}
