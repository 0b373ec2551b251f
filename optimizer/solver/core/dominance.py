"""Drop partial designs that another matches or beats in every total that matters."""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from .arrays import label_rows, staircase
from .evaluate import CHANGED, COST, HAZARD

# What one change weighs beside a whole design's cost: more than rounding, less than any price.
_CHANGE_SHARE = 2e-13
_BANDS = 24
# Under several caps a block of rows is compared with only the latest rows kept.
_BLOCK = 128
_MOST_RIVALS = 600


@dataclass(frozen=True)
class Dominance:
    """Compares on cost (then changes), on hazard, and on the columns in `others`."""

    typical_cost: float
    others: list[int]

    def keep(self, values: Floats, labels: Ints | None = None) -> Ints:
        """Return the rows to keep, sorted by label. Only rows with one label are compared.

        Every row dropped is dominated by one that is kept. With further columns some dominated
        rows may stay.
        """
        if len(values) < 2:
            return np.arange(len(values))
        costs = self._cost_ranks(values)
        alike = labels
        if self.others:
            columns = _rounded(values[:, self.others])
            alike = label_rows(columns if labels is None else np.column_stack([labels, columns]))
        rows = staircase(costs, values[:, HAZARD], alike)
        if not self.others:
            return rows
        if labels is not None:
            return rows[np.argsort(labels[rows], kind="stable")]
        rows = rows[np.lexsort((costs[rows], values[rows, HAZARD]))]
        return rows[~_beaten(costs[rows], _rounded(values[rows][:, self.others]))]

    def _cost_ranks(self, values: Floats) -> Ints:
        """Rank by cost and then changes, giving one rank to costs that differ only by rounding."""
        change = _CHANGE_SHARE * self.typical_cost
        costs = values[:, COST] + change * values[:, CHANGED]
        order = costs.argsort()
        ordered = costs[order]
        ranks = np.zeros(len(order), dtype=np.int64)
        ranks[order[1:]] = np.cumsum(ordered[1:] - ordered[:-1] > change / 8)
        return ranks


def _rounded(values: Floats) -> Floats:
    """Drop the last few bits, in which sums of the same numbers in another order differ."""
    return ((values.view(np.int64) + 32) & -64).view(np.float64)


def _beaten(costs: Ints, others: Floats) -> np.ndarray:
    """Mark rows, given by rising hazard, that an earlier row matches in cost and the others."""
    count = len(costs)
    if others.shape[1] == 1:
        # Compare each row with the cheapest earlier row of any lower band.
        edges = np.unique(others[:, 0])
        bands = np.searchsorted(edges[:: len(edges) // _BANDS + 1], others[:, 0], side="right")
        cheapest = np.full((bands.max() + 1, count), np.iinfo(np.int64).max)
        cheapest[bands, np.arange(count)] = costs
        np.minimum.accumulate(cheapest, axis=1, out=cheapest)
        np.minimum.accumulate(cheapest, axis=0, out=cheapest)
        return cheapest[bands - 1, np.arange(count)] <= costs
    beaten, kept = np.zeros(count, dtype=bool), np.zeros(0, dtype=np.int64)
    for start in range(0, count, _BLOCK):
        rows = np.arange(start, min(start + _BLOCK, count))
        rivals = np.append(kept[-_MOST_RIVALS:], rows)
        beats = (rivals < rows[:, None]) & (costs[rivals] <= costs[rows, None])
        for column in others.T:
            beats &= column[rivals] <= column[rows, None]
        beaten[rows] = beats.any(axis=1)
        kept = np.append(kept, rows[~beaten[rows]])
    return beaten
