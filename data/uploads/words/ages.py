"""Read one age label, in a western European language or in Eurostat's codes."""

import datetime
import math
import re
from dataclasses import dataclass
from enum import Enum, auto

from data.uploads.words.labels import is_total, is_unknown
from data.uploads.words.periods import MONTH
from data.uploads.words.spelling import fold

OLDEST_AGE = 130


@dataclass(frozen=True, order=True)
class AgeGroup:
    """Ages from `first` up to, but not including, `end`, which is infinite in an open group.

    A `bare` label is only a number: a single year, or the first year of a wider group.
    """

    first: int
    end: float
    bare: bool = False

    def __str__(self) -> str:
        """Write the group as `5`, `5-9` or `85+`."""
        if self.end == math.inf:
            return f"{self.first}+"
        last = int(self.end) - 1
        return str(last) if last == self.first else f"{self.first}-{last}"


class AgeMarker(Enum):
    """Labels of an age column that name no ages."""

    TOTAL = auto()
    UNKNOWN = auto()
    STATISTIC = auto()  # "Median age", or what the user ignores
    REST = auto()  # Eurostat's Y_OPEN: whatever lies above the last age that has a value.


Age = AgeGroup | AgeMarker

AGE_WORDS = {
    word: symbol
    for symbol, vocabulary in {
        "<": "< under less below lt younger unter moins menos menor menores meno jonger",
        "[": "<= ≤ le",
        "+": "+ > >= ≥ ge plus over older above more up mehr alter uber ab mas mayores p "
        "oltre piu mais ouder meer",
        "-": "- to through t bis a tot",
        "u": "year years yr yrs y jahr jahre jahren jahrige jahriger an ans ano anos anni anno "
        "jaar ar",
        "": "age aged ages old of and or than from von und oder als de d et ou o edad "
        "e di da en eller og och",
    }.items()
    for word in vocabulary.split()
}
_ONE = re.compile(r"\b(one|un|einem|ein)\b")
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+|[<>]=?|[^\s_'\u2019]")
_BARE = re.compile(r"([0-9]{1,5})(?:[.,]0+)?")
_HALF_OPEN = re.compile(r"\[([0-9]{1,3}) ?[,;-] ?([0-9]{1,3}|inf) ?[)\[]")
_DECORATION = re.compile(r"^(?:age|years|=)(?=[0-9\"]|lt)|\"|(?: ?(?:\(\w\)|\[\w\]|[*.]))+$")
_ABBREVIATED_AND = re.compile(r" [uo]\. ?")
_CODE_AND_LABEL = re.compile(r"(y[_0-9][-\w]*|total|unk|_t) ?:")  # "Y_LT1:Less than 1 year"
_AFTER_A_PREAMBLE = re.compile(r"age [a-z ]+[,:] (.+)")  # "Age at death, 5 to 9 years"
_STATISTIC = re.compile(r"median|average|mean|moyen|medi[oa]|durchschnitt|standardi[sz]ed|^ignore$")
_ALL_AGES_CODE = 999

_DATE = re.compile(r"([0-9]{1,4})[-/. ]+([0-9]{1,2})(?:[-/. ]+([0-9]{2,4}))?(?:[ t]00:00(?::00)?)?")
# Only groups in real use: any other date stays unreadable rather than becoming an age.
_GROUPS_EXCEL_MISTAKES = {(1, 4), (5, 9), (10, 14), (1, 9), (5, 14), (1, 14), (10, 19)}
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_EXCEL_DAYS = range(36_526, 55_000)  # 2000 to 2050


def read_age(label: str) -> Age | None:
    """Return what an age label means, or None if it is not one."""
    text = _DECORATION.sub("", _ABBREVIATED_AND.sub(" ", fold(label)))
    if coded := _CODE_AND_LABEL.match(text):
        text = coded[1]
    elif phrase := _AFTER_A_PREAMBLE.fullmatch(text):
        text = phrase[1]
    if bare := _BARE.fullmatch(text):
        return _from_number(int(bare[1]))
    age = _marker(text) or _from_phrase(text) or _from_date(text)
    if interval := _HALF_OPEN.fullmatch(text):
        age = AgeGroup(int(interval[1]), float(interval[2]))
    if isinstance(age, AgeGroup) and not (age.first < age.end and age.first <= OLDEST_AGE):
        return None
    return age


def _from_number(number: int) -> Age | None:
    if number <= OLDEST_AGE:
        return AgeGroup(number, number + 1, bare=True)
    if number in _EXCEL_DAYS:
        return _from_date(str(_EXCEL_EPOCH + datetime.timedelta(number)))
    return AgeMarker.TOTAL if number == _ALL_AGES_CODE else None


def _marker(text: str) -> AgeMarker | None:
    if text in ("y_open", "open-ended age class"):
        return AgeMarker.REST
    if text == "_t" or is_total(text):
        return AgeMarker.TOTAL
    if is_unknown(text):
        return AgeMarker.UNKNOWN
    return AgeMarker.STATISTIC if _STATISTIC.search(text) else None


def _from_phrase(text: str) -> AgeGroup | None:
    """Reduce a phrase to a shape: `5 bis unter 10 Jahre` is `n-<n`, with the unit `u`."""
    tokens = _TOKEN.findall(_ONE.sub("1", re.sub(r"(?<=[0-9])_(?=[0-9])", "-", text)))
    numbers = [int(token) for token in tokens if token.isdecimal()]
    shape = "".join("n" if token.isdecimal() else AGE_WORDS.get(token, "?") for token in tokens)
    if any(number > _ALL_AGES_CODE for number in numbers):
        return None
    match shape.replace("-u", "").replace("u", "").replace("--", "-"), numbers:
        case "n", [age]:
            return AgeGroup(age, age + 1)
        case "<n", [end]:
            return AgeGroup(0, end)
        case "[n", [last]:
            return AgeGroup(0, last + 1)
        case "n+" | "+n" | "n-" | "n-+" | "n++", [first]:
            return AgeGroup(first, math.inf)
        case "n-n" | "n-<n" | "n<n", [first, last]:
            end = last if "<" in shape else last + 1
            return AgeGroup(first, end if end <= OLDEST_AGE else math.inf)
    return None


def _from_date(text: str) -> AgeGroup | None:
    """Undo a spreadsheet's reading of `5-9` as 9 May or 5 September, or `10-14` as October 2014."""
    date = _DATE.fullmatch(MONTH.sub(lambda month: str(month.lastgroup)[1:], text))
    if date is None:
        return None
    parts = [int(part) for part in date.groups() if part]
    year_first = len(date[1]) == len("2014")
    one, other, *year = parts[::-1] if year_first else parts
    pairs = [(min(one, other), max(one, other))]
    if year and 1 in (one, other):
        pairs.append((max(one, other), year[0] % 100))
    groups = (AgeGroup(a, b + 1) for a, b in pairs if (a, b) in _GROUPS_EXCEL_MISTAKES)
    return next(groups, None)
