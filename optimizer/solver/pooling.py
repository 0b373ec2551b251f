"""List the combos of every cluster whose Lagrangian value is near the cluster's least.

One dynamic programme runs over all the clusters at once. A state holds the need so far for each
pool that later slots may still add to; a pool is priced exactly when its last slot has chosen.
"""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ..problem import Floats, Ints
from .aim import Clock
from .arrays import firsts, label_rows, least_by, place_in_run, spread
from .clusters import Clusters, Combos
from .dominance import Dominance
from .evaluate import CAPS, COST
from .narrowing import Narrowed
from .table import Table

# However many clusters there are, a stage makes no more than about this many states.
_MOST_STATES = 600_000
_FEW_STATES = 60
# A cluster with far more stages is never listed in full, so it gets only a narrow search.
_MANY_STAGES = 60


@dataclass(frozen=True)
class _Plan:
    """The stages of every cluster, one cluster after another from `first` to `last`.

    A lone slot is one stage, which picks one of `size` rows from `start` in `rows`. A set of equal
    slots is a stage for each row, which picks how many of them take it; the final one takes the
    rest. `fresh` is the number of slots that a stage brings in. Pools are numbered within their
    cluster: `pool` gives the real ones, and `takes` and `to_come` count pieces by that number.
    """

    rows: Ints
    takes: Floats
    pool: Ints
    first: Ints
    last: Ints
    start: Ints
    size: Ints
    fresh: Ints
    final: np.ndarray
    to_come: Floats


def _plan(narrowed: Narrowed, clusters: Clusters) -> _Plan:
    table = narrowed.table
    rows = np.flatnonzero(clusters.twin[table.slot] == table.slot)
    slot, equal = table.slot[rows], np.bincount(clusters.twin)
    # The largest needs go first, which leaves the least doubt about each pool's price break.
    bulk = equal[slot] * -least_by(slot, -table.pieces[rows].sum(axis=1), table.slots)[slot]
    rows = rows[np.lexsort((-narrowed.reduced[rows], slot, -bulk, clusters.cluster[slot]))]
    slot = table.slot[rows]
    cluster, copies, opens = clusters.cluster[slot], equal[slot], firsts(slot)
    start = np.flatnonzero(opens | (copies > 1))
    every = np.arange(clusters.count)
    first, last = np.searchsorted(cluster[start], [every, every + 1]) - [[0], [1]]
    pool, takes = _number_pools(table, rows, cluster, clusters.count)
    most = np.maximum.reduceat(takes * copies[:, None], start)
    so_far = np.cumsum(most, axis=0)
    return _Plan(
        rows=rows,
        takes=takes,
        pool=pool,
        first=first,
        last=last,
        start=start,
        size=np.diff(start, append=len(rows)),
        fresh=(copies * opens)[start],
        final=np.append(opens[start][1:], True),
        to_come=so_far[last[cluster[start]]] - so_far,
    )


def _number_pools(table: Table, rows: Ints, cluster: Ints, count: int) -> tuple[Ints, Floats]:
    at, column = np.nonzero(table.pools[rows] >= 0)
    pools = len(table.problem.tariffs)
    keys, which = np.unique(cluster[at] * pools + table.pools[rows[at], column], False, True)
    local = place_in_run(keys // pools)
    pool = np.zeros((count, local.max(initial=0) + 1), dtype=np.int64)
    pool[keys // pools, local] = keys % pools
    takes = np.zeros((len(rows), pool.shape[1]))
    takes[at, local[which]] = table.pieces[rows[at], column]
    return pool, takes


@dataclass(frozen=True)
class _States:
    """Partial combos. `left` equal slots have yet to choose; `spent` is the settled reduced cost.

    `parent`, `row` and `copies` are the last move; `bound` is under the reduced cost of any end.
    """

    cluster: Ints
    left: Ints
    spent: Floats
    bound: Floats
    vectors: Floats
    need: Floats
    parent: Ints
    row: Ints
    copies: Ints

    def take(self, rows: Ints) -> "_States":
        return _States(*(column.take(rows, axis=0) for column in vars(self).values()))


@dataclass(frozen=True)
class Listing:
    """One listing of combos: those within `gap` of their cluster's least, and under its ceiling."""

    narrowed: Narrowed
    clusters: Clusters
    vectors: Floats
    cost_weight: float
    ceilings: Floats
    cap_room: Floats
    gap: float
    dominance: Dominance

    def run(
        self, effort: int, clock: Clock | None = None, *, all_or_none: bool = False
    ) -> tuple[Combos, Floats]:
        """Return the combos, and by cluster a bound on any left out for lack of `effort`.

        `effort` is the number of states that one cluster may make in one stage. With `all_or_none`
        it is the number in all stages, and a cluster that needs more is given up.
        """
        plan, count = _plan(self.narrowed, self.clusters), self.clusters.count
        none, zero = np.zeros(count, dtype=np.int64), np.zeros(count)
        vectors, need = np.zeros((count, self.vectors.shape[1])), np.zeros(plan.pool.shape)
        states = _States(np.arange(count), none, zero, zero, vectors, need, none, none, none)
        going = np.flatnonzero(plan.first <= plan.last)
        if not all_or_none:
            shrink = min(_MANY_STAGES / (plan.last - plan.first + 1).max(initial=1), 1) ** 2
            effort = max(int(effort * shrink), min(effort, _FEW_STATES))
        missed, made, trail, ends = np.full(count, inf), np.zeros(count), [], []
        while len(going):
            step = len(trail)
            moves = self._count_moves(plan, states, going, step)
            cluster, bound = states.cluster[going], states.bound[going]
            if clock and clock.expired:
                effort = min(effort, _FEW_STATES)
            afford = _affordable(cluster, bound, moves, effort)
            if clock:
                clock.spend(int(moves[afford].sum()))
            if all_or_none:
                made += np.bincount(cluster, moves, count)
                afford &= (made <= effort)[cluster] & ~np.isin(cluster, cluster[~afford])
            np.minimum.at(missed, cluster[~afford], bound[~afford])
            states = self._advance(plan, states, going[afford], moves[afford], step)
            states = self._prune(self._price(plan, states, step))
            if len(states.cluster) > _FEW_STATES:
                states = self._prune_across_needs(plan, states, step)
            done = (plan.last - plan.first)[states.cluster] == step
            trail.append((states.parent, states.row, states.copies))
            ends.append((np.flatnonzero(done), states.cluster[done], states.vectors[done]))
            going = np.flatnonzero(~done)
        return _traced(trail, ends), missed + self.narrowed.floor

    @property
    def _room(self) -> Floats:
        return self.ceilings - self.narrowed.floor

    def _count_moves(self, plan: _Plan, states: _States, going: Ints, step: int) -> Ints:
        cluster = states.cluster[going]
        stage = plan.first[cluster] + step
        each = np.maximum(self.narrowed.reduced[plan.rows[plan.start[stage]]], 1e-200)
        most = np.maximum(self._room[cluster] - states.spent[going], 0) / each
        counts = np.minimum(states.left[going] + plan.fresh[stage], most).astype(np.int64) + 1
        return np.where(plan.final[stage], plan.size[stage], counts)

    def _advance(
        self, plan: _Plan, states: _States, going: Ints, moves: Ints, step: int
    ) -> _States:
        owner, move = spread(moves)
        parent = going[owner]
        cluster = states.cluster[parent]
        stage = plan.first[cluster] + step
        final, left = plan.final[stage], states.left[parent] + plan.fresh[stage]
        place, copies = plan.start[stage] + move * final, np.where(final, left, move)
        spent = states.spent[parent] + copies * self.narrowed.reduced[plan.rows[place]]
        near = np.flatnonzero(spent <= self._room[cluster])
        parent, place, copies, spent = parent[near], place[near], copies[near], spent[near]
        row = self.narrowed.origin[plan.rows[place]]
        vectors = states.vectors.take(parent, 0) + copies[:, None] * self.vectors.take(row, 0)
        need = states.need.take(parent, 0) + copies[:, None] * plan.takes.take(place, 0)
        left = left[near] - copies
        return _States(cluster[near], left, spent, spent, vectors, need, parent, row, copies)

    def _price(self, plan: _Plan, states: _States, step: int) -> _States:
        """Bound what the open orders cost above their rates, and settle those that are complete."""
        table, count = self.narrowed.table, len(states.cluster)
        at, local = np.nonzero(states.need)
        cluster = states.cluster[at]
        pools, needed = plan.pool[cluster, local], states.need[at, local]
        rates, to_come = table.rates[pools], plan.to_come[plan.first[cluster] + step, local]
        above = table.prices.above_rate(pools, needed, rates, to_come)
        unsold = np.isinf(above)
        above[unsold] = 0
        settled = to_come == 0
        # Past the last break every piece costs the rate, so all such needs have one future.
        still_open = np.where(settled, 0, np.minimum(needed, table.prices.linear_from[pools]))
        states.need[at, local] = still_open
        paid = settled * above + rates * (needed - still_open)
        states.vectors[:, COST] += np.bincount(at, paid, count)
        bound = states.spent + self.cost_weight * np.bincount(at, above, count)
        spent = states.spent + self.cost_weight * np.bincount(at, above * settled, count)
        hopeful = bound <= self._room[states.cluster]
        hopeful[at[unsold]] = False
        for cap, room in enumerate(self.cap_room.T):
            # A cap that dominance ignores could drop the very state that displaced a valid one.
            if CAPS + cap in self.dominance.others:
                hopeful &= states.vectors[:, CAPS + cap] <= room[states.cluster]
        return replace(states, spent=spent, bound=bound).take(np.flatnonzero(hopeful))

    def _prune(self, states: _States) -> _States:
        """Compare the states that have the same future: the same slots left and open needs."""
        labels = label_rows(np.column_stack([states.cluster, states.left, states.need]))
        least = least_by(labels, states.spent, len(labels))
        # Under a cap the least state may never finish, so it is no measure for the others.
        gap = inf if self.dominance.others else self.gap
        near = np.flatnonzero(states.spent <= least[labels] + gap)
        return states.take(near[self.dominance.keep(states.vectors[near], labels[near])])

    def _prune_across_needs(self, plan: _Plan, states: _States, step: int) -> _States:
        """Drop a state that, with every saving from later orders, loses to one with none."""
        table, count = self.narrowed.table, len(states.cluster)
        at, local = np.nonzero(states.need)
        cluster, needed = states.cluster[at], states.need[at, local]
        pools, to_come = plan.pool[cluster, local], plan.to_come[plan.first[cluster] + step, local]
        which = label_rows(np.column_stack([pools, needed]))
        one = np.unique(which, return_index=True)[1]
        pools, needed, to_come = pools[one], needed[one], to_come[one]
        low = table.prices.least_added(pools, needed, table.fewest_taken[pools], to_come)
        high = np.where(table.mergeable[pools], table.prices.total(pools, needed), inf)
        lows, highs = (
            states.vectors[:, COST] + np.bincount(at, part[which], count) for part in (low, high)
        )
        labels = states.cluster * (states.left.max() + 1) + states.left
        beaten = self.dominance.undercut(states.vectors, labels, lows, highs)
        return states.take(np.flatnonzero(~beaten))


def _affordable(cluster: Ints, bound: Floats, moves: Ints, effort: int) -> np.ndarray:
    """Mark the states to extend: all if there is effort enough, or each cluster's best."""
    wanted = np.bincount(cluster, moves)
    while effort > 64 and np.minimum(wanted, effort).sum() > _MOST_STATES:
        effort //= 2
    afford = np.ones(len(cluster), dtype=bool)
    if wanted.max() > effort:
        order = np.lexsort((bound, cluster))
        before = np.cumsum(moves[order]) - moves[order]
        afford[order] = before - (np.cumsum(wanted) - wanted)[cluster[order]] < effort
    return afford


def _traced(trail: list[tuple[Ints, Ints, Ints]], ends: list[tuple[Ints, Ints, Floats]]) -> Combos:
    """Follow every finished state back to its first move."""
    at, entries = np.zeros(0, dtype=np.int64), []
    for (parent, row, copies), (finished, _, _) in zip(trail[::-1], ends[::-1], strict=True):
        at = np.append(at, finished)
        entries.append((np.arange(len(at)), row[at], copies[at]))
        at = parent[at]
    owner, row, copies = map(np.concatenate, zip(*entries, strict=True))
    _, cluster, vectors = map(np.concatenate, zip(*ends[::-1], strict=True))
    return Combos(cluster, vectors, owner, row, copies)
