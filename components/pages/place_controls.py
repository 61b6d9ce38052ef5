"""The controls that choose whose lives are counted, and from which data."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from components import wording
from components.explorer import controls
from components.explorer.page import listed
from components.nodes import Node
from components.pages.shared import MOST_COMPARED, AnyScene
from data.catalogue import catalogue
from data.declarations import OFFERS
from data.neighbours import neighbours
from model.baseline import BASELINES

_METHODS = {"refined": "Refined", "paper": "As in the studies"}


def place(scene: AnyScene) -> Node | None:
    if scene.is_own:
        return None
    area = scene.area if scene.view.region else None
    return controls.select(
        scene.view,
        "place",
        _options(scene.view.dataset, area.id if area else ""),
        value=scene.bundled.place_id,
        help_text="Type any country, region or US state.",
        searchable=True,
        filter=controls.PLACE_SEARCH,
        selectFirstOptionOnChange=True,
        nothingFoundMessage="No such place in this data",
    )


def region(scene: AnyScene) -> Node | None:
    if scene.is_own or scene.area is None:
        return None
    names = {area.id: area.name for area in scene.bundled.catalogue.areas.values()}
    return controls.select(scene.view, "region", names, value=scene.area.id)


def sex(scene: AnyScene) -> Node | None:
    return None if scene.is_own else controls.segmented(scene.view, "sex", wording.SEX_LABELS)


def compare(scene: AnyScene) -> list[Node | None]:
    if scene.is_own or len(scene.bundled.catalogue.places) == 1:
        return []
    near = neighbours(scene.bundled.place_id, scene.bundled.catalogue, MOST_COMPARED)
    is_offered = near and set(near) != set(listed(scene.view.compare))
    offer = controls.button("Compare with its neighbours", {"compare": ",".join(near)})
    chosen = controls.multi_select(
        scene.view, "compare", _options(scene.view.dataset), MOST_COMPARED
    )
    return [chosen, controls.slot("neighbours", offer if is_offered else None)]


def baseline(scene: AnyScene) -> Node:
    subject = scene.subject
    names = {name: BASELINES[name].describe(subject.history_years) for name in subject.baselines}
    chosen = scene.view.baseline or subject.default_baseline
    return controls.select(scene.view, "baseline", names, value=chosen)


def data_and_method(scene: AnyScene, datasets: Iterable[str] = OFFERS) -> Node:
    """Folded away: a reader picks a place, and gets its best source."""
    labels = {name: OFFERS[name].label for name in datasets}
    method = "refined" if scene.subject.is_refined else "paper"
    shown = [
        None if scene.is_own else controls.select(scene.view, "dataset", labels),
        controls.select(scene.view, "method", _METHODS, value=method),
    ]
    return controls.fold(scene.view, "Data and method", ("dataset", "method"), shown)


@cache
def _options(dataset: str, area_id: str = "") -> list[dict[str, Any]]:
    """Those outside the area are listed only when the reader types."""
    places = catalogue(dataset)
    area = places.areas.get(area_id)
    return [
        {"value": each.id, "label": each.name}
        | ({"elsewhere": True} if area and not area.holds(each.id) else {})
        for each in places.places
    ]
