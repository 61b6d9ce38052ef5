"""What the what-happened page's URL holds, and the results for it."""

from typing import Literal

from pydantic import Field

from components.explorer.page import Scene, View, listed, once_a_scene
from components.pages import shared
from data.areas import US_STATES
from data.catalogue import catalogue
from model import answers, pandemic
from model.answers import Measure, Observed, Pandemic, Subject
from model.bundled import Bundled
from model.parameters import Baseline, Fatality, ParameterError, Period


class ObservedView(Fatality, View):
    year: int | Literal["all"] | None = Field(
        None,
        title="Years",
        description="The whole pandemic, or one year in detail.",
        json_schema_extra={"allowed": "a year, or all"},
    )
    baseline: Baseline = None
    compare: str = Field(
        "", max_length=400, title="Compare with", description="Up to five more places."
    )
    levels: bool = Field(
        False, description="Whether compared places show life expectancy itself, and not its gap."
    )
    measure: Measure = Field(
        "loss", title="Measure", description="What the map and the ranking show."
    )
    effect: Literal["overall", "direct", "indirect"] = Field(
        "overall", title="Causes", description="Deaths from COVID-19, from other causes, or both."
    )


ObservedScene = Scene[ObservedView]


def settle(view: ObservedView) -> ObservedView:
    """One year opens on the US and its states, as released links expect; all years, on the world.

    The place is spelt out, so that it stays when the year changes. A link that names the chart of
    levels gets it, although comparisons lead with gaps.
    """
    names_levels = "history" in (view.embed, *listed(view.tables), (view.sorting or ("",))[0])
    if view.compare and names_levels:
        view = view.but(levels=True)
    places = catalogue(view.dataset)
    states = places.areas.get(US_STATES)
    if view.region or not states or states.whole == places.places[0].id:
        return view
    if view.year == "all":
        return view if view.place else view.but(place=places.places[0].id)
    is_us = view.place in (None, states.whole)
    return view.but(place=states.whole, region=states.id) if is_us else view


def check(scene: ObservedScene) -> None:
    view = scene.view
    if is_whole(scene) and scene.subject.years and not has_whole(scene.subject):
        years = ", ".join(map(str, sorted(scene.subject.years)))
        raise ParameterError("year", "all", f"one that the data has: {years}")
    period_of(scene)
    shared.check_compared(scene)
    if view.effect != "overall" and not has_causes(scene):
        raise ParameterError("effect", view.effect, "overall, as the data has no causes of death")


def has_whole(subject: Subject) -> bool:
    return len(pandemic.summed_years(subject.years)) > 1


def is_whole(scene: ObservedScene) -> bool:
    return scene.view.year == "all"


def is_one_year(scene: ObservedScene) -> bool:
    return not is_whole(scene)


def has_causes(scene: ObservedScene) -> bool:
    """Whether the places of the ranking have them."""
    if is_whole(scene):
        return False
    subject = scene.subject if scene.is_own else ranked_peer(scene)
    return answers.observe(subject, period_of(scene)).figures.loss.direct is not None


@once_a_scene
def ranked_peer(scene: ObservedScene) -> Bundled:
    """One of the places of the map and the ranking that has the year and the baseline."""
    peers = (scene.bundled.but(place_id=place.id) for place in scene.peer.peers)
    return next((peer for peer in peers if can_answer(peer, period_of(scene))), scene.bundled)


@once_a_scene
def period_of(scene: ObservedScene) -> Period:
    """Of the whole pandemic, its first year."""
    year = scene.view.year
    return shared.period_of(scene, pandemic.YEARS[0] if year == "all" else year)


def can_answer(subject: Subject, period: Period) -> bool:
    return period.year in subject.years and period.baseline in subject.baselines


@once_a_scene
def others(scene: ObservedScene) -> list[Bundled]:
    """The compared places that have the year and the baseline."""
    if not scene.view.compare:
        return []
    return [each for each in shared.compared(scene) if can_answer(each, period_of(scene))]


@once_a_scene
def one_year(scene: ObservedScene, subject: Subject | None = None) -> Observed:
    return answers.observe(subject or scene.subject, period_of(scene))


@once_a_scene
def each_year(scene: ObservedScene, subject: Subject | None = None) -> list[Observed]:
    if is_whole(scene):
        return list(whole(scene, subject).by_year.values())
    subject, period = subject or scene.subject, period_of(scene)
    return [answers.observe(subject, period.but(year=year)) for year in sorted(subject.years)]


@once_a_scene
def whole(scene: ObservedScene, subject: Subject | None = None) -> Pandemic:
    return answers.observe_pandemic(subject or scene.subject, period_of(scene).baseline)
