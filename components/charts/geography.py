"""Where places lie, read from the outlines that the maps are drawn with."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from data.arrays import Floats
from data.datasets import Place

_MAPS = Path(__file__).parents[2] / "assets" / "maps"
# Russia would dwarf any region that it is part of.
_WIDEST_FRAMED = 100


class Ring(NamedTuple):
    """One closed line of a place's outline: its mainland, an island or an exclave."""

    points: Floats
    """A longitude and a latitude in each row."""
    arcs: frozenset[int]
    """The stretches that make it up. Two rings with a common border share one."""


def frame(places: Iterable[Place]) -> tuple[list[float], list[float]] | None:
    """The longitudes and latitudes that hold these places; None if all are too small to draw."""
    mainlands = [rings[0].points for place in places if (rings := outlines().get(place.id))]
    mainlands = [points for points in mainlands if np.ptp(points[:, 0]) < _WIDEST_FRAMED]
    if not mainlands:
        return None
    points = np.concatenate(mainlands)
    (west, south), (east, north) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return [west - 3, east + 3], [south - 2, min(north + 2, 84)]


@cache
def outlines() -> dict[str, list[Ring]]:
    """Return the rings of each country and US state that the maps draw, the mainland first."""
    topology = json.loads((_MAPS / "world_110m.json").read_text(encoding="utf-8"))
    return dict(_read(topology, "countries", "")) | dict(_read(topology, "subunits", "US-"))


def _read(topology: dict[str, Any], layer: str, prefix: str) -> Iterator[tuple[str, list[Ring]]]:
    """TopoJSON: a ring lists arcs, `~n` for one in reverse, and an arc lists steps on a grid."""
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]

    def ring(listed: list[int]) -> Ring:
        arcs = [max(arc, ~arc) for arc in listed]
        steps = np.concatenate([np.cumsum(topology["arcs"][arc], axis=0) for arc in arcs])
        return Ring(steps * scale + origin, frozenset(arcs))

    for shape in topology["objects"][layer]["geometries"]:
        polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
        rings = [ring(listed) for polygon in polygons for listed in polygon]
        if "id" in shape:
            yield prefix + shape["id"], sorted(rings, key=lambda each: -len(each.points))
