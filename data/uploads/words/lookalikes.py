"""Recognise numbers that are named like all deaths, or like the population, and are not.

A rarer word in a heading is one that is not known, and gets a doubt. Causes, settings and other
events are listed more fully, since they are looked for in titles too.
"""

import re

from data.uploads.words.spelling import mention_of
from data.uploads.words.vocabulary import DEATH_WORDS

ALL_CAUSES = (
    r"(all|any|every) causes?|allen? (todes)?ursachen|toutes (les )?causes|todas (l?as )?causas"
    r"|tutte le cause|alle (doods)?oorzaken|(alla|samtliga) (dods)?orsaker"
    r"|(incl|including|includes|inkl|einschliesslich|y compris|incluid[ao]s)"
)
_MORTALITY = rf"{DEATH_WORDS}|mortali\w+|sterblichkeit|sterfte"
_EXPECTED = r"expected|predicted|baseline|erwartete?\w*|attendus?|esperad[ao]s|attes[ei]"
_POPULATION = r"(pop|populations?|\w*bevoe?lkerung|poblacion|popolazione)"
_ICD_RANGE = re.compile(r"\b(?!A00)[A-Z][0-9]{2} ?[-\u2013] ?[A-Z][0-9]{2}\b")

names_all_causes = mention_of(ALL_CAUSES)
names_mortality = mention_of(_MORTALITY)
names_expected = mention_of(_EXPECTED)
# A standard population, which is weights and not people.
names_weights = mention_of(
    rf"(standard|std|reference) ?(european |world )?{_POPULATION}|standard million"
    r"|^population type|populacao padrao"
    rf"|{_POPULATION} (standard|estandar|weights?)(?! (error|deviation))|^(age )?weights?$"
)
_names_cause = mention_of(
    r"cancer\w*|cancro|tumou?r\w*|neoplas\w+|malignant|cardi[oa]\w+|\w+vascul\w+|circulato\w+"
    r"|respirato\w+|p?neumon\w+|influenza|gripp?e|flu|diabet\w+|demen[czt]\w*|alzheimer\w*|sepsis"
    r"|sui[cz]id\w+|h?omicid\w+|accident\w*|alcoh?ol\w*|overdoses?|opioids?|malaria|tubercul\w+"
    r"|hiv|aids|heart|coronary|stroke|cvd|copd|(?<!of )diseases?|injur\w+|drugs?|traffic|krebs\w*"
    r"|\w*kreislauf\w*|\w*krankheit\w*|neubildung\w*|unfall\w*|maladies?|enfermedad(es)?|malattie"
    r"|doencas?|kanker\w*|external|avoidable|hospitals?|hopita(l|ux)|krankenhaus\w*|care homes?"
    r"|smoking|poisoning|firearms?|violent|preventable|amenable|premature|cause specific|alkohol\w*"
    r"|[ei]vitab\w+|vermeidbar\w*|\w*ziekten?|\w*sjukdom\w*|nursing homes?|at home|hospices?|icu"
    r"|inpatients?|pflegeheim\w*|hospital[ai]\w+|ehpad|a domicile|ospedal\w+|ziekenhui\w+|sjukhus"
)
_names_part = mention_of(
    rf"{_EXPECTED}|excess|exceso|ubersterblichkeit|other (deaths|causes)|infant|maternal"
    r"|(non|not|no|excl\w*|without|ohne|hors|sin) (covid|corona)\w*"
    # What follows these is a cause, even one that is in no list, unless it is a time or a source.
    rf"|({_MORTALITY}) (from|due to|caused by|involving|durch|dus a|debid[ao]s a)(?= [a-z])"
    r"(?! (ages?|year|birth|the|jan\w*|covid\w*|corona\w*|regist\w+|vital|civil|ons|cdc|nchs"
    r"|wonder|eurostat|hmd|who|un|insee|ine|istat|destatis)\b)"
)
_names_other_events = mention_of(
    r"pr[ae]+valen\w+|in[cz]iden[cz]\w*|ylls?|ylds?|dalys?|years of life lost|disability|cases"
    r"|admissions?|hospitali[sz]ations?|infections?|vaccinat\w+|fertility|(im|e)?migration"
)


def names_some_deaths(label: str) -> bool:
    """Tell whether a heading or indicator narrows deaths, or their rate, to less than all."""
    return (_names_part(label) or names_cause(label)) and not names_all_causes(label)


def names_cause(text: str) -> bool:
    """Tell whether a text names a cause of death or a setting, such as hospitals."""
    return _names_cause(text) or bool(_ICD_RANGE.search(text))


def names_other_events(text: str) -> bool:
    """Tell whether a text is about illness, or something else that has rates by age, not deaths."""
    return _names_other_events(text) and not names_mortality(text)
