"""Column generation for one setting of the switches, and the enumeration that closes its gap.

Pricing first finds the multipliers of the linear relaxation. A better design than the best known
can then use only columns of small reduced cost. Listing all of those would be slow where the gap
is wide, so they are listed node by node, each at its own multipliers and within its own gap.
"""

from collections.abc import Iterator
from math import inf

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import Mask, argmin_by, firsts
from ..core.clock import Clock
from ..core.criteria import Incumbent, tie_share
from ..core.evaluate import COST, Design
from ..core.table import Table
from ..pricing.labelling import Labelling
from ..pricing.subgradient import reduce
from .branching import open_nodes
from .columns import Batch, Master
from .cuts import Cut, cut_of
from .knapsack import Knapsack
from .relaxation import Bounds, Space, bounds_of

_MOST_PRICINGS = 12
_MOST_LISTINGS = 100
# Listing starts once the relaxation is known to this share: it goes on refining the multipliers.
_CONVERGED = 0.01
# The labels that a cluster may keep in a stage. A listing that falls short moves on to the next.
_WIDTHS = (100, 500, 3_000, 20_000, 100_000)
# Columns are listed a little beyond the gap, which grows if the listing lowers the bound.
_SPARE = 1.2
_SEED_FACTORS = (0.25, 1, 4, 1e4)


class Generation:
    """Run `steps` to their end. The setting then holds no better design, if `is_proven`.

    `start` is a first guess at the multipliers. `attempt` counts how often listing was widened.
    """

    def __init__(
        self, master: Master, space: Space, start: Bounds, best: Incumbent, clock: Clock
    ) -> None:
        self.is_proven, self.attempt = False, 0
        self._master, self._space, self._best, self._clock = master, space, best, clock
        self._start, self._dominance = start, space.dominance(start.typical)
        self._cuts: list[Cut] = []
        # The priced groups that may still lack a column of a best design.
        self._open = np.ones(master.priced, dtype=bool)

    def steps(self) -> Iterator[float]:
        """Yield lower bounds on the objective, with a limited amount of work between them."""
        if self._master.priced:
            self._seed()
            for _ in range(_MOST_PRICINGS):
                bounds = self._relaxed(self._columns())
                cut = self._price(bounds, np.zeros(self._master.priced), _WIDTHS[0])
                if cut.gap(self._best.cutoff) < 0:
                    self.is_proven = True
                    return
                yield self._floor
                if bounds.feasible and bounds.value - self._floor <= _CONVERGED * abs(bounds.value):
                    break
            yield from self._enumerate()
        else:
            bounds, self.is_proven = self.improve()
            if self.is_proven:
                return
            yield bounds.value - float(bounds.rounding[0])
        self.is_proven = not self._open.any() and self.improve(quick=False)[1]

    def improve(self, node: Floats | None = None, *, quick: bool = True) -> tuple[Bounds, bool]:
        """Seek a better design among the known columns, or those that complete a node.

        Return their relaxation, and whether they are proven to hold none better still.
        """
        master, columns = self._master, self._columns(node)
        bounds = self._relaxed(columns)
        if not master.is_covered or not bounds.feasible:
            return bounds, True
        knapsack = Knapsack(self._space, bounds, master.groups[columns], master.vectors[columns])
        choice, proven = knapsack.solve(self._best.value, self._clock, quick=quick)
        if choice:
            self._best.offer(Design(master.picks(columns[choice.items]), choice.totals, ()))
        return bounds, proven

    def remainder(self) -> Table:
        """Return the options that reduced costs do not rule out."""
        master, cutoff = self._master, self._best.cutoff
        if master.priced:
            cut = self._strongest
        else:
            cut = cut_of(master, self._relaxed(self._columns()), np.zeros(0))
        if cut is None or not master.is_covered or not 0 <= cut.gap(cutoff) < inf:
            return master.table
        gap = cut.gap(cutoff)
        rows = [master.enumerated_rows(np.flatnonzero(cut.reduced(master) <= gap))]
        if master.priced:
            upper = master.least(cut.weights)[: master.priced]
            sub = reduce(
                master.subproblems, cut.weights, upper, np.full(master.priced, gap), self._clock
            ).sub
            rows += sub.rows, sub.fixed_rows
        return master.table.take(np.unique(np.concatenate(rows)))

    @property
    def _strongest(self) -> Cut | None:
        cuts = (cut for cut in self._cuts if cut.on_objective)
        return max(cuts, key=lambda cut: cut.floor, default=None)

    @property
    def _floor(self) -> float:
        return cut.floor if (cut := self._strongest) else -inf

    def _columns(self, node: Floats | None = None) -> Ints:
        """Return the columns that go with a node: by group its vector, or NaN if undecided."""
        master = self._master
        if node is None:
            return np.arange(len(master.groups))
        wanted = node[master.groups]
        return np.flatnonzero(np.isnan(wanted[:, 0]) | (master.vectors == wanted).all(axis=1))

    def _relaxed(self, columns: Ints) -> Bounds:
        master = self._master
        if not master.is_covered:
            return self._start
        return bounds_of(self._space, master.groups[columns], master.vectors[columns])

    def _seed(self) -> None:
        """Let each slot take its own best option, at multipliers around and far above the first."""
        master, start, sub = self._master, self._start, self._master.subproblems
        vectors, batches = master.row_vectors[sub.rows], list[Batch]()
        vectors[:, COST] += master.table.least_purchase[sub.rows]
        mixes = (start.objective.weights + f * start.surrogate.weights for f in _SEED_FACTORS)
        for weights in (*mixes, *start.rows):
            options = argmin_by(sub.slot, sub.starts, vectors @ weights)
            batches.append(self._batch(sub.totals(options), sub.rows_of(options)))
        master.add(batches, self._dominance)

    def _batch(self, totals: Floats, rows: Ints) -> Batch:
        """Return the open clusters' parts of a choice for all clusters."""
        return Batch(np.flatnonzero(self._open), totals[self._open], lambda _: rows)

    def _enumerate(self) -> Iterator[float]:
        """List the columns within the gap of one open node after another, until none is left."""
        root, focus = self.improve()[0], self._open.copy()
        for _ in range(_MOST_LISTINGS):
            yield self._floor
            for cut in self._cuts:
                self._open &= cut.listed < cut.gap(self._best.cutoff)
            focus &= self._open
            node = self._next_node(root, focus) if focus.any() else None
            if node is None:
                self._open &= ~focus
                if not self._open.any():
                    return
                focus = self._open.copy()
                continue
            bounds, cutoff = self.improve(node)[0], self._best.cutoff
            gap = max(cutoff - bounds.value, 0.0) if bounds.feasible else 0.0
            cut = self._price(bounds, np.where(focus, _SPARE * gap, 0.0), _WIDTHS[self.attempt])
            if not gap or cut.listed[focus].min() >= gap:
                continue
            self.improve(node)
            if self._best.cutoff < cutoff - min(gap, abs(self._best.cutoff)) / 4:
                continue  # A much better design has narrowed the gap, so this width may do.
            # The gap may come from one cluster's long step. Once it is listed, it is branched on.
            steps = cut.tied_steps(self._master, bounds.objective.weights) * focus
            if focus.sum() > 1 and steps.max() > gap:
                focus = np.arange(len(focus)) == steps.argmax()
            elif self.attempt + 1 < len(_WIDTHS):
                self.attempt += 1
            else:
                return

    def _next_node(self, root: Bounds, focus: Mask) -> Floats | None:
        """Return the open node that the known columns complete best, as `_columns` takes it."""
        master, cutoff = self._master, self._best.cutoff
        is_open = np.append(self._open, np.zeros(master.count - master.priced, dtype=bool))
        listed = ~is_open[master.groups]
        for cut in self._cuts:
            listed &= cut.reduced(master) <= cut.gap(cutoff)
        columns = np.flatnonzero(listed)
        groups, vectors = master.groups[columns], master.vectors[columns]
        if firsts(groups).sum() < master.count - self._open.sum():
            return None
        forms = np.array([cut.weights for cut in self._cuts])
        ceilings = np.array([cut.ceiling(cutoff, self._open, focus) for cut in self._cuts])
        costs = vectors @ root.objective.weights
        nodes = columns[open_nodes(groups, vectors, costs, forms, ceilings, self._dominance)]
        if not len(nodes):
            return None
        node = np.full((master.count, vectors.shape[1]), np.nan)
        decided, sums = master.groups[nodes[0]], master.vectors[nodes].sum(axis=1)
        node[decided] = 0.0
        free = np.isnan(node[master.groups, 0])
        hull = root.hull(np.cumsum(firsts(master.groups[free])) - 1, master.vectors[free])
        estimates = root.completed(sums, hull, 0)
        best = np.lexsort((sums @ root.surrogate.weights, estimates))[0]
        node[decided] = master.vectors[nodes[best]]
        return node

    def _price(self, bounds: Bounds, gaps: Floats, width: int) -> Cut:
        """List the open clusters' columns within `gaps` of their least, at the bounds' prices."""
        master, weights, sub = self._master, bounds.weights[0], self._master.subproblems
        if not self._open.all():
            sub = sub.restricted(self._open[sub.cluster])
        tie = tie_share(self._space.criteria.ranks[0]) * abs(bounds.value) if bounds.feasible else 0
        gaps = gaps + 3 * (tie + bounds.rounding[0])
        left = reduce(sub, weights, master.least(weights)[: sub.count], gaps, self._clock)
        ceilings = np.where(self._open, left.ceilings, -inf)
        labelling = Labelling(left.sub, weights, left.duals, gaps, self._dominance)
        listing = labelling.run(ceilings, width, self._clock)
        batches = [self._batch(*found) for found in left.found]
        batches.append(Batch(listing.cluster, listing.vectors, listing.rows))
        master.add(batches, self._dominance)
        complete_to = np.where(self._open, np.fmax(listing.complete_to, left.lower), inf)
        self._cuts.append(cut_of(master, bounds, complete_to))
        return self._cuts[-1]
