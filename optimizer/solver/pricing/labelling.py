"""List each cluster's efficient choices under a ceiling, by a labelling algorithm.

A stage gives one slot of every cluster an option. A label holds the totals so far and the need in
each lot. It is bounded by the best that each lot alone can do with the later slots, at the duals.
"""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts, label_rows, least_by, place_in_run, spread
from ..core.clock import Clock
from ..core.dominance import Dominance
from ..core.evaluate import COST
from .subproblems import MOST_CELLS, Subproblems, TooLargeError

# Comparing labels costs more than carrying this many along.
FEW_LABELS = 150
_MOST_LABELS = 200_000


@dataclass(frozen=True)
class Listing:
    """Choices for whole clusters. By cluster, none under `complete_to` is missing or beats them all."""

    cluster: Ints
    vectors: Floats
    complete_to: Floats
    ends: Ints
    trail: list[tuple[Ints, Ints]]
    fixed_rows: Ints

    def rows(self, index: int) -> Ints:
        """Return the table rows of one choice, among the fixed rows of all clusters."""
        stages, label = self.ends[index]
        rows = []
        for parents, taken in reversed(self.trail[:stages]):
            rows.append(taken[label])
            label = parents[label]
        return np.append(self.fixed_rows, np.array(rows, dtype=np.int64))


class _Stages:
    """The order of the slots, and the completion bounds.

    A claim is a slot's right to buy from a lot. `bounds` has a row for each lot when all its
    slots have chosen, and then one for each claim: by need, the least that the lot and that slot
    and the later ones can add. `after` leads from a claim's row to the next of its lot.
    """

    def __init__(self, sub: Subproblems, weights: Floats, duals: Floats) -> None:
        self.reduced = sub.vectors @ weights - duals[sub.slot]
        # Large needs and clear choices go first, which leaves the least doubt about each lot.
        bulk = np.maximum.reduceat(sub.units[:, 0], sub.starts)
        key = KEY(sub, self.reduced, duals)
        order = np.lexsort((key, -bulk, sub.slot_cluster))
        stage = np.empty(len(order), dtype=np.int64)
        stage[order] = place_in_run(sub.slot_cluster)
        self.length = np.bincount(sub.slot_cluster, minlength=sub.count)
        self.count = int(self.length.max())
        shape = (self.count, sub.count)
        self.first, self.size = np.zeros(shape, dtype=np.int64), np.zeros(shape, dtype=np.int64)
        self.first[stage, sub.slot_cluster] = sub.starts
        self.size[stage, sub.slot_cluster] = np.bincount(sub.slot)
        unshared = np.where(sub.lots[:, 0] < 0, np.minimum(self.reduced, 0), 0.0)
        gains = np.zeros((self.count + 1, sub.count))
        gains[stage, sub.slot_cluster] = np.add.reduceat(unshared, sub.starts)
        self.later = np.cumsum(gains[::-1], axis=0)[::-1]
        self._bound(sub, weights, stage)

    def _bound(self, sub: Subproblems, weights: Floats, stage: Ints) -> None:
        options, lots, units = sub.purchases
        count, width = sub.surcharge.shape
        if len(options) * width > MOST_CELLS:
            raise TooLargeError
        costs = self.reduced[options] * firsts(options)
        keys = stage[sub.slot[options]] * count + lots
        order = np.argsort(keys, kind="stable")
        keys, lots, costs = keys[order], lots[order], costs[order, None]
        onward = np.minimum(np.arange(width) + units[order, None], width - 1)
        starts = np.flatnonzero(firsts(keys))
        self.claimed = lots[starts]
        edges = np.arange(self.count + 1) * count
        self.edges, spans = np.searchsorted(keys[starts], edges), np.searchsorted(keys, edges)
        self.bounds = bounds = np.zeros((count + len(starts) + 1, width))
        bounds[:count] = sub.weighted(weights)
        self.current, self.after = np.append(np.arange(count), -1), np.zeros_like(starts)
        for step in reversed(range(self.count)):
            low, high, span = self.edges[step], self.edges[step + 1], slice(*spans[step : step + 2])
            bought = bounds[self.current[lots[span], None], onward[span]] + costs[span]
            if len(bought) > high - low:
                bought = np.minimum.reduceat(bought, starts[low:high] - span.start)
            self.after[low:high] = after = self.current[self.claimed[low:high]]
            np.minimum(bounds[after], bought, out=bounds[count + low : count + high])
            self.current[self.claimed[low:high]] = np.arange(count + low, count + high)

    def advance(self, step: int) -> None:
        span = slice(*self.edges[step : step + 2])
        self.current[self.claimed[span]] = self.after[span]


def KEY(sub, reduced, duals):
    return -duals


STATS = []


def list_choices(
    sub: Subproblems,
    weights: Floats,
    duals: Floats,
    ceilings: Floats,
    gaps: Floats,
    dominance: Dominance,
    width: int,
    clock: Clock,
) -> Listing:
    """List the choices under their cluster's ceiling and within its gap of the least.

    A cluster keeps at most `width` labels in a stage; `complete_to` says what that leaves out.
    """
    stages, count = _Stages(sub, weights, duals), sub.count
    local = np.append(place_in_run(sub.lot_cluster), -1)
    # The last column is no lot. It takes the purchases of options that buy from none.
    lot_at = np.full((count, local.max() + 2), -1)
    lot_at[sub.lot_cluster, local[:-1]] = np.arange(len(local) - 1)
    saturation, surcharge = np.append(sub.saturation, 0), sub.surcharge
    base = sub.fixed @ weights + np.bincount(sub.slot_cluster, duals, count)
    rooms, missed = ceilings - base, np.full(count, np.inf)
    cluster = np.flatnonzero(ceilings > -np.inf)
    vectors, value = sub.fixed[cluster], np.zeros(len(cluster))
    need = np.zeros((len(cluster), lot_at.shape[1]), dtype=np.int32)
    trail, ends, compared = [], [], 0
    bounds, lots_count = stages.bounds, len(surcharge)
    going = np.arange(len(cluster))
    for step in range(stages.count + 1):
        done = stages.length[cluster] == step
        if done.any():
            at = np.flatnonzero(done)
            ends.append((cluster[at], vectors[at], need[at], np.full(len(at), step), at))
        going = np.flatnonzero(~done)
        if not len(going):
            break
        stages.advance(step)
        own = cluster[going]
        row_at = stages.current[lot_at]
        rest = bounds[row_at[own], need[going]].sum(axis=1) + stages.later[step + 1, own]
        parent, move = spread(stages.size[step, own])
        option = stages.first[step, own][parent] + move
        bound = (value[going] + rest)[parent] + stages.reduced[option]
        parent = going[parent]
        changes = []
        for lots, units in zip(sub.lots[option].T, sub.units[option].T, strict=True):
            column, row = local[lots], stages.current[lots]
            before = need[parent, column]
            after = np.minimum(before + units, saturation[lots])
            bound += bounds[row, after] - bounds[row, before]
            changes.append((column, after))
        cluster = cluster[parent]
        kept = np.flatnonzero((bound <= rooms[cluster]) & (bound < np.inf))
        clock.spend(len(parent))
        parent, option, cluster, bound = parent[kept], option[kept], cluster[kept], bound[kept]
        need, every = need.take(parent, axis=0), np.arange(len(kept))
        for column, after in changes:
            need[every, column[kept]] = after[kept]
        vectors = vectors.take(parent, axis=0) + sub.vectors.take(option, axis=0)
        value = value[parent] + stages.reduced[option]
        if clock.expired:
            width = 1
        if len(kept) > min(max(FEW_LABELS, 1.5 * compared), width):
            futures = label_rows(np.column_stack([cluster, need]))
            near = np.flatnonzero(
                value <= least_by(futures, value, len(kept))[futures] + gaps[cluster]
            )
            kept = near[dominance.keep(vectors[near], futures[near])]
            sizes = np.bincount(cluster[kept])
            while np.minimum(sizes, width).sum() > max(_MOST_LABELS, len(sizes)):
                width //= 2
            if sizes.max() > width:
                kept = kept[np.lexsort((bound[kept], cluster[kept]))]
                over = place_in_run(cluster[kept]) >= width
                np.minimum.at(missed, cluster[kept[over]], bound[kept[over]])
                kept = kept[~over]
            parent, option, cluster, value = parent[kept], option[kept], cluster[kept], value[kept]
            need, vectors, compared = need[kept], vectors[kept], len(kept)
        STATS.append(len(cluster))
        trail.append((parent.astype(np.int32), sub.rows[option].astype(np.int32)))
    if not ends:
        ends.append((cluster, vectors, need, cluster, cluster))
    cluster, vectors, need, stage, label = map(np.concatenate, zip(*ends, strict=True))
    paid = np.vstack([surcharge, np.zeros(surcharge.shape[1])])[lot_at[cluster], need]
    vectors[:, COST] += paid.sum(axis=1)
    complete_to = np.minimum(missed + base, least_by(cluster, vectors @ weights, count) + gaps)
    places = np.column_stack([stage, label])
    return Listing(
        cluster, vectors, np.minimum(complete_to, ceilings), places, trail, sub.fixed_rows
    )
