"""Read the labels that say whose numbers these are: sex, year, totals."""

import re
from collections.abc import Collection

from data.uploads.words.spelling import any_of, fold, mention_of, words

_TOTAL = re.compile(
    r"(grand |sub ?)?totale?s?( [a-z ]+)?|[a-z ]+ total|all( [a-z ]+)?|both( [a-z]+)?|sum|summe"
    r"|insgesamt|gesamt|zusammen|alle( [a-z]+)?|ensemble|tous( [a-z ]+)?|tod[ao]s( [a-z ]+)?"
    r"|toutes( [a-z ]+)?|totaal|totalt|i alt"
)
# Whether a label stands for people whose group is not known.
is_unknown = mention_of(
    "unknown|unk|ns|not (stated|specified|known|reported)|unspecified|unbekannt|ohne angabe"
    "|inconnue?|non (declare|precise)|no (consta|especificad[ao])|desconocid[ao]|ignorad[ao]"
)
SEX_WORDS = {
    "female": any_of(
        "females?|wom[ae]ns?|girls?|weiblich(e[mnrs]?)?|frau(en)?|femmes?|fem[ie]nin[aeo]?s?|fmle"
        "|mujer(es)?|femmin(e|il[ei])|donne|mulher(es)?|vrouw(en|elijke?)?|kvinnor|kvinnliga?"
        "|kvin[nd]er"
    ),
    "male": any_of(
        "males?|mens?|(?<!isle of )man|boys?|mae?nnlich(e[mnrs]?)?|mae?nnern?|hommes?|hombres?"
        "|masculin[aeo]?s?|varon(es)?|maschi(l[ei])?|uomini|mle|home(m|ns)|mann(en|elijke?)?"
        "|manliga?|menn|mænd"
    ),
    "both": any_of("(both|all|deux) sexes|ambos( os)? sexos|beide[nr]? geschlechter|btsx"),
}
_SEX_CODES = {"f": "female", "w": "female", "m": "male", "h": "male", "t": "both", "b": "both"}
_SEX_NUMBERS = {"0": "both", "1": "male", "2": "female", "3": "both"}
_YEAR = r"(?:1[6-9]|2[01])[0-9]{2}"
_YEARS = re.compile(rf"(?<![0-9])({_YEAR})(?: ?(?:-|/|_|to|bis) ?({_YEAR}))?(?![0-9])")
# "2017-19", but not the month "2010-12".
_SHORT_PERIOD = re.compile(r"(?<![0-9])((?:19|20)([0-9]{2}))[-/](1[3-9]|[2-9][0-9])(?![-/]?[0-9])")
_names_year_end = mention_of(r"31 (de )?(12|de[cz]\w*|dic\w*)|(12|dec\w*) 31|jahresende")
_names_year_start = mention_of(
    r"0?1 (st |er |de |o )?(0?1|jan\w*|enero|gennaio)|jan\w* 0?1|demo (r )?pjan\w*"
)


def is_total(label: str) -> bool:
    """Tell whether a label stands for all groups together."""
    return bool(_TOTAL.fullmatch(words(label)))


def sex_named(text: str) -> str | None:
    """Return the one sex that a heading, title or name mentions."""
    spelled = words(text)
    named = [sex for sex, pattern in SEX_WORDS.items() if pattern.search(spelled)]
    return named[0] if len(named) == 1 else None


def read_sexes(labels: Collection[str]) -> dict[str, str | None]:
    """Read the labels of a sex column together, since a code's meaning depends on the others."""
    spelled = {label: words(label.partition(":")[0]).removesuffix(" 0") for label in labels}
    present = set(spelled.values())
    codes = _SEX_CODES | {"persons": "both", "people": "both"}
    if "h" in present:
        codes["m"] = "female"  # hombres, mujeres
    if {"1", "2"} <= present:
        codes |= _SEX_NUMBERS
    return {
        label: sex_named(label) or codes.get(code) or ("both" if is_total(label) else None)
        for label, code in spelled.items()
    }


def year_named(text: str) -> str | None:
    """Return the one year (`2019`) or period (`2017-2019`) that a text mentions."""
    found = {
        first if last in ("", first) else f"{first}-{last}"
        for first, last in _YEARS.findall(_SHORT_PERIOD.sub(_written_out, fold(text)))
    }
    return found.pop() if len(found) == 1 else None


def _written_out(period: re.Match[str]) -> str:
    first, years = int(period[1]), int(period[3]) - int(period[2])
    return f"{first}-{first + years}" if 0 < years < 10 else period[0]


def stock_role(text: str) -> str | None:
    """Return the role of a population counted on the day that a text mentions."""
    if _names_year_end(text):
        return "population_end"
    return "population_start" if _names_year_start(text) else None
