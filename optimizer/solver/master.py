"""The knapsack's items: a group of rows for each lone slot, and one of combos for each cluster."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..problem import Floats, Ints
from .arrays import Mask
from .clusters import Clusters, Combos
from .relaxation import Bounds, Space


@dataclass(frozen=True)
class Master:
    """The items are `lone_rows` and then `combos`, which are sorted by cluster.

    An `open` cluster may have useful combos that are not listed yet, made of `open_rows`.
    """

    space: Space
    clusters: Clusters
    lone_rows: Ints
    combos: Combos
    open: Mask
    open_rows: Ints

    @staticmethod
    def of(space: Space, clusters: Clusters, seeds: Combos) -> "Master":
        lone = clusters.cluster[space.table.slot] < 0
        every = np.ones(clusters.count, dtype=bool)
        rows = np.flatnonzero(lone), np.flatnonzero(~lone)
        return Master(space, clusters, rows[0], seeds.by_cluster(), every, rows[1])

    @cached_property
    def groups(self) -> Ints:
        lone = np.cumsum(self.clusters.cluster < 0)
        slots = self.space.table.slot[self.lone_rows]
        return np.append(lone[slots] - 1, lone[-1] + self.combos.cluster)

    @cached_property
    def vectors(self) -> Floats:
        return np.vstack([self.space.vectors.take(self.lone_rows, axis=0), self.combos.vectors])

    @property
    def covered(self) -> bool:
        """Whether every cluster has a combo."""
        return bool(np.bincount(self.combos.cluster, minlength=self.clusters.count).all())

    def joined(self, combos: Combos) -> "Master":
        return replace(self, combos=self.combos.joined(combos).by_cluster())

    def within(self, keep: Mask) -> "Master":
        """Return the master with only these items."""
        lone, combos = np.split(keep, [len(self.lone_rows)])
        rows, kept = self.lone_rows[lone], self.combos.take(np.flatnonzero(combos))
        return replace(self, lone_rows=rows, combos=kept)

    def widest_cluster(self, bounds: Bounds) -> int:
        """Return the cluster that the relaxed optimum mixes most; below 0 if it is a lone slot."""
        widths = np.ptp(bounds.mixed_levels, axis=0)
        return int(widths.argmax()) - (len(widths) - self.clusters.count)

    def split(self, bounds: Bounds) -> list["Master"]:
        """Split the group that the relaxed optimum mixes most, the likelier half last.

        Returns nothing if that is an open cluster, whose other combos are not known.
        """
        cluster = self.widest_cluster(bounds)
        if cluster >= 0 and self.open[cluster]:
            return []
        group = cluster + bounds.mixed_levels.shape[1] - self.clusters.count
        levels = bounds.mixed_levels[:, group]
        middle, inside = (levels.min() + levels.max()) / 2, self.groups == group
        likelier = (self.vectors @ bounds.limit_weights > middle) == (levels[0] > middle)
        halves = [inside & ~likelier, inside & likelier]
        if np.ptp(levels) <= 0 or not all(map(np.any, halves)):
            return []
        return [self.within(~inside | half) for half in halves]

    def picks(self, items: Ints) -> Ints:
        """Return each slot's option, given an item from each group."""
        table, lone = self.space.table, self.clusters.cluster < 0
        rows, combos = np.split(np.sort(items), [lone.sum()])
        picks = np.empty(table.slots, dtype=np.int64)
        picks[lone] = table.option[self.lone_rows[rows]]
        picks[~lone] = self.combos.options(table, self.clusters, combos - len(self.lone_rows))
        return picks

    def table_rows(self) -> Ints:
        """Return every row of the table that some item, listed or not, may use."""
        table, twin = self.space.table, self.clusters.twin
        used = np.zeros(len(table.slot), dtype=bool)
        used[self.combos.row[self.combos.copies > 0]] = True
        # A combo names the rows of the first of some equal slots; any of them may take those.
        used = used[np.arange(len(used)) + (table.starts[twin] - table.starts)[table.slot]]
        used[self.lone_rows] = used[self.open_rows] = True
        return np.flatnonzero(used)
