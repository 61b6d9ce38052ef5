"""The uploaded population as it travels to the browser and back, so that no server keeps it."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from data.arrays import Sex
from data.uploads.words.ages import OLDEST_AGE

LONGEST_NAME = 200
MOST_WARNINGS = 60
LONGEST_WARNING = 800

_Amount = Annotated[float, Field(ge=0, le=1e15, allow_inf_nan=False)]
_ByAge = Annotated[list[_Amount], Field(max_length=OLDEST_AGE + 1)]


class UserPopulation(BaseModel):
    """Rates, and counts where known, for the groups that begin at `ages`. The last is open."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    name: str = Field(max_length=LONGEST_NAME)
    sex: Sex
    year: str | None = Field(max_length=len("2017-2019"))
    ages: list[Annotated[int, Field(le=OLDEST_AGE)]] = Field(min_length=2)
    rates: _ByAge
    population: _ByAge | None = None
    deaths: _ByAge | None = None
    covid_deaths: _ByAge | None = None
    history_years: list[Annotated[int, Field(ge=1600, le=2199)]] = Field(default=[], max_length=60)
    history_rates: list[_ByAge] = []
    history_population: list[_ByAge] = []
    """A row for each of `history_years`, of zeros where it is unknown; or empty if all are."""
    warnings: list[Annotated[str, Field(max_length=LONGEST_WARNING)]] = Field(
        default=[], max_length=MOST_WARNINGS
    )
    """What puts the reading in doubt, and with it every view and export."""
    sex_is_stated: bool = True
    """False if neither the files nor the user say whose table it is. `sex` is then "both"."""

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        if self.ages[0] != 0 or not _increases(self.ages):
            raise ValueError("ages must increase from 0")
        counts = [self.population, self.deaths, self.covid_deaths]
        history = [*self.history_rates, *self.history_population]
        columns = [self.rates, *history, *(c for c in counts if c is not None)]
        if any(len(column) != len(self.ages) for column in columns):
            raise ValueError("rates and counts must have one value for each age")
        if len(self.history_rates) != len(self.history_years) or not _increases(self.history_years):
            raise ValueError("history_years must increase, with one row of history_rates each")
        if len(self.history_population) not in (0, len(self.history_years)):
            raise ValueError("history_population must be empty, or have a row for each year")
        if self.population is not None and not any(self.population):
            raise ValueError("population must not be 0 at all ages")
        return self


def _increases(numbers: list[int]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))
