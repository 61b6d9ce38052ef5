"""A figure with its range."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, Self

import numpy as np

from data.arrays import Flags, Floats


@dataclass(frozen=True)
class Estimate:
    """One figure or an array of them. NaN marks a figure that is withheld or does not exist."""

    value: Floats
    lower: Floats | None = None
    upper: Floats | None = None

    @classmethod
    def of(cls, variants: Floats) -> Self:
        """Return the first of `variants` as the value, with a range that spans them all."""
        # Adding 0 turns -0.0 into 0.0.
        variants = variants + 0.0
        if len(variants) == 1:
            return cls(variants[0])
        return cls(variants[0], variants.min(axis=0), variants.max(axis=0))

    @classmethod
    def stacked(cls, figures: Sequence["Estimate"]) -> Self:
        """Return single figures as one array. A range that only some have is NaN for the rest."""
        variants = zip_longest(*(figure.variants for figure in figures), fillvalue=np.nan)
        return cls(*map(np.array, variants))

    @cached_property
    def variants(self) -> Floats:
        """The value, then the lower and upper bound if there is a range, on a first axis."""
        has_range = self.lower is not None and self.upper is not None
        variants = np.array([self.value, self.lower, self.upper] if has_range else [self.value])
        variants.flags.writeable = False
        return variants

    def __getitem__(self, index: Any) -> Self:
        parts = (self.value, self.lower, self.upper)
        return type(self)(*(np.asarray(each)[index] for each in parts if each is not None))

    def times(self, factor: Floats | float) -> Self:
        """Return the figure and its range multiplied by a factor."""
        return self.of(self.variants * factor)

    def give_or_take(self, margin: Floats) -> Self:
        """Return the value with a range that reaches this far to either side."""
        return type(self)(self.value, self.value - margin, self.value + margin)

    def moved_to(self, value: Floats, least: float = -np.inf) -> Self:
        """Return another value with the same margins around it, and nothing below `least`."""
        return self.of(np.maximum(self.variants - self.value + value, least))

    def without(self, withheld: Flags) -> Self:
        """Return the figures with NaN wherever `withheld` is true."""
        return type(self)(*np.where(withheld, np.nan, self.variants))
