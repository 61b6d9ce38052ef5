"""The controls that describe a disease, who catches it, and any vaccine."""

from components.explorer import controls
from components.nodes import Node, html
from components.pages.shared import AnyScene, has_own_curve
from data.ifr_curves import ifr_curves
from model import projection

_NOBODY_VACCINATED = "No effect while nobody is vaccinated."


def check_population_year(scene: AnyScene) -> None:
    """A bundled place checks its own."""
    if scene.is_own:
        own_year = scene.subject.population_year
        projection.check_population_year(scene.view.population_year, own_year, False)


def population_year(scene: AnyScene) -> Node | None:
    """Today is a year like any other in the link, which thus means the same next year."""
    shown = scene.subject.population_year
    if scene.is_own or not scene.bundled.declaration.projection:
        only = f"This data has only the population of {shown or 'its own year'}."
        return html.P(only, className="help control only-year")
    today = projection.nearest_projected_year()
    years = sorted({scene.bundled.own_year, today, int(shown)})
    names = {
        str(year): "Today" if year == projection.current_year() else str(year) for year in years
    }
    return controls.segmented(scene.view, "population_year", names, shown)


def prevalence(scene: AnyScene) -> Node:
    view = scene.view
    shielded = {
        "title": f"Infected under {view.shield_age}",
        "description": "Older people are shielded, so fewer are infected in all.",
    }
    words = shielded if view.shield else {}
    return controls.slider(view, "prevalence", "", 1, ("0%", "100%"), False, **words)


def fatality(scene: AnyScene) -> list[Node | None]:
    view, bound = scene.view, scene.view.ifr_bound
    curves = {
        name: curve.label
        for name, curve in ifr_curves().items()
        if curve.is_in_menus or name == view.ifr
    }
    has_bounds = scene.subject.curve(view.ifr).has_bounds
    end = "lowest" if bound < 0 else "highest"
    position = {0.0: "best estimate", 1.0: end}.get(abs(bound), f"{abs(bound):.0%} to {end}")
    shown, ends = position if has_bounds else "no range", ("Lowest", "Highest")
    return [
        None if has_own_curve(scene) else controls.select(view, "ifr", curves, label="Disease"),
        controls.slider(view, "ifr_bound", shown, 0.05, ends, disabled=not has_bounds),
    ]


def multiplier(scene: AnyScene) -> Node:
    return controls.slider(scene.view, "ifr_scale", step=0.1)


def deadliness_and_shielding(scene: AnyScene) -> Node:
    view = scene.view
    shown = [
        multiplier(scene),
        controls.slider(view, "shield"),
        idle_slider(scene, "shield_age", "" if view.shield else "No effect without shielding."),
    ]
    names = ("ifr_scale", "shield", "shield_age")
    return controls.fold(view, "Deadliness and shielding", names, shown)


def vaccine_slider(scene: AnyScene, name: str) -> Node:
    return idle_slider(scene, name, "" if scene.view.vaccinated else _NOBODY_VACCINATED)


def vaccine_details(scene: AnyScene) -> Node:
    names = ("vaccine_efficacy", "vaccine_age")
    shown = [vaccine_slider(scene, name) for name in names]
    return controls.fold(scene.view, "Vaccine: efficacy and age", names, shown)


def idle_slider(scene: AnyScene, name: str, why: str) -> Node:
    """A slider whose help says why it barely moves the answer, if that is so."""
    if not why:
        return controls.slider(scene.view, name)
    declared = type(scene.view).model_fields[name].description
    return controls.slider(scene.view, name, description=f"{declared} {why}")
