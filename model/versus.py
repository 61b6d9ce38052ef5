"""How much more one scenario costs than another."""

import numpy as np

from model.estimate import Estimate
from model.parameters import Fatality


def shares_rates(first: Fatality, second: Fatality) -> bool:
    """Return whether an error of the study would move both scenarios the same way."""
    return first.ifr == second.ifr


def difference(first: Estimate, second: Estimate, at_the_same_bound: bool) -> Estimate:
    """Return the first less the second, with a range.

    The range takes both at the same bound, or else each one's lowest against the other's highest.
    """
    count = max(len(first.variants), len(second.variants))
    mine, other = (np.broadcast_to(each.variants, count) for each in (first, second))
    return Estimate.of(mine - (other if at_the_same_bound else other[[0, 2, 1][:count]]))
