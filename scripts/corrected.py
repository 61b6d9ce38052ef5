"""`corrected`: the UN's deaths by age, brought to the excess that countries registered."""

import numpy as np
import pandas as pd
import pycountry

from data.arrays import SEXES, Floats
from data.datasets import Dataset, Key, Place, Span, load_dataset
from data.monthly import monthly_excess
from model import correction, excess, observed, ranking
from model.backtest import Margins
from model.baseline import LAST_YEAR_BEFORE_THE_PANDEMIC, wobble
from model.bundled import Bundled
from model.life_table import life_table
from scripts import monthly
from scripts.sources import Sources
from scripts.tables import Tables, dataset_tables, significant

# These were chosen after looking at the data.
_FEWEST_DEATHS = 5_000
_LEAST_COMPLETENESS = 75
_STEEPEST_DRIFT = 2.5


def build(sources: Sources) -> Tables:
    un = load_dataset("un")
    excesses, left_out = _screened(sources, un)
    countries = [place for place in un.places if place.id in excesses]
    places = [*un.regions, *countries]
    members = np.array([[each.lies_in(place.id) for each in countries] for place in places], float)
    rows = [un.rows[place.id] for place in places]
    arrays, shares = {}, {}
    for year in un.years:
        estimated = un.arrays[Key("deaths", year)][:, rows]
        before = estimated[:, -len(countries) :]
        after = np.stack([_deaths(un, each, year, excesses[each.id]) for each in countries], axis=1)
        deaths = arrays[Key("deaths", year)] = estimated + members @ (after - before)
        is_corrected = np.array([year in excesses[each.id] for each in countries])
        shares[year] = members @ (after[0].sum(axis=-1) * is_corrected) / deaths[0].sum(axis=-1)
    coverage = [
        (place.id, year, round(share, 3))
        for year in un.years
        for place, share in zip(places, shares[year], strict=True)
    ]
    return dataset_tables("corrected", places, un.ages, arrays) | {
        "corrected-margins.csv.gz": _margins(un, places, shares),
        "corrected-shares.csv": pd.DataFrame(coverage, columns=["place", "year", "share"]),
        "un-uncorrected.csv": pd.DataFrame(left_out.items(), columns=["place", "reason"]),
    }


def _screened(sources: Sources, un: Dataset) -> tuple[dict[str, dict[int, float]], dict[str, str]]:
    """The usable countries' registered excess by year, and why each other's is not usable."""
    registered = monthly.read_deaths(sources)
    table = pd.read_csv(sources.file("wpp2024/deaths.txt"), sep="\t")
    in_thousands = table.drop_duplicates("country_code").set_index("country_code")
    excesses, left_out = {}, {}
    for place in un.peers:
        if place.id not in registered:
            continue
        by_year = monthly_excess().get(place.id, {})
        known = {year: correction.registered_excess(by_year.get(year)) for year in un.years}
        usable = {year: share for year, share in known.items() if share is not None}
        estimated = in_thousands.loc[int(pycountry.countries.lookup(place.id).numeric)]
        if not usable:
            left_out[place.id] = "too few months are published, before the pandemic or in it"
        elif reason := _fault(registered[place.id], estimated) or _doubt(place, list(usable)):
            left_out[place.id] = reason
        else:
            excesses[place.id] = usable
    return excesses, left_out


def _fault(by_month: Floats, estimated_thousands: "pd.Series[float] | pd.DataFrame") -> str:
    totals = by_month.sum(axis=1)
    whole = (monthly.YEARS <= LAST_YEAR_BEFORE_THE_PANDEMIC) & np.isfinite(totals)
    years, totals = monthly.YEARS[whole], totals[whole]
    estimated = 1000 * estimated_thousands[list(map(str, years))].to_numpy(dtype=float)
    completeness = 100 * totals / estimated
    if totals.mean() < _FEWEST_DEATHS:
        return f"they are under {_FEWEST_DEATHS:,} a year, so chance sways them"
    if completeness.mean() < _LEAST_COMPLETENESS:
        return f"in 2015–2019 they were only {int(completeness.mean())}% of the UN’s estimate"
    if abs(drift := float(wobble(years, completeness)[1])) > _STEEPEST_DRIFT:
        return f"their share of the UN’s estimate drifted by {abs(drift):.1f} points a year"
    return ""


def _doubt(place: Place, years: list[int]) -> str:
    """As the whole-pandemic ranking would judge the years that can be corrected."""
    subject = Bundled(dataset="un", place_id=place.id, sex="both")
    ids, baseline = [place.id], subject.default_baseline
    by_year = {year: excess.excess(subject.record(year, baseline, ids)) for year in years}
    return {
        ranking.UNSTEADY: "life expectancy was too unsteady before the pandemic",
        ranking.NOT_COVID: "its loss is probably not from COVID-19",
    }.get(observed.doubts(subject, ids, baseline, by_year)[0], "")


def _deaths(un: Dataset, country: Place, year: int, excesses: dict[int, float]) -> Floats:
    keys = Key("expected", year, un.declaration.baseline), Key("deaths", year)
    expected, estimated = (un.arrays[key][:, un.rows[country.id]] for key in keys)
    if year not in excesses:
        return estimated
    return correction.corrected_deaths(un.ages, expected, estimated, excesses[year])


def _margins(un: Dataset, places: list[Place], shares: dict[int, Floats]) -> pd.DataFrame:
    """Those of `un`, with the rule's own error on the share of deaths that it corrected."""
    rows, lines = [un.rows[place.id] for place in places], []
    for span, of_the_baseline in un.margins.items():
        for sex, margins in zip(SEXES, of_the_baseline[:, rows], strict=True):
            of_the_rule = np.zeros_like(margins)
            # The rule is wrong in the same way each year, so its errors add up.
            for year in range(span.first_year, span.last_year + 1):
                expected = un.get(Key("expected", year, span.baseline), sex, rows)
                people = un.get(Key("population", year), sex, rows)
                years_left = life_table(un.ages, expected / people, sex=sex).remaining_at_death
                yll = correction.YLL_MARGIN * (expected * years_left).sum(axis=-1)
                none = np.zeros(len(rows))
                errors = Margins(none + correction.LOSS_MARGIN, none, yll, none)
                of_the_rule += shares[year][:, None] * np.stack(errors, axis=-1)
            widened = significant(np.hypot(margins, of_the_rule), 4)
            lines += [
                (*span, sex, each.id, *row) for each, row in zip(places, widened, strict=True)
            ]
    return pd.DataFrame(lines, columns=[*Span._fields, "sex", "place", *Margins._fields])
