"""What a list or a map of places can be narrowed to: regions, and the US census divisions."""

import tomllib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from data.datasets import Place
from data.declarations import TABLES

US_STATES = "us-states"


class Area(NamedTuple):
    """A region, the US states or a census division, with the places that lie in it."""

    id: str
    name: str
    whole: str
    """The place whose figures stand for it: the region itself, or the states' country."""
    members: tuple[Place, ...]

    def holds(self, place_id: str) -> bool:
        """Return whether the place is a member, or the one that stands for the whole area."""
        return place_id == self.whole or any(each.id == place_id for each in self.members)


def areas_of(places: Sequence[Place]) -> Iterator[Area]:
    """Yield the areas of these places: the regions, then the US states and their divisions.

    The world comes first, where it is among the places.
    """
    for region in places:
        if members := tuple(place for place in places if region.id in place.regions):
            yield Area(region.id, region.name, region.id, members)
    if states := tuple(place for place in places if place.kind == "state"):
        yield Area(US_STATES, "US states", "USA", states)
        divisions = tomllib.loads((TABLES / "us-divisions.toml").read_text(encoding="utf-8"))
        for name, codes in divisions.items():
            members = tuple(state for state in states if state.id.removeprefix("US-") in codes)
            yield Area(f"us-{name.lower().replace(' ', '-')}", f"{name} states", "USA", members)
