"""What the what-if page's URL holds, and the scenarios in it."""

from typing import NamedTuple

from pydantic import Field

from components.explorer.page import Scene, View, once_a_scene
from components.pages import shared
from components.pages.what_if import labels, versus
from components.wording.side_by_side import CommonScale, counts, falls_in_life_expectancy
from model import answers
from model.bundled import Bundled
from model.estimate import Estimate
from model.parameters import Epidemic, Period, PopulationYear, Simulation
from model.what_if import WhatIf


class WhatIfView(Period, Simulation, PopulationYear, View):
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
    current, result = simulation.only(Epidemic), answers.simulate(subject, simulation)
    pinned = versus.read(scene.view.versus) if scene.view.versus else current
    if pinned == current:
        return [Scenario("", current, result)]
    pinned_result = answers.simulate(subject, simulation.but(**vars(pinned)))
    return [
        Scenario(labels.label(subject, current, pinned), current, result),
        Scenario(labels.label(subject, pinned, current), pinned, pinned_result),
    ]


@once_a_scene
def loss_scale(scene: WhatIfScene) -> CommonScale:
    """For every fall in life expectancy on the screen."""
    losses = [each.result.loss for each in scenarios(scene)]
    elsewhere = [loss for _, loss in losses_elsewhere(scene)]
    return falls_in_life_expectancy([*losses, *elsewhere], is_compared=len(losses) > 1)


@once_a_scene
def deaths_scale(scene: WhatIfScene) -> CommonScale:
    """For the deaths of both scenarios, or those of one and the deaths that its vaccine averts."""
    results = [each.result for each in scenarios(scene)]
    figures = [each.toll.deaths for each in results if each.toll]
    if len(results) == 1 and scene.view.has_vaccine and results[0].deaths_averted:
        figures.append(results[0].deaths_averted)
    return counts(figures)


@once_a_scene
def losses_elsewhere(scene: WhatIfScene) -> list[tuple[Bundled, Estimate]]:
    """Of the places compared with a single scenario, the largest first."""
    if scene.is_own or not scene.view.compare or len(scenarios(scene)) > 1:
        return []
    simulation = scene.view.only(Simulation)
    found = [(each, answers.simulate(each, simulation).loss) for each in shared.compared(scene)]
    return sorted(found, key=lambda each: -float(each[1].value))


def has_vaccine(scene: WhatIfScene) -> bool:
    return any(each.epidemic.has_vaccine for each in scenarios(scene))


def has_real_loss(scene: WhatIfScene) -> bool:
    return not scene.is_own and bool(scene.subject.years)


def marks_real_loss(scene: WhatIfScene) -> bool:
    """Only on the curve of the disease and the people that it was lost to, and among."""
    if not has_real_loss(scene) or len(scenarios(scene)) > 1 or scene.view.has_vaccine:
        return False
    return bool(scene.subject.curve(scene.view.ifr).period) and not scene.bundled.projected_year
