"""The places that a reader can choose from, and which dataset serves each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from data.areas import Area, areas_of
from data.datasets import DatasetId, Place, Places, load_dataset
from data.declarations import DECLARATIONS, OFFERS, Preference

_WIDEST_FIRST = ("region", "country", "state")


@dataclass(frozen=True)
class Catalogue(Places):
    """The places that a value of `dataset` offers, and the dataset that serves each."""

    sources: Mapping[str, DatasetId]
    """By place."""
    by_kind: Mapping[str, tuple[Place, ...]]
    areas: Mapping[str, Area]

    def source_of(self, place_id: str) -> str:
        """Return the credit for a place's data, in words."""
        return DECLARATIONS[self.sources[place_id]].source_of(place_id)

    def peers_of(self, place: Place) -> tuple[Place, ...]:
        """Return the places that a map or a ranking shows beside this one.

        They are those of its own kind or, for a sum of places, its parts.
        """
        kinds = list(self.by_kind)
        is_sum = place.kind == kinds[0] and len(kinds) > 1
        return self.by_kind[kinds[1] if is_sum else place.kind]


@cache
def catalogue(dataset_id: DatasetId) -> Catalogue:
    """Return the places of a dataset or, for a rule such as `best`, of all that it draws on.

    Under a rule, each place gets the most preferred dataset that covers it for long enough.
    """
    offer = OFFERS[dataset_id]
    if isinstance(offer, Preference):
        datasets = [load_dataset(name) for name in reversed(offer.prefers)]
        sources = {
            place_id: data.id
            for data in datasets
            for place_id, years in data.years_by_place.items()
            if offer.through in years
        }
    else:
        datasets = [load_dataset(dataset_id)]
        sources = dict.fromkeys(datasets[0].rows, dataset_id)
    # The last resort has the most places, and so names them and their regions.
    places: dict[str, Place] = {}
    for data in datasets:
        places |= {each.id: each for each in data.places if each.id in sources.keys() - places}
    countries = {place.name for place in places.values() if place.kind == "country"}
    for place in list(places.values()):
        if place.kind == "state" and place.name in countries:
            places[place.id] = replace(place, name=f"{place.name} (US state)")
    by_kind = {
        kind: found
        for kind in _WIDEST_FIRST
        if (found := tuple(place for place in places.values() if place.kind == kind))
    }
    listed = tuple(places.values())
    areas = {area.id: area for area in areas_of(listed)}
    return Catalogue(dataset_id, listed, sources, by_kind, areas)
