"""What pricing proves about the columns that it has not listed."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ...problem import Floats, Ints
from .columns import Master
from .relaxation import Bounds


@dataclass(frozen=True)
class Cut:
    """`weights` · vector + `constant` is under the objective of any design within the limits.

    If it is not `on_objective`, that sum is at most 0 for such a design.
    least: by group, a bound on its columns. `floor` is the bound that they give together.
    listed: by priced group, how far above that bound all its useful columns are known.
    """

    weights: Floats
    constant: float
    on_objective: bool
    least: Floats
    listed: Floats
    floor: float

    def gap(self, cutoff: float) -> float:
        """Return the most reduced cost that a design can have and still be within `cutoff`."""
        return (cutoff if self.on_objective else 0.0) - self.floor if self.floor < inf else -inf

    def reduced(self, master: Master) -> Floats:
        return master.vectors @ self.weights - self.least[master.groups]

    def ceiling(self, cutoff: float, unlisted: Ints) -> float:
        """Return the most that the other groups may add up to, if one of these has a new column."""
        theirs = self.least[unlisted].sum() + self.listed[unlisted].min()
        return (cutoff if self.on_objective else 0.0) - self.constant - float(theirs)


def cut_of(master: Master, bounds: Bounds, complete_to: Floats) -> Cut:
    """Make the cut at the bounds' prices. Each priced group is listed up to its `complete_to`."""
    weights, priced = bounds.weights[0], slice(master.priced)
    least = master.least(weights)
    least[priced] = np.minimum(least[priced], complete_to)
    listed = np.full(master.priced, inf)
    np.subtract(complete_to, least[priced], out=listed, where=complete_to < inf)
    constant = float(bounds.constants[0] - bounds.rounding[0])
    return Cut(weights, constant, bounds.feasible, least, listed, float(least.sum()) + constant)
