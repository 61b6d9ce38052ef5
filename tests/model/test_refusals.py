"""No question answers for what its subject lacks."""

import inspect

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.catalogue import catalogue
from data.declarations import OFFERS
from model import answers
from model.baseline import BASELINES
from model.bundled import Bundled
from model.own import Own
from model.parameters import Epidemic, Infection, ParameterError, Period, Sampling, Simulation
from model.subject import Subject

QUESTIONS = {
    name: function
    for name, function in inspect.getmembers(answers, inspect.isfunction)
    if function.__module__ == answers.__name__ and not name.startswith("_")
}
OF_PLACES = sorted(QUESTIONS.keys() - {"own_life_table"})
ONE_YEAR = Own(
    table={
        "name": "Town",
        "sex": "both",
        "year": "2021",
        "ages": [0, 40, 80],
        "rates": [0.001, 0.01, 0.15],
    }
)


def ask(name, subject, year=2020, baseline=None, ifr="verity"):
    """Past pydantic's own checks, as a notebook can get."""
    known = {
        "subject": subject,
        "period": Period.model_construct(year=year, baseline=baseline),
        "baseline": baseline,
        "epidemic": Epidemic.model_construct(ifr=ifr),
        "simulation": Simulation.model_construct(ifr=ifr),
        "infection": Infection.model_construct(ifr=ifr),
        "sampling": Sampling(people=100),
        "measure": "loss",
        "effect": "overall",
    }
    takes = inspect.signature(QUESTIONS[name]).parameters
    return QUESTIONS[name](**{each: known[each] for each in takes})


@settings(max_examples=400)
@given(
    name=st.sampled_from(OF_PLACES),
    dataset=st.sampled_from(list(OFFERS)),
    place_id=st.sampled_from(["DEU", "USA", "AUS", "PER", "US-TX", "world", "Atlantis"]),
    sex=st.sampled_from(["both", "female", "other"]),
    year=st.integers(2018, 2026),
    baseline=st.sampled_from([None, *BASELINES, "trend-1066"]),
    ifr=st.sampled_from(["verity", "levin", "plague"]),
)
def test_a_question_is_refused_exactly_where_its_subject_lacks_something(
    name, dataset, place_id, sex, year, baseline, ifr
):
    subject = Bundled.model_construct(dataset=dataset, place_id=place_id, sex=sex)
    takes = set(inspect.signature(QUESTIONS[name]).parameters)
    lacks = {"place"} if place_id not in catalogue(dataset).rows else set()
    if not lacks:
        observes = bool(takes & {"period", "baseline"})
        faults = {
            "sex": sex == "other",
            "dataset": observes and not subject.years,
            "year": "period" in takes and year not in subject.years,
            "baseline": observes and baseline not in (None, *subject.baselines),
            "ifr": ifr == "plague" and takes & {"epidemic", "simulation", "infection"},
        }
        lacks = {parameter for parameter, is_lacking in faults.items() if is_lacking}
    try:
        ask(name, subject, year, baseline, ifr)
    except ParameterError as error:
        refused = error.name
    else:
        refused = None
    assert refused in (lacks or {None})


def test_germany_has_no_figures_for_2024():
    germany = Bundled(dataset="best", place_id="DEU", sex="both")
    with pytest.raises(ParameterError, match="2020, 2021, 2022, 2023"):
        answers.observe(germany, Period(year=2024))


@pytest.mark.parametrize(
    ("measure", "effect"), [("loss", "direct"), ("loss", "x"), ("x", "overall")]
)
def test_a_ranking_refuses_a_figure_that_its_places_lack(measure, effect):
    with pytest.raises(ParameterError):
        answers.rank_observed(
            Bundled(dataset="un", place_id="DEU", sex="both"), Period(), measure, effect
        )


@pytest.mark.parametrize("name", ["observe", "observe_pandemic", "equivalent_prevalence"])
def test_an_upload_without_earlier_years_says_what_to_add(name):
    with pytest.raises(ParameterError, match="add at least 5 earlier"):
        ask(name, ONE_YEAR)


def test_an_upload_is_a_subject_like_a_place():
    assert isinstance(ONE_YEAR, Subject)
    assert isinstance(Bundled(dataset="un", place_id="DEU", sex="both"), Subject)
    assert np.isfinite(ask("simulate", ONE_YEAR).loss.value)
    with pytest.raises(ParameterError, match="verity"):
        ask("simulate", ONE_YEAR, ifr="plague")
