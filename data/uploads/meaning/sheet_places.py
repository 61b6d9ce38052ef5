"""Find the place of each sheet: it is what is left of the words that tell the sheets apart."""

import re
from collections.abc import Iterator, Sequence
from os.path import commonprefix

from data.uploads.meaning.context import Context
from data.uploads.words.labels import is_total, sex_named
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import quantity_named

_WORD = re.compile(r"[^\s_,:;()\u2013\u2014]+")
_FILLER = any_of(
    r"both|sexes|persons|total|tab|tables?|tabellen?|tableau|tabla|sheet|blatt|feuille|feuil|hoja"
    r"|foglio|blad|planilha|data|csv|txt"
)
_LONGEST_PLACE = 60


def places_of(contexts: list[Context]) -> Iterator[list[str]]:
    """Yield the ways to give each sheet a place: by its name, then by each line of its title."""
    by_name = [
        " ".join(_rest(c.sheet, c.sex)) or ("Total" if is_total(c.sheet) else "") for c in contexts
    ]
    lines = zip(*([_rest(line, c.sex) for line in c.title] for c in contexts), strict=False)
    for places in (by_name, *map(_differing, lines)):
        if all(0 < len(place) <= _LONGEST_PLACE for place in places):
            yield places


def _differing(rests: Sequence[list[str]]) -> list[str]:
    before = len(commonprefix(rests))  # noqa: RUF071 (these are words, not paths)
    after = len(commonprefix([rest[before:][::-1] for rest in rests]))  # noqa: RUF071
    return [" ".join(rest[before : len(rest) - after]) for rest in rests]


def _rest(text: str, sex: str | None) -> list[str]:
    """The words that name no year, measure or number, nor the sheet's sex."""
    rest = [
        word
        for word in _WORD.findall(text.removesuffix(".csv").removesuffix(".txt"))
        if any(map(str.isalpha, word))
        and not any(map(str.isdecimal, word))
        and not (quantity_named(word) or _FILLER.fullmatch(words(word)))
    ]
    # Only the last such word goes: "Man. - Males" is Manitoba.
    named = [index for index, word in enumerate(rest) if sex and sex_named(word) == sex]
    return [word for index, word in enumerate(rest) if index not in named[-1:]]
