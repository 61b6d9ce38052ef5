"""A pinned scenario, as it is written in a link."""

from collections.abc import Mapping
from functools import lru_cache

from components.query import explain, parse, single_values
from model.parameters import Epidemic, ParameterError

_FORM = "name:value pairs with commas between, such as prevalence:60,shield:80"


@lru_cache(maxsize=256)
def read(versus: str) -> Epidemic:
    try:
        return parse(Epidemic, _pairs(versus))
    except ParameterError as error:
        raise ParameterError("versus", versus, f"{_FORM}. {explain(error)[:-1]}") from None


def written(scenario: Mapping[str, str]) -> str:
    """The value of `versus` that pins these parameters."""
    return ",".join(map(":".join, scenario.items()))


def pinned_query(query: Mapping[str, str]) -> dict[str, str]:
    """With the prevalence even at its default, as an empty `versus` pins nothing."""
    scenario = {"prevalence": f"{Epidemic().prevalence:g}"} | {
        name: value for name, value in query.items() if name in Epidemic.model_fields
    }
    return {**query, "versus": written(scenario)}


def swapped_query(query: Mapping[str, str]) -> dict[str, str]:
    others = {k: v for k, v in pinned_query(query).items() if k not in Epidemic.model_fields}
    return others | _pairs(query.get("versus", ""))


def _pairs(versus: str) -> dict[str, str]:
    parts = (part.partition(":") for part in versus.split(",") if part)
    return single_values((name.strip(), value) for name, _, value in parts)
