"""Find where a better design could still hide among the columns that pricing has not listed.

Each pricing gives a cut: a linear bound on every design that uses an unlisted column. A
breadth-first search over the fully listed groups, widest choice first, finds the partial design
that the cuts bound worst. If they rule out all, the known columns hold the optimum.
"""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import Mask, firsts
from ..core.dominance import Dominance

MOST_NODES = 200


@dataclass(frozen=True)
class Node:
    """A partial design: the groups that it decides, and their summed vector."""

    decided: Ints
    vector: Floats


def weakest_node(
    groups: Ints,
    vectors: Floats,
    forms: Floats,
    ceilings: Floats,
    ranked: Mask,
    objective: Floats,
    dominance: Dominance,
) -> Node | None:
    """Return a partial design that may yet keep each of `forms` · vector ≤ `ceilings`, if any.

    It is the one farthest under the ceilings of the `ranked` forms.
    """
    starts = np.flatnonzero(firsts(groups))
    sizes = np.diff(starts, append=len(groups))
    values, costs = vectors @ forms.T, vectors @ objective
    least = np.minimum.reduceat(values, starts)
    extra = values - np.repeat(least, sizes, axis=0)
    ranges = np.maximum.reduceat(costs, starts) - np.minimum.reduceat(costs, starts)
    decided = sizes == 1
    nodes = vectors[starts[decided]].sum(axis=0, keepdims=True)
    excess = (least.sum(axis=0) - ceilings)[None]
    free = np.flatnonzero(~decided)
    if (excess > 0).any():
        return None
    for group in free[np.argsort(-ranges[free], kind="stable")].tolist():
        span = slice(starts[group], starts[group] + sizes[group])
        if len(nodes) > MOST_NODES or len(nodes) * sizes[group] > 100 * MOST_NODES:
            break
        children = excess[:, None] + extra[span]
        parent, move = np.nonzero(children.max(axis=2) <= 0)
        if not len(parent):
            return None
        nodes, excess = nodes[parent] + vectors[span][move], children[parent, move]
        if len(nodes) > MOST_NODES / 4:
            kept = dominance.keep(nodes)
            nodes, excess = nodes[kept], excess[kept]
        decided[group] = True
    weakest = excess[:, ranked].max(axis=1, initial=-np.inf).argmin()
    return Node(groups[starts[decided]], nodes[weakest])
