"""The tests, phrases and links that several pages have in common."""

from collections.abc import Iterable, Mapping
from typing import Any

from components import site, wording
from components.charts.chart import Caption
from components.explorer import controls
from components.explorer.page import Headline, Scene, listed
from components.nodes import Node, html
from components.query import to_query
from data.declarations import OFFERS
from data.ifr_curves import ifr_curves
from model import answers, caveats
from model.bundled import Bundled
from model.caveats import Caveat
from model.own import Own
from model.parameters import Epidemic, Infection, ParameterError, Parameters, Period

AnyScene = Scene[Any]

MOST_COMPARED = 5
_MOST_CREDITED = 3
FATALITY_RANGES = "Ranges span the lowest and highest fatality rates that the study allows."


def is_bundled(scene: AnyScene) -> bool:
    return not scene.is_own


def has_people(scene: AnyScene) -> bool:
    return scene.subject.provenance.has_people


def has_peers(scene: AnyScene) -> bool:
    return is_bundled(scene) and len(scene.bundled.peers) > 1


def has_map(scene: AnyScene) -> bool:
    return has_peers(scene) and scene.bundled.peers[0].kind != "region"


def has_own_curve(scene: AnyScene) -> bool:
    return isinstance(scene.subject, Own) and scene.subject.own_curve is not None


def peers_name(scene: AnyScene) -> str:
    """As "All countries, women"."""
    kinds = {"country": "countries", "state": "US states", "region": "regions"}
    area, name = scene.area, f"All {kinds[scene.peer.place.kind]}"
    is_narrowed = area and len(area.members) < len(scene.peer.peers)
    return wording.with_sex(area.name if area and is_narrowed else name, scene.subject.sex)


def peers_credit(scene: AnyScene) -> str:
    peer = scene.peer
    members = scene.area.members if scene.area else peer.peers
    sources: dict[str, None] = {}
    for place in members:
        sources[peer.catalogue.source_of(place.id)] = None
        if len(sources) > _MOST_CREDITED:
            return OFFERS[peer.dataset].source
    return "; ".join(sources)


def compared(scene: AnyScene) -> list[Bundled]:
    others = [each for each in listed(scene.view.compare) if each != scene.bundled.place_id]
    return [scene.bundled.but(place_id=each) for each in others]


def check_compared(scene: AnyScene) -> None:
    place_ids = listed(scene.view.compare)
    if len(place_ids) > (0 if scene.is_own else MOST_COMPARED):
        allowed = "left out here" if scene.is_own else f"at most {MOST_COMPARED} places"
        raise ParameterError("compare", scene.view.compare, allowed)


def credits(subjects: Iterable[answers.Subject]) -> str:
    return "; ".join(dict.fromkeys(each.credit for each in subjects))


def period_of(scene: AnyScene, year: int | None) -> Period:
    """By default the first year, or that of a user's table."""
    years = scene.subject.years
    year = years[0] if year is None and years else year
    asked = Period().but(baseline=scene.view.baseline, **({} if year is None else {"year": year}))
    return answers.resolve_period(scene.subject, asked)


def headline(label: str, figure: wording.Worded, if_gained: str = "") -> Headline:
    if figure.is_even:
        return Headline(label, figure.verdict, figure.evidence, "hedged")
    label = (figure.is_gain and if_gained) or label
    if figure.is_clear:
        return Headline(label, figure.size, figure.range)
    size = figure.size if if_gained else figure.signed
    return Headline(label, figure.hedge + size, figure.range, "hedged")


def life_expectancy_headline(actual: float, otherwise: float) -> Headline:
    is_same = f"{actual:.1f}" == f"{otherwise:.1f}"
    detail = "about the same as expected" if is_same else f"instead of {otherwise:.1f}"
    return Headline("Life expectancy", f"{actual:.1f} years", detail)


def source_line(scene: AnyScene) -> str:
    return f" Source: {scene.subject.credit}."


def small_print(found: Iterable[Caveat]) -> str:
    return " ".join(caveats.texts(found, "table"))


def shielded_share(scenario: Epidemic | Infection) -> str:
    """The percentage of the old who are infected."""
    return f"{wording.rounded(scenario.prevalence * (1 - scenario.shield / 100), 3)}%"


def infections(scenario: Epidemic | Infection) -> str:
    """Never the unshielded's share alone, which would pass for that of everybody."""
    if not scenario.shield:
        return f"{scenario.prevalence:g}% infected"
    if scenario.shield_age == 0:
        return f"{shielded_share(scenario)} infected"
    young = f"{scenario.prevalence:g}% infected under {scenario.shield_age}"
    return f"{young}, {shielded_share(scenario)} above"


def about_the_sexes(scene: AnyScene) -> list[str | Node]:
    """Why one curve for both makes women seem worse off, and the way to a better one."""
    curve = scene.subject.curve(scene.view.ifr)
    if scene.subject.sex == "both" or curve.tells_sexes_apart:
        return []
    why = (
        "These fatality rates are the same for both sexes, so women seem to lose more only because "
        "they have more years left."
    )
    if not curve.period:
        return [why]
    by_sex = next(name for name, each in ifr_curves().items() if each.tells_sexes_apart)
    offer = controls.button("Use rates by sex, from 2020.", {"ifr": by_sex}, "link")
    return [why, " In fact COVID-19 kills men more often. ", offer]


def facts(scene: AnyScene, place: str = "", **more: str) -> dict[str, str]:
    """For the columns of a CSV."""
    named = {name.replace("_", " ").capitalize(): fact for name, fact in more.items()}
    sex = scene.subject.sex if scene.subject.provenance.sex_is_stated else "not stated"
    return {"Place": place or wording.name_of(scene.subject), "Sex": sex, **named}


def scenario_caption(
    scene: AnyScene,
    scenario: str,
    method: str,
    curve_ids: Iterable[str] = (),
    credit: str = "",
) -> Caption:
    curves = (scene.subject.curve(each) for each in (scene.view.ifr, *curve_ids))
    citations = wording.listing(dict.fromkeys(curve.short_citation for curve in curves))
    return Caption(
        scenario,
        f"{credit or scene.subject.credit}; fatality rates from {citations}",
        f"{FATALITY_RANGES} Method: {method}.",
        facts(scene, scenario=scenario),
    )


def link(scene: AnyScene, label: str, page: site.Destination, **changes: str) -> Node:
    """To another page with the same choices; for a user's own data, to that view of it."""
    if scene.is_own:
        return controls.button(label, {"view": page.id, "tab": None, **changes}, "link")
    href = page.href(site.carried_to(page, scene.choices) | changes)
    return html.A(label, id=f"to-{page.id}", href=href)


def api_links(scene: AnyScene, route: str, questions: Mapping[str, Parameters]) -> Node | None:
    """The addresses that give this view's numbers, each under its label."""
    if scene.is_own:
        return None
    subject, view = scene.bundled, scene.view
    who = {"dataset": view.dataset, "place": subject.place_id}
    who |= {name: value for name, value in scene.choices.items() if name in ("sex", "method")}
    links = [
        html.A(label, href=f"api/v1/{route}?{site.query_string(who | to_query(question))}")
        for label, question in questions.items()
    ]
    return html.P(links, id="api-links", className="api-links")
