"""Presolve one setting of the switches: prove its best design, or say which rows are left."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ..problem import Ints
from .aim import Clock
from .arrays import Mask, argmin_by
from .clusters import clusters_of, combos_in
from .evaluate import COST, Design
from .knapsack import Choice, Knapsack
from .lister import EFFORTS, Listed, list_combos, narrowed_rows
from .master import Master
from .relaxation import Bounds, Space, bounds_of
from .slopes import repriced_designs
from .stubborn import list_stubborn
from .table import Table

# Combos are listed a little beyond the gap, which grows if the listing lowers the bound.
_SPARE = 1.1
_MOST_MENDS = 5
_MOST_TURNS = 14
_MOST_NODES = 120
_LOOK_AHEAD = 3
_LARGE_CLUSTER = 32


@dataclass(frozen=True)
class Settled:
    """The best design so far. Any that ties with it or beats it uses only the rows of `rest`.

    With no `rest` the design is proven. Its totals are not yet checked, and it has no `inner`.
    """

    design: Design | None
    bound: float
    rest: Table | None


@dataclass(frozen=True)
class _Node:
    """A part of the search: its items, the multipliers to start from, and a bound on it.

    `attempts` is how many of the efforts each cluster is given.
    """

    master: Master
    bounds: Bounds
    floor: float
    attempts: Ints


class Settler:
    """Turns clusters into groups of combos, so that what remains is a knapsack."""

    def __init__(self, space: Space, clock: Clock, best: Design | None) -> None:
        self.space, self.clock, self.best = space, clock, best
        self.table, self.clusters = space.table, clusters_of(space.table)
        self._left: list[_Node] = []

    @property
    def value(self) -> float:
        return self.space.aim.value(self.best)

    def run(self) -> Settled:
        nodes, visited = self._root(), 0
        while nodes and visited < _MOST_NODES and not (visited and self.clock.expired):
            node = nodes.pop()
            nodes += self._visit(node)
            visited += 1
        left = nodes + self._left
        if not left:
            return Settled(self.best, self.value, None)
        rows = np.unique(np.concatenate([node.master.table_rows() for node in left]))
        return Settled(self.best, min(node.floor for node in left), self.table.take(rows))

    def _root(self) -> list[_Node]:
        """Price the limits with every purchase at its pool's best rate, and seed the combos."""
        table, vectors = self.table, self.space.vectors.copy()
        vectors[:, COST] += table.least_purchase
        bounds = bounds_of(self.space, table.slot, vectors)
        if bounds is None:
            return []
        relaxed = Knapsack(self.space, bounds, table.slot, vectors)
        if relaxed.gap(self.value) < 0:
            return []
        far = bounds.far_weights if self.clusters.count else ()
        designs = [argmin_by(table.slot, table.starts, vectors @ weights) for weights in far]
        seeds = combos_in(table, self.clusters, self.space.vectors, [*bounds.designs, *designs])
        master = Master.of(self.space, self.clusters, seeds)
        return [_Node(master, bounds, relaxed.floor, np.full(self.clusters.count, 2))]

    def _visit(self, node: _Node) -> list[_Node]:
        """Price the limits on the combos known, list the combos near those prices, and repeat."""
        easy = True
        for turn in range(_MOST_TURNS):
            master, bounds = node.master, self._repriced(node)
            if not master.open.any():
                return self._finish(replace(node, bounds=bounds)) if bounds else []
            bounds = bounds or node.bounds
            master = self._seeded(master, bounds)
            # While the prices still move, a gap would be loose: only mend the known combos.
            steady = np.allclose(bounds.weights[0], node.bounds.weights[0], rtol=0.01, atol=0)
            mending = not turn or (turn < _MOST_MENDS and not easy and not steady)
            gap = 0.0 if mending else _SPARE * max(self._improve(master, bounds), 0)
            listed = list_combos(master, bounds, gap, node.attempts, self.clock)
            node, easy = replace(node, master=listed.master, bounds=bounds), listed.easy
            if not node.master.covered and not listed.doubt:
                return []
            needed = self._needed(listed, bounds, inf if mending else gap)
            stubborn = not mending and needed > gap and listed.doubt > (_SPARE - 1) * gap / 2
            if stubborn:
                listed = list_stubborn(listed, bounds, gap, self.clock)
                needed = self._needed(listed, bounds, gap)
            node = replace(
                node, master=listed.master, floor=max(node.floor, self._floor(listed, bounds))
            )
            if needed < 0:
                return []
            if needed <= gap and node.master.covered:
                node = self._within(node, needed, node.master.open & ~listed.full)
                if not node.master.open.any():
                    return self._finish(node)
                if self._worth_splitting(node.master, bounds, needed / 2, _LOOK_AHEAD):
                    return [replace(node, master=half) for half in node.master.split(bounds)]
                harder = self._harder(node)
                if stubborn or not harder.any():
                    break
                node = replace(node, attempts=node.attempts + harder)
            elif stubborn and listed.doubt > gap:
                break
            if self.clock.expired:
                break
        self._left.append(node)
        return []

    def _seeded(self, master: Master, bounds: Bounds) -> Master:
        """Give the open clusters good combos at these prices, if any is large."""
        cluster, vectors = self.clusters.cluster, self.space.vectors
        if np.bincount(cluster[cluster >= 0]).max() <= _LARGE_CLUSTER:
            return master
        designs = repriced_designs(self.table, vectors, bounds.weights[0])
        combos = combos_in(self.table, self.clusters, vectors, designs)
        return master.joined(combos.take(np.flatnonzero(master.open[combos.cluster])))

    def _repriced(self, node: _Node) -> Bounds | None:
        master = node.master
        if not self.clusters.count:
            return node.bounds
        return bounds_of(self.space, master.groups, master.vectors) if master.covered else None

    def _knapsack(self, master: Master, bounds: Bounds) -> Knapsack:
        return Knapsack(self.space, bounds, master.groups, master.vectors)

    def _floor(self, listed: Listed, bounds: Bounds) -> float:
        if not listed.master.covered:
            return -inf
        return self._knapsack(listed.master, bounds).floor - listed.doubt

    def _needed(self, listed: Listed, bounds: Bounds, hoped: float) -> float:
        """Return the gap within which combos matter. Over `hoped`, seek a better design first."""
        if not listed.master.covered:
            return inf
        gap = self._knapsack(listed.master, bounds).gap(self.value)
        if self.clock.expired or gap + listed.doubt > hoped:
            gap = self._improve(listed.master, bounds)
        return gap + listed.doubt

    def _within(self, node: _Node, gap: float, still_open: Mask) -> _Node:
        """Drop the items and rows beyond the gap, and close the other clusters."""
        master, rows = node.master, node.master.open_rows[:0]
        if still_open.any():
            rows = narrowed_rows(master, node.bounds, gap, still_open, tight=False).origin
        master = master.within(self._knapsack(master, node.bounds).reduced <= gap)
        return replace(node, master=replace(master, open=still_open, open_rows=rows))

    def _worth_splitting(self, master: Master, bounds: Bounds, gap: float, depth: int) -> bool:
        """Whether a few splits bring every part within `gap`, judging by the combos known.

        Each part has prices of its own, but must list its clusters afresh.
        """

        def narrow(half: Master) -> bool:
            priced = bounds_of(self.space, half.groups, half.vectors)
            if priced is None or self._knapsack(half, priced).gap(self.value) < gap:
                return True
            return self._worth_splitting(half, priced, gap, depth - 1)

        halves = master.split(bounds) if depth else []
        return bool(halves) and all(map(narrow, halves[::-1]))

    def _harder(self, node: _Node) -> Mask:
        """Mark the clusters to try harder on: first the one that stands in the way of a split."""
        untried = node.master.open & (node.attempts < len(EFFORTS))
        widest = np.arange(self.clusters.count) == node.master.widest_cluster(node.bounds)
        return untried & widest if (untried & widest).any() else untried

    def _finish(self, node: _Node) -> list[_Node]:
        """Solve a node in which every cluster is listed."""
        master = node.master
        knapsack = self._knapsack(master, node.bounds)
        choice, proven = knapsack.solve(self.value, self.clock, quick=False)
        self._offer(master, choice)
        if not proven:
            master = master.within(knapsack.reduced <= knapsack.gap(self.value))
            self._left.append(replace(node, master=master, floor=max(node.floor, knapsack.floor)))
        return []

    def _improve(self, master: Master, bounds: Bounds) -> float:
        """Seek a better design among the items known, and return the gap that is left."""
        if not master.covered:
            return inf
        knapsack = self._knapsack(master, bounds)
        self._offer(master, knapsack.solve(self.value, self.clock, quick=True)[0])
        return knapsack.gap(self.value)

    def _offer(self, master: Master, choice: Choice | None) -> None:
        if choice:
            design = Design(tuple(master.picks(choice.items).tolist()), choice.totals, ())
            self.best = self.space.aim.better(self.best, design)
