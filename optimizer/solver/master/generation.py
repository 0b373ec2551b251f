"""Column generation for one setting of the switches, and the enumeration that closes its gap."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import argmin_by
from ..core.clock import Clock
from ..core.criteria import Criteria, tie_share
from ..core.evaluate import COST, Design
from ..core.table import Table
from ..pricing.labelling import list_choices
from ..pricing.subgradient import reduce
from .branching import Node, weakest_node
from .columns import Master, Source
from .knapsack import Knapsack
from .relaxation import Bounds, Space, bounds_of

MOST_PRICINGS = 12
MOST_LISTINGS = 60
WIDTHS = (100, 500, 3_000, 20_000, 100_000)
SMALL_BITS = 30
SPARE = 1.2
CONVERGED = 0.3
LOG = lambda *a: None


class Incumbent:
    """The best design so far. Its totals are the search's own sums, and it has no `inner`."""

    def __init__(self, criteria: Criteria) -> None:
        self.criteria = criteria
        self.design: Design | None = None

    @property
    def value(self) -> float:
        return self.criteria.value(self.design)

    @property
    def cutoff(self) -> float:
        """The highest objective that ties with the design."""
        return self.value + tie_share(self.criteria.ranks[0]) * abs(self.value)

    def offer(self, design: Design) -> None:
        self.design = self.criteria.better(self.design, design)


@dataclass(frozen=True)
class Cut:
    """What one pricing proves: `weights` · vector + `constant` is under a design's objective.

    If it is not `on_objective`, that sum is at most 0 for any design within the limits.
    least: by group, a bound on its columns. `floor` is the bound that they give together.
    listed: by cluster, how far above that bound all useful columns are known.
    """

    weights: Floats
    constant: float
    on_objective: bool
    least: Floats
    listed: Floats

    @property
    def floor(self) -> float:
        return float(self.least.sum()) + self.constant

    def gap(self, cutoff: float) -> float:
        """Return the most reduced cost that a design can have and still be of interest."""
        return (cutoff if self.on_objective else 0.0) - self.floor if self.floor < inf else -inf


class Generation:
    """Run `steps` to their end. The setting then holds no better design, if `is_proven`."""

    def __init__(self, master: Master, space: Space, best: Incumbent, clock: Clock) -> None:
        self.master, self.space, self.best, self.clock = master, space, best, clock
        self.is_proven = False
        self._cuts: list[Cut] = []
        self._open = np.ones(master.clusters, dtype=bool)
        self._bounds: Bounds | None = None

    def steps(self, start: Bounds) -> Iterator[float]:
        """Yield lower bounds on the objective as they improve. `start` is a first guess at prices."""
        bounds = start
        self._dominance = self.space.dominance(start.typical)
        if self.master.clusters:
            self._seed(start)
            for _ in range(MOST_PRICINGS):
                bounds = self._relaxed(start)
                cut = self._price(bounds, np.zeros(self.master.clusters), WIDTHS[0])
                LOG("price", bounds.weights[0][:2], bounds.value, cut.floor)
                if cut.gap(self.best.cutoff) < 0:
                    self.is_proven = True
                    return
                yield self._floor
                if bounds.feasible and bounds.value - self._floor <= self._tolerance(bounds):
                    break
            yield from self._enumerate(start)
            if self._open.any():
                return
        self.is_proven = self.improve(quick=False)

    def _tolerance(self, bounds: Bounds) -> float:
        return CONVERGED * 1e-4 * abs(bounds.value)

    def improve(self, *, quick: bool) -> bool:
        """Seek a better design among the known columns. Return whether none is left there."""
        master = self.master
        if not master.is_covered:
            return True
        bounds = bounds_of(self.space, master.groups, master.vectors)
        if not bounds.feasible:
            return True
        knapsack = Knapsack(self.space, bounds, master.groups, master.vectors)
        choice, proven = knapsack.solve(self.best.value, self.clock, quick=quick)
        if choice:
            self.best.offer(Design(tuple(master.picks(choice.items).tolist()), choice.totals, ()))
        return proven

    def remainder(self) -> Table:
        """Return the options that reduced costs do not rule out."""
        master, cutoff = self.master, self.best.cutoff
        if not master.is_covered or cutoff == inf:
            return master.table
        if master.clusters:
            cut = self._strongest
            if cut is None:
                return master.table
        else:
            cut = self._cut(
                bounds_of(self.space, master.groups, master.vectors), np.zeros(0), np.zeros(0)
            )
        table, gap, rows = master.table, cut.gap(cutoff), master.own_rows
        reduced = (
            master.row_vectors[rows] @ cut.weights - cut.least[master.slot_group[table.slot[rows]]]
        )
        kept = [rows[reduced <= gap]]
        if master.clusters:
            upper = master.least(cut.weights)[: master.clusters]
            gaps = np.full(master.clusters, gap)
            sub = reduce(master.subproblems, cut.weights, upper, gaps, self.clock).sub
            kept += sub.rows, sub.fixed_rows
        return table.take(np.sort(np.concatenate(kept)))

    @property
    def _strongest(self) -> Cut | None:
        return max((c for c in self._cuts if c.on_objective), key=lambda c: c.floor, default=None)

    @property
    def _floor(self) -> float:
        return cut.floor if (cut := self._strongest) else -inf

    def _seed(self, start: Bounds) -> None:
        """Give each cluster its slots' own best options, at prices around and far above these."""
        master, batches = self.master, []
        if master.is_covered and False:
            return
        sub = master.subproblems
        rates = master.row_vectors[sub.rows]
        rates[:, COST] += master.table.least_purchase[sub.rows]
        limits = start.weights[0] - start.objective
        for weights in (*(start.objective + f * limits for f in (0.25, 1, 4, 1e4)), *start.rows):
            options = argmin_by(sub.slot, sub.starts, rates @ weights)
            batches.append(
                _batch(sub.totals(options), np.append(sub.fixed_rows, sub.rows[options]))
            )
        master.add(batches, self._dominance)

    def _relaxed(self, otherwise: Bounds) -> Bounds:
        master = self.master
        return (
            bounds_of(self.space, master.groups, master.vectors) if master.is_covered else otherwise
        )

    def _enumerate(self, start: Bounds) -> Iterator[float]:
        """List columns near the prices of one weak node after another, until none is left."""
        master, sub, attempt = self.master, self.master.subproblems, 0
        bits = np.bincount(sub.slot_cluster, np.log2(np.bincount(sub.slot)), sub.count)
        small = bits <= SMALL_BITS
        for _ in range(MOST_LISTINGS):
            self.improve(quick=True)
            yield self._floor
            cutoff = self.best.cutoff
            for cut in self._cuts:
                self._open &= cut.listed < cut.gap(cutoff)
            node = self._weakest(start) if self._open.any() else None
            if node is None:
                self._open[:] = False
                return
            bounds = self._bounds_at(node) or start
            whole = cutoff - master.least(bounds.weights[0]).sum() - bounds.constants[0]
            local = SPARE * max(cutoff - bounds.value, 0) if bounds.feasible else 0.0
            gaps = np.where(small, SPARE * whole, local) if bounds.feasible else np.zeros(sub.count)
            cut = self._price(bounds, np.nan_to_num(gaps, nan=inf, posinf=inf), WIDTHS[attempt])
            short = self._open & (cut.listed < gaps / SPARE)
            LOG(
                "list",
                bounds.weights[0][:2],
                f"ub {cutoff:.4f} root {cutoff - self._floor:.4f} local {local:.4f} open {self._open.sum()} short {short.sum()} {cut.listed[self._open].min():.4f} cols {len(master.groups)} w{attempt}",
            )
            if (short & ~small).any() and cutoff - self._floor > 0:
                self.improve(quick=True)
                if self.best.cutoff > cutoff - local / 4:
                    attempt += 1
                    if attempt == len(WIDTHS):
                        return
            small &= ~short

    def _weakest(self, start: Bounds) -> Node | None:
        master, cutoff, unlisted = self.master, self.best.cutoff, np.flatnonzero(self._open)
        listed = ~np.append(self._open, np.zeros(master.count - master.clusters, bool))[
            master.groups
        ]
        for cut in self._cuts:
            listed &= master.vectors @ cut.weights - cut.least[master.groups] <= cut.gap(cutoff)
        columns = np.flatnonzero(listed)
        if len(np.unique(master.groups[columns])) < master.count - len(unlisted):
            return None
        columns = columns[self._dominance.keep(master.vectors[columns], master.groups[columns])]
        forms = np.array([cut.weights for cut in self._cuts])
        ranked = np.array([cut.on_objective for cut in self._cuts])
        rest = [c.constant + c.least[unlisted].sum() + c.listed[unlisted].min() for c in self._cuts]
        ceilings = np.where(ranked, min(cutoff, 1e200), 0.0) - rest
        groups, vectors = master.groups[columns], master.vectors[columns]
        return weakest_node(
            groups, vectors, forms, ceilings, ranked, start.objective, self._dominance
        )

    def _bounds_at(self, node: Node) -> Bounds | None:
        master = self.master
        if not master.is_covered:
            return None
        free = ~np.isin(master.groups, node.decided)
        groups = np.append(-1, master.groups[free])
        groups = np.cumsum(np.append(False, groups[1:] != groups[:-1]))
        return bounds_of(self.space, groups, np.vstack([node.vector, master.vectors[free]]))

    def _price(self, bounds: Bounds, gaps: Floats, width: int) -> Cut:
        """List the open clusters' columns within `gaps` of their least, at the bounds' prices."""
        master, weights, sub = self.master, bounds.weights[0], self.master.subproblems
        if not self._open.all():
            sub = sub.restricted(self._open[sub.cluster])
        tie = (
            3 * tie_share(self.space.criteria.ranks[0]) * abs(bounds.value)
            if bounds.feasible
            else 0
        )
        gaps = gaps + tie + 3 * bounds.rounding[0]
        upper = np.where(self._open, master.least(weights)[: sub.count], -inf)
        with np.errstate(invalid="ignore"):
            left = reduce(sub, weights, upper, gaps, self.clock)
            ceilings = np.where(self._open, left.upper + gaps + left.rounding, -inf)
            listing = list_choices(
                left.sub, weights, left.duals, ceilings, gaps, self._dominance, width, self.clock
            )
        batches = [_batch(np.where(self._open[:, None], t, inf), rows) for t, rows in left.found]
        master.add([*batches, (listing.cluster, listing.vectors, listing.rows)], self._dominance)
        complete_to = np.where(self._open, np.fmax(listing.complete_to, left.lower), inf)
        cut = self._cut(bounds, complete_to)
        self._cuts.append(cut)
        return cut

    def _cut(self, bounds: Bounds, complete_to: Floats, _=None) -> Cut:
        weights, count = bounds.weights[0], len(complete_to)
        least = self.master.least(weights)
        least[:count] = np.minimum(least[:count], complete_to)
        listed = np.subtract(
            complete_to, least[:count], out=np.full(count, inf), where=complete_to < inf
        )
        constant = float(bounds.constants[0] - bounds.rounding[0])
        return Cut(weights, constant, bounds.feasible, least, listed)


def _batch(totals: Floats, rows: Ints) -> tuple[Ints, Floats, Source]:
    """Return a choice for every cluster as columns."""
    return np.arange(len(totals)), totals, lambda _: rows
