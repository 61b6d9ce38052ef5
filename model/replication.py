"""The papers' figures beside ours, computed through the same layer as every page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from data.datasets import load_dataset
from data.published import published
from model import answers
from model.bundled import Bundled
from model.estimate import Estimate
from model.parameters import Infection, Period, Simulation

_ENDS = ("", ", lower bound", ", upper bound")
_MEASURES = {
    "excess_deaths": "Excess deaths",
    "loss": "Life expectancy lost",
    "yll": "Years of life lost",
    "years_reverted": "Years reverted",
}


@dataclass(frozen=True)
class Check:
    """One printed figure and ours, in the paper's unit, with how far they may differ."""

    label: str
    published: float
    ours: float
    tolerance: float
    decimals: int
    """As printed in the paper."""

    @property
    def gap(self) -> float:
        """Our figure less the printed one."""
        return self.ours - self.published

    @property
    def passes(self) -> bool:
        """Whether our figure is within the tolerance of the printed one."""
        return abs(self.gap) <= self.tolerance


@dataclass(frozen=True)
class Study:
    """An estimate of excess deaths (people) and of the loss of life expectancy (years).

    Each is a value, or a value and its bounds, or empty where the study gives none.
    """

    name: str
    basis: str
    excess_deaths: Sequence[float] = ()
    loss: Sequence[float] = ()


def mean_gap(checks: Sequence[Check]) -> float:
    """Return the mean absolute difference between our figures and the printed ones."""
    return sum(abs(check.gap) for check in checks) / len(checks)


def marois_table_2() -> Iterator[Check]:
    """Yield each region's life expectancy and fatality rate (Marois et al. 2020, table 2)."""
    paper = published("marois")
    for place in load_dataset("marois").places:
        result = answers.simulate(_both_sexes("marois", place.id), Simulation())
        assert result.toll is not None
        for name, label, ours in [
            ("life_expectancy", "life expectancy", Estimate(result.without_epidemic.e0)),
            ("fatality_rate", "fatality rate (%)", result.toll.fatality_rate.times(100)),
        ]:
            printed, tolerance = paper[name][place.id], paper["tolerance"][name]
            yield from _checks(f"{place.name}: {label}", printed, ours, tolerance, 1)


def marois_table_s1() -> Iterator[Check]:
    """Yield each region's loss, in years, at each prevalence (Marois et al., table S1)."""
    paper = published("marois")
    for place_id, rows in paper["loss"].items():
        subject = _both_sexes("marois", place_id)
        for prevalence, *printed in zip(paper["prevalences"], *rows, strict=True):
            loss = answers.simulate(subject, Simulation(prevalence=prevalence)).loss
            label = f"{subject.place.name}, {prevalence}% infected"
            yield from _checks(label, printed, loss, paper["tolerance"]["loss"], 2)


def martens_table_1() -> Iterator[Check]:
    """Yield Germany's ages at death and losses, in years (Martens & Lühder 2020, table 1)."""
    paper = published("martens")
    within = paper["tolerance"]
    result = answers.by_age(_both_sexes("germany", "DEU"), Infection())
    means = result.means
    assert means is not None
    for row in paper["table_1"]:
        age = row["age"]
        ours = float(result.age_at_death[age])
        yield Check(
            f"Age {age}: age at death", row["age_at_death"], ours, within["age_at_death"], 3
        )
        yield from _checks(f"Age {age}: loss", row["loss"], result.loss[age], within["loss"], 3)
    printed = paper["mean_age_at_death"]
    yield Check("Mean age at death", printed, means.age_at_death, within["age_at_death"], 3)
    yield from _checks("Mean loss", paper["mean_loss"], means.loss, within["loss"], 3)
    for name, label, figure, decimals in [
        ("fatality_rate", "Fatality rate (%)", means.fatality_rate.times(100), 2),
        ("yll_per_death", "Years lost per death", means.yll_per_death, 1),
    ]:
        yield from _checks(label, paper[name], figure, within[name], decimals)
    yield Check("Age of the largest loss", paper["peak_age"], result.peak_age, 0, 0)


def chan_table_3() -> Iterator[Check]:
    """Yield the US's excess deaths and losses in 2020, also by sex (Chan et al. 2021, table 3)."""
    paper = published("chan")

    def checks(measure: str, detail: str, printed: float, ours: Estimate) -> Iterator[Check]:
        label, tolerance = _MEASURES[measure] + detail, paper["tolerance"][measure]
        return _checks(label, printed, ours, tolerance, 2 if measure == "loss" else 0)

    subject = _both_sexes("chan", "USA")
    both = answers.observe(subject, Period()).figures
    for measure, effects in paper["table_3"].items():
        for effect, printed in effects.items():
            yield from checks(
                measure, f", {effect}", printed, getattr(getattr(both, measure), effect)
            )
    yield from checks("years_reverted", "", paper["years_reverted"], both.years_reverted)
    for sex, who in [("male", "men"), ("female", "women")]:
        result = answers.observe(subject.but(sex=sex), Period()).figures
        for measure, printed in paper[sex].items():
            ours = getattr(result, measure)
            yield from checks(measure, f", {who}", printed, getattr(ours, "overall", ours))


def us_2020() -> Iterator[Study]:
    """Yield published estimates of what 2020 cost the United States, and then ours."""
    paper = published("chan")
    table = paper["table_3"]
    basis = "Counts of 6 January 2021, 1999–2019 trend"
    yield Study(
        "Chan et al. 2021", basis, table["excess_deaths"]["overall"], table["loss"]["overall"]
    )
    yield from (Study(**study) for study in paper["other_studies"])
    for dataset, counts, baseline in [
        ("us", "Complete counts", "trend-1999"),
        ("us", "Complete counts", "trend-2015"),
        ("un", "UN estimates", "trend-2015"),
    ]:
        result = answers.observe(_both_sexes(dataset, "USA"), Period().but(baseline=baseline))
        deaths, loss = result.figures.excess_deaths.overall, result.figures.overall_loss
        assert deaths is not None
        yield Study(
            "lifeloss",
            f"{counts}, {result.baseline}",
            deaths.variants.tolist(),
            loss.variants.tolist(),
        )


def _both_sexes(dataset: str, place_id: str) -> Bundled:
    return Bundled.model_validate({"dataset": dataset, "place_id": place_id, "sex": "both"})


def _checks(
    label: str, printed: float | Sequence[float], ours: Estimate, tolerance: float, decimals: int
) -> Iterator[Check]:
    ends = printed if isinstance(printed, Sequence) else [printed]
    for position, theirs in enumerate(ends):
        yield Check(
            label + _ENDS[position], theirs, float(ours.variants[position]), tolerance, decimals
        )
