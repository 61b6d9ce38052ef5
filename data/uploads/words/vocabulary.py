"""Recognise the names that publishers give to columns and indicators."""

import re
from unicodedata import normalize

from data.uploads.roles import NUMBER_ROLES
from data.uploads.words.labels import stock_role
from data.uploads.words.spelling import any_of, fold, mention_of, words

# Life-table symbols keep their case: lx is not Lx, and Dx (deaths) is not dx.
SYMBOL = re.compile(r"(?<![A-Za-z])[nN]?_?([mqldeatpsMQLDEATPSN])[_(]?[xX][FM]?(?![A-Za-z])")
_SYMBOLS = {"l": "survivors", "L": "person_years", "D": "deaths", "N": "population"} | {
    letter: role
    for letters, role in (("mM", "rate"), ("qQ", "probability"), ("eE", "life_expectancy"))
    for letter in letters
}
DEATH_WORDS = (
    r"deaths?|died|dead|gestorbene\w*|sterbefa\w+|todesfa\w+|tote|deces|decedes|morts|defunciones"
    r"|muertes|fallecid\w+|decessi|morti|obitos|overledenen|doda|døde|demo (r )?magec\w*"
)
# The first match wins, so "death rate per 1,000 population" is a rate.
QUANTITY_NAMES = [
    (role, any_of(names))
    for role, names in (
        (
            "ignore",
            r"error|se|ci|confidence|lower|upper|standardi[sz]ed|(age|health) adjusted|share"
            r"|excess|expected|growth|density|births?(?<!at birth)|flags?|teoricas|cumulative"
            r"|prob\w* (of )?surv\w+|survival prob\w+|probsurv|uberlebenswahr\w+|totpylived"
            r"|of total|ratio|above age|total person years|(number|people) dying|average number"
            r"|prospettiv\w+|(non|not|no|excl\w*|without|ohne|hors|sin) (\w+ )?(covid|corona)\w*",
        ),
        (
            "life_expectancy",
            r"life expectanc\w+|expectation of life|lifexp|lebenserwartung|esperance|esperanza"
            r"|speranza di vita|demo mlexpec",
        ),
        ("probability", r"prob\w*|sterbewahr\w+|quotients?|riesgo de muerte"),
        ("survivors", r"surviv\w+|left alive|uberlebende|supervivientes|sopravviventi|of lives"),
        (
            "person_years",
            r"years lived|pylived|durchlebte|annees vecues|poblacion estacionaria|anni vissuti",
        ),
        (
            "rate",
            rf"rates?|deathrate|sterbe(rate|ziffer)n?|taux|tasas?|tass[oi]|taxas?"
            rf"|({DEATH_WORDS}) (per|je|pour|por) 1\d*",
        ),
        ("deaths", rf"({DEATH_WORDS}) (incl|including|inkl) covid"),
        ("covid_deaths", r"covid\w*|corona\w*"),
        ("deaths", DEATH_WORDS),
        (
            "population",
            r"pop|pops|popn|popest\w*|populations?|exposures?|person years|residents|inhabitants"
            r"|bev|\w*bevoe?lkerung\w*|einwohner\w*|habitant(e?s)?|poblacion|popolazione"
            r"|residenti|populacao|bevolking|\w*folkmangd|befolkning|demo (r )?pjan\w*",
        ),
        ("rate", r"^(mortality|mortalite|mortalidad|sterblichkeit)$"),
    )
]
_PER = re.compile(
    r"\b(?:per|je|pro|pour|por) (1(?: ?0+)*(?: k)?|person|thousand|mille|mil|cent)\b|%"
)
_PER_WORDS = {"thousand": "1000", "mille": "1000", "mil": "1000", "cent": "100", "1": "person"}
THOUSANDS = any_of(
    r"thousands?|[ie]n 1 ?000(?! 0)|(1 ?)?000 s|tausend(en)?|tsd|milliers|miles|millares|migliaia"
    r"|milhares|duizend(en|tallen)?|tusental"
)
# '000, x 1,000 and (1 000), whose marks tell them from the end of a longer number.
_THOUSANDS_IN_FIGURES = re.compile(
    r"(?<![0-9])['`\u2018\u2019]000(?![0-9])|[a-z][ _]000$"
    r"|(?:(?<![a-z])x|[*\u00d7]) ?1[ ,.']?000(?![ ,.']?[0-9]| ?(?:h?ab|inhab|inw))"
    r"|[(\[](?:1[ ,.']?)?000(?: [a-z]+)?[)\]]"
)

_AGE = any_of(
    r"ages?|age(grp|group|band|class|start)\w*|alter\w*|edad(es)?|eta|idade|leeftijd|alder|^x$"
)
# Whether a heading is that of the age groups' last years.
names_age_end = mention_of(r"age (to|end|max|upper)|(end|max) age|alter bis")
_AGE_DETAIL = any_of(r"id|code|span|width|interval n|median|mean")
_DIMENSION_NAMES = [
    (role, any_of(names))
    for role, names in (
        (
            "ignore",
            r"(foot)?notes?|doubts|flags?|status|source|author|freq\w*|update|as of|unit|uom",
        ),
        ("ignore", r"of birth|birth year|naissance|geburtsjahr\w*|nacimiento|nascita"),
        ("sex", r"sex|sexe|sexo|sesso|gender|geschlecht|mw|geslacht|kon|kjønn"),
        (
            "year",
            r"years?|yearly|time|period[eo]?|ref date|^date$|jahr|zeit|stichtag|annee|ano|anno"
            r"|jaar|perioden|ar",
        ),
        ("indicator", r"indicators?|indic|measure|variable|element|series|funciones|metric"),
        (
            "place",
            r"place|geo|geography|geopolitical|country|location|region|area|states?|county|city"
            r"|province|district|municipality|territory|entity|^name$|land|bundesland|kreis"
            r"|gemeinde|ort|pays|departement|commune|pais|provincias?|comunidad\w*|municipios?"
            r"|territorio|regione|comune|regio|gemeente|kommun",
        ),
        ("breakdown", r"causes?|causas?|todesursachen?"),
    )
]
# Whether a heading is that of years of birth.
names_cohort = mention_of(
    r"co?horte?|coorte|kohorte?|generation|generacion|year of birth|birth year|geburtsjahr\w*"
    r"|naissance|nacimiento|nascita|nascimento|geboortejaar|fodelsear|triangle|lexis"
)
# Whether a line says when or by whom a file was made, which is not about its data.
is_about_the_file = mention_of(
    r"export\w*|modified|updated?|created|generated|extracted|downloaded|released?|published"
    r"|source|quelle|fuente|stand|copyright|version|wpp|revision"
)
# Whether ages are said to be those reached by the year's end, and not completed ones.
names_age_reached = mention_of(
    r"age atteint (dans|au cours de|en cours d) (l )?annee|age (reached|attained) (in|during) the"
)
# Whether a heading is that of codes or ids.
names_code = mention_of(r"id|code|codice|iso|type|parent|dguid")
_METRICS = {
    "number": re.compile(r"numbers?|counts?|anzahl|nombre|numero"),
    "percent": re.compile(r"%|percent\w*|share|proportion|prozent|pourcentage|porcentaje"),
    "rate": re.compile(
        r"(crude )?(rates?|taux|tasa|probability( of (death|dying))?)( (per|pour|por) [\d k]+)?"
    ),
}
# Whether a heading says only that the column holds the numbers.
names_value = mention_of(
    r"val|values?|count|number|^n$|persons|people|wert|anzahl|valeur|nombre|effectifs?|valor|numero"
)
PERCENT = any_of(r"%|percent\w*|per cent|pct|prozent|pourcent\w*|porcentaje")


def quantity_named(text: str) -> str | None:
    """Return the role of the numbers that a text describes, with their unit if it gives one.

    "ignore" is for a quantity that is known and of no use, None for an unknown one.
    """
    spelled = words(text)
    symbol = SYMBOL.search(normalize("NFKC", text))
    role = (
        _SYMBOLS.get(symbol[1], "ignore")
        if symbol and "error" not in spelled
        else next((role for role, names in QUANTITY_NAMES if names.search(spelled)), None)
    )
    if role == "population":
        role = stock_role(text) or role
    return role and with_unit(role, text)


def with_unit(role: str, text: str) -> str:
    """Narrow a role to the unit that a text states for it."""
    spelled = words(text.replace("‰", " per 1000 "))
    if f"{role}_thousands" in NUMBER_ROLES and (
        THOUSANDS.search(spelled) or _THOUSANDS_IN_FIGURES.search(fold(text))
    ):
        return f"{role}_thousands"
    if per := _PER.search(spelled):
        unit = (per[1] or "100").replace(" ", "").replace("k", "000")
        narrowed = f"{role}_per_{_PER_WORDS.get(unit, unit)}"
        return narrowed if narrowed in NUMBER_ROLES else role
    return role


def names_age(label: str) -> bool:
    """Tell whether a heading is that of an age column, and not of its code or upper end."""
    spelled = words(label)
    return bool(_AGE.search(spelled)) and not (names_age_end(label) or _AGE_DETAIL.search(spelled))


def dimension_named(label: str) -> str | None:
    """Return the role of a column of labels with this heading."""
    spelled = words(label)
    if _AGE.search(spelled):
        return "ignore"
    return next((role for role, names in _DIMENSION_NAMES if names.search(spelled)), None)


def metric_named(label: str) -> str | None:
    """Return "number", "percent" or the role of a rate, if a label says no more than that."""
    spelled = words(label)
    metric = next((name for name, pattern in _METRICS.items() if pattern.fullmatch(spelled)), None)
    return quantity_named(label) if metric == "rate" else metric


def names_symbol(text: str) -> bool:
    """Tell whether a text has one of a life table's symbols, such as qx."""
    return bool(SYMBOL.search(normalize("NFKC", text)))
