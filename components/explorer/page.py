"""How a page is declared."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, Generic, Literal, NamedTuple, TypeVar, cast

from pydantic import Field

from components.charts.chart import Chart
from components.nodes import Node
from components.query import to_query
from components.site import Destination
from data.areas import Area
from data.catalogue import catalogue
from data.declarations import BEST
from model.answers import Subject
from model.bundled import Bundled
from model.own import Own
from model.parameters import Dataset, ParameterError, PlaceChoice
from model.place_search import find_place


class View(PlaceChoice):
    """All that a page's URL holds. A page adds its parameters of the model."""

    dataset: Dataset = BEST
    region: str | None = Field(
        None,
        max_length=60,
        title="Region",
        description="Narrows the list, the ranking and the map.",
    )
    tab: str | None = Field(None, max_length=60)
    tables: str = Field("", max_length=400, description="The charts whose tables are open.")
    sort: str | None = Field(None, max_length=60, description="As ranking:-3, by a table's column.")
    ranks: Literal["short", "all"] = "short"
    embed: str | None = Field(None, max_length=60)
    theme: Literal["light", "dark", "auto"] = Field("light", description="Of an embed.")

    @property
    def sorting(self) -> tuple[str, int] | None:
        """A panel and its column, counted from 1 and negative for the highest first."""
        match = re.fullmatch(r"([a-z-]+):(-?[1-9]\d?)", self.sort or "")
        return (match[1], int(match[2])) if match else None


V = TypeVar("V", bound=View)


@dataclass(frozen=True)
class Scene(Generic[V]):
    view: V
    subject: Subject
    notes: Mapping[str, str] = field(default_factory=dict, compare=False)
    """By parameter: what a reader should know of how a place's name was taken."""
    memory: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def is_own(self) -> bool:
        return isinstance(self.subject, Own)

    @property
    def bundled(self) -> Bundled:
        """For what applies to bundled places only."""
        assert isinstance(self.subject, Bundled)
        return self.subject

    @cached_property
    def choices(self) -> dict[str, str]:
        return to_query(self.view)

    @cached_property
    def area(self) -> Area | None:
        """What lists and maps are narrowed to: by default the widest that holds the place."""
        areas, place_id = self.bundled.catalogue.areas, self.bundled.place_id
        chosen = areas.get(self.view.region or place_id)
        return chosen or next((area for area in areas.values() if area.holds(place_id)), None)

    @cached_property
    def peer(self) -> Bundled:
        """One of the places that the map and the ranking show."""
        members = self.area.members if self.area else self.bundled.peers
        return self.bundled.but(place_id=members[0].id)


Function = TypeVar("Function", bound=Callable[..., Any])


def once_a_scene(function: Function) -> Function:
    """Many parts of a page ask for the same result, and a user's own is in no other cache."""

    @wraps(function)
    def remembered(scene: Scene[Any], *arguments: object) -> Any:
        key = (function, *map(id, arguments))
        if key not in scene.memory:
            # Kept with the result, the arguments cannot pass their ids on to other objects.
            scene.memory[key] = function(scene, *arguments), arguments
        return scene.memory[key][0]

    return cast(Function, remembered)


class Sentence(NamedTuple):
    before: str
    key: str
    after: str

    def __str__(self) -> str:
        return "".join(self)


class Headline(NamedTuple):
    label: str
    value: str
    detail: str = ""
    kind: str = ""
    """A class, for the styles."""


@dataclass(frozen=True)
class Answer:
    sentence: Sentence
    warnings: Sequence[str]
    """The gravest first. It alone stands beside the answer; an export carries all."""
    headlines: Sequence[Headline]
    meaning: Sequence[str | Node]
    """What the number is not."""
    small_print: Sequence[str | Sequence[str | Node]] = ()
    advice: Sequence[str | Node] = ()
    """A better choice than the one made, and why."""


class Sidebar(NamedTuple):
    main: Node | None
    """Stays in view with the answer, also on a phone."""
    population: Sequence[Node | None]
    others: Iterable[Node | None]
    """On a phone, these follow the first charts. A generator spares each stop building them."""


def always(_: object) -> bool:
    return True


def as_it_is(view: V) -> V:
    return view


def no_controls(_: object) -> Sequence[Node | None]:
    return ()


@dataclass(frozen=True)
class Panel(Generic[V]):
    id: str
    """Public: embeds name it."""
    draw: Callable[[Scene[V]], Chart]
    applies: Callable[[Scene[V]], bool] = always
    wide: bool = False


@dataclass(frozen=True)
class Tab(Generic[V]):
    """Only the open tab is computed."""

    id: str
    label: str
    panels: Sequence[Panel[V]]
    applies: Callable[[Scene[V]], bool] = always
    controls: Callable[[Scene[V]], Sequence[Node | None]] = no_controls


@dataclass(frozen=True)
class Page(Generic[V]):
    destination: Destination
    view: type[V]
    answer: Callable[[Scene[V]], Answer]
    sidebar: Callable[[Scene[V]], Sidebar]
    lead: Sequence[Panel[V]]
    tabs: Sequence[Tab[V]] = ()
    check: Callable[[Scene[V]], object] = always
    """Raises `ParameterError` for a choice that is not on offer."""
    settle: Callable[[V], V] = as_it_is
    """Fills in the defaults that depend on other choices."""
    opening: Callable[[Scene[V]], Sequence[Node | None]] = no_controls
    """Stands above the answer."""

    def scene(self, view: V, own: Own | None = None) -> Scene[V]:
        notes: dict[str, str] = {}
        if own is None:
            view, notes = _with_ids(view)
            view = _within_its_region(self.settle(view))
        else:
            # Which people an upload stands for is chosen in its report.
            view = view.but(**{name: self.view.model_fields[name].default for name in _WHO})
            own = own.model_copy(update={"method": view.method or "refined"})
        scene = Scene(view, own or Bundled.chosen(view), notes)
        self.check(scene)
        _check_among("tab", [view.tab], [tab.id for tab in self.tabs_of(scene)])
        panels = self.panels_of(scene)
        _check_among("embed", [view.embed], [] if own else list(panels))
        _check_among("tables", listed(view.tables), list(panels))
        if view.sort and (not view.sorting or view.sorting[0] not in panels):
            raise ParameterError("sort", view.sort, "a chart and its column, such as ranking:-3")
        return scene

    def warnings_for(self, scene: Scene[V], chart: Chart) -> Sequence[str]:
        """For a chart that stands alone."""
        return self.answer(scene).warnings if chart.takes_warnings else ()

    def tabs_of(self, scene: Scene[V]) -> list[Tab[V]]:
        return [tab for tab in self.tabs if tab.applies(scene)]

    def panels_of(self, scene: Scene[V]) -> dict[str, Panel[V]]:
        panels = [*self.lead, *(panel for tab in self.tabs_of(scene) for panel in tab.panels)]
        return {panel.id: panel for panel in panels if panel.applies(scene)}


_WHO = ("dataset", "place", "sex", "region")


def listed(parameter: str) -> list[str]:
    """The distinct items of a parameter that holds several."""
    return list(dict.fromkeys(filter(None, parameter.split(","))))


def _with_ids(view: V) -> tuple[V, dict[str, str]]:
    """The view with an id for each place that it names, and any notes by parameter."""
    places, notes = catalogue(view.dataset), {}
    asked = {
        "place": [view.place] if view.place else [],
        "compare": listed(getattr(view, "compare", "")),
    }
    for name, texts in asked.items():
        found = [find_place(text, places, name) for text in texts]
        if (ids := [each.id for each in found]) != texts:
            view = view.but(**{name: ",".join(dict.fromkeys(ids))})
        if note := " ".join(each.note for each in found if each.note):
            notes[name] = note
    return view, notes


def _within_its_region(view: V) -> V:
    """A region without a place means that region, and a place outside it lifts it."""
    areas = Bundled.chosen(view).catalogue.areas
    _check_among("region", [view.region], list(dict.fromkeys(["world", *areas])))
    if view.place in areas:
        return view.but(region=None if view.place == "world" else view.place)
    if view.region is None:
        return view
    area = areas.get(view.region)
    if area and view.place is None:
        return _within_its_region(view.but(place=area.whole))
    return view if area and area.holds(view.place or "") else view.but(region=None)


def _check_among(name: str, values: Sequence[str | None], offered: Sequence[str]) -> None:
    for value in values:
        if value is not None and value not in offered:
            allowed = f"one of {', '.join(offered)}" if offered else "left out here"
            raise ParameterError(name, value, allowed)
