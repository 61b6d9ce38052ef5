"""For the methods page: what the influenza curves give, beside the tolls that others published."""

from components import wording
from components.pages.method_tables import Figures
from data.declarations import BEST
from data.ifr_curves import ifr_curves
from data.published import published
from model import answers
from model.bundled import Bundled
from model.parameters import Simulation

_OUR_CURVE = "flu-1918-observed"


def tolls() -> Figures:
    figures, rows = published("influenza"), []
    for each in figures["tolls"]:
        subject = Bundled(
            dataset=BEST, place_id=each["place"], sex="both", chosen_year=figures["year"]
        )
        result = answers.simulate(subject, Simulation().but(**each["scenario"]))
        assert result.toll is not None
        deaths, label = (
            wording.counted(result.toll.deaths),
            subject.curve(each["scenario"]["ifr"]).label,
        )
        rows.append(
            [
                f"{label}, {subject.name}",
                f"{each['scenario']['prevalence']}%",
                deaths.size + deaths.bracketed,
                f"{result.loss.value:.1f}",
                each.get("published", "None that we know of"),
            ]
        )
    head = [f"On the population of {figures['year']}", "Infected", "Our deaths", "Years lost"]
    return Figures([*head, "Published deaths"], rows)


def rates_of_1918() -> Figures:
    curve = ifr_curves()[_OUR_CURVE]
    by_age = zip(wording.age_labels(curve.ages), 100 * curve.for_sex("both").T, strict=True)
    rows = [[age, *(f"{rate:.2f}%" for rate in rates)] for age, rates in by_age]
    return Figures(["Age in 1918", "Infected who died: median", "Lowest country", "Highest"], rows)
