"""The bundled tables. `docs/data.md` describes their files, and `scripts/` builds them."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from data.arrays import SEXES, Floats, Ints, Sex, read_only
from data.declarations import DECLARATIONS, OFFERS, Declaration
from data.declarations import TABLES as TABLES

DATASET_IDS: tuple[str, ...] = tuple(DECLARATIONS)
"""Those with tables."""

if TYPE_CHECKING:
    DatasetId = str
else:
    DatasetId = Literal[tuple(OFFERS)]


class Description(NamedTuple):
    """A dataset's name for a menu, and its source for a chart's credit line."""

    label: str
    source: str


DESCRIPTIONS = {name: Description(each.label, each.source) for name, each in DECLARATIONS.items()}


@dataclass(frozen=True)
class Place:
    """A region, a country or a US state, with the ids of the regions that it lies in."""

    id: str
    name: str
    kind: str
    regions: tuple[str, ...] = ()

    def lies_in(self, region: str) -> bool:
        """Return whether this place is the region with that id, or a part of it."""
        return region in ("world", self.id, *self.regions)


class Key(NamedTuple):
    """Names one array of a dataset. Only expected deaths have a baseline."""

    measure: str
    year: int
    baseline: str = ""


class Span(NamedTuple):
    """Names the back-tested margins of one year, or of a sum over several."""

    baseline: str
    first_year: int
    last_year: int


@dataclass(frozen=True)
class Places:
    """The places that one choice of `dataset` offers."""

    id: DatasetId
    places: tuple[Place, ...]
    """The widest comes first."""

    @cached_property
    def rows(self) -> dict[str, int]:
        """Each place's position in `places` and in the arrays, by its id."""
        return {place.id: row for row, place in enumerate(self.places)}

    @cached_property
    def regions(self) -> tuple[Place, ...]:
        """The places that are sums of the other places."""
        wholes = {region for place in self.places for region in place.regions}
        return tuple(place for place in self.places if place.id in wholes)

    def place(self, place_id: str) -> Place:
        """Return the place with this id."""
        return self.places[self.rows[place_id]]


@dataclass(frozen=True)
class Dataset(Places):
    """One dataset's tables, as read-only arrays."""

    ages: Ints
    arrays: Mapping[Key, Floats]
    """Each by sex, place and age; NaN for a place that lacks the year."""
    history_years: Ints
    history: Floats
    """Life expectancy before the pandemic, by sex, place and year."""
    margins: Mapping[Span, Floats] = field(default_factory=dict)
    """Each by sex and place: of the loss, the excess deaths and the years of life lost."""

    @property
    def declaration(self) -> Declaration:
        """The dataset's source, rules, defaults and caveats."""
        return DECLARATIONS[self.id]

    @cached_property
    def years(self) -> tuple[int, ...]:
        """The years with observed deaths: none in a dataset that only serves what-ifs."""
        return tuple(sorted(key.year for key in self.arrays if key.measure == "deaths"))

    @cached_property
    def years_by_place(self) -> dict[str, tuple[int, ...]]:
        """The years with observed deaths, by the place's id."""
        known = {
            year: np.isfinite(self.arrays[Key("deaths", year)][0, :, 0]) for year in self.years
        }
        return {
            place_id: tuple(year for year in self.years if known[year][row])
            for place_id, row in self.rows.items()
        }

    @cached_property
    def peers(self) -> tuple[Place, ...]:
        """The places of the smallest kind, which a map or a ranking shows."""
        return tuple(place for place in self.places if place.kind == self.places[-1].kind)

    def get(self, key: Key, sex: Sex, rows: int | list[int]) -> Floats:
        """Return a measure by age group for one sex, of the place or places in these rows."""
        values: Floats = self.arrays[key][SEXES.index(sex), rows]
        return values


@cache
def load_dataset(dataset_id: DatasetId) -> Dataset:
    """Return a bundled dataset, which is read from its files once."""
    places = _read_places(dataset_id)
    table = pd.read_csv(TABLES / f"{dataset_id}.csv.gz", keep_default_na=False)
    ages = _numbered(table.columns)
    arrays = {Key(*key): values for key, values in _arrays(table, Key._fields, places).items()}
    for year in {key.year for key in arrays if key.measure == "expected"}:
        if (rate := arrays.get(Key("rate", year))) is not None:
            arrays[Key("deaths", year)] = rate * arrays[Key("population", year)]

    history_years, history = np.empty(0, dtype=np.int64), np.empty((len(SEXES), len(places), 0))
    if (path := TABLES / f"{dataset_id}-history.csv.gz").exists():
        table = pd.read_csv(path)
        history_years, history = _numbered(table.columns), _arrays(table, (), places)[()]
    if corrects := DECLARATIONS[dataset_id].corrects:
        base = load_dataset(corrects)
        rows = [base.rows[place.id] for place in places]
        arrays = {key: values[:, rows] for key, values in base.arrays.items()} | arrays
        history_years, history = base.history_years, base.history[:, rows]
    margins = {}
    if (path := TABLES / f"{dataset_id}-margins.csv.gz").exists():
        by_span = _arrays(pd.read_csv(path), Span._fields, places)
        margins = {Span(*span): values for span, values in by_span.items()}
    return read_only(Dataset(dataset_id, places, ages, arrays, history_years, history, margins))


@cache
def reported_covid_deaths(dataset_id: DatasetId = "un") -> dict[tuple[str, int], int]:
    """Return WHO's reported COVID-19 deaths by place and year; empty if the dataset has none."""
    path = TABLES / f"{DECLARATIONS[dataset_id].corrects or dataset_id}-reported.csv"
    if not path.exists():
        return {}
    with path.open(encoding="utf-8") as file:
        return {
            (row["place"], int(row["year"])): int(row["deaths"]) for row in csv.DictReader(file)
        }


def _read_places(dataset_id: DatasetId) -> tuple[Place, ...]:
    with (TABLES / f"{dataset_id}-places.csv").open(encoding="utf-8") as file:
        return tuple(
            Place(row["id"], row["name"], row["kind"], tuple(row["regions"].split()))
            for row in csv.DictReader(file)
        )


def _numbered(columns: "pd.Index[str]") -> Ints:
    return np.array([int(column) for column in columns if column.isdigit()])


def _arrays(
    table: pd.DataFrame, names: tuple[str, ...], places: tuple[Place, ...]
) -> dict[Any, Floats]:
    """One array by sex, place and column for each combination of the named columns."""
    sexes = pd.Index(SEXES).get_indexer(pd.Index(table["sex"]))
    rows = pd.Index([place.id for place in places]).get_indexer(pd.Index(table["place"]))
    values = table.drop(columns=[*names, "sex", "place"]).to_numpy(dtype=float)
    if min(sexes.min(), rows.min()) < 0 or np.any((values < 0) | np.isinf(values)):
        raise ValueError("A bundled table is damaged. Reinstall lifeloss, or run `make data`.")
    groups: Any = table.groupby(list(names)).indices if names else {(): slice(None)}
    arrays = {}
    for key, lines in groups.items():
        array = np.full((len(SEXES), len(places), values.shape[1]), np.nan)
        array[sexes[lines], rows[lines]] = values[lines]
        arrays[tuple(np.asarray(part).item() for part in key)] = array
    return arrays
