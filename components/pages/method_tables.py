"""The tables that show how far the refined method can be trusted."""

from statistics import fmean
from typing import NamedTuple

from components import wording
from data.declarations import BEST
from data.published import back_test_coverage, nchs
from model import answers, correction
from model.bundled import Bundled
from model.parameters import Infection, Period, PlaceChoice

_GROUPS = {"states": "US states", "countries": "Registered countries"}
_DISTANCES = (1, 2, 3, 4)


class Figures(NamedTuple):
    head: list[str]
    rows: list[list[str]]
    note: str = ""


def refined_beside_paper() -> Figures:
    columns = []
    for method in ("paper", "refined"):
        us, texas, bolivia = (
            answers.observe(_subject(place, method), Period()).figures
            for place in ("USA", "US-TX", "BOL")
        )
        brazil = answers.by_age(_subject("BRA", method), Infection()).loss
        assert us.yll.overall is not None
        columns.append(
            [
                *(wording.years(each.overall_loss).span for each in (texas, bolivia)),
                wording.counted(us.yll.overall).size,
                *(wording.duration(brazil.value[age]) for age in (59, 60)),
            ]
        )
    names = [
        "Range of Texas’s loss in 2020",
        "Range of Bolivia’s loss in 2020",
        "Years of life lost in the US in 2020",
        "Cost of an infection in Brazil at 59",
        "The same at 60",
    ]
    rows = [list(row) for row in zip(names, *columns, strict=True)]
    return Figures(["Example", "As in the papers", "Refined"], rows)


def coverage() -> Figures:
    baseline = _subject("USA").default_baseline
    rows = []
    for places, name in _GROUPS.items():
        loss, deaths = (
            [back_test_coverage()[places, baseline, ahead, measure] for ahead in _DISTANCES]
            for measure in ("loss", "excess_deaths")
        )
        rows += [
            [f"{name}: losses inside the range", *(f"{each.percent:.1f}%" for each in loss)],
            [
                f"{name}: excess deaths inside the range",
                *(f"{each.percent:.1f}%" for each in deaths),
            ],
            [f"{name}: median half-width, years", *(f"{each.half_width:.2f}" for each in loss)],
            [
                f"{name}: the same, as in the paper",
                *(f"{each.envelope_half_width:.2f}" for each in loss),
            ],
        ]
    return Figures(["Years ahead", *map(str, _DISTANCES)], rows)


def correction_trial() -> Figures:
    corrected, by_age = (_subject(place).data for place in ("PER", "DEU"))
    every = list(correction.trial(corrected, by_age))
    groups = {
        "All years": every,
        "Years in which registered totals contradict the UN": [
            e for e in every if e.was_contradicted
        ],
    }
    rows = [
        [
            name,
            str(len(years)),
            f"{fmean(each.estimated_error for each in years):.2f}",
            f"{fmean(each.corrected_error for each in years):.2f}",
        ]
        for name, years in groups.items()
    ]
    return Figures(["Mean error of a year’s loss, in years", "Cases", "UN", "Corrected"], rows)


def beside_nchs() -> Figures:
    official, years = nchs(), answers.observe_pandemic(_subject("USA")).by_year
    first = years[min(years)]
    ours = dict(zip(first.history_years.tolist(), first.history.tolist(), strict=True))
    ours |= {year: float(each.figures.actual.value) for year, each in years.items()}
    rows = [
        [year, f"{theirs:g}" if theirs % 1 else f"{theirs:.1f}", f"{ours[int(year)]:.2f}"]
        for year, theirs in official["national"].items()
    ]
    note = (
        f"In 2001–2019 the largest gap is {official['history_largest_gap']} years. For the states "
        f"in 2020 the mean gap is {official['states_mean_gap']} years, and the largest "
        f"{official['states_largest_gap']} ({official['states_largest_gap_place']}). "
        f"Source: {official['source']}."
    )
    return Figures(["US life expectancy", "NCHS", "Ours"], rows, note)


def _subject(place: str, method: str = "refined") -> Bundled:
    return Bundled.chosen(PlaceChoice().but(dataset=BEST, place=place, method=method))
