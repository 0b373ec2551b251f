"""Find where a better design could still hide among the columns that pricing has not listed.

Each pricing gives a cut: a linear bound on every design that uses an unlisted column. A
breadth-first search over the fully listed groups finds the partial designs, or nodes, that no cut
rules out. If there is none, the known columns hold the optimum.
"""

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts
from ..core.dominance import Dominance
from .hull import widest_steps

_MOST_NODES = 200


def open_nodes(
    groups: Ints, vectors: Floats, costs: Floats, forms: Floats, ceilings: Floats, rule: Dominance
) -> Ints:
    """Return the nodes that may yet keep `forms` · vector ≤ `ceilings`, as a row of items each.

    Groups are decided in the order of their steps in `costs`, until the nodes grow too many.
    """
    starts = np.flatnonzero(firsts(groups))
    sizes = np.diff(starts, append=len(groups))
    values = vectors @ forms.T
    least = np.minimum.reduceat(values, starts)
    extra = values - np.repeat(least, sizes, axis=0)
    excess = (least.sum(axis=0) - ceilings)[None]
    nodes = np.zeros((int((excess <= 0).all()), 0), dtype=np.int64)
    sums, free = np.zeros((1, vectors.shape[1])), np.flatnonzero(sizes > 1)
    for group in free[np.argsort(-widest_steps(groups, costs)[free], kind="stable")].tolist():
        if not 0 < len(nodes) <= _MOST_NODES or len(nodes) * sizes[group] > 100 * _MOST_NODES:
            break
        items = starts[group] + np.arange(int(sizes[group]))
        children = excess[:, None] + extra[items]
        parent, move = np.nonzero(children.max(axis=2) <= 0)
        sums = sums[parent] + vectors[items[move]]
        if len(sums) > _MOST_NODES / 4:
            kept = rule.keep(sums)
            parent, move, sums = parent[kept], move[kept], sums[kept]
        nodes, excess = np.column_stack([nodes[parent], items[move]]), children[parent, move]
    return np.hstack([nodes, np.tile(starts[sizes == 1], (len(nodes), 1))])
