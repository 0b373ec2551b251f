"""List each cluster's efficient choices near its least value, by a labelling algorithm."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import label_rows, least_by, place_in_run, spread
from ..core.clock import Clock
from ..core.dominance import Dominance
from ..core.evaluate import COST
from .completion import Completion
from .subproblems import Subproblems

# Comparing labels costs more than carrying this many along.
_FEW_LABELS = 150
_MOST_LABELS = 200_000


@dataclass(frozen=True)
class Listing:
    """Choices for whole clusters. Any other under its cluster's `complete_to` is dominated.

    ends: by choice, its number of stages and its label in the last.
    trail: by stage, each label's parent and the table row that it took.
    """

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


class _Labels(NamedTuple):
    """Partial choices, with their need in each lot of the cluster and their last move.

    `value` sums the options' reduced costs; `bound` is under that of any whole choice it leads to.
    """

    cluster: Ints
    vectors: Floats
    need: Ints
    value: Floats
    bound: Floats
    parent: Ints
    option: Ints

    def take(self, rows: Ints) -> "_Labels":
        return _Labels._make(column.take(rows, axis=0) for column in self)


class Labelling:
    """One listing of the choices that are within `gaps` of their cluster's least."""

    def __init__(
        self, sub: Subproblems, weights: Floats, duals: Floats, gaps: Floats, dominance: Dominance
    ) -> None:
        self._sub, self._weights, self._gaps, self._dominance = sub, weights, gaps, dominance
        self._completion = Completion(sub, weights, duals)
        self._duals = np.bincount(sub.slot_cluster, duals, sub.count)
        # A cluster's lots are numbered from 0. A last column takes the options that buy from none.
        self._column = np.append(place_in_run(sub.lot_cluster), -1)
        self._lot = np.full((sub.count, self._column.max() + 2), -1)
        self._lot[sub.lot_cluster, self._column[:-1]] = np.arange(len(sub.lot_cluster))
        self._saturation = np.append(sub.saturation, 0)

    # An order that no tier can fill costs infinity, and differences of those are NaN: never kept.
    @np.errstate(invalid="ignore")
    def run(self, ceilings: Floats, width: int, clock: Clock) -> Listing:
        """List up to each cluster's ceiling, keeping at most `width` of its labels in a stage."""
        sub, lengths = self._sub, self._completion.lengths
        base = sub.fixed @ self._weights + self._duals
        rooms, missed = ceilings - base, np.full(sub.count, np.inf)
        cluster = np.flatnonzero(rooms > -np.inf)
        zeros, need = np.zeros(len(cluster)), np.zeros_like(self._lot[cluster])
        labels = _Labels(cluster, sub.fixed[cluster], need, zeros, zeros, cluster, cluster)
        trail, ends, places, compared = [], [], [], 0
        while True:
            is_done = lengths[labels.cluster] == len(trail)
            if is_done.any() or not ends:
                done = np.flatnonzero(is_done)
                ends.append(labels.take(done))
                places.append(np.column_stack([np.full(len(done), len(trail)), done]))
            if is_done.all():
                break
            labels = self._extended(labels, np.flatnonzero(~is_done), len(trail), rooms, clock)
            width = 1 if clock.expired else width
            if len(labels.value) > min(max(_FEW_LABELS, 1.5 * compared), width):
                labels = _narrowed(self._undominated(labels), width, missed)
                compared = len(labels.value)
            trail.append((labels.parent, sub.rows[labels.option]))
        cluster, vectors, need, *_ = map(np.concatenate, zip(*ends, strict=True))
        surcharge = np.vstack([sub.surcharge, np.zeros(sub.surcharge.shape[1])])
        vectors[:, COST] += surcharge[self._lot[cluster], need].sum(axis=1)
        least = least_by(cluster, vectors @ self._weights, sub.count)
        complete_to = np.fmin(np.fmin(missed + base, least + self._gaps), ceilings)
        return Listing(cluster, vectors, complete_to, np.vstack(places), trail, sub.fixed_rows)

    def _extended(
        self, labels: _Labels, going: Ints, stage: int, rooms: Floats, clock: Clock
    ) -> _Labels:
        """Give these labels each option of their next slot that leaves them within their room."""
        sub, completion, bounds = self._sub, self._completion, self._completion.bounds
        completion.advance(stage)
        cluster = labels.cluster[going]
        rest = bounds[completion.current[self._lot[cluster]], labels.need[going]].sum(axis=1)
        rest += labels.value[going] + completion.later[stage + 1, cluster]
        owner, move = spread(completion.size[stage, cluster])
        parent, option = going[owner], completion.first[stage, cluster][owner] + move
        bound, purchases = rest[owner] + completion.reduced[option], []
        for lots, units in zip(sub.lots[option].T, sub.units[option].T, strict=True):
            column, row = self._column[lots], completion.current[lots]
            before = labels.need[parent, column]
            after = np.minimum(before + units, self._saturation[lots])
            bound += bounds[row, after] - bounds[row, before]
            purchases.append((column, after))
        clock.spend(len(parent))
        kept = np.flatnonzero((bound <= rooms[cluster][owner]) & (bound < np.inf))
        parent, option = parent[kept], option[kept]
        need = labels.need.take(parent, axis=0)
        for column, after in purchases:
            need[np.arange(len(kept)), column[kept]] = after[kept]
        vectors = labels.vectors.take(parent, axis=0) + sub.vectors.take(option, axis=0)
        value = labels.value[parent] + completion.reduced[option]
        return _Labels(labels.cluster[parent], vectors, need, value, bound[kept], parent, option)

    def _undominated(self, labels: _Labels) -> _Labels:
        """Compare the labels that have the same future: those of one cluster with equal needs."""
        future = label_rows(np.column_stack([labels.cluster, labels.need]))
        least = least_by(future, labels.value, len(future))
        near = np.flatnonzero(labels.value <= least[future] + self._gaps[labels.cluster])
        return labels.take(near[self._dominance.keep(labels.vectors[near], future[near])])


def _narrowed(labels: _Labels, width: int, missed: Floats) -> _Labels:
    """Keep each cluster's most promising labels, and lower `missed` to the bounds of the others."""
    sizes = np.bincount(labels.cluster)
    while width > 1 and np.minimum(sizes, width).sum() > _MOST_LABELS:
        width //= 2
    if sizes.max() <= width:
        return labels
    order = np.lexsort((labels.bound, labels.cluster))
    over = place_in_run(labels.cluster[order]) >= width
    np.minimum.at(missed, labels.cluster[order[over]], labels.bound[order[over]])
    return labels.take(order[~over])
