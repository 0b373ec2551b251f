"""Presolve one setting of the switches: prove its best design, or say which rows are left."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ..problem import Ints
from .aim import Clock
from .arrays import argmin_by
from .clusters import clusters_of, combos_in
from .evaluate import COST, Design
from .knapsack import Choice, Knapsack
from .lister import EFFORTS, Listed, list_combos, narrowed_rows
from .master import Master
from .relaxation import Bounds, Space, bounds_of
from .table import Table

# Combos are listed a little beyond the gap, which grows if the listing lowers the bound.
_SPARE = 1.1
_MOST_MENDS = 5
_MOST_TURNS = 14
_MOST_NODES = 120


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

    `gaps` are those at which its ancestors were split, and `attempts` what each cluster is given.
    """

    master: Master
    bounds: Bounds
    floor: float
    attempts: Ints
    gaps: tuple[float, ...] = ()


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
            # While the prices still move, a gap would be loose: only mend the known combos.
            steady = np.allclose(bounds.weights[0], node.bounds.weights[0], rtol=0.01, atol=0)
            mending = not turn or (turn < _MOST_MENDS and not easy and not steady)
            gap = 0.0 if mending else _SPARE * max(self._improve(master, bounds), 0)
            listed = list_combos(master, bounds, gap, node.attempts, self.clock)
            node, easy = replace(node, master=listed.master, bounds=bounds), listed.easy
            if not node.master.covered and not listed.doubt:
                return []
            if node.master.covered:
                node, children = self._conclude(node, listed, gap, mending=mending)
                if children is not None:
                    return children
            if self.clock.expired:
                break
            if not mending and (node.master is not listed.master or listed.doubt > gap / 8):
                node = replace(node, attempts=node.attempts + self._harder(node))
                if node.attempts.max() > len(EFFORTS):
                    break
        self._left.append(node)
        return []

    def _repriced(self, node: _Node) -> Bounds | None:
        master = node.master
        if not self.clusters.count:
            return node.bounds
        return bounds_of(self.space, master.groups, master.vectors) if master.covered else None

    def _conclude(
        self, node: _Node, listed: Listed, gap: float, *, mending: bool
    ) -> tuple[_Node, list[_Node] | None]:
        """Close what the listing allows. Return the node, and its children if it is done with."""
        master, bounds = node.master, node.bounds
        knapsack = Knapsack(self.space, bounds, master.groups, master.vectors)
        node = replace(node, floor=max(node.floor, knapsack.floor - listed.doubt))
        if self.clock.expired or (not mending and knapsack.gap(self.value) + listed.doubt > gap):
            self._improve(master, bounds)
        needed = knapsack.gap(self.value) + listed.doubt
        if needed < 0:
            return node, []
        if needed > gap:
            return node, None
        still_open, rows = master.open & ~listed.full, master.open_rows[:0]
        if still_open.any():
            rows = narrowed_rows(master, bounds, needed, still_open, tight=False).origin
        master = replace(master.within(knapsack.reduced <= needed), open=still_open, open_rows=rows)
        node = replace(node, master=master)
        if not still_open.any():
            return node, self._finish(node)
        if len(node.gaps) > 1 and needed > node.gaps[-2] / 2:
            return node, None  # Splitting has stopped paying.
        # Each half has prices of its own, and a far smaller gap, at which listing is easy.
        gaps = (*node.gaps, needed)
        return node, [
            replace(node, master=half, gaps=gaps) for half in master.split(bounds)
        ] or None

    def _harder(self, node: _Node) -> np.ndarray:
        """Mark the clusters to try harder on: first the one that stands in the way of a split."""
        widest = np.arange(self.clusters.count) == node.master.widest_cluster(node.bounds)
        widest &= node.master.open & (node.attempts < len(EFFORTS))
        return widest if widest.any() else node.master.open

    def _finish(self, node: _Node) -> list[_Node]:
        """Solve a node in which every cluster is listed."""
        master = node.master
        knapsack = Knapsack(self.space, node.bounds, master.groups, master.vectors)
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
        knapsack = Knapsack(self.space, bounds, master.groups, master.vectors)
        self._offer(master, knapsack.solve(self.value, self.clock, quick=True)[0])
        return knapsack.gap(self.value)

    def _offer(self, master: Master, choice: Choice | None) -> None:
        if choice:
            design = Design(tuple(master.picks(choice.items).tolist()), choice.totals, ())
            self.best = self.space.aim.better(self.best, design)
