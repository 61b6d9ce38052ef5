"""The route for every place and year at once: what it takes, and what it gives."""

from collections.abc import Iterator

from pydantic import BaseModel, Field

from components.api.schemas import Formatted, Range, Result
from components.api.setback import about_the_setback
from data.arrays import Sex
from data.declarations import BEST, Method
from model.all_places import YearOfPlaces, observe_all
from model.bundled import Bundled
from model.estimate import Estimate
from model.parameters import Baseline, Dataset, PlaceChoice

_DECLARED = PlaceChoice.model_fields


class AllPlacesQuery(Formatted):
    dataset: Dataset = BEST
    sex: Sex = _DECLARED["sex"]  # type: ignore[assignment]
    method: Method | None = _DECLARED["method"]  # type: ignore[assignment]
    baseline: Baseline = None


class PlaceYearRow(BaseModel):
    place: str = Field(description="Its id.")
    name: str
    kind: str = Field(description="country, state or region. Regions overlap their countries.")
    source: str = Field(description="The dataset that answered for this place.")
    year: int
    life_expectancy: float = Field(description="At birth, as observed.")
    loss: Range = Field(description="Against the life expectancy expected, in years.")
    excess_deaths: Range
    yll: Range = Field(description="Years of life lost.")
    warnings: list[str] = Field(description="Those that /api/v1/observed gives, the gravest first.")


class AllPlacesResult(Result):
    table_field = "rows"
    units = "life_expectancy, loss, yll: years; excess_deaths: people"

    rows: list[PlaceYearRow]


def all_places(query: AllPlacesQuery) -> AllPlacesResult:
    widest = Bundled.chosen(query.only(PlaceChoice))
    baseline, order = query.baseline or widest.default_baseline, widest.catalogue.rows
    rows = [row for each in observe_all(widest, baseline) for row in _rows(each)]
    rows.sort(key=lambda row: (order[row.place], row.year))
    warnings = ["Each row has its own warnings: read them before quoting it."]
    if len(widest.catalogue.by_kind) > 1:
        warnings.append("Regions, countries and states overlap: choose one kind before adding up.")
    if lacking := len(order) - len({row.place for row in rows}):
        warnings.append(f"{lacking} places are left out, as their data lacks this sex or baseline.")
    resolved = {"method": widest.method, "baseline": baseline}
    parameters = query.model_dump(exclude={"format"}) | resolved
    return AllPlacesResult(parameters=parameters, warnings=warnings, rows=rows)


def _rows(found: YearOfPlaces) -> Iterator[PlaceYearRow]:
    loss, excess_deaths, yll = map(_ranges, (found.loss, found.excess_deaths, found.yll))
    for row, place in enumerate(found.places):
        setback = about_the_setback(found.year, found.years_reverted.value[row], found.history_ends)
        yield PlaceYearRow(
            place=place.id,
            name=place.name,
            kind=place.kind,
            source=found.source,
            year=found.year,
            life_expectancy=found.life_expectancy.value[row],
            loss=loss[row],
            excess_deaths=excess_deaths[row],
            yll=yll[row],
            warnings=[caveat.text for caveat in (*found.caveats[row], *setback)],
        )


def _ranges(figures: Estimate) -> list[Range]:
    return [
        Range(value=v, lower=lower, upper=upper) for v, lower, upper in figures.variants.T.tolist()
    ]
