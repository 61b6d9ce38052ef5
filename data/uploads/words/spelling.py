"""Reduce a label to a plain spelling, so that one vocabulary matches all its forms."""

import html
import re
import unicodedata
from collections.abc import Callable

_LONGEST_LABEL = 300
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_WORD = re.compile(r"[^\W\d_]+|\d+|%")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def fold(text: str) -> str:
    """Drop case, accents, HTML entities, invisible characters and extra spaces."""
    text = html.unescape(text[:_LONGEST_LABEL])
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_DASHES))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


def words(text: str) -> str:
    """Fold and keep only words and numbers: `PopMale_2019` becomes `pop male 2019`."""
    return " ".join(_WORD.findall(fold(_CAMEL_HUMP.sub(" ", text[:_LONGEST_LABEL]))))


def any_of(alternatives: str) -> re.Pattern[str]:
    """Compile alternatives that must match whole `words`."""
    return re.compile(rf"(?<!\w)(?:{alternatives})(?!\w)")


def mention_of(alternatives: str) -> Callable[[str], bool]:
    """Return a test of whether a text has one of the alternatives among its `words`."""
    pattern = any_of(alternatives)
    return lambda text: bool(pattern.search(words(text)))
