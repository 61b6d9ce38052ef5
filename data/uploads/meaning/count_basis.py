"""Read what time some counts are for: a sum over years or one year's, and a stated day or not."""

import re
from typing import Literal

from data.uploads.meaning.runs import Run
from data.uploads.roles import SeriesMeasure
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import quantity_named

Basis = Literal["summed", "yearly", "split year"]

_CHOSEN: dict[str, Basis] = {"population_summed": "summed", "deaths_yearly": "yearly"}
_SPLIT_YEAR = re.compile(r"(?:19|20)([0-9]{2})(?:/(?:19|20)?|-)([0-9]{2})(?![0-9])")
SUMMED = any_of(
    r"person years|exposures?|^ex$|sum|summed|pooled|aggregated?|cumulated|summe|somme|suma|somma"
)
YEARLY = any_of(
    r"mid|midyear|mean|average|avg|annual|yearly|per year|durchschnitt\w*|jahresdurchschnitt\w*"
    r"|mittlere?|jahrlich\w*|pro jahr|moyen(ne)?s?|annuel(le)?s?|par an|medi[ao]|promedio"
    r"|anual(es)?|gemiddelde?|medel\w*"
)
MID_YEAR = any_of(
    r"mid|midyear|mean|average|exposures?|person years|july?|juli|juillet|julio|30 june?"
    r"|\w*durchschnitt\w*|mittlere?|moyenne|media|gemiddelde|medel\w*|mitad|milieu|jahresmitte"
)


def basis_of(run: Run) -> Basis | None:
    """Go by the role, the heading, the rows' indicator and, for an exposure, the title."""
    if run.column.role in _CHOSEN:
        return _CHOSEN[run.column.role]
    if run.quantity.measure in (SeriesMeasure.POPULATION_START, SeriesMeasure.POPULATION_END):
        return "yearly"
    labels = [cells[run.rows[0]] for cells in run.table.columns]
    # Twelve months across a new year, as in "2019/20".
    spans = filter(None, map(_SPLIT_YEAR.search, [run.column.heading.text, *labels]))
    if any((int(years[2]) - int(years[1])) % 100 == 1 for years in spans):
        return "split year"
    indicators = filter(quantity_named, labels) if run.column.role == "value" else ()
    spelled = words(" ".join([run.column.heading.text, *indicators]))
    if SUMMED.search(spelled):
        return "summed"
    if YEARLY.search(spelled):
        return "yearly"
    titles = (line for line in run.table.title if quantity_named(line) == run.column.role)
    return "summed" if any(SUMMED.search(words(line)) for line in titles) else None


def is_mid_year(run: Run) -> bool:
    """Tell whether a population is said to be that of mid-year, a mean, or an exposure."""
    labels = (cells[run.rows[0]] for cells in run.table.columns)
    texts = map(words, (run.column.heading.text, *labels, *run.context.texts))
    return run.column.role == "population_summed" or any(map(MID_YEAR.search, texts))
