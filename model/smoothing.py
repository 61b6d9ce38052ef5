"""Fatality rates that change smoothly with age, and keep the mean of each of a study's bands."""

from dataclasses import replace

import numpy as np

from data.arrays import Floats, Ints, Sex
from data.ifr_curves import IfrCurve
from model.life_table import ratio

_ROUNDS = 12
_LOWEST_RATE = 1e-12


def smoothed(curve: IfrCurve, sex: Sex, people: Floats) -> IfrCurve:
    """Return the curve with a rate for each year of age. `people` are by single year and any place.

    A shape-preserving curve runs through the log rates at the bands' mean ages, and is level beyond
    the first and the last. Its knots are moved until each band has the study's mean again.
    """
    if len(curve.ages) == 1:
        return curve
    ages = np.arange(people.shape[-1])
    band, firsts = curve.band_of(ages), np.append(0, curve.ages[1:])
    people = np.maximum(people, np.finfo(float).tiny / np.finfo(float).eps)
    shares = (people / np.add.reduceat(people, firsts, axis=-1)[..., band])[..., None, :]

    def band_means(rates: Floats) -> Floats:
        return np.add.reduceat(rates * shares, firsts, axis=-1)

    middles = band_means(ages.astype(float))
    basis = _hermite_basis(middles[..., 0, :], ages)
    published = curve.for_sex(sex)
    # A band that was printed as 0 stays 0, but its neighbour needs somewhere to start from.
    least = np.min(published, axis=-1, keepdims=True, where=published > 0, initial=1.0) / 2
    wanted = np.log(np.maximum(published, np.maximum(least, _LOWEST_RATE)))
    knots = wanted + np.zeros_like(middles)
    for _ in range(_ROUNDS):
        rates = np.exp(np.concatenate([knots, _slopes(middles, knots)], axis=-1) @ basis)
        means = band_means(rates)
        knots += np.clip(wanted - np.log(means), -1, 1)

    # What little is left goes by a factor on each band, flattened where it would pass 100%.
    rates *= (published / means)[..., band]
    highest = np.maximum.reduceat(rates, firsts, axis=-1)
    room = np.minimum(ratio(1 - published, highest - published, 1.0, least=_LOWEST_RATE), 1)
    rates += (published[..., band] - rates) * (1 - room[..., band])
    return replace(curve, ages=ages, rates={"both": np.moveaxis(rates, -2, 0)})


def _slopes(x: Floats, y: Floats) -> Floats:
    """Fritsch & Butland's, which overshoot nowhere; 0 at both ends.

    SciPy's PCHIP has the same inner slopes, but takes only one set of knots at a time.
    """
    widths = np.diff(x)
    rises = np.diff(y) / widths
    before, after = rises[..., :-1], rises[..., 1:]
    weight = (2 * widths[..., 1:] + widths[..., :-1]) / (3 * (widths[..., 1:] + widths[..., :-1]))
    is_monotone = before * after > 0
    blend = np.where(is_monotone, weight * after + (1 - weight) * before, 1.0)
    slopes = np.zeros_like(y)
    slopes[..., 1:-1] = is_monotone * before * after / blend
    return slopes


def _hermite_basis(x: Floats, ages: Ints) -> Floats:
    """The matrix from the knots' values, then their slopes, to the curve at these ages."""
    count = x.shape[-1]
    left = np.sum(x[..., 1:-1, None] <= ages, axis=-2)
    start, end = (np.take_along_axis(x, knot, axis=-1) for knot in (left, left + 1))
    t = np.clip((ages - start) / (end - start), 0, 1)
    rise = t * t * (3 - 2 * t)
    weights = [1 - rise, rise, (end - start) * t * (1 - t) ** 2, (end - start) * t * t * (t - 1)]
    rows = [left, left + 1, count + left, count + left + 1]
    basis = np.zeros((*x.shape[:-1], 2 * count, len(ages)))
    np.put_along_axis(basis, np.stack(rows, axis=-2), np.stack(weights, axis=-2), axis=-2)
    return basis
