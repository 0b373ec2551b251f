"""What pricing proves about the columns that it has not listed."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ...problem import Floats
from ..core.arrays import Mask, least_by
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

    def tied_steps(self, master: Master, objective: Floats) -> Floats:
        """Return, by priced group, how far apart in `objective` its columns of least value lie."""
        values = master.vectors @ self.weights
        tied = values <= master.least(self.weights)[master.groups] + 1e-6 * np.abs(values)
        groups, costs = master.groups[tied], master.vectors[tied] @ objective
        steps = -least_by(groups, -costs, master.count) - least_by(groups, costs, master.count)
        return steps[: master.priced].clip(min=0)

    def ceiling(self, cutoff: float, unlisted: Mask, focus: Mask) -> float:
        """Return the most that the listed groups may sum to, if one in focus has a new column."""
        theirs = self.least[: len(unlisted)][unlisted].sum() + self.listed[focus].min()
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
