"""The pages of the site, and the choices that follow a reader from one to the next."""

from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from data.datasets import DATASET_IDS, load_dataset
from model.parameters import Fatality, Infection, PlaceChoice, PopulationYear, Simulation

_EVERYWHERE = (*PlaceChoice.model_fields, *Fatality.model_fields)
_OF_AN_INFECTION = (*PlaceChoice.model_fields, *Infection.model_fields)
OF_THE_WHAT_IF = (
    *(name for name in Simulation.model_fields if name not in _EVERYWHERE),
    *PopulationYear.model_fields,
    "versus",
)
"""The browser keeps these while the reader visits pages that have no use for them."""


@dataclass(frozen=True)
class Destination:
    id: str
    path: str
    """Relative, so that links work under any path prefix."""
    name: str
    title: str
    description: str

    def href(self, query: Mapping[str, str]) -> str:
        return (self.path or "./") + (f"?{query_string(query)}" if query else "")


WHAT_IF = Destination(
    "what-if",
    "",
    "What if",
    "How far would life expectancy fall?",
    "Choose a place, a disease and the share of people infected, and see what it would cost.",
)
BY_AGE = Destination(
    "by-age",
    "by-age",
    "At my age",
    "What does an infection cost at my age?",
    "The life that one infection costs on average, at each age and in each country.",
)
OBSERVED = Destination(
    "observed",
    "observed",
    "What happened",
    "What did COVID-19 really cost?",
    "Excess deaths and lost life expectancy in the years of COVID-19, by country and US state.",
)
YOUR_DATA = Destination(
    "your-data",
    "your-data",
    "Your data",
    "Bring your own population",
    "Upload a statistical office’s file, and get its life table and what a pandemic costs.",
)
METHODS = Destination(
    "methods",
    "methods",
    "Methods",
    "Methods, sources and checks",
    "How each number is computed, with the published figures beside ours.",
)
API = Destination(
    "api",
    "api",
    "API",
    "API and links",
    "Every number of lifeloss as JSON or CSV, with examples.",
)
DESTINATIONS = (WHAT_IF, BY_AGE, OBSERVED, YOUR_DATA, METHODS)
"""Those in the navigation."""


def query_string(query: Mapping[str, str]) -> str:
    return urlencode(query, safe=",:")


def links(query: Mapping[str, str]) -> dict[str, str]:
    """Each page's address, with as many of these choices as it can honour."""
    return {page.id: page.href(carried_to(page, query)) for page in DESTINATIONS}


def carried_to(page: Destination, query: Mapping[str, str]) -> dict[str, str]:
    names = _EVERYWHERE if page is OBSERVED else _OF_AN_INFECTION
    if page in (WHAT_IF, BY_AGE):
        names = (*names, *PopulationYear.model_fields)
    carried = {name: query[name] for name in names if name in query}
    if page is not OBSERVED:
        return carried
    if carried.get("dataset") in DATASET_IDS:
        data = load_dataset(carried["dataset"])
        if len(data.years) == 1:
            return carried
        if not data.years:
            # The places of a dataset that only serves what-ifs all have a source that has years.
            del carried["dataset"]
            carried.setdefault("place", data.places[0].id)
    return carried | {"year": "all"}
