"""What the what-if page's URL holds, and the scenarios in it."""

from typing import NamedTuple

from pydantic import Field

from components.explorer.page import Scene, View, once_a_scene
from components.pages.what_if import versus
from model import answers
from model.parameters import Epidemic, Period, Simulation
from model.what_if import WhatIf


class WhatIfView(Period, Simulation, View):
    compare: str = Field(
        "", max_length=400, title="Compare with", description="Up to five more lines in the chart."
    )
    experiment: bool = False
    versus: str = Field("", max_length=400, description="A pinned scenario.")


WhatIfScene = Scene[WhatIfView]


class Scenario(NamedTuple):
    label: str
    """Empty where it is the only one."""
    epidemic: Epidemic
    result: WhatIf


@once_a_scene
def scenarios(scene: WhatIfScene) -> list[Scenario]:
    """The one that the controls set, then the pinned one if it differs."""
    subject, simulation = scene.subject, scene.view.only(Simulation)
    current = simulation.only(Epidemic)
    pinned = versus.read(scene.view.versus) if scene.view.versus else current
    label = versus.label(subject, current, pinned) if scene.view.versus else ""
    found = [Scenario(label, current, answers.simulate(subject, simulation))]
    if label:
        result = answers.simulate(subject, simulation.but(**vars(pinned)))
        found.append(Scenario(versus.label(subject, pinned, current), pinned, result))
    return found


def has_real_loss(scene: WhatIfScene) -> bool:
    return not scene.is_own and bool(scene.subject.years)
