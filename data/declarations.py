"""What is declared about each dataset, in `tables/datasets.toml`. No code compares their ids."""

import tomllib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict

from data.arrays import SEXES, Sex

TABLES = Path(__file__).parent / "tables"

Method = Literal["paper", "refined"]
About = Literal["answer", "table", "years_reverted"]


class _Declared(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Weakness(_Declared):
    """A caveat, and where it applies. An empty list stands for all."""

    text: str
    """May name the {place} and the {year}."""
    about: About = "answer"
    of: Literal["rates", "deaths"] = "deaths"
    """The rates without a pandemic, which every question uses, or the deaths observed."""
    places: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    sexes: tuple[Sex, ...] = ()
    distorts_regions: bool = False
    is_corrected: bool = False
    """It does not hold for a dataset that corrects this one. All others do."""

    @property
    def is_general(self) -> bool:
        """Whether it holds for every place, year and sex of its dataset."""
        return not (self.places or self.kinds or self.years or self.sexes)


class Offer(_Declared):
    """What a reader can choose as `dataset`."""

    label: str
    source: str
    method: Method = "paper"


class Declaration(Offer):
    """A dataset with tables. Which years a place has is read from them."""

    source_by_place: dict[str, tuple[str, ...]] = {}
    """Other sources, each with the places that it serves."""
    according_to: str = ""
    """Opens a sentence whose figures must not be quoted as fact."""
    sexes: tuple[Sex, ...] = SEXES
    baseline: str = "trend-2015"
    life_table: Literal["default", "constant-hazard"] = "default"
    rates_are_probabilities: bool = False
    population_is_projected: bool = False
    projection: str = ""
    """Names the table `<name>-projection.csv.gz`, with its places' people and rates to 2030."""
    is_estimate: bool = False
    """Modelled, not registered: it is screened for wars, and checked against registered deaths."""
    provisional_years: tuple[int, ...] = ()
    hides_small_counts: tuple[str, ...] = ()
    """The kinds of place whose counts of 1 to 9 must not be shown."""
    has_exact_counts: bool = False
    """It reproduces a paper, so its counts are shown to the last digit."""
    caveats: tuple[Weakness, ...] = ()
    corrects: str = ""
    """The dataset whose deaths it replaces, and whose other tables and caveats it shares."""

    def source_of(self, place_id: str) -> str:
        """Return the source of a place's figures, as a chart's credit line names it."""
        others = self.source_by_place.items()
        return next((source for source, places in others if place_id in places), self.source)


class Preference(Offer):
    """No table but a rule: a place is served by the first dataset that has it for long enough."""

    prefers: tuple[str, ...]
    through: int


def _read() -> dict[str, Declaration | Preference]:
    entries = tomllib.loads((TABLES / "datasets.toml").read_text(encoding="utf-8"))
    for entry in entries.values():
        if "corrects" in entry:
            inherited = entries[entry["corrects"]]["caveats"]
            entry["caveats"] = [each for each in inherited if not each.get("is_corrected")]
    return {
        name: (Preference if "prefers" in entry else Declaration).model_validate(entry)
        for name, entry in entries.items()
    }


OFFERS = _read()
DECLARATIONS = {name: each for name, each in OFFERS.items() if isinstance(each, Declaration)}
BEST = next(name for name, each in OFFERS.items() if isinstance(each, Preference))
