"""Presolve one setting of the switches: prove its best design, or say which rows are left."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ..problem import Floats, Ints
from .aim import Clock
from .arrays import argmin_by, least_by
from .clusters import Combos, clusters_of, combos_in
from .evaluate import COST, Design
from .knapsack import Choice, Knapsack
from .pooling import Listing, Narrowed, narrow
from .relaxation import Bounds, Space, bounds_of
from .table import Table

# States that a cluster may make in one stage: at first, and when that proves too few.
_EFFORTS = (2_000, 30_000, 400_000)
_MOST_ROUNDS = 14


@dataclass(frozen=True)
class Settled:
    """The best design so far. Any that ties with it or beats it uses only the rows of `rest`.

    With no `rest` the design is proven. Its totals are not yet checked, and it has no `inner`.
    """

    design: Design | None
    bound: float
    rest: Table | None


class Settler:
    """Turns clusters into groups of combos, so that what remains is a knapsack."""

    def __init__(self, space: Space, clock: Clock, best: Design | None) -> None:
        self.space, self.clock, self.best = space, clock, best
        self.table = table = space.table
        self.clusters = clusters_of(table)
        alone = self.clusters.cluster < 0
        self.lone_rows = np.flatnonzero(alone[table.slot])
        self.lone_groups = (np.cumsum(alone) - 1)[table.slot[self.lone_rows]]
        self.lone_vectors = space.vectors.take(self.lone_rows, axis=0)
        self.lone_count = int(alone.sum())
        self.bound = -inf

    @property
    def value(self) -> float:
        return self.space.aim.value(self.best)

    def run(self) -> Settled:
        vectors = self.space.vectors.copy()
        vectors[:, COST] += self.table.least_purchase
        bounds = bounds_of(self.space, self.table.slot, vectors)
        if bounds is None:
            return Settled(self.best, self.value, None)
        relaxed = Knapsack(self.space, bounds, self.table.slot, vectors)
        self.bound = relaxed.floor
        if relaxed.gap(self.value) < 0:
            return Settled(self.best, self.value, None)
        if self.clusters.count:
            return self._with_clusters(bounds, self._seeds(bounds, vectors))
        choice, proven = relaxed.solve(self.value, self.clock, quick=False)
        if choice:
            self._offer(self.table.option[np.sort(choice.items)], choice.totals)
        return self._result(None if proven else relaxed.reduced <= relaxed.gap(self.value))

    def _seeds(self, bounds: Bounds, vectors: Floats) -> Combos:
        """Return first combos: those of the relaxed optimum, and of far other multipliers."""
        table = self.table
        others = bounds.weights[[n for n in (8, 11, 20) if n < len(bounds.weights)]]
        designs = [argmin_by(table.slot, table.starts, vectors @ weights) for weights in others]
        found = [
            combos_in(table, self.clusters, self.space.vectors, design)
            for design in (*bounds.designs, *designs)
        ]
        for more in found[1:]:
            found[0] = found[0].joined(more)
        return found[0]

    def _with_clusters(self, bounds: Bounds, combos: Combos) -> Settled:
        """Price the limits on the combos known, list the combos near those prices, and repeat."""
        level, rest = 0, np.ones(len(self.table.slot), dtype=bool)
        for turn in range(_MOST_ROUNDS):
            gap = 0.0
            if self._covers(combos):
                groups, vectors, order = self._items(combos)
                priced = bounds_of(self.space, groups, vectors)
                bounds = priced or bounds
                if turn:
                    master = Knapsack(self.space, bounds, groups, vectors)
                    self._take(master.solve(self.value, self.clock, quick=True)[0], combos, order)
                    gap = max(master.gap(self.value), 0.0) * 1.2
            elif turn:
                gap = inf
            listed, missed = self._list(bounds, combos, gap, _EFFORTS[level])
            combos, complete = combos.joined(listed), bool(np.isinf(missed).all())
            if not self._covers(combos):
                if complete:
                    return self._result(None)
            else:
                groups, vectors, order = self._items(combos)
                master = Knapsack(self.space, bounds, groups, vectors)
                doubt = float(np.maximum(master.least[self.lone_count :] - missed, 0).sum())
                self.bound = max(self.bound, master.floor - doubt)
                if turn or self.clock.expired:
                    near = complete and master.gap(self.value) <= 4 * gap
                    choice, proven = master.solve(self.value, self.clock, quick=not near)
                    self._take(choice, combos, order)
                    needed = master.gap(self.value) + doubt
                    if needed < 0 or (proven and complete and needed <= gap):
                        return self._result(None)
                    stuck = near and not proven and needed <= gap
                    if stuck or self.clock.expired or (not complete and level == len(_EFFORTS) - 1):
                        return self._result(self._rows_within(master, combos, needed))
            if self.clock.expired:
                break
            if turn > 1 and not complete:
                level = min(level + 1, len(_EFFORTS) - 1)
        return self._result(rest)

    def _covers(self, combos: Combos) -> bool:
        return bool(np.bincount(combos.cluster, minlength=self.clusters.count).all())

    def _items(self, combos: Combos) -> tuple[Ints, Floats, Ints]:
        """Return the groups and vectors of the lone rows and then the combos, and their order."""
        order = np.argsort(combos.cluster, kind="stable")
        groups = np.append(self.lone_groups, self.lone_count + combos.cluster[order])
        return groups, np.vstack([self.lone_vectors, combos.vectors[order]]), order

    def _narrow(self, bounds: Bounds, combos: Combos, gap: float) -> tuple[Narrowed, Floats]:
        weights = bounds.weights[0]
        known = least_by(combos.cluster, combos.vectors @ weights, self.clusters.count)
        ceilings = known + 1e-13 * np.abs(known) + gap + bounds.rounding[0]
        priced = self.space.vectors @ weights
        return narrow(self.table, self.clusters, priced, weights[COST], ceilings), ceilings

    def _list(
        self, bounds: Bounds, combos: Combos, gap: float, effort: int
    ) -> tuple[Combos, Floats]:
        narrowed, ceilings = self._narrow(bounds, combos, gap)
        return Listing(
            narrowed,
            self.clusters,
            self.space.vectors,
            bounds.weights[0, COST],
            ceilings,
            gap + bounds.rounding[0],
            self.space.dominance(bounds.typical),
        ).run(effort)

    def _rows_within(self, master: Knapsack, combos: Combos, gap: float) -> np.ndarray:
        keep = np.zeros(len(self.table.slot), dtype=bool)
        keep[self.lone_rows] = master.reduced[: len(self.lone_rows)] <= gap
        keep[self._narrow(master.bounds, combos, gap)[0].origin] = True
        return keep

    def _take(self, choice: Choice | None, combos: Combos, order: Ints) -> None:
        if choice:
            items, alone = np.sort(choice.items), self.clusters.cluster < 0
            chosen = order[items[self.lone_count :] - len(self.lone_rows)]
            picks = np.empty(self.table.slots, dtype=np.int64)
            picks[alone] = self.table.option[self.lone_rows[items[: self.lone_count]]]
            picks[~alone] = combos.options(self.table, self.clusters, chosen)
            self._offer(picks, choice.totals)

    def _offer(self, picks: Ints, totals: Floats) -> None:
        self.best = self.space.aim.better(self.best, Design(tuple(picks.tolist()), totals, ()))

    def _result(self, keep: np.ndarray | None) -> Settled:
        if keep is None:
            return Settled(self.best, self.value, None)
        return Settled(self.best, self.bound, self.table.take(keep))
