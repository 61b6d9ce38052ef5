"""What the API can be asked, apart from how: HTTP and `import lifeloss` both come through here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic_core import to_json

from components.api import all_places, life_table, results, schemas
from data.catalogue import catalogue
from data.uploads import UserFile
from model.parameters import PlaceChoice
from model.place_search import find_place


@dataclass(frozen=True)
class Route:
    name: str
    summary: str
    query: type[schemas.Formatted]
    result: Any
    """The type of its reply."""
    answer: Callable[..., Any]
    """Takes the query and, if the route takes files, a list of them."""
    takes_files: bool = False

    @property
    def path(self) -> str:
        return f"/api/v1/{self.name}"

    @property
    def method(self) -> str:
        return "post" if self.takes_files else "get"

    def ask(self, query: schemas.Formatted, files: Sequence[UserFile] = ()) -> Any:
        """Return the result, or raise `ParameterError` or `UploadError`."""
        if self.takes_files:
            return self.answer(query, list(files))
        if not isinstance(query, PlaceChoice) or query.place is None:
            return self.answer(query)
        place = find_place(query.place, catalogue(query.dataset))
        result = self.answer(query.but(place=place.id))
        if place.note:
            result.warnings.insert(0, place.note)
        return result


def as_json(result: object) -> bytes:
    return to_json(result, inf_nan_mode="null")


PLACES = Route(
    "places",
    "The places of a dataset",
    schemas.PlacesQuery,
    list[schemas.SourcedPlace | schemas.Place],
    results.places,
)
WHAT_IF = Route(
    "whatif",
    "What an epidemic would cost",
    schemas.WhatIfQuery,
    schemas.WhatIfResult,
    results.what_if,
)
COHORT = Route(
    "cohort",
    "What an infection costs at each age",
    schemas.CohortQuery,
    schemas.CohortResult,
    results.cohort,
)
OBSERVED = Route(
    "observed",
    "What a year really cost",
    schemas.ObservedQuery,
    schemas.ObservedResult,
    results.observed,
)
PANDEMIC = Route(
    "pandemic",
    "What the whole pandemic cost",
    schemas.PandemicQuery,
    schemas.PandemicResult,
    results.pandemic,
)
ALL_PLACES = Route(
    "all-places",
    "What each place lost in each year",
    all_places.AllPlacesQuery,
    all_places.AllPlacesResult,
    all_places.all_places,
)
LIFE_TABLE = Route(
    "lifetable",
    "The life table of uploaded files",
    life_table.LifeTableQuery,
    life_table.LifeTableResult,
    life_table.life_table,
    takes_files=True,
)
ROUTES = [PLACES, WHAT_IF, COHORT, OBSERVED, PANDEMIC, ALL_PLACES, LIFE_TABLE]
