"""Find the unit of rates and probabilities whose heading states none.

At age 80 the death rates of nearly all known populations lie between 0.02 and 0.2. That is one
power of ten, so at most one unit fits. Per person, the usual unit, gets more room.
"""

from dataclasses import replace

import numpy as np

from data.uploads import AgeSeries, SeriesMeasure, UploadError

_TELLING_AGE = 80
_USUAL_RATES = (0.02, 0.2)
_POSSIBLE_RATES = (0.002, 0.7)
_USUAL_UNITS = (1000, 100_000)


def per_person(series: AgeSeries, measure: SeriesMeasure, notes: list[str]) -> AgeSeries:
    """Return the series per person, or refuse it if its unit cannot be told."""
    if series.unit_stated or (measure is SeriesMeasure.PROBABILITY and series.values.max() <= 1):
        return series
    level = _level_in_old_age(series, measure)
    if measure is SeriesMeasure.RATE and _POSSIBLE_RATES[0] <= level <= _POSSIBLE_RATES[1]:
        return series
    if measure is SeriesMeasure.PROBABILITY and level <= 1:
        return series  # A single value above 1 is a slip, which is refused by its row.
    for unit in _USUAL_UNITS:
        if _USUAL_RATES[0] <= level / unit <= _USUAL_RATES[1]:
            notes.append(
                f"{series.origin} states no unit. It was read as per {unit:,}, the only unit that "
                "fits human mortality. If that is wrong, put the unit in the heading."
            )
            return replace(series, values=series.values / unit)
    raise UploadError(
        f"{series.origin}: it is not clear whether the {measure} are per person, per 1,000 or per "
        f"100,000 (about {level:.3g} a year at age {_TELLING_AGE}). Put the unit in the heading, "
        'as in "rate per 100,000", or choose it as the column\'s role on the page.'
    )


def _level_in_old_age(series: AgeSeries, measure: SeriesMeasure) -> float:
    """The yearly level around the telling age. An open group counts as ten years wide."""
    widths = np.append(np.diff(series.ages), 10)
    middles, values = series.ages + widths / 2, series.values
    if measure is SeriesMeasure.PROBABILITY:
        middles, values = middles[:-1], (values / widths)[:-1]
    # The median of three ages, since one year of a small population may have no deaths.
    ages = _TELLING_AGE + np.array([-1, 0, 1])
    return float(np.median(np.interp(ages, middles, values)))
