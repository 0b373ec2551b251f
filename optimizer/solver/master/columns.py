"""The restricted master problem: pick one column, a choice for all its slots, for each cluster."""

from collections.abc import Callable
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts, least_by
from ..core.dominance import Dominance
from ..core.evaluate import CAPS, COST
from ..core.table import Table
from ..presolve.clusters import are_small, clusters_of, every_choice
from ..pricing.subproblems import Subproblems, subproblems_of


class Batch(NamedTuple):
    """New columns. `rows(n)` gives the table rows of the nth, perhaps among other clusters'."""

    groups: Ints
    vectors: Floats
    rows: Callable[[int], Ints]


class Master:
    """The columns known so far, sorted by group. They serve any goal.

    Each cluster is a group. The first `priced` groups get their columns from pricing; the others
    are small, and have all theirs from the start.
    """

    def __init__(self, table: Table, vectors: Floats) -> None:
        self.table, self.row_vectors = table, vectors
        cluster = clusters_of(table)
        small = are_small(table, cluster)
        self.count, self.priced = len(small), int((~small).sum())
        group = np.where(small, self.priced + np.cumsum(small), np.cumsum(~small)) - 1
        self._slot_group = group[cluster]
        self._choices = choices = every_choice(table, cluster, small, vectors)
        kept = np.flatnonzero(np.isfinite(choices.vectors[:, COST]))
        cost = np.minimum.reduceat(vectors[:, COST] + table.least_purchase, table.starts).sum()
        typical_cost = abs(cost) + abs(table.problem.fixed_cost) or 1.0
        dominance = Dominance(typical_cost, list(range(CAPS, vectors.shape[1])))
        kept = kept[dominance.keep(choices.vectors[kept], choices.cluster[kept])]
        self.groups, self.vectors = group[choices.cluster[kept]], choices.vectors[kept]
        # By column, its batch and its place in that. Batch 0 is the enumeration.
        self._origins = np.column_stack([np.zeros_like(kept), kept])
        self._batches: dict[int, Callable[[int], Ints]] = {}
        self._serial = count(1)

    @cached_property
    def subproblems(self) -> Subproblems:
        cluster = np.where(self._slot_group < self.priced, self._slot_group, -1)
        return subproblems_of(self.table, cluster, self.row_vectors)

    @property
    def is_covered(self) -> bool:
        """Whether every group has a column."""
        return int(firsts(self.groups).sum()) == self.count

    def least(self, weights: Floats) -> Floats:
        """Return each group's least value."""
        return least_by(self.groups, self.vectors @ weights, self.count)

    def add(self, batches: list[Batch], dominance: Dominance) -> None:
        """Add columns to the priced groups, and drop those groups' dominated ones."""
        known = np.searchsorted(self.groups, self.priced)
        parts = [(self.groups[:known], self.vectors[:known], self._origins[:known])]
        for batch in batches:
            serial, sold = next(self._serial), np.flatnonzero(np.isfinite(batch.vectors[:, COST]))
            origins = np.column_stack([np.full(len(sold), serial), sold])
            parts.append((batch.groups[sold], batch.vectors[sold], origins))
            self._batches[serial] = batch.rows
        groups, vectors, origins = map(np.concatenate, zip(*parts, strict=True))
        kept = dominance.keep(vectors, groups)
        self.groups = np.append(groups[kept], self.groups[known:])
        self.vectors = np.vstack([vectors[kept], self.vectors[known:]])
        self._origins = np.vstack([origins[kept], self._origins[known:]])
        self._batches = {serial: self._batches[serial] for serial in set(origins[kept, 0].tolist())}

    def enumerated_rows(self, columns: Ints) -> Ints:
        """Return the table rows that those of these columns use which were there from the start."""
        batch, place = self._origins[columns].T
        taken = np.zeros(len(self._choices.cluster), dtype=bool)
        taken[place[batch == 0]] = True
        return self._choices.rows[taken[self._choices.owner]]

    def picks(self, columns: Ints) -> tuple[int, ...]:
        """Return each slot's option, given a column from each group."""
        table, taken = self.table, [self.enumerated_rows(columns)]
        for column in columns[self.groups[columns] < self.priced].tolist():
            batch, place = self._origins[column].tolist()
            rows = self._batches[batch](place)
            taken.append(rows[self._slot_group[table.slot[rows]] == self.groups[column]])
        return tuple(table.option[np.sort(np.concatenate(taken))].tolist())
