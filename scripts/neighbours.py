"""Each country's and US state's neighbours, from the outlines that the maps are drawn with."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from components.charts.geography import Ring, outlines
from data.arrays import Floats
from data.datasets import Key, Place, load_dataset
from scripts.sources import Sources
from scripts.tables import Tables

_EARTH_RADIUS_KM = 6371
# Nearer than French Guiana is to France, and farther than Papua is from Borneo.
_OVERSEAS_KM = 3000


def build(_: Sources) -> Tables:
    rows = [*_neighbours_in("un"), *_neighbours_in("us")]
    return {"neighbours.csv.gz": pd.DataFrame(rows, columns=["place", "bordering", "nearest"])}


def _neighbours_in(dataset: str) -> Iterator[tuple[str, str, str]]:
    """All others are listed, as a dataset may have only a few of them."""
    data = load_dataset(dataset)
    people = data.arrays[Key("population", 2020)][0].sum(axis=-1)
    places = sorted(data.peers, key=lambda place: -people[data.rows[place.id]])
    drawn = {place.id: rings for place in places if (rings := outlines().get(place.id))}
    borders = {place_id: _arcs_at_home(rings) for place_id, rings in drawn.items()}
    mainlands = {place_id: _in_space(rings[0].points) for place_id, rings in drawn.items()}
    for place in data.peers:
        if place.id not in drawn:
            yield place.id, "", " ".join(_of_its_subregion(place, places))
            continue
        others = [other for other in drawn if other != place.id]
        bordering = [other for other in others if borders[other] & borders[place.id]]
        # In whole kilometres, so that a tie goes to the more populous on every processor.
        km = {other: round(cdist(mainlands[place.id], mainlands[other]).min()) for other in others}
        nearest = sorted((other for other in others if other not in bordering), key=km.__getitem__)
        yield place.id, " ".join(bordering), " ".join(nearest)


def _arcs_at_home(rings: list[Ring]) -> set[int]:
    """The outline of the mainland and of all that is not overseas."""
    mainland = _in_space(rings[0].points)
    near = [ring for ring in rings if cdist(mainland, _in_space(ring.points)).min() < _OVERSEAS_KM]
    return {arc for ring in near for arc in ring.arcs}


def _in_space(points: Floats) -> Floats:
    """Kilometres from the Earth's centre along three axes, in which the date line is no edge."""
    longitude, latitude = np.radians(points).T
    axes = [np.cos(longitude) * np.cos(latitude), np.sin(longitude) * np.cos(latitude)]
    in_space: Floats = _EARTH_RADIUS_KM * np.column_stack([*axes, np.sin(latitude)])
    return in_space


def _of_its_subregion(place: Place, places: Sequence[Place]) -> list[str]:
    """The other members of the smallest of its regions that has any."""
    members = (
        [other.id for other in places if other != place and region in other.regions]
        for region in place.regions
    )
    return min(filter(None, members), key=len)
