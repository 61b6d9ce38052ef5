"""What the what-if page says, of one scenario or of two."""

from components import site, wording
from components.explorer.page import Answer, Headline
from components.pages import shared
from components.pages.what_if import sentences
from components.pages.what_if.view import (
    Scenario,
    WhatIfScene,
    deaths_scale,
    has_vaccine,
    loss_scale,
    scenarios,
)
from components.wording.side_by_side import CommonScale, counts
from model import caveats
from model.estimate import Estimate
from model.versus import shares_rates
from model.what_if import WhatIf


def answer(scene: WhatIfScene) -> Answer:
    both = scenarios(scene)
    first, is_alone = both[0], len(both) == 1
    found = list(dict.fromkeys(caveat for each in both for caveat in each.result.caveats))
    prevalence = f"{scene.view.prevalence:g}"
    by_age = shared.link(scene, "See that by age.", site.BY_AGE, prevalence=prevalence)
    return Answer(
        sentence=sentences.of_one(scene, first) if is_alone else sentences.of_two(scene, *both),
        warnings=caveats.texts(found, "answer"),
        headlines=_headlines(scene, first) if is_alone else _headlines_of_both(scene, *both),
        meaning=[
            "A scenario, not a forecast. ",
            "The vaccine stops deaths, not infections. " if has_vaccine(scene) else "",
            "Life expectancy sums up one year’s death rates: its fall is not the time that each "
            "person loses. ",
            by_age,
            shared.source_line(scene),
        ],
        advice=shared.about_the_sexes(scene),
        small_print=[
            f"{shared.FATALITY_RANGES} {'' if is_alone else _about_the_difference(*both)}",
            _about_fatality(first.result) if is_alone else "",
            shared.small_print(found),
            "The method is that of Marois, Muttarak and Scherbov (2020).",
        ],
    )


def _headlines(scene: WhatIfScene, scenario: Scenario) -> list[Headline]:
    result, scale = scenario.result, loss_scale(scene)
    before = round(float(result.without_epidemic.e0), 1)
    after = before - float(scale.rounded(result.loss).value)
    headlines = [_loss(scale, result), shared.life_expectancy_headline(after, before)]
    if (toll := result.toll) is None:
        return headlines
    yll = shared.headline("Years of life lost", wording.counted(toll.yll))
    people = deaths_scale(scene)
    deaths = shared.headline("Deaths", people.word(toll.deaths))
    if not (scenario.epidemic.has_vaccine and result.deaths_averted):
        return [*headlines, _infected(scenario), deaths, yll]
    averted = shared.headline("Deaths averted", people.word(result.deaths_averted))
    return [*headlines, deaths, averted, yll]


def _headlines_of_both(scene: WhatIfScene, *both: Scenario) -> list[Headline]:
    """In pairs, which the styles set out as a row or a column for each scenario."""
    titles, kinds = ("This scenario", "Pinned"), ("current", "pinned")
    pairs = [
        [
            Headline(title, wording.capitalised(each.label), kind="name")
            for title, each in zip(titles, both, strict=True)
        ],
        [_loss(loss_scale(scene), each.result) for each in both],
    ]
    if tolls := [each.result.toll for each in both if each.result.toll]:
        people, years = deaths_scale(scene), counts([each.yll for each in tolls])
        deaths = [shared.headline("Deaths", people.word(each.deaths)) for each in tolls]
        if has_vaccine(scene):
            pairs += [deaths, [_averted(people, each.result) for each in both]]
        else:
            pairs += [list(map(_infected, both)), deaths]
        pairs.append([shared.headline("Years of life lost", years.word(e.yll)) for e in tolls])
    return [
        headline._replace(kind=f"{headline.kind} {kind}".strip())
        for pair in pairs
        for headline, kind in zip(pair, kinds, strict=True)
    ]


def _loss(scale: CommonScale, result: WhatIf) -> Headline:
    loss = scale.word(result.loss)
    change = "gained" if loss.is_gain else "lost"
    return Headline(f"Life expectancy {change}", loss.size, loss.range)


def _infected(scenario: Scenario) -> Headline:
    share = f"{sentences.share_infected(scenario)} of all"
    return Headline("People infected", wording.count(scenario.result.infected or 0), share)


def _averted(people: CommonScale, result: WhatIf) -> Headline:
    """Rounded so that with the deaths it makes the same total in both scenarios."""
    assert result.toll is not None
    assert result.deaths_averted is not None
    if not result.deaths_averted.variants.any():
        return Headline("Deaths averted", "none")
    deaths = result.toll.deaths
    without = Estimate(*(deaths.variants + result.deaths_averted.variants))
    averted = people.difference(without, deaths, at_the_same_bound=True)
    return shared.headline(
        "Deaths averted", people.word(averted if averted.value else result.deaths_averted)
    )


def _about_fatality(result: WhatIf) -> str:
    if result.toll is None:
        return ""
    rate = wording.share(result.toll.fatality_rate)
    return f"Of all who are infected, {rate.size} would die{rate.bracketed}."


def _about_the_difference(first: Scenario, second: Scenario) -> str:
    taken = "A difference is that of the rounded figures."
    if shares_rates(first.epidemic, second.epidemic):
        return f"{taken} Its range takes both at the same end."
    return f"{taken} Its range sets lowest against highest."
