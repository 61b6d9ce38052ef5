"""Turn the series that `data.uploads` has read into a population that every method can work on.

`understanding` picks a place, sex and year from the `inventory`. `readings` has the ways to their
death rates, and `checks` takes the one that the rest of the upload bears out.
"""

from model.uploaded.understanding import Understood, understand
from model.uploaded.user_population import UserPopulation

__all__ = ["Understood", "UserPopulation", "understand"]
