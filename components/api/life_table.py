"""The route for uploaded files: what it takes, and what it gives."""

from typing import Any, Literal

from pydantic import Field

from components.api.schemas import Formatted, Range, Result, Row
from components.web.upload_choices import check_names, in_force, read_choices
from data.uploads import Choices, UploadError, UserFile
from model import answers
from model.life_table import RADIX
from model.own import Own
from model.uploaded import Understood, understand


class LifeTableQuery(Formatted):
    year: str | None = Field(None, max_length=20, description="By default the latest usable one.")
    sex: Literal["both", "female", "male"] | None = Field(None, description="By default both.")
    place: str | None = Field(None, max_length=500, description="As the file names it.")
    choices: str = Field(
        "{}",
        max_length=200_000,
        description="Corrections to how the files are read, as the JSON that /your-data shows.",
    )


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
    doubts: list[str] = Field(description="Those warnings that say the result may be wrong.")
    sex_is_stated: bool = Field(description="By the files, or by `stated_sex` in `choices`.")
    confirmations: list[str] = Field(description="What else in the files bears the result out.")
    choices: dict[str, Any] = Field(
        description="How the files were read: edit it and send it back."
    )
    by_age: list[LifeTableRow]


def life_table(query: LifeTableQuery, files: list[UserFile]) -> LifeTableResult:
    understood = _understand(files, _choices(query))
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
        doubts=list(understood.warnings),
        sex_is_stated=counts.sex_is_stated,
        confirmations=list(understood.confirmations),
        choices=in_force(understood.choices, understood.files),
        by_age=rows,
    )


def _choices(query: LifeTableQuery) -> Choices:
    """The parameters year, sex and place outrank the same in `choices`."""
    selected = query.model_dump(include={"year", "sex", "place"}, exclude_none=True)
    return read_choices(query.choices).model_copy(update=selected)


def _understand(files: list[UserFile], choices: Choices) -> Understood:
    """A misspelt name among the choices is the first thing to mend, whatever else is wrong."""
    try:
        understood = understand(files, choices)
    except UploadError as error:
        if len(error.reports) == len(files):
            check_names(choices, error.reports)
        raise
    check_names(choices, understood.files)
    return understood
