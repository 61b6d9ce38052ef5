"""Where places lie, read from the outlines that the maps are drawn with."""

import json
import math
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from data.catalogue import Catalogue
from data.datasets import Place

_MAPS = Path(__file__).parents[2] / "assets" / "maps"
# Russia would dwarf any region that it is part of.
_WIDEST_FRAMED = 100


class _Outline(NamedTuple):
    centre: tuple[float, float]
    borders: frozenset[int]
    """Two places that touch share one."""
    mainland: tuple[float, float, float, float]
    """Its western, southern, eastern and northern end."""


def neighbours(catalogue: Catalogue, place: Place, most: int) -> list[Place]:
    """Of the same subregion or division: those with a common border, then the nearest."""
    around = [area.members for area in catalogue.areas.values() if place in area.members]
    others = [each for each in min(around, key=len, default=()) if each != place]
    outlines = _outlines()

    def remoteness(other: Place) -> tuple[bool, float]:
        if place.id not in outlines or other.id not in outlines:
            return True, math.inf
        here, there = outlines[place.id], outlines[other.id]
        return here.borders.isdisjoint(there.borders), math.dist(here.centre, there.centre)

    return sorted(others, key=remoteness)[:most]


def frame(places: Iterable[Place]) -> tuple[list[float], list[float]] | None:
    """The longitudes and latitudes that hold these places; None if all are too small to draw."""
    boxes = [outline.mainland for place in places if (outline := _outlines().get(place.id))]
    boxes = [box for box in boxes if box[2] - box[0] < _WIDEST_FRAMED]
    if not boxes:
        return None
    west, south, east, north = zip(*boxes, strict=True)
    return [min(west) - 3, max(east) + 3], [min(south) - 2, min(max(north) + 2, 84)]


@cache
def _outlines() -> dict[str, _Outline]:
    topology = json.loads((_MAPS / "world_110m.json").read_text(encoding="utf-8"))
    return dict(_read(topology, "countries", "")) | dict(_read(topology, "subunits", "US-"))


def _read(topology: dict[str, Any], layer: str, prefix: str) -> Iterator[tuple[str, _Outline]]:
    """TopoJSON: a ring lists arcs, `~n` for one in reverse, and an arc lists steps on a grid."""
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    for shape in topology["objects"][layer]["geometries"]:
        polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
        rings = [[max(arc, ~arc) for arc in ring] for polygon in polygons for ring in polygon]
        points = [
            np.concatenate([np.cumsum(topology["arcs"][arc], axis=0) for arc in ring])
            for ring in rings
        ]
        largest = max(points, key=len) * scale + origin
        (west, south), (east, north) = largest.min(axis=0).tolist(), largest.max(axis=0).tolist()
        borders = frozenset(arc for ring in rings for arc in ring)
        if "id" in shape:
            centre = tuple(shape["properties"]["ct"])
            yield prefix + shape["id"], _Outline(centre, borders, (west, south, east, north))
