"""Other names of countries, and the names of their parts, from Babel, pycountry and countryinfo."""

import gettext
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import pandas as pd
import pycountry
from babel import Locale, UnknownLocaleError
from babel.languages import get_official_languages
from countryinfo import CountryInfo, CountryNotFoundError

from data.datasets import load_dataset
from data.place_names import spelling_key
from scripts.sources import Sources
from scripts.tables import Tables

# What people say, and none of the packages lists.
_EVERYDAY = {
    "BIH": ["Bosnia"],
    "GBR": ["Britain"],
    "GEO": ["Georgia (country)"],
    "IND": ["Bharat"],
    "IRN": ["Persia"],
    "KHM": ["Kampuchea"],
    "KOR": ["Korea"],
    "LKA": ["Ceylon"],
    "MAC": ["Macau"],
    "MKD": ["Macedonia"],
    "THA": ["Siam"],
    "USA": ["US", "America"],
    "US-DC": ["Washington DC", "DC"],
    "XKX": ["Kosovo"],
    "northern-america": ["North America"],
    "latin-america-and-the-caribbean": ["Latin America"],
    "eastern-asia": ["East Asia"],
    "southern-asia": ["South Asia"],
    "south-eastern-asia": ["Southeast Asia"],
    "eastern-africa": ["East Africa"],
    "northern-africa": ["North Africa"],
    "western-africa": ["West Africa"],
    "world": ["Global", "Worldwide"],
}
# ISO 3166-3's codes of the former countries that only changed their name. The last two letters
# are today's code.
_RENAMED = ("AIDJ", "BUMM", "DYBJ", "HVBF", "NHVU", "RHZW", "TPTL", "ZRCD")
# ISO lists these under a country whose figures leave them out.
_COUNTED_APART = re.compile(
    r"CN-(HK|MO|TW)|FR-(9\d\d|[A-Z]{2}$)|MA-1[12]|NL-(AW|BQ|CW|SX)|RS-(KM|2[5-9])|US-"
)
# How programs spell a missing value. It must not lead to Thailand, whose province is Nan.
_BLANK_CELLS = ("na", "nan", "nat", "none", "null")


def build(_: Sources) -> Tables:
    counted = load_dataset("un").rows
    names = [(name, place_id) for place_id, each in _EVERYDAY.items() for name in each]
    names += [(name, each.alpha_3) for each in pycountry.countries for name in _names_of(each)]
    parts = [
        (name, place_id)
        for name, place_id in _parts()
        if place_id in counted and spelling_key(name) not in _BLANK_CELLS
    ]
    rows: dict[tuple[str, str], tuple[str, str, str]] = {}
    for kind, found in (("whole", names), ("part", sorted(parts))):
        for name, place_id in found:
            rows.setdefault((place_id, spelling_key(name)), (place_id, name, kind))
    table = pd.DataFrame([rows[key] for key in sorted(rows)], columns=["place", "name", "names"])
    return {"place-names.csv.gz": table}


def _names_of(country: Any) -> Iterator[str]:
    """In English, in its official languages, and as it was called before."""
    code = country.alpha_2
    yield from (getattr(country, kind, country.name) for kind in ("common_name", "official_name"))
    yield country.name
    for language in ("en", *get_official_languages(code, de_facto=True)):
        with suppress(UnknownLocaleError, KeyError):
            yield Locale.parse(language).territories[code]
    with suppress(CountryNotFoundError):
        known = CountryInfo(code).info()
        # Two-letter codes would pass for US states: DE, CA, GA.
        spellings = [known["name"], *known.get("altSpellings", [])]
        yield from (name for name in spellings if name not in ("", code, country.alpha_3))
    for former in _RENAMED:
        if former[2:] == code:
            yield pycountry.historic_countries.lookup(former).name.partition(",")[0]


def _parts() -> Iterator[tuple[str, str]]:
    """ISO 3166-2's subdivisions, as "Catalunya [Cataluña]" or "Madrid, Comunidad de"."""
    english = gettext.translation("iso3166-2", pycountry.LOCALES_DIR, languages=["en"])
    subdivisions: Any = pycountry.subdivisions
    for part in subdivisions:
        if any(_COUNTED_APART.match(code or "") for code in (part.code, part.parent_code)):
            continue
        for listed in (part.name, english.gettext(part.name)):
            for name in re.split(r" ?\[| / ", listed):
                short = re.sub(r"( [A-Z]{2}-\w+)?\]|,.*| \(.*| (Sheng|Shi)$|[†*]", "", name)
                yield short.strip(), part.country.alpha_3
