"""Recognise numbers that are named like all deaths, or like the population, and are not."""

import re

from data.uploads.words.spelling import any_of, words
from data.uploads.words.vocabulary import DEATH_WORDS

_MORTALITY = rf"{DEATH_WORDS}|mortali\w+|sterblichkeit|sterfte"
_EXPECTED_WORDS = r"expected|predicted|baseline|erwartete?\w*|attendus?|esperad[ao]s|attes[ei]"
_CAUSE_OR_SETTING = any_of(
    # Only the commonest: any other is a word that is not known, and gets a doubt.
    r"cancer\w*|cancro|tumou?r\w*|neoplas\w+|malignant|cardi[oa]\w+|\w+vascul\w+|circulato\w+"
    r"|respirato\w+|p?neumon\w+|influenza|gripp?e|flu|diabet\w+|demen[czt]\w*|alzheimer\w*"
    r"|sui[cz]id\w+|h?omicid\w+|accident\w*|alcoh?ol\w*|overdoses?|opioids?|malaria|tubercul\w+"
    r"|hiv|aids|heart|coronary|stroke|cvd|copd|(?<!of )diseases?|injur\w+|drugs?|traffic|krebs\w*"
    r"|kreislauf\w*|\w*krankheit\w*|neubildung\w*|unfall\w*|maladies?|enfermedad(es)?|malattie"
    r"|doencas?|kanker\w*|external|avoidable|hospitals?|hopita(l|ux)|krankenhaus\w*|care homes?"
)
_ICD_RANGE = re.compile(r"\b(?!A00)[A-Z][0-9]{2} ?[-\u2013] ?[A-Z][0-9]{2}\b")
_SOME_DEATHS = any_of(
    r"other (deaths|causes)|infant|neonatal|maternal|excess|exceso|ubersterblichkeit|surmortalite"
    rf"|{_EXPECTED_WORDS}|(non|not|no|excl\w*|without|ohne|hors|sin) (covid|corona)\w*"
)
# What follows these is a cause, even one that is in no list, unless it is a time or a source.
_CAUSED_BY = any_of(
    rf"({_MORTALITY}) (from|due to|caused by|involving|attribut\w+ to|related to|durch|infolge"
    r"|wegen|dus a|lies a|causes par|debid[ao]s a|dovuti a|door|till foljd av)"
    r"(?= [a-z])(?! (ages?|year|birth|the|jan\w*|covid\w*|corona\w*|regist\w+|vital|civil"
    r"|ons|cdc|nchs|wonder|eurostat|hmd|who|un|insee|ine|istat|destatis)\b)"
    rf"|related ({_MORTALITY})"
)
ALL_CAUSES = any_of(
    r"(all|any|every) causes?|allen? (todes)?ursachen|toutes (les )?causes|todas (l?as )?causas"
    r"|tutte le cause|alle (doods)?oorzaken|(alla|samtliga) (dods)?orsaker"
    r"|(incl|including|includes|inkl|einschliesslich|y compris|incluid[ao]s)"
)
_POPULATION = r"(pop|populations?|\w*bevoe?lkerung|bevolking|befolkning|poblacion|popolazione)"
_WEIGHTS = any_of(
    rf"(standard|standaard|std|reference|referenz|segi) ?(european |world |million )?{_POPULATION}"
    rf"|({_POPULATION}|populacao) (europe\w+ |mondiale |mundial )?"
    r"(standard|std|estandar|padrao|weights?)(?! (error|deviation))"
    r"|(poblacion|popolazione) tipo|^population type|standard million|esp (1976|2013)"
    r"|^(standard |age )?weights?$"
)
_OTHER_EVENTS = any_of(
    r"pr[ae]+valen\w+|in[cz]iden[cz]\w*|ylls?|ylds?|dalys?|years of life lost|disability|cases"
    r"|admissions?|hospitali[sz]ations?|infections?|vaccinat\w+|fertility|fecondite|fecundidad"
    r"|(im|e)?migration|(un)?employment|marriages?|divorces?|poverty"
)
_EXPECTED = any_of(_EXPECTED_WORDS)
_NAMES_MORTALITY = any_of(_MORTALITY)


def names_some_deaths(label: str) -> bool:
    """Tell whether a heading or indicator narrows deaths, or their rate, to less than all."""
    spelled = words(label)
    narrows = _SOME_DEATHS.search(spelled) or _CAUSED_BY.search(spelled) or names_cause(label)
    return bool(narrows) and not names_all_causes(label)


def names_cause(text: str) -> bool:
    """Tell whether a text names a cause of death or a setting, such as hospitals."""
    return bool(_CAUSE_OR_SETTING.search(words(text)) or _ICD_RANGE.search(text))


def names_all_causes(text: str) -> bool:
    """Tell whether a text says that no deaths are left out, whichever it goes on to mention."""
    return bool(ALL_CAUSES.search(words(text)))


def names_mortality(text: str) -> bool:
    """Tell whether a text is about deaths at all."""
    return bool(_NAMES_MORTALITY.search(words(text)))


def names_weights(text: str) -> bool:
    """Tell whether a text names a standard population, which is weights and not people."""
    return bool(_WEIGHTS.search(words(text)))


def names_other_events(text: str) -> bool:
    """Tell whether a text is about illness, or something else that has rates by age, not deaths."""
    return bool(_OTHER_EVENTS.search(words(text))) and not names_mortality(text)


def names_expected(text: str) -> bool:
    """Tell whether deaths are those that some rates would give, rather than a part of all."""
    return bool(_EXPECTED.search(words(text)))
