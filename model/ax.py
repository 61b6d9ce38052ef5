"""Empirical rules for when, within an age group, its deaths happen.

Each rule gives the cumulative hazard H of the closed groups, so that q = 1 - exp(-H). Written this
way, q stays in [0, 1] at any rate, which the usual conversion through ax does not.
"""

import numpy as np

from data.arrays import Floats, Ints, Sex

# Coale & Demeny's "West" rules (Preston et al. 2001, Table 3.3), as the corners (m0, ax) of a line
# that stays level past the second.
_INFANT_AX = {
    "female": ((0.0, 0.107), (0.053, 0.350)),
    "male": ((0.0, 0.107), (0.045, 0.330)),
}
_CHILD_AX = {
    "female": ((0.0, 0.107), (1.522, 1.361)),
    "male": ((0.0, 0.107), (1.651, 1.352)),
}
# A group that joins infants to children: the median 5a0 of the UN's life tables (WPP 2024).
_JOINED_INFANT_AX = 0.6

# Greville's k is the yearly rise of log mortality, read from the neighbouring groups. Left
# unbounded, it would let a higher rate in one group lengthen life in the next. So it is kept to
# plausible values, and gives way to Reed & Merrell's constant in wide, uneven or deadly groups.
_USUAL_SLOPE = 0.096
_STEEPEST_SLOPE = 0.13
_WIDEST_GROUP_WITH_OWN_SLOPE = 10
_OWN_SLOPE_FADES = (0.7, 1.2)
_WIDEST_SLOPED_GROUP = 25

# The child rules describe real populations. Past any such mortality (n * m in this range) they
# give way to a constant hazard.
_CHILD_RULE_FADES = (0.3, 1.0)


def constant_hazard(ages: Ints, rates: Floats) -> Floats:
    """Return each closed group's cumulative hazard n m, for a width n and a death rate m.

    This takes the risk of dying to be level within a group, as Chan et al. 2021 do.
    """
    return np.diff(ages) * rates[..., :-1]


def default_hazard(ages: Ints, rates: Floats, sex: Sex) -> Floats:
    """Return each closed group's cumulative hazard, from central death rates.

    Under age 5 it follows Coale and Demeny (Preston et al. 2001, table 3.3). Above, it is
    Greville's nm + nk(nm)²/12, for a width n, a rate m and a yearly rise k of log mortality.
    """
    widths = np.diff(ages)
    exposure = constant_hazard(ages, rates)
    curvature = _slopes(widths, exposure) * np.minimum(widths, _WIDEST_SLOPED_GROUP) / 12
    hazard: Floats = exposure + curvature * exposure**2
    for group, ax in enumerate(_child_ax(ages, rates[..., 0], sex)):
        hazard[..., group] = _child_hazard(exposure[..., group], ax / widths[group])
    return hazard


def hazard_from_ax(exposure: Floats, share_lived: Floats) -> Floats:
    """Return the cumulative hazard that gives Chiang's q = nm / (1 + (1 - a/n) nm).

    `exposure` is a group's width n times its death rate m. `share_lived` is a/n, the share of the
    group that those who die in it live through. It needs a m < 1.
    """
    return np.log1p((1 - share_lived) * exposure) - np.log1p(-share_lived * exposure)


def _slopes(widths: Ints, exposure: Floats) -> Floats:
    comparable = (widths[1:] == widths[:-1]) & (widths[1:] <= _WIDEST_GROUP_WITH_OWN_SLOPE)
    rises = np.diff(np.log(np.maximum(exposure, 1e-12)), axis=-1) / widths[1:]
    rises = np.clip(rises, 0, _STEEPEST_SLOPE) * comparable
    total, neighbours = np.zeros_like(exposure), np.zeros(len(widths))
    for side in (slice(1, None), slice(None, -1)):
        total[..., side] += rises
        neighbours[side] += comparable
    weight = np.interp(exposure, _OWN_SLOPE_FADES, (1.0, 0.0)) * (neighbours > 0)
    slopes: Floats = weight * total / np.maximum(neighbours, 1) + (1 - weight) * _USUAL_SLOPE
    return slopes


def _child_ax(ages: Ints, first_rate: Floats, sex: Sex) -> list[Floats]:
    if len(ages) < 2 or ages[0] != 0:
        return []
    if ages[1] > 1:
        return [np.full_like(first_rate, _JOINED_INFANT_AX)]
    has_ages_one_to_four = len(ages) > 2 and ages[2] == 5
    rules = [_INFANT_AX, _CHILD_AX] if has_ages_one_to_four else [_INFANT_AX]
    sexes = ("female", "male") if sex == "both" else (sex,)
    return [
        np.asarray(sum(np.interp(first_rate, *rule[each]) for each in sexes) / len(sexes))
        for rule in rules
    ]


def _child_hazard(exposure: Floats, share_lived: Floats) -> Floats:
    by_rule = hazard_from_ax(np.minimum(exposure, _CHILD_RULE_FADES[1]), share_lived)
    weight = np.interp(exposure, _CHILD_RULE_FADES, (1.0, 0.0))
    return weight * by_rule + (1 - weight) * exposure
