"""Tell whole years from the months, quarters, weeks and spans of dates that are parts of one."""

import datetime
import re

from data.uploads.words.labels import is_total, year_named
from data.uploads.words.spelling import any_of, fold, words

_MONTH_NAMES = (
    "jan(uary?|uari|vier|eiro|v)?|janner|ene(ro)?|gennaio",
    "feb(ruary?|ruari|rero|braio)?|fev(rier|ereiro|r)?",
    "mar(ch|z|s|zo|co)?|maerz|maart",
    "apr(ile?)?|avr(il)?|abr(il)?",
    "mayo?|maio?|maggio|mei|maj",
    "jun(e|i|io|ho)?|juin|giugno",
    "jul(y|i|io|ho)?|juil(let)?|luglio",
    "aug(ust|ustus|usti)?|aout?|ago(sto)?",
    "sept?(ember|embre|iembre)?|sett?embr[eo]",
    "o[ck]t(ober|obre|ubre)?|ottobre|outubro",
    "nov(ember|embr[eo]|iembre)?",
    "de[cz](ember|embr[eo])?|dic(i?embre)?",
)
MONTH = any_of("|".join(f"(?P<m{n}>{names})" for n, names in enumerate(_MONTH_NAMES, start=1)))
_MONTH_RANGE = re.compile(r"#( (\d+|to|through|until|and|bis|a|au|al|de|tot|till))* #")
_UNITS = (
    r"months?|monate?|mois|mes|meses|mese|maand|manad|quarters?|qtr|quartale?|trimestres?"
    r"|kwartaal|kvartal|weeks?|(kalender)?wochen?|kw|semaines?|semanas?|settimana|vecka"
    r"|half year|halbjahr|semest(er|re)|halfjaar|halvar"
)
_UNIT = any_of(_UNITS)
_NOT_OF_DEATH = any_of(r"age|birth|releas\w+|publi\w+|updated?|as of|naissance|nacimiento")
_YEAR = r"(19|20)\d\d"
_PART = any_of(
    r"partial|partiel(le)?s?|parcial(es)?|parzial[ei]|incomplet\w*|unvollstandig\w*|teiljahr"
    r"|onvolledig\w*|ofullstandig\w*|ytd|(?<!up )to date|so far"
    r"|part year|(first|second|1 st|2 nd) half"
    rf"|half year|halbjahr|{_YEAR} [qh] [1-4]|[qh] [1-4] {_YEAR}"
    rf"|(first|second|third|fourth|premier|primer|primo|\d|\d (st|nd|rd|th|er|e|o)) ({_UNITS})"
    rf"|({_UNITS}) \d\d?"
)
# Too short to be trusted in a title.
_CODED_PART = any_of(rf"[qh] [1-4]$|{_YEAR} ([mwtsk]|mm|kw) \d\d?|[ts] [1-4] {_YEAR}")
_NUMBERED_MONTH = re.compile(r"(?:19|20)([0-9]{2})[-/]([01][0-9])|[01]?[0-9][-/.](?:19|20)[0-9]{2}")
_WHOLE = any_of(
    r"(years?|12 months|5[23] weeks) (end\w+|to(?! date))|(whole|full|calendar) year|12 months"
    rf"|q 1 (to )?q 4|({_UNITS}) 0?1 (to |bis |a )?5[23]"
)
_WHOLE_ALONE = re.compile(
    r"0*|0?1 (to |bis |a )?(12|5[23])|year(ly)?|annual|annuel|anual|annee|ano|anno|jaar|helar"
    r"|(gesamt|ganzes )?jahr|not applicable|n a"
)
_DATE = re.compile(r"(?<![0-9])([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?![0-9])")
_DAYS_A_YEAR = 365.25
# Years made of 52 or 53 weeks miss the calendar's by up to this.
_SPARE_DAYS = 8


def names_unit_of_year(heading: str) -> bool:
    """Tell whether a heading is that of the month, quarter or week of death."""
    spelled = words(heading)
    return bool(_UNIT.search(spelled)) and not _NOT_OF_DEATH.search(spelled)


def is_whole_year(label: str) -> bool:
    """Tell whether a label among months, quarters or weeks stands for all of them."""
    spelled = words(label)
    if is_total(label) or _WHOLE_ALONE.fullmatch(spelled) or _WHOLE.search(spelled):
        return True
    return bool(spelled == year_named(label) or years_spanned(label) or _go_round(_months(spelled)))


def is_part_of_year(label: str) -> bool:
    """Tell whether a year's label or a heading names less than whole years. One date does not."""
    if label.isdecimal():
        return False
    spelled = words(label)
    if month := _NUMBERED_MONTH.fullmatch(label):
        # "2001-03" may be three years, which "2020-03" cannot.
        return not month[1] or int(month[2]) <= int(month[1])
    has_day = any(word.isdecimal() and len(word) <= 2 for word in spelled.split())
    is_month = len(_months(spelled)) == 1 and not has_day and "mid" not in spelled
    is_coded = is_month or _CODED_PART.search(spelled)
    return bool(is_coded and not _WHOLE.search(spelled)) or mentions_part_of_year(label)


def mentions_part_of_year(text: str) -> bool:
    """Tell whether free text, in which a lone month may be a date of issue, names such a part."""
    if len(_DATE.findall(fold(text))) == 2:
        return years_spanned(text) is None
    spelled = words(text)
    months = _months(spelled)
    is_range = len(months) == 2 and _MONTH_RANGE.search(MONTH.sub("#", spelled))
    is_part = _PART.search(spelled) or (is_range and not _go_round(months))
    return bool(is_part) and not _WHOLE.search(spelled)


def years_spanned(text: str) -> str | None:
    """Return the year or period from one date to another, if they are whole years apart."""
    dates = _DATE.findall(fold(text))
    if len(dates) != 2:
        return None
    for day_first in (True, False):
        try:
            start, end = (_date(*date, day_first=day_first) for date in dates)
        except ValueError:
            continue
        days = (end - start).days
        years = round(days / _DAYS_A_YEAR)
        if years > 0 and abs(days - years * _DAYS_A_YEAR) <= _SPARE_DAYS:
            first = start.year + (start.month > 7)  # The year that holds most of the days.
            return str(first) if years == 1 else f"{first}-{first + years - 1}"
    return None


def is_date(label: str) -> bool:
    """Tell whether a label is a date, in figures or with the month's name."""
    return bool(_DATE.match(label) or (year_named(label) and _months(words(label))))


def _date(one: str, two: str, three: str, *, day_first: bool) -> datetime.date:
    if len(one) > 2:
        return datetime.date(int(one), int(two), int(three))
    day, month = (one, two) if day_first else (two, one)
    return datetime.date(int(three) + 2000 * (len(three) <= 2), int(month), int(day))


def _months(spelled: str) -> list[int]:
    return [int(str(month.lastgroup)[1:]) for month in MONTH.finditer(spelled)]


def _go_round(months: list[int]) -> bool:
    """Tell whether two months are the first and last of twelve, as July and June are."""
    return len(months) == 2 and (months[0] - months[1]) % 12 == 1
