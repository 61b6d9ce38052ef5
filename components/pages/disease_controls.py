"""The controls that describe a disease and who catches it."""

from components.explorer import controls
from components.nodes import Node
from components.pages.shared import AnyScene, has_own_curve
from data.ifr_curves import ifr_curves


def prevalence(scene: AnyScene) -> Node:
    view = scene.view
    shielded = {
        "title": f"Infected under {view.shield_age}",
        "description": "Older people are shielded, so fewer are infected in all.",
    }
    words = shielded if view.shield else {}
    return controls.slider(view, "prevalence", "{:g}%".format, 1, ("0%", "100%"), False, **words)


def fatality(scene: AnyScene) -> list[Node | None]:
    curves = {name: curve.label for name, curve in ifr_curves().items()}
    has_bounds = scene.subject.curve(scene.view.ifr).has_bounds

    def position(bound: float) -> str:
        if not has_bounds:
            return "no range"
        end = "lowest" if bound < 0 else "highest"
        return {0.0: "best estimate", 1.0: end}.get(abs(bound), f"{abs(bound):.0%} to {end}")

    ends = ("Lowest", "Highest")
    return [
        None if has_own_curve(scene) else controls.select(scene.view, "ifr", curves),
        controls.slider(scene.view, "ifr_bound", position, 0.05, ends, disabled=not has_bounds),
    ]


def multiplier(scene: AnyScene) -> Node:
    return controls.slider(scene.view, "ifr_scale", "× {:g}".format, step=0.1)


def deadliness_and_shielding(scene: AnyScene) -> Node:
    view = scene.view
    shown = [
        multiplier(scene),
        controls.slider(view, "shield", "{:g}%".format),
        controls.slider(view, "shield_age", "{:g}".format),
    ]
    names = ("ifr_scale", "shield", "shield_age")
    return controls.fold(view, "Deadliness and shielding", names, shown)
