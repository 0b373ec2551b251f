"""The order in which slots choose, and bounds on what the later ones can add.

With each slot paid its dual, a lot by itself is a small dynamic programme over its need.
"""

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts, place_in_run
from .subproblems import MOST_CELLS, Subproblems, TooLargeError


class Completion:
    """A stage gives one slot of every cluster an option, one of `size` from `first`.

    A claim is a slot's right to buy from a lot. `bounds` has a row for each lot, with all its slots
    decided, and then one for each claim: by need, the least that the lot can come to with that slot
    and the later ones. Its last row is zero, for no lot. `current` is each lot's row at this stage.
    `later` is, by stage and cluster, the least that options in no lot can still add.
    """

    def __init__(self, sub: Subproblems, weights: Floats, duals: Floats) -> None:
        self.reduced = sub.vectors @ weights - duals[sub.slot]
        # Large needs go first, which leaves the least doubt about each lot's price break.
        bulk = np.maximum.reduceat(sub.units[:, 0], sub.starts)
        stage = np.empty(len(duals), dtype=np.int64)
        stage[np.lexsort((-duals, -bulk, sub.slot_cluster))] = place_in_run(sub.slot_cluster)
        self.lengths = np.bincount(sub.slot_cluster, minlength=sub.count)
        self.stages = int(self.lengths.max())
        self.first, self.size = np.zeros((2, self.stages, sub.count), dtype=np.int64)
        self.first[stage, sub.slot_cluster] = sub.starts
        self.size[stage, sub.slot_cluster] = np.bincount(sub.slot)
        unshared = np.where(sub.lots[:, 0] < 0, np.minimum(self.reduced, 0), 0.0)
        gains = np.zeros((self.stages + 1, sub.count))
        gains[stage, sub.slot_cluster] = np.add.reduceat(unshared, sub.starts)
        self.later = np.cumsum(gains[::-1], axis=0)[::-1]
        self._work_backwards(sub, weights, stage)

    def advance(self, stage: int) -> None:
        """Make `current` stand for the slots after this stage."""
        claims = slice(self._edges[stage], self._edges[stage + 1])
        self.current[self._claimed[claims]] = self._next[claims]

    def _work_backwards(self, sub: Subproblems, weights: Floats, stage: Ints) -> None:
        options, lots, units = sub.purchases
        count, width = sub.surcharge.shape
        if len(options) * width > MOST_CELLS:
            raise TooLargeError
        keys = stage[sub.slot[options]] * count + lots
        order = np.argsort(keys, kind="stable")
        keys, lots = keys[order], lots[order]
        costs = (self.reduced[options] * firsts(options))[order, None]
        onward = np.minimum(np.arange(width) + units[order, None], width - 1)
        starts, marks = np.flatnonzero(firsts(keys)), np.arange(self.stages + 1) * count
        self._edges, spans = np.searchsorted(keys[starts], marks), np.searchsorted(keys, marks)
        self._claimed, self._next = lots[starts], np.zeros_like(starts)
        self.bounds = bounds = np.zeros((count + len(starts) + 1, width))
        bounds[:count] = sub.weighted(weights)
        self.current = np.append(np.arange(count), -1)
        for step in reversed(range(self.stages)):
            (low, high), span = self._edges[step : step + 2], slice(spans[step], spans[step + 1])
            bought = bounds[self.current[lots[span], None], onward[span]] + costs[span]
            if len(bought) > high - low:
                bought = np.minimum.reduceat(bought, starts[low:high] - span.start)
            self._next[low:high] = after = self.current[self._claimed[low:high]]
            np.minimum(bounds[after], bought, out=bounds[count + low : count + high])
            self.current[self._claimed[low:high]] = np.arange(count + low, count + high)
