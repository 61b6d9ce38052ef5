"""How much life does a pandemic cost? The dashboard's answers, for a notebook or a script.

    what_if      what an epidemic would cost a population
    by_age       what an infection costs a person, at each age
    observed     what one year of COVID-19 really cost
    pandemic     what all of 2020-2023 cost
    all_places   every place and year, as one DataFrame
    places       the places, with their ids
    life_table   the life table of your own files or DataFrame

>>> import lifeloss
>>> poland = lifeloss.pandemic("Poland")
>>> round(poland.excess_deaths.value, -4)
190000.0

A result prints as a summary with its warnings: read them before quoting it. It has the fields of
the HTTP API as attributes, and its table as a DataFrame in `table`. A figure with a range has
`value`, `lower` and `upper`. Losses are in years, and below zero they are gains. Shares are
percent. A bad parameter or an unusable file raises `ValueError`.

The questions about a place share these parameters:

    place     A name or an id: "Germany", "Deutschland", "DEU", "Texas", "Europe". By default the
              dataset's widest place.
    dataset   "best" takes each place's best source, which the result names in `source`. The others
              are "registered", "corrected", "un", "us", and the papers' own "marois", "germany"
              and "chan".
    sex       "both", "female" or "male".
    method    "refined" has tested ranges and smooth fatality rates; "paper" follows the published
              studies exactly. By default the dataset's.
"""

import inspect
import json
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, Literal, ParamSpec, TypeVar

import pandas as pd


def _import_own(name: str) -> None:
    """Import our package of this common name, though the user's folder may have the name too."""
    ours = Path(__file__).with_name(name) / "__init__.py"
    is_imported = name in sys.modules
    found = sys.modules[name].__spec__ if is_imported else find_spec(name)
    if found and found.origin and Path(found.origin).resolve() == ours.resolve():
        return
    if is_imported or (found and found.origin):
        theirs = found and (found.origin or next(iter(found.submodule_search_locations or ()), ""))
        raise ImportError(
            f"{theirs or name} is in the way of lifeloss's own package {name!r}. Rename it, or "
            "start Python in another folder."
        )
    # A plain folder, which Python would prefer to a package that is installed as editable.
    spec = spec_from_file_location(name, ours)
    assert spec is not None
    assert spec.loader is not None
    sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])


for _name in ("data", "model", "components"):
    _import_own(_name)

from components.api import questions
from components.api.notebook import ByAge as ByAge
from components.api.notebook import LifeTable as LifeTable
from components.api.notebook import Observed as Observed
from components.api.notebook import Pandemic as Pandemic
from components.api.notebook import WhatIf as WhatIf
from components.api.notebook import as_frame
from components.api.tables_as_files import Table, as_files
from components.query import UnknownParameter, explain, parse
from data.arrays import Sex
from data.declarations import Method
from data.ifr_curves import CurveId
from data.uploads import UserFile
from model.baseline import BaselineId
from model.parameters import ParameterError

# With `__all__`, `help(lifeloss)` would open with pydantic's methods, once for each result.
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _refuses_like(
    route: questions.Route,
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Give a bad or misspelt parameter the API's message, without a traceback through the model."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        known = inspect.signature(function).parameters

        @wraps(function)
        def refusing(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
            try:
                for name in sorted(kwargs.keys() - known.keys()):
                    others = [each for each in route.query.model_fields if each != name]
                    raise UnknownParameter(name, others)
                return function(*args, **kwargs)
            except ParameterError as error:
                raise ValueError(explain(error)) from None

        return refusing

    return decorate


@_refuses_like(questions.WHAT_IF)
def what_if(
    place: str | None = None,
    *,
    dataset: str = "best",
    sex: Sex = "both",
    method: Method | None = None,
    population_year: int | None = None,
    prevalence: float = 10,
    ifr: CurveId = "verity",
    ifr_bound: float = 0,
    ifr_scale: float = 1,
    shield: float = 0,
    shield_age: int = 65,
    vaccinated: float = 0,
    vaccine_efficacy: float = 50,
    vaccine_age: int = 0,
    vaccine_week: int = 1,
    peak_week: int = 26,
    spread_weeks: float = 10,
    illness_weeks: int = 2,
    engine: Literal["exact", "monte-carlo"] = "exact",
    people: int = 100_000,
    seed: int = 0,
) -> WhatIf:
    """Return what a year's epidemic would cost a population (Marois et al. 2020).

    `loss` is the fall in period life expectancy at birth, in years: not the time that each living
    person loses. `deaths` are people, and `yll` their years of life lost. Ranges span the study's
    lowest and highest fatality rates. For `place`, `dataset`, `sex` and `method`, see
    `help(lifeloss)`.

    Args:
        population_year: Whose people and death rates are struck: 2020, or 2025 to 2030.
        prevalence: The percent of people who are infected in the year.
        ifr: The curve of infection fatality rates by age: COVID-19 in 2020 ("verity", "levin",
            "odriscoll", "brazeau") or with immunity ("ukhsa-2024"), or influenza
            ("flu-1918-observed", "flu-1957", "flu-2009").
        ifr_bound: From -1, the study's lowest rates, to 1, its highest.
        ifr_scale: A factor on all fatality rates, from 0 to 10.
        shield: The percent of infections that are prevented from `shield_age` on.
        vaccinated: The percent of those aged `vaccine_age` or more who are vaccinated from
            `vaccine_week` on, and whose risk of dying is lower by `vaccine_efficacy` percent.
        peak_week: The week, 1 to 52, with most infections.
        spread_weeks: The wave's standard deviation.
        illness_weeks: For how long an infected person is at risk of dying.
        engine: "exact" gives the expected result; "monte-carlo" gives one random run, with
            `people` in each age group, which the same `seed` repeats.

    >>> italy = what_if("Italy", prevalence=20)
    >>> round(italy.loss.value, 1)
    2.8
    """
    return WhatIf.model_validate_json(_ask_for_json(questions.WHAT_IF, locals()))


@_refuses_like(questions.COHORT)
def by_age(
    place: str | None = None,
    *,
    dataset: str = "best",
    sex: Sex = "both",
    method: Method | None = None,
    population_year: int | None = None,
    age: int = 50,
    prevalence: float = 100,
    ifr: CurveId = "verity",
    ifr_bound: float = 0,
    ifr_scale: float = 1,
    shield: float = 0,
    shield_age: int = 65,
    vaccinated: float = 0,
    vaccine_efficacy: float = 50,
    vaccine_age: int = 0,
) -> ByAge:
    """Return the life that an infection costs on average, at each age (Martens & Lühder 2020).

    `at_age.loss` is the fall in expected age at death, in years, of people who are `age` years
    old. `loss` is its mean over everybody alive. An average is no personal medical advice. The
    other parameters are those of `what_if`, but here everybody is infected by default.

    >>> round(by_age("Germany", age=70).at_age.loss.value, 2)
    0.47
    """
    return ByAge.model_validate_json(_ask_for_json(questions.COHORT, locals()))


@_refuses_like(questions.OBSERVED)
def observed(
    place: str | None = None,
    *,
    dataset: str = "best",
    sex: Sex = "both",
    method: Method | None = None,
    year: int = 2020,
    baseline: BaselineId | None = None,
) -> Observed:
    """Return what one year really cost, against what was expected of it (Chan et al. 2021).

    `excess_deaths` are people, `yll` their years of life lost, and `loss` is the expected less
    the observed life expectancy at birth, in years. Each has a range in `overall`. Where causes of
    death are known, `direct` is the part from COVID-19 and `indirect` the rest; else they are None.
    For `place`, `dataset`, `sex` and `method`, see `help(lifeloss)`.

    Args:
        year: 2020 to 2023, and 2024 for some places.
        baseline: The years up to 2019 from which deaths are expected: "trend-2015" (the usual
            default), "trend-2010", "mean-2015" or, for the US, "trend-1999".

    >>> germany = observed("Germany", year=2021)
    >>> round(germany.excess_deaths.overall.value, -3), germany.source
    (53000.0, 'registered')
    """
    return Observed.model_validate_json(_ask_for_json(questions.OBSERVED, locals()))


@_refuses_like(questions.PANDEMIC)
def pandemic(
    place: str | None = None,
    *,
    dataset: str = "best",
    sex: Sex = "both",
    method: Method | None = None,
    baseline: BaselineId | None = None,
) -> Pandemic:
    """Return what 2020-2023 cost in all, what each year cost, and when life expectancy recovered.

    `excess_deaths` are people and `yll` their years of life lost, summed over `years`. `table` has
    each year's figures, with the loss of life expectancy in years. The parameters are those of
    `observed`.

    >>> poland = pandemic("Poland")
    >>> poland.worst_year, poland.recovered_in
    (2021, 2023)
    >>> poland.table.set_index("year")["loss"].round(1).to_dict()
    {2020: 1.4, 2021: 2.4, 2022: 0.8, 2023: -0.3}
    """
    return Pandemic.model_validate_json(_ask_for_json(questions.PANDEMIC, locals()))


@_refuses_like(questions.ALL_PLACES)
def all_places(
    dataset: str = "best",
    *,
    sex: Sex = "both",
    method: Method | None = None,
    baseline: BaselineId | None = None,
) -> pd.DataFrame:
    """Return a row for each place and year, with the overall figures that `observed` gives.

    `life_expectancy`, `loss` and `yll` are in years, and `excess_deaths` are people; `_lower` and
    `_upper` columns hold the ranges. Each row names its `source` and has its `warnings`. Regions,
    countries and states overlap, so choose one `kind` before adding up.

    >>> table = all_places().query("kind == 'state' and year == 2020")
    >>> table.set_index("name")["loss"].idxmax()
    'New York'
    """
    result = _ask(questions.ALL_PLACES, locals())
    table = as_frame(result.rows)
    table.attrs = {"parameters": result.parameters, "warnings": result.warnings}
    return table


@_refuses_like(questions.PLACES)
def places(dataset: str = "best") -> pd.DataFrame:
    """Return the dataset's places: `id`, `name`, `kind` and, if it has several, `source`.

    >>> places().set_index("id").loc["POL"].to_dict()
    {'name': 'Poland', 'kind': 'country', 'source': 'registered'}
    """
    return as_frame(_ask(questions.PLACES, locals()))


@_refuses_like(questions.LIFE_TABLE)
def life_table(
    *tables: Table | Sequence[Table],
    year: int | str | None = None,
    sex: Sex | None = None,
    place: str | None = None,
    choices: Mapping[str, Any] | str | None = None,
) -> LifeTable:
    """Return the period life table of your own data: DataFrames, or paths of CSV or Excel files.

    Together they must give, by age, either deaths and population, or death rates (mx), or a life
    table's qx or lx. Columns are known by their headings, and the last age group is open. An index
    counts as a column if it has a name. `life_expectancy` is at birth, in years, and `table` has
    the textbook columns from mx to ex. `doubts` says why the result may be wrong, if it may.

    Args:
        year: By default the latest that is usable.
        sex: By default both.
        place: As the data names it, if it has several.
        choices: Corrections to how the tables are read. Edit a result's `choices` to make them.

    >>> counts = pd.DataFrame({
    ...     "age": [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85],
    ...     "deaths": [35, 8, 10, 40, 60, 130, 330, 850, 1900, 3300, 3400],
    ...     "population": [1e4, 4e4, 1e5, 1e5, 1e5, 1e5, 1e5, 1e5, 9e4, 6e4, 2e4],
    ... })
    >>> round(life_table(counts).life_expectancy, 1)
    78.9
    """
    corrections = json.dumps(dict(choices)) if isinstance(choices, Mapping) else choices
    parameters = {"year": year, "sex": sex, "place": place, "choices": corrections}
    return LifeTable.model_validate_json(
        _ask_for_json(questions.LIFE_TABLE, parameters, as_files(tables))
    )


def _ask(
    route: questions.Route, parameters: Mapping[str, object], files: Sequence[UserFile] = ()
) -> Any:
    # As text, so that Python takes and refuses the very values that a link does.
    spelt = {name: str(value) for name, value in parameters.items() if value is not None}
    return route.ask(parse(route.query, spelt), files)


def _ask_for_json(
    route: questions.Route, parameters: Mapping[str, object], files: Sequence[UserFile] = ()
) -> bytes:
    """The body of the HTTP reply, in which a figure that does not exist is null and never NaN."""
    return questions.as_json(_ask(route, parameters, files))
