"""The linear relaxation of a knapsack with one limit, as a function of the room under it."""

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts, staircase


class Hull:
    """The edges of each group's lower convex hull in the plane of use and cost, by rising slope.

    Groups are numbered from 0. Taking the edges in this order buys the most for each unit of room.
    """

    def __init__(self, groups: Ints, use: Floats, cost: Floats) -> None:
        ranks = np.unique(cost, return_inverse=True)[1]
        items = staircase(ranks, use, groups)
        while True:
            within = groups[items[1:]] == groups[items[:-1]]
            across, down = np.diff(use[items]), np.diff(cost[items])
            concave = within[1:] & within[:-1] & (down[:-1] * across[1:] >= down[1:] * across[:-1])
            if not concave.any():
                break
            items = np.delete(items, np.flatnonzero(concave) + 1)
        first = items[firsts(groups[items])]
        # By group, the sums over it and the later groups when each takes its item of least use.
        self._use, self._cost = (np.append(np.cumsum(v[first][::-1])[::-1], 0) for v in (use, cost))
        edges = np.flatnonzero(within)
        edges = edges[np.argsort(down[edges] / across[edges], kind="stable")]
        self._group = groups[items[edges]]
        self._edges = np.vstack([across[edges], down[edges]])

    def least_cost(self, start: int, rooms: Floats) -> Floats:
        """Return the relaxed cost of the groups from `start` on; infinity where they cannot fit."""
        edges = self._edges[:, self._group >= start]
        corners = np.empty((2, edges.shape[1] + 1))
        corners[:, 0], corners[:, 1:] = (self._use[start], self._cost[start]), edges
        np.cumsum(corners, axis=1, out=corners)
        return np.interp(rooms, corners[0], corners[1], left=np.inf)


def widest_steps(groups: Ints, costs: Floats) -> Floats:
    """Return, for each group in turn, the widest step between two neighbouring costs.

    A relaxation errs by about this much, so the groups with wide steps are best decided first.
    """
    opens = firsts(groups)
    steps = np.diff(costs[np.lexsort((costs, groups))], prepend=0.0)
    return np.maximum.reduceat(np.where(opens, 0.0, steps), np.flatnonzero(opens))
