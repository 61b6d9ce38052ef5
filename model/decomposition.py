"""Which ages a change in life expectancy comes from."""

import numpy as np

from data.arrays import Floats
from model.life_table import LifeTable


def arriaga(lx: Floats, ex: Floats, other_ex: Floats) -> Floats:
    """Return the years that each age group adds to the gap between two life expectancies at birth.

    The gap is `other_ex[0] - ex[0]`, and `lx` belongs to `ex`. The direct, indirect and interaction
    terms of Arriaga 1984 (Preston et al. 2001, box 3.4) sum to l(x) Δe(x) - l(x+n) Δe(x+n). That
    form adds up to the gap exactly, and divides by nothing.
    """
    from_this_age_on = lx * (other_ex - ex)
    return -np.diff(from_this_age_on, axis=-1, append=0.0)


def loss_by_age(reference: LifeTable, actual: LifeTable) -> Floats:
    """Return each age group's part, in years, of the fall in life expectancy at birth (Arriaga)."""
    return -arriaga(reference.lx, reference.ex, actual.ex)
