"""Every place's sentences, read back and held against its figures."""

import re

import pytest

from components.pages.observed import pandemic_answer, year_answer
from data.arrays import SEXES
from data.catalogue import catalogue
from model import answers
from model.baseline import BASELINES
from model.bundled import Bundled
from tests.web.screen import Screen

EVERYONE = [
    Bundled(dataset="best", place_id=each.id, sex="both") for each in catalogue("best").places
]


def by_the_rule(figure):
    value, lower, upper = figure.variants
    if not lower < 0 < upper:
        return "about"
    return "probably about" if abs(value) >= (upper - lower) / 2 / 2 else "as expected"


def wording_of(clause):
    if re.search(r"about as (many|expected).* \(best estimate .*, range ", clause):
        return "as expected"
    return re.search(r"(probably )?about(?= \d)", clause.lower())[0]


def check_deaths(clause, figure):
    value, lower, upper = figure.variants
    found = re.search(
        r"(?:bout|best estimate) (almost 0|\d[\d,.]*)( million)?(?: (more|fewer))?", clause
    )
    number = float(found[1].removeprefix("almost ").replace(",", "")) * (1e6 if found[2] else 1)
    size = upper - lower if lower < 0 < upper else abs(value)
    assert abs(number - abs(value)) <= 0.05 * size + 0.5, clause
    assert found[3] == ("fewer" if value < 0 else "more") or not number, clause
    assert wording_of(clause) == by_the_rule(figure), clause
    return wording_of(clause)


def check_loss(clause, figure):
    found = re.search(
        r"(?:about|best estimate) (?:almost 0|([\d.]+) (years) (lower|higher))", clause
    )
    number = float(found[1]) if found[1] else 0
    assert abs(number - abs(figure.value)) <= 0.051, clause
    assert found[3] == ("higher" if figure.value < 0 else "lower") or not number, clause
    assert wording_of(clause) == by_the_rule(figure), clause
    return wording_of(clause)


def check_recovery(said, subject, result):
    levels = {year: each.figures.actual.value for year, each in result.by_year.items()}
    below = [year for year, level in levels.items() if level < result.worst.history[-1]]
    back = min((y for y in levels if y > result.worst.year and y not in below), default=None)
    totals_known = subject.place.kind == "country" and subject.source == "corrected"
    is_registered = subject.source in ("us", "registered") or (
        totals_known
        and back in subject.monthly
        and (subject.monthly[back].months > -999).sum() >= 9
    )
    assert result.recovery.year == back
    assert result.recovery_is_confirmed == (back is not None and is_registered), said
    if found := re.search(r"back at its 2019 level in (\d+)", said):
        assert int(found[1]) == back > max(below), said
        assert result.recovery_is_confirmed, said
        return "recovered"
    if found := re.search(r"(?:In|for) (\d+) (?:it was|is) (still )?below", said):
        assert int(found[1]) == max(levels) == below[-1], said
        return "not back"
    if found := re.search(r"It was below its 2019 level (?:only )?in ([^.]+)", said):
        assert list(map(int, re.findall(r"\d+", found[1]))) == below, said
    if "stayed above" in said:
        assert not below, said
    if "cannot show" in said:
        assert not result.recovery_is_confirmed, said
        return "unconfirmed"
    return None


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.parametrize("sex", SEXES)
def test_every_sentence_agrees_with_its_figures_and_the_rule_for_doubt(sex, baseline):
    kinds = set()
    for subject in (each.but(sex=sex) for each in EVERYONE if baseline in each.baselines):
        result = answers.observe_pandemic(subject, baseline)
        said = str(pandemic_answer.sentence(subject, result))
        deaths, loss, *_ = re.split(r"(?<=\.) (?=[A-Z])", said)
        told = int(re.search(r"\d{4}", loss)[0])
        assert ("worst year" in loss) == (told == result.worst.year), said
        kinds |= {
            check_deaths(deaths, result.totals.excess_deaths.overall),
            check_loss(loss, result.by_year[told].figures.overall_loss),
            check_recovery(said, subject, result),
        }
        is_estimated = subject.source == "un" or subject.place.kind == "region"
        assert said.startswith("By ") or not is_estimated, said
        assert not re.search("no clear|though|but ", said), said
        for year in result.by_year.values():
            check_loss(str(year_answer.sentence(subject, year)), year.figures.overall_loss)
    assert kinds >= {"about", "recovered", "not back"}
    if baseline == "trend-2015":
        assert kinds >= {"probably about", "as expected", "unconfirmed"}


@pytest.mark.parametrize(
    ("place", "words", "rests_on"),
    [
        ("DEU", "Probably about 220,000 more people died in Germany", "deaths registered by age"),
        ("PER", "about 240,000 more people died in Peru", "totals of deaths; for 2023, on est"),
        ("IND", "cannot show whether life expectancy has recovered", "estimates only"),
        ("world", "about 19 million more", "registered totals for 36% of the deaths"),
    ],
)
def test_a_page_leads_with_the_best_estimate_and_says_what_it_rests_on(
    client, place, words, rests_on
):
    screen = Screen(client, "observed", f"year=all&place={place}")
    assert words in screen.text("sentence")
    assert rests_on in screen.text("rests-on")
    assert "no clear" not in screen.text()


def test_tiles_tables_and_pictures_take_the_sentences_words(client):
    query = "year=all&place=DEU&compare=DNK"
    screen = Screen(client, "observed", query)
    assert "probably about 220,000" in screen.text("headlines")
    assert "probably about 220,000 more" in screen.text("side-by-side-body")
    assert "about as expectedbest estimate 4,200 more" in screen.text("side-by-side-body")
    assert "Probably about 220,000 more" in client.get(f"/observed/chart.svg?{query}").text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (
            "year=all&place=CHL&compare=PER",
            "Peru (5.9 years) lost more life expectancy than Chile (2.3",
        ),
        (
            "year=2021&place=DEU&compare=POL,FRA",
            "Poland (2.4 years) lost the most life expectancy, followed",
        ),
        (
            "year=all&place=US-AR&compare=US-MS",
            "Mississippi (3.7 years) and Arkansas (3.2 years) lost about",
        ),
        ("year=all&place=POL&compare=UKR,DEU", "The figures for Ukraine are too doubtful"),
        (
            "year=2020&place=NZL&compare=NOR",
            "No loss of life expectancy stands out in Norway and New",
        ),
        ("year=2024&place=USA&compare=DEU", "There are no such figures for Germany."),
    ],
)
def test_a_comparison_names_its_places_and_says_who_lost_most(client, query, words):
    assert words in Screen(client, "observed", query).text("sentence")
