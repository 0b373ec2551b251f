"""The restricted master problem: the columns known so far, in one group for each choice.

A slot that shares no lot is a group whose columns are its options. A cluster is a group whose
columns are choices for all its slots, purchases included; pricing adds to them.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts, least_by
from ..core.dominance import Dominance
from ..core.table import Table
from ..pricing.subproblems import Subproblems, clusters_of, subproblems_of

# Gives the table rows of the nth column of a batch. Rows of other groups may come with them.
Source = Callable[[int], Ints]


class Master:
    """Columns sorted by group. The clusters are the first groups. It serves any goal."""

    def __init__(self, table: Table, vectors: Floats) -> None:
        self.table, self.row_vectors = table, vectors
        self._cluster = clusters_of(table)
        self.clusters = int(self._cluster.max()) + 1
        alone = self._cluster < 0
        self.slot_group = np.where(alone, self.clusters + np.cumsum(alone) - 1, self._cluster)
        self.count = self.clusters + int(alone.sum())
        self.own_rows = rows = np.flatnonzero(alone[table.slot])
        self.groups, self.vectors = self.slot_group[table.slot[rows]], vectors[rows]
        self._sources: list[Source] = [lambda index: rows[index : index + 1]]
        self._origins = np.column_stack([np.zeros_like(rows), np.arange(len(rows))])

    @cached_property
    def subproblems(self) -> Subproblems:
        return subproblems_of(self.table, self._cluster, self.row_vectors)

    @property
    def is_covered(self) -> bool:
        """Whether every group has a column."""
        return int(firsts(self.groups).sum()) == self.count

    def least(self, weights: Floats) -> Floats:
        """Return each group's least value."""
        return least_by(self.groups, self.vectors @ weights, self.count)

    def add(self, batches: list[tuple[Ints, Floats, Source]], dominance: Dominance) -> None:
        """Add columns, given with their clusters, and drop the clusters' dominated ones."""
        known = np.searchsorted(self.groups, self.clusters)
        groups, vectors = [self.groups[:known]], [self.vectors[:known]]
        origins = [self._origins[:known]]
        for cluster, totals, source in batches:
            sold = np.flatnonzero(np.isfinite(totals).all(axis=1))
            groups.append(cluster[sold])
            vectors.append(totals[sold])
            origins.append(np.column_stack([np.full(len(sold), len(self._sources)), sold]))
            self._sources.append(source)
        labels, totals, places = map(np.concatenate, (groups, vectors, origins))
        kept = dominance.keep(totals, labels)
        self.groups = np.append(labels[kept], self.groups[known:])
        self.vectors = np.vstack([totals[kept], self.vectors[known:]])
        self._origins = np.vstack([places[kept], self._origins[known:]])

    def picks(self, columns: Ints) -> Ints:
        """Return each slot's option, given a column from each group."""
        table, own = self.table, self.groups[columns] >= self.clusters
        taken = [self.own_rows[self._origins[columns[own], 1]]]
        for column in columns[~own].tolist():
            source, index = self._origins[column].tolist()
            rows = self._sources[source](index)
            taken.append(rows[self._cluster[table.slot[rows]] == self.groups[column]])
        return table.option[np.sort(np.concatenate(taken))]
