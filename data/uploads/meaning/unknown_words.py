"""Find the words of a heading that mean nothing to the reader. Any of them may name a part."""

from unicodedata import normalize

from data.uploads.errors import quoted
from data.uploads.meaning.count_basis import MID_YEAR, SUMMED, YEARLY
from data.uploads.meaning.runs import Run
from data.uploads.words.labels import SEX_WORDS
from data.uploads.words.lookalikes import ALL_CAUSES
from data.uploads.words.periods import MONTH
from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import PERCENT, QUANTITY_NAMES, SYMBOL, THOUSANDS, names_value

# Words that narrow nothing: grammar, totals, and how life tables and counts are described.
_HARMLESS = any_of(
    r"\d+|of|the|in|on|at|to|by|for|from|and|or|as|per|between|during|within|st|no|nr|num|nb"
    r"|der|die|das|des|im|am|vo[mn]|bis|und|je|pro|nach|de|du|la|les?|au|en|et|par|pour|entre|er"
    r"|del|el|l[ao]s|por|di|al|d[ao]s|van|op|av|tot(al\w*|aal)?|all|sum|(ins)?gesamt\w*|zusammen"
    r"|ensemble|both|years?|jahre?s?|annee|an[sn]?o?s?|period|start|begin\w*|end|ende"
    r"|anfang|debut|fin|jahres(ende|anfang)|ages?|alter|edad|eta|exacte?|birth|births|interval"
    r"|numbers|counts|size|personen|personnes|personas|person|aantal|antal|unit|obs|thousand|mille"
    r"|mil|observed|registered|recorded|reported|actual|estimate[ds]?|provisional|final|usual"
    r"|resident[ei]?s?|crude|central|specific|mortali\w+|dying|morte|muerte|alive|living|life"
    r"|table|risk|remaining|vie|vida|\w*jahre|stichtag|date|general|overall|entire|whole"
    r"|national|calendar|occurred|hundred|cent|exposed|expectancy|lived|function|[adeklmnopqstxy]"
    r"|zahl|stand|absolut\w*|ind?ividu\w+|inhab|hab|tous|toutes|tod[ao]s|alle|nivel|registrad[ao]s"
    r"|sex(e|es|o)?|geschlechts?|one|next|graduated|smoothed|idades?|exatas?|standige|domicilies"
)
# A compound such as "Stadtbevölkerung" is a population, but of a part.
_COMPOUND = any_of(r"(?!wohn|gesamt|\w*durchschnitt|jahres|medel)\w+(?:bevoe?lkerung|folkmangd)")
_FOOTNOTE = any_of(r"(?<=\()[a-z](?=\))")
_KNOWN = [
    *(names for role, names in QUANTITY_NAMES if role != "ignore"),
    *SEX_WORDS.values(),
    *(_HARMLESS, any_of(ALL_CAUSES), MID_YEAR, MONTH, PERCENT, SUMMED, THOUSANDS, YEARLY),
]


def unknown_words(text: str, place: str = "") -> list[str]:
    """Return the words that name no measure, unit, sex or time, nor the `place`."""
    spelled = words(_FOOTNOTE.sub("", SYMBOL.sub(" ", normalize("NFKC", text))))
    known = {word for names in _KNOWN for hit in names.finditer(spelled) for word in hit[0].split()}
    known = known.difference(_COMPOUND.findall(spelled)).union(words(place).split())
    return [word for word in spelled.split() if not (word in known or names_value(word))]


def doubts_about_words(run: Run, place: str | None) -> list[str]:
    """Quote the heading, or the indicator, that named some numbers if it has unknown words."""
    return [
        f"{run.table.origin}: {quoted(label)} was read as {run.quantity.measure}, but we do not "
        f"know what {quoted(' '.join(unknown))} means. If it names only a part, such as an area or "
        "a cause of death, the result does not hold for the whole population."
        for label in run.named_by
        if (unknown := unknown_words(label, f"{place or ''} {run.context.subject or ''}"))
    ]
