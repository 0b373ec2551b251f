"""Pick one item from each group: Lagrangian fixing, then a bounded dynamic programme."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import argmin_by, firsts, spread
from ..core.clock import Clock
from ..core.criteria import tie_share
from .hull import widest_steps
from .relaxation import Bounds, Space

# The first passes only seek a good design: they free few items and keep few states.
_CORES = (24, 200, 1200)
_FIRST_WIDTH = 48
_WIDTHS = (600, 30_000)
# Under several caps few states dominate others, and PuLP does better than a wide search.
_WIDTHS_UNDER_CAPS = (4_000,)
_MOST_STATES_IN_ALL = 20_000_000
# A stage makes no more new states than this many for each that it may keep.
_MOVES_PER_STATE = 40
_FEWEST_MOVES = 12_000
# Comparing states costs more than carrying this many along.
_FEW_STATES = 24


@dataclass(frozen=True)
class Choice:
    """An item from each group, and the design's totals."""

    items: Ints
    totals: Floats


class Knapsack:
    """Items sorted by group, priced at the multipliers of `bounds`.

    A design's objective is at least `floor` plus the `reduced` costs of its items.
    """

    def __init__(self, space: Space, bounds: Bounds, groups: Ints, vectors: Floats) -> None:
        self.space, self.bounds, self.groups, self.vectors = space, bounds, groups, vectors
        self.starts = np.flatnonzero(firsts(groups))
        self.dominance = space.dominance(bounds.typical)
        priced = vectors @ bounds.weights[0]
        self.base = argmin_by(groups, self.starts, priced)
        least = priced[self.base]
        self.reduced = priced - least[groups]
        self.floor = float(least.sum() + bounds.constants[0])

    def gap(self, value: float) -> float:
        """Return the most reduced cost that a design can have and still tie with `value`."""
        return self._tied(value) + float(self.bounds.rounding[0]) - self.floor

    def solve(self, value: float, clock: Clock, *, quick: bool) -> tuple[Choice | None, bool]:
        """Return the best choice found that ties with `value` or beats it, and if it is proven."""
        best = None
        passes = [(_FIRST_WIDTH, core) for core in (*_CORES, 0)]
        widths = _WIDTHS if len(self.dominance.others) < 2 else _WIDTHS_UNDER_CAPS
        for width, core in passes + ([] if quick else [(width, 0) for width in widths]):
            gap = self.gap(value)
            if gap < 0:
                return best, True
            live = np.flatnonzero(self.reduced <= gap)
            if core and len(live) <= len(self.starts) + 12 * core:
                continue
            found, complete = self._search(
                value, self._core(live, core) if core else live, width, clock
            )
            if found:
                best, value = found, min(value, float(self.space.criteria.ranks[0] @ found.totals))
            if complete and not core:
                return best, True
            if clock.expired and best:
                break
        return best, False

    def _tied(self, value: float) -> float:
        return value + tie_share(self.space.criteria.ranks[0]) * abs(value)

    def _core(self, live: Ints, count: int) -> Ints:
        """Return the base and the items of least reduced cost, outright or for their size."""
        reduced, objective = self.reduced[live], self.vectors @ self.bounds.objective.weights
        size = np.abs(objective[live] - objective[self.base][self.groups[live]])
        core = np.zeros(len(self.reduced), dtype=bool)
        core[self.base] = True
        for key in (reduced, reduced / np.maximum(size, 1e-200)):
            nearest = np.argpartition(np.where(size > 0, key, inf), count)[:count]
            core[live[nearest]] = True
        return np.flatnonzero(core)

    def _search(
        self, value: float, live: Ints, width: int, clock: Clock
    ) -> tuple[Choice | None, bool]:
        """Extend partial designs group by group, keeping at most `width` of the most promising."""
        chosen, stages = self._stages(live)
        states = self.vectors[chosen].sum(axis=0, keepdims=True)
        forms, ceilings = self._tests(stages, value)
        bounds, cutoff = self.bounds, self._tied(value) + self.bounds.rounding[0]
        numbers = np.repeat(np.arange(len(stages)), [len(items) for items in stages])
        hull = bounds.hull(numbers, self.vectors[np.concatenate([chosen[:0], *stages])])
        last_try = width > _WIDTHS[0] and np.isfinite(value)
        most_moves = max(_MOVES_PER_STATE * width, _FEWEST_MOVES)
        width = min(width, _MOST_STATES_IN_ALL // (len(stages) + 1))
        complete, trail = True, []
        for stage, (items, ceiling) in enumerate(zip(stages, ceilings, strict=True), 1):
            if (width > _FIRST_WIDTH and clock.expired) or (last_try and not complete):
                return None, False
            moves = self.vectors[items]
            parents, steps, every = _pairs(
                ceiling[0] - states @ forms[0], moves @ forms[0], most_moves
            )
            complete &= every
            clock.spend(len(parents))
            states = states.take(parents, axis=0) + moves.take(steps, axis=0)
            bound = bounds.completed(states, hull, stage)
            kept = np.flatnonzero((bound <= cutoff) & (bound < inf))
            if len(bounds.rows) > 1:
                excess = forms @ states[kept].T - ceiling[:, None]
                if cutoff < inf:
                    lagrangian = cutoff + excess[: len(bounds.weights)].max(axis=0)
                    bound[kept] = np.maximum(bound[kept], lagrangian)
                kept = kept[(excess <= 0).all(axis=0)]
            if len(kept) > _FEW_STATES:
                kept = kept[self.dominance.keep(states.take(kept, axis=0))]
            if len(kept) > width:
                complete, kept = False, kept[np.argsort(bound[kept], kind="stable")[:width]]
            if not len(kept):
                return None, complete
            states = states.take(kept, axis=0)
            trail.append((parents[kept].astype(np.int32), items[steps[kept]].astype(np.int32)))
        totals = self.space.totals(states)
        state = self._best(totals, value)
        if state is None:
            return None, complete
        best_totals, picked = totals[state], []
        for parents, items in reversed(trail):
            picked.append(items[state])
            state = parents[state]
        return Choice(np.append(chosen, np.array(picked, dtype=np.int64)), best_totals), complete

    def _stages(self, live: Ints) -> tuple[Ints, list[Ints]]:
        """Return the items that are now fixed, and the items left in each other group.

        The widest steps go first: the relaxation of the narrow ones that remain is then tight.
        """
        live = live[self.dominance.keep(self.vectors[live], self.groups[live])]
        starts = np.flatnonzero(firsts(self.groups[live]))
        ends = np.append(starts[1:], len(live))
        objective = self.vectors[live] @ self.bounds.objective.weights
        steps = widest_steps(self.groups[live], objective)
        free = np.flatnonzero(ends - starts > 1)
        free = free[np.argsort(-steps[free], kind="stable")]
        return live[starts[ends - starts == 1]], [live[starts[n] : ends[n]] for n in free]

    def _tests(self, stages: list[Ints], value: float) -> tuple[Floats, Floats]:
        """Return forms, and for each stage the ceilings on them that a hopeful state keeps.

        A ceiling is the whole design's, less the least that the later stages can add.
        """
        bounds = self.bounds
        forms = np.vstack([bounds.weights, bounds.rows])
        if not stages:
            return forms, np.zeros((0, len(forms)))
        target = self._tied(value)
        limits = bounds.limits + 1e-14 * (np.abs(bounds.limits) + bounds.rows @ abs(bounds.typical))
        whole = np.concatenate([target + bounds.rounding - bounds.constants, limits])
        starts = np.cumsum([0, *map(len, stages[:-1])])
        least = np.minimum.reduceat(self.vectors[np.concatenate(stages)] @ forms.T, starts)
        later = np.vstack([np.cumsum(least[:0:-1], axis=0)[::-1], np.zeros(len(forms))])
        return forms, whole - later

    def _best(self, totals: Floats, value: float) -> int | None:
        criteria = self.space.criteria
        fits = (totals @ criteria.rows.T <= criteria.limits).all(axis=1)
        rows = np.flatnonzero(fits & (totals @ criteria.ranks[0] <= self._tied(value)))
        if not len(rows):
            return None
        for rank in criteria.ranks:
            values = totals[rows] @ rank
            rows = rows[values <= values.min() + tie_share(rank) * abs(values.min())]
        return int(rows[0])


def _pairs(rooms: Floats, prices: Floats, most: int) -> tuple[Ints, Ints, bool]:
    """Pair each state with the moves that it has room for, and say if no pair is left out."""
    if len(rooms) * len(prices) <= most:
        parents, steps = np.nonzero(prices <= rooms[:, None])
        return parents, steps, True
    order = np.argsort(prices, kind="stable")
    counts = np.searchsorted(prices[order], rooms, side="right")
    every = bool(counts.sum() <= most)
    parents, places = spread(counts if every else np.minimum(counts, most // len(rooms)))
    return parents, order[places], every
