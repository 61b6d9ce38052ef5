"""What a list or a map of places can be narrowed to: regions, and the US census divisions."""

import tomllib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from data.datasets import Place
from data.declarations import TABLES

US_STATES = "us-states"


class Area(NamedTuple):
    id: str
    name: str
    whole: str
    """The place whose figures stand for it: the region itself, or the states' country."""
    members: tuple[Place, ...]

    def holds(self, place_id: str) -> bool:
        return place_id == self.whole or any(each.id == place_id for each in self.members)


def areas_of(places: Sequence[Place]) -> Iterator[Area]:
    """Each kind's widest comes first."""
    for region in places:
        if members := tuple(place for place in places if region.id in place.regions):
            yield Area(region.id, region.name, region.id, members)
    if states := tuple(place for place in places if place.kind == "state"):
        yield Area(US_STATES, "US states", "USA", states)
        divisions = tomllib.loads((TABLES / "us-divisions.toml").read_text(encoding="utf-8"))
        for name, codes in divisions.items():
            members = tuple(state for state in states if state.id.removeprefix("US-") in codes)
            yield Area(f"us-{name.lower().replace(' ', '-')}", f"{name} states", "USA", members)
